#include "law.h"

#define DECLARE(set)                            \
    extern const rx_law *const rx_laws_##set[]; \
    extern const rx_row_law rx_row_laws_##set[];
#define ENTRY(set) [RX_SET_##set] = {rx_laws_##set, rx_row_laws_##set}

DECLARE(scalar)
DECLARE(avx2)
DECLARE(avx512)
DECLARE(neon)

static const struct {
    const rx_law *const *laws;
    const rx_row_law *row_laws;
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

const rx_law *rx_law_at(int set, int index) { return sets[set].laws[index]; }

const rx_row_law *rx_row_law_at(int set, rx_row_kind kind) { return &sets[set].row_laws[kind]; }

/* Uniforms are inverted a batch at a time, while they are in the first-level cache. */
void rx_fill_inverted(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_inversion *inversion = settings;
    double *values = out;
    for (size_t count; n; values += count, n -= count) {
        count = rx_next_batch(engine, n);
        engine->recurrence->methods->fill_doubles(engine, values, count);
        inversion->law->many(values, count, inversion->p, inversion->antithetic);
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
        inversion->law->invert(&rows, uniforms, count, values);
    }
}
