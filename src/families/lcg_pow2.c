/* LCGs modulo a power of two up to 2^64. A step is cheaper than a buffer would be. */
#include "lcg_pow2.h"

#include "dispatch.h"
#include "words.h"

RX_INLINE const rx_lcg_pow2 *parameters(const rx_engine *engine)
{
    return (const rx_lcg_pow2 *)engine->recurrence;
}

static inline uint64_t next_fraction(void *state)
{
    rx_engine *engine = state;
    const uint64_t x = rx_forwarded(engine->x);
    return engine->x[0] = parameters(engine)->a[0] * x + parameters(engine)->c[0];
}

static uint64_t next_raw(void *engine)
{
    return next_fraction(engine) >> parameters(engine)->shift;
}

static inline double next_double(void *engine)
{
    return rx_truncate(next_fraction(engine));
}

static void fill_doubles(rx_engine *engine, double *out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    rx_fill_by_kernel(engine, out, n, next_double, kernels->lcg_pow2_doubles);
}

static void load(rx_engine *engine, const uint64_t *state)
{
    engine->x[0] = *state << parameters(engine)->shift;
}

static void store(const rx_engine *engine, uint64_t *state)
{
    *state = engine->x[0] >> parameters(engine)->shift;
}

RX_LEADING_CALLBACKS(leading, next_fraction)

/* In bulk every part of a word comes from the state before the word, so none waits. */
RX_INLINE void fill_words(rx_engine *engine, void *restrict out, size_t n, const int bits,
                          const int steps)
{
    const rx_lcg_pow2 *lcg = parameters(engine);
    const int part = lcg->base.part_bits;
    const uint64_t mask = UINT64_MAX << (64 - part);
    uint64_t x = engine->x[0];
    for (size_t i = 0; i < n; i++) {
        uint64_t word = 0;
        for (int k = steps - 1; k >= 0; k--)
            word = word >> part | ((lcg->a[k] * x + lcg->c[k]) & mask);
        x = lcg->a[steps - 1] * x + lcg->c[steps - 1];
        if (bits == 32)
            ((uint32_t *)out)[i] = (uint32_t)(word >> 32);
        else
            ((uint64_t *)out)[i] = word;
    }
    engine->x[0] = x;
}

/* A constant number of steps unrolls the usual cases. */
RX_INLINE void fill_by_steps(rx_engine *engine, void *out, size_t n, const int bits, int steps)
{
    if (steps == 1)
        fill_words(engine, out, n, bits, 1);
    else if (steps == 2)
        fill_words(engine, out, n, bits, 2);
    else if (steps == 3)
        fill_words(engine, out, n, bits, 3);
    else
        fill_words(engine, out, n, bits, steps);
}

static void leading_fill_uint32(rx_engine *engine, uint32_t *out, size_t n)
{
    fill_by_steps(engine, out, n, 32, engine->recurrence->steps32);
}

static void leading_fill_uint64(rx_engine *engine, uint64_t *out, size_t n)
{
    fill_by_steps(engine, out, n, 64, engine->recurrence->steps64);
}

static const rx_methods methods = {
    RX_WORD_METHODS(leading), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles, .load = load, .store = store,
};

rx_recurrence *rx_lcg_pow2_new(uint64_t a, uint64_t c, int exponent)
{
    rx_lcg_pow2 *lcg = rx_allocate(sizeof *lcg);
    if (!lcg)
        return NULL;
    lcg->base = (rx_recurrence){.methods = &methods, .state_words = 1};
    rx_use_leading_parts(&lcg->base, exponent);
    lcg->shift = 64 - exponent;
    lcg->a[0] = a;
    lcg->c[0] = c << lcg->shift;
    for (int j = 1; j < RX_SPAN; j++) {
        lcg->a[j] = a * lcg->a[j - 1];
        lcg->c[j] = a * lcg->c[j - 1] + lcg->c[0];
    }
    return &lcg->base;
}
