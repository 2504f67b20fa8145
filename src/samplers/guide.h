/* A guide table for a count that is the inverse CDF of one uniform. It cuts [0, 1) into equal
 * cells, and each holds the count of all its uniforms, unless a step of the CDF is in it or near
 * it. */
#ifndef RX_GUIDE_H
#define RX_GUIDE_H

#include "tape.h"

#define RX_GUIDE_CELLS 2048
#define RX_GUIDE_MARGIN 0x1p-16
/* With fewer values than this, a table takes longer to make than it saves. */
#define RX_GUIDED_VALUES 48

typedef struct {
    int32_t counts[RX_GUIDE_CELLS + 1]; /* -1 where NumPy must draw */
    int filled;
} rx_guide;

/* Gives count to the cells from the previous step of the CDF up to this one, at cdf. Returns 0 once
 * the table is full. Set filled to 0 before the first call. */
static inline int rx_guide_step(rx_guide *guide, double cdf, int64_t count)
{
    const int clear = (int)((cdf - RX_GUIDE_MARGIN) * RX_GUIDE_CELLS);
    const int last = RX_MIN((int)((cdf + RX_GUIDE_MARGIN) * RX_GUIDE_CELLS), RX_GUIDE_CELLS - 1);
    int cell = guide->filled;
    for (; cell < clear; cell++)
        guide->counts[cell] = (int32_t)count;
    for (; cell <= last; cell++)
        guide->counts[cell] = -1;
    guide->filled = cell;
    return cell < RX_GUIDE_CELLS;
}

/* Writes up to n counts from a tape of doubles, and returns how many. It stops at the end of the
 * tape, and before a uniform that NumPy must judge. */
static inline size_t rx_guided(const rx_guide *guide, rx_tape *tape, int64_t *out, size_t n)
{
    const double *u = tape->doubles + tape->at;
    const size_t most = RX_MIN(n, (size_t)(tape->end - tape->at));
    size_t done = 0;
    RX_UNROLL_BY_4
    for (; done < most; done++) {
        const int64_t count = guide->counts[(int64_t)(u[done] * RX_GUIDE_CELLS)];
        if (RX_UNLIKELY(count < 0))
            break;
        out[done] = count;
    }
    tape->at += (int)done;
    return done;
}

#endif
