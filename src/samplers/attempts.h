/* Rejection sampling in bulk, for a Poisson or a binomial whose parameters are fixed.
 *
 * Each attempt takes two uniforms, so a vector kernel can turn all those on the tape (tape.h) into
 * points under the hat function: a candidate and a height. A table of the probability masses then
 * accepts or rejects each without a branch. An attempt is unclear if rounding could change that
 * decision. */
#ifndef RX_ATTEMPTS_H
#define RX_ATTEMPTS_H

#include "btpe.h"
#include "ptrs.h"

#define RX_MOST_MASSES 2048
#define RX_ABOVE_EVERY_MASS 2.0

/* masses[i] is the height below which the candidate first + i is accepted. */
typedef struct {
    int64_t first;
    int count;
    double margin; /* a height this near a mass, relative to it, is unclear */
    float masses[RX_MOST_MASSES]; /* floats err far less than the margin, and spare the stack */
} rx_masses;

/* A candidate is an index into rx_masses. Its height is negative if a squeeze has accepted it
 * already, and NaN if the attempt is unclear. */
typedef struct {
    double heights[RX_BLOCK / 2 + 8];
    uint32_t indices[RX_BLOCK / 2 + 8];
} rx_attempts;

/* Makes n attempts. It rounds n up to whole vectors, and the extra results are garbage. */
typedef void rx_attempts_kernel(const void *hat, const rx_masses *table, const double *uniforms,
                                size_t n, rx_attempts *attempts);

/* Sets the table's range to the counts from low to high. Returns 0 if that is too long to hold, or
 * to be worth filling for n values. */
RX_INLINE int rx_span_masses(rx_masses *table, double low, double high, size_t n)
{
    table->first = low > 0 ? (int64_t)low : 0;
    const double count = high - (double)table->first + 1;
    table->count = (int)RX_MIN(count, RX_MOST_MASSES);
    return count <= RX_MOST_MASSES && count < (double)n;
}

/* Writes n counts from a tape of doubles. draw_one takes over at each unclear attempt. */
RX_INLINE void rx_fill_by_attempts(rx_tape *tape, rx_attempts_kernel *kernel, void *hat,
                                   const rx_masses *table, int64_t draw_one(rx_tape *, void *),
                                   int64_t *out, size_t n)
{
    const int64_t first = table->first;
    const double margin = table->margin;
    rx_attempts attempts;
    for (size_t done = 0; done < n;) {
        out[done++] = draw_one(tape, hat); /* this refills the tape if it has run out */
        const int start = tape->at, recording = tape->recordings;
        const size_t count = (size_t)(tape->end - start) / 2;
        kernel(hat, table, tape->doubles + start, count, &attempts);
        for (size_t i = 0; i < count && done < n && tape->recordings == recording;) {
            const size_t end = RX_MIN(count, i + n - done);
            for (; i < end; i++) {
                const double mass = table->masses[attempts.indices[i]];
                const double above = attempts.heights[i] - mass;
                if (RX_UNLIKELY(!(fabs(above) > margin * mass)))
                    break;
                out[done] = first + attempts.indices[i];
                done += signbit(above) != 0;
            }
            tape->at = start + 2 * (int)i;
            if (i < end) {
                out[done++] = draw_one(tape, hat);
                i = (size_t)(tape->at - start) / 2;
            }
        }
    }
}

#endif
