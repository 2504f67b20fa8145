/* Finds the distributions of an instruction set, and fills arrays from an engine. */
#include "inversion.h"

#define DECLARE(set)                                            \
    extern const rx_inverse_cdf *const rx_inverse_cdfs_##set[]; \
    extern const rx_row_inverse_cdf rx_row_inverse_cdfs_##set[];
#define ENTRY(set) [RX_SET_##set] = {rx_inverse_cdfs_##set, rx_row_inverse_cdfs_##set}

DECLARE(scalar)
DECLARE(avx2)
DECLARE(avx512)
DECLARE(neon)

static const struct {
    const rx_inverse_cdf *const *distributions;
    const rx_row_inverse_cdf *rows;
} sets[RX_SETS] = {
    ENTRY(scalar),
#if defined(RX_HAVE_AVX2)
    ENTRY(avx2),
#endif
#if defined(RX_HAVE_AVX512)
    ENTRY(avx512),
#endif
#if defined(RX_HAVE_NEON)
    ENTRY(neon),
#endif
};

const rx_inverse_cdf *rx_inverse_cdf_at(int set, int index)
{
    return sets[set].distributions[index];
}

const rx_row_inverse_cdf *rx_row_inverse_cdf_at(int set, rx_row_kind kind)
{
    return &sets[set].rows[kind];
}

/* Uniforms are inverted a batch at a time, while they are in the first-level cache. */
void rx_fill_inverted(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_inversion *inversion = settings;
    double *values = out;
    for (size_t count; n; values += count, n -= count) {
        count = rx_next_batch(engine, n);
        engine->recurrence->methods->fill_doubles(engine, values, count);
        inversion->distribution->many(values, count, inversion->p, inversion->antithetic);
    }
}

void rx_fill_rows(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_row_inversion *inversion = settings;
    const size_t bytes = inversion->value_bytes;
    RX_ALIGNED double uniforms[RX_BATCH + RX_BLOCK];
    rx_rows rows = inversion->rows;
    char *values = out;
    rows.p += (size_t)(values - inversion->start) / bytes * rows.step;
    for (size_t count; n; values += count * bytes, rows.p += count * rows.step, n -= count) {
        count = rx_next_batch(engine, n);
        engine->recurrence->methods->fill_doubles(engine, uniforms, count);
        inversion->distribution->invert(&rows, uniforms, count, values);
    }
}
