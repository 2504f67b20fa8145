/* choice with probabilities: the first index at which the cumulative sum exceeds a uniform. NumPy
 * bisects. Here a guide table, which cuts [0, 1) into equal cells, nearly always gives the index at
 * once. */
#include "samplers.h"

/* The cells wanted for each probability, and the most that stay in the second-level cache. */
#define CELLS_EACH 64
#define CACHED_CELLS 65536

/* Marks a cell that holds a step of the CDF, so that its uniforms give more than one index. */
#define MIXED UINT32_C(0x80000000)

int rx_are_probabilities(const double *p, size_t count, double tolerance)
{
    /* A plain sum errs by under count * 2^-53 of itself. */
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(p[i] >= 0))
            return 0;
        sum += p[i];
    }
    return fabs(sum - 1) < tolerance - (double)count * 0x1p-52;
}

static size_t cells_for(size_t count, size_t draws)
{
    size_t cells = 1; /* a power of two, so that the cells' edges are exact */
    const size_t wanted = count > CACHED_CELLS ? count : RX_MIN(CELLS_EACH * count, CACHED_CELLS);
    while (cells < draws / 8 && cells < wanted)
        cells *= 2;
    return cells;
}

rx_choice *rx_choice_new(size_t count, size_t draws)
{
    const size_t cells = cells_for(count, draws);
    if (count > SIZE_MAX / 32)
        return NULL;
    rx_choice *table = rx_allocate(sizeof *table + count * sizeof(double) + (cells + 2) * 4);
    if (table) {
        double *cdf = (double *)(table + 1);
        *table = (rx_choice){count, cells, cdf, (uint32_t *)(cdf + count)};
    }
    return table;
}

void rx_choice_set(rx_choice *table, const double *weights, size_t draws)
{
    const size_t count = table->count, cells = table->cells = cells_for(count, draws);
    double *cdf = table->cdf, sum = 0;
    for (size_t i = 0; i < count; i++)
        cdf[i] = sum += weights[i];
    for (size_t i = 0; i < count; i++)
        cdf[i] /= sum;
    /* The last sum is now exactly 1, which is above every uniform. */
    const double cell_width = 1 / (double)cells;
    uint32_t index = 0;
    while (cdf[index] <= 0)
        index++;
    for (size_t cell = 0; cell <= cells; cell++) {
        const uint32_t first = index;
        while (index < count - 1 && cdf[index] <= ((double)(int64_t)cell + 0.5) * cell_width)
            index++;
        table->guide[cell] = first | (index > first ? MIXED : 0);
    }
    table->guide[cells + 1] = index;
}

/* The first index from first to last whose sum exceeds u. The last one's does. */
static size_t bisect(const double *cdf, size_t first, size_t last, double u)
{
    for (size_t count = last - first + 1; count > 1; count -= count / 2)
        first += cdf[first + count / 2 - 1] <= u ? count / 2 : 0;
    return first;
}

void rx_fill_choices(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_choice table = *(const rx_choice *)settings;
    /* Adding this rounds a uniform to the nearest cell, and leaves its number in the low bits. */
    const double rounder = 0x1p52 / (double)table.cells;
    /* The uniforms are drawn into out, whose stores the generators' kernels prefetch. */
    char *values = out;
    for (size_t count; n; values += count * sizeof(int64_t), n -= count) {
        count = rx_next_batch(engine, n);
        engine->recurrence->methods->fill_doubles(engine, (double *)values, count);
        RX_UNROLL_BY_4
        for (size_t i = 0; i < count; i++) {
            double u;
            memcpy(&u, values + i * sizeof u, sizeof u);
            const double rounded = u + rounder;
            uint64_t bits;
            memcpy(&bits, &rounded, sizeof bits);
            const uint32_t *cell = table.guide + (uint32_t)bits;
            uint64_t index = cell[0];
            if (RX_UNLIKELY(index & MIXED))
                index = bisect(table.cdf, index & ~MIXED, cell[1] & ~MIXED, u);
            memcpy(values + i * sizeof index, &index, sizeof index);
        }
    }
}
