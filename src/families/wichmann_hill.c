/* Wichmann-Hill: the fractional part of X/m1 + Y/m2 + Z/m3. */
#include "wichmann_hill.h"

#include "dispatch.h"
#include "words.h"

static const uint64_t multipliers[3] = {171, 172, 170}, moduli[3] = {30269, 30307, 30323};
#define PRODUCT (moduli[0] * moduli[1] * moduli[2])

RX_INLINE uint64_t step(rx_engine *engine, int k)
{
    const rx_component *parts = ((const rx_wichmann_hill *)engine->recurrence)->parts;
    return rx_component_step(&parts[k], &engine->x[k]);
}

/* The exact sum's numerator over m1*m2*m3: the state of the equivalent single LCG. */
static uint64_t next_raw(void *engine)
{
    uint64_t sum = 0;
    RX_UNROLL
    for (int k = 0; k < 3; k++)
        sum += step(engine, k) * (PRODUCT / moduli[k]);
    return sum % PRODUCT;
}

static inline double next_double(void *engine)
{
    double sum = 0;
    RX_UNROLL
    for (int k = 0; k < 3; k++)
        sum += rx_one_to_double((uint32_t)step(engine, k)) / (double)moduli[k];
    return sum - (int32_t)sum;
}

static void fill_doubles(rx_engine *engine, double *out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    rx_fill_by_kernel(engine, out, n, next_double, kernels->wichmann_hill_doubles);
}

static inline uint64_t next_fraction(void *engine)
{
    return rx_fraction_of_double(next_double(engine));
}

RX_LEADING_CALLBACKS(leading, next_fraction)

static const rx_methods methods = {
    RX_JOINED_METHODS(leading, rx_digits_from_doubles),
    .next_raw = next_raw,
    .next_double = next_double,
    .fill_doubles = fill_doubles,
    .load = rx_plain_load,
    .store = rx_plain_store,
};

rx_recurrence *rx_wichmann_hill_new(void)
{
    rx_wichmann_hill *rule = rx_allocate(sizeof *rule);
    if (!rule)
        return NULL;
    rule->base = (rx_recurrence){.methods = &methods, .state_words = 3};
    rx_use_leading_parts(&rule->base, rx_floor_log2(PRODUCT));
    for (int k = 0; k < 3; k++)
        rx_component_init(&rule->parts[k], multipliers[k], 0, moduli[k]);
    return &rule->base;
}
