/* In a cell no wider than 1/n, u(i) - i/n falls from each value to the next. So its extremes lie
 * at the least and greatest values of such fine cells, and nothing needs sorting. An array of all
 * n fine cells would miss the cache, so a count in some 16 sqrt(n) coarse cells comes first: it
 * bounds u(i) - i/n to within a cell's width, and on random data rules out 99 cells in 100.
 * Both widths are powers of two, so a value's cell is exact. */
#include "distance.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Above the rounding of a bound, which is a few units of 2^-53. */
#define SLACK 1e-15

typedef struct {
    double least, greatest;
    size_t count;
} fine_cell;

typedef struct {
    size_t n, coarse; /* cell number `coarse` holds the value 1 */
    unsigned shift; /* a coarse cell has 2^shift fine ones */
    size_t room; /* coarse cells that `fine` can hold at once */
    size_t *before; /* the values below each coarse cell */
    uint32_t *slot; /* 1 + a coarse cell's place in `fine`, or 0 */
    fine_cell *fine;
} layout;

static inline size_t cell_of(double u, double scale, size_t last)
{
    size_t cell = (size_t)(int64_t)(u * scale);
    return cell < last ? cell : last;
}

static void count_coarse(const layout *w, const double *u)
{
    const size_t n = w->n, last = w->coarse;
    size_t *counts = w->before + 1;
    memset(w->before, 0, (last + 2) * sizeof *w->before);
    for (size_t i = 0; i < n; i++)
        counts[cell_of(u[i], (double)last, last)]++;
    for (size_t c = 1; c <= last; c++)
        counts[c] += counts[c - 1];
}

/* Fill the fine cells of the `taken` coarse cells that have a slot. */
static void count_fine(const layout *w, const double *u, size_t taken)
{
    const size_t n = w->n, last = w->coarse << w->shift, mask = ((size_t)1 << w->shift) - 1;
    const unsigned shift = w->shift;
    const uint32_t *slots = w->slot;
    for (size_t f = 0; f < taken << shift; f++)
        w->fine[f] = (fine_cell){2, -1, 0};
    for (size_t i = 0; i < n; i++) {
        size_t cell = cell_of(u[i], (double)last, last), slot = slots[cell >> shift];
        if (slot) {
            fine_cell *f = &w->fine[((slot - 1) << shift) + (cell & mask)];
            f->least = u[i] < f->least ? u[i] : f->least;
            f->greatest = u[i] > f->greatest ? u[i] : f->greatest;
            f->count++;
        }
    }
}

static void scan_fine(const layout *w, size_t c, double *out)
{
    const fine_cell *f = &w->fine[(size_t)(w->slot[c] - 1) << w->shift];
    for (size_t rank = w->before[c]; rank < w->before[c + 1]; rank += f++->count) {
        if (!f->count)
            continue;
        double low = f->greatest - (double)(rank + f->count - 1) / (double)w->n;
        double high = f->least - (double)rank / (double)w->n;
        if (low < out[0])
            out[0] = low, out[1] = f->greatest;
        if (high > out[2])
            out[2] = high, out[3] = f->least;
    }
}

static void one_row(const layout *w, const double *u, double *out)
{
    const double width = 1 / (double)w->coarse, step = 1 / (double)w->n;
    const size_t *before = w->before;
    count_coarse(w, u);
    /* With its values moved to its left edge, a cell's extremes fall by less than `width`. */
    double lowest = 2, highest = -2;
    for (size_t c = 0; c <= w->coarse; c++) {
        if (before[c + 1] == before[c])
            continue;
        double low = (double)c * width - (double)(before[c + 1] - 1) * step;
        double high = (double)c * width - (double)before[c] * step;
        lowest = low < lowest ? low : lowest;
        highest = high > highest ? high : highest;
    }
    lowest += width + SLACK, highest -= width + SLACK;
    out[0] = 2, out[2] = -2, out[1] = out[3] = 0;
    /* Evenly spaced data leaves every cell in play, and takes at most eight rounds. */
    for (size_t first = 0, end = 0; first <= w->coarse; first = end) {
        size_t taken = 0;
        for (; end <= w->coarse && taken < w->room; end++) {
            if (before[end + 1] > before[end] &&
                ((double)end * width - (double)(before[end + 1] - 1) * step <= lowest ||
                 (double)end * width - (double)before[end] * step >= highest))
                w->slot[end] = (uint32_t)++taken;
        }
        if (taken)
            count_fine(w, u, taken);
        for (size_t c = first; c < end; c++) {
            if (w->slot[c])
                scan_fine(w, c, out);
            w->slot[c] = 0;
        }
    }
}

int distance_extremes(const double *u, size_t rows, size_t n, double *out)
{
    unsigned bits = 0;
    while (((size_t)1 << bits) < n)
        bits++;
    unsigned coarse_bits = bits / 2 + (bits < 16 ? 2 : 4);
    coarse_bits = coarse_bits < bits ? coarse_bits : bits;
    layout w = {.n = n, .coarse = (size_t)1 << coarse_bits, .shift = bits - coarse_bits};
    w.room = bits <= 16 ? w.coarse + 1 : w.coarse / 8 + 1;
    w.before = malloc((w.coarse + 2) * sizeof *w.before);
    w.slot = calloc(w.coarse + 1, sizeof *w.slot);
    w.fine = malloc((w.room << w.shift) * sizeof *w.fine);
    int ready = w.before && w.slot && w.fine;
    for (size_t row = 0; ready && row < rows; row++)
        one_row(&w, u + row * n, out + 4 * row);
    free(w.before);
    free(w.slot);
    free(w.fine);
    return ready ? 0 : -1;
}
