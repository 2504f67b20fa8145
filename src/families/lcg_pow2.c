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

static inline double next_double(void *engine) { return rx_truncate(next_fraction(engine)); }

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

static const rx_methods methods = {
    RX_JOINED_METHODS(leading, rx_digits_from_doubles),
    .next_raw = next_raw,
    .next_double = next_double,
    .fill_doubles = fill_doubles,
    .load = load,
    .store = store,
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
