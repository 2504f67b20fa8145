/* LCGs and combined LCGs with moduli below 2^32, through the block buffer. */
#include "lcg32.h"

#include "dispatch.h"
#include "words.h"

static void run_single(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out, size_t n)
{
    const rx_lcg32 *lcg = (const rx_lcg32 *)recurrence;
    uint64_t state = *x;
    for (size_t i = 0; i < n; i++)
        out[i] = (uint32_t)rx_component_step(lcg->parts, &state);
    *x = state;
}

static void run_combined(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out, size_t n)
{
    const rx_lcg32 *lcg = (const rx_lcg32 *)recurrence;
    for (size_t i = 0; i < n; i++) {
        uint64_t sum = lcg->lift;
        for (int k = 0; k < lcg->count; k++) {
            const uint64_t state = rx_component_step(&lcg->parts[k], &x[k]);
            sum += k % 2 ? -state : state;
        }
        /* The identity map of modular.h takes the remainder. It is exact here, because sum < 2^36
         * and the modulus < 2^32. */
        out[i] = (uint32_t)rx_map64_apply(&lcg->identity, sum, lcg->parts[0].m - 1) + 1;
    }
}

static void refill(rx_engine *engine)
{
    const rx_recurrence *recurrence = engine->recurrence;
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    if (kernels->lcg32_block)
        kernels->lcg32_block(recurrence, engine->x, engine->block);
    else
        ((const rx_blocked *)recurrence)->run(recurrence, engine->x, engine->block, RX_BLOCK);
}

RX_INLINE double convert(const rx_recurrence *recurrence, const uint32_t *z)
{
    return rx_uint32_to_double(*z) / ((const rx_lcg32 *)recurrence)->divisor;
}

static inline double next_double(void *state)
{
    rx_engine *engine = state;
    const double z = rx_one_to_double(rx_block_take(engine));
    return z / ((const rx_lcg32 *)engine->recurrence)->divisor;
}

static void fill_doubles(rx_engine *engine, double *out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    rx_block_fill_doubles(engine, out, n, next_double, convert, kernels->lcg32_doubles);
}

/* X/m is 2^-47 or more below the next multiple of 2^-15, so rounding keeps its leading part. */
static inline uint64_t next_fraction(void *engine)
{
    return rx_fraction_of_double(next_double(engine));
}

RX_LEADING_CALLBACKS(leading, next_fraction)

static const rx_methods prime = {
    RX_BLOCK_METHODS,           RX_WORD_METHODS(rx_block),    .fill_digits = rx_digits_from_doubles,
    .next_double = next_double, .fill_doubles = fill_doubles,
};

static const rx_methods composite = {
    RX_BLOCK_METHODS,
    RX_JOINED_METHODS(leading, rx_digits_from_doubles),
    .next_double = next_double,
    .fill_doubles = fill_doubles,
};

static rx_lcg32 *allocate(const uint64_t *a, uint64_t c, const uint64_t *m, int count)
{
    rx_lcg32 *lcg = rx_allocate(sizeof *lcg + count * sizeof *lcg->parts);
    if (!lcg)
        return NULL;
    lcg->blocked = (rx_blocked){
        .base = {.methods = &prime, .state_words = count, .steps_per_double = 1},
        .run = count == 1 ? run_single : run_combined,
        .refill = refill,
    };
    lcg->count = count;
    lcg->divisor = (double)m[0];
    for (int k = 0; k < count; k++)
        rx_component_init(&lcg->parts[k], a[k], c, m[k]);
    return lcg;
}

rx_recurrence *rx_lcg32_new(uint64_t a, uint64_t c, uint64_t m, int m_is_prime)
{
    rx_lcg32 *lcg = allocate(&a, c, &m, 1);
    if (!lcg)
        return NULL;
    rx_use_lcg_words(&lcg->blocked.base, c, m, m_is_prime);
    if (!m_is_prime)
        lcg->blocked.base.methods = &composite;
    return &lcg->blocked.base;
}

rx_recurrence *rx_combined_new(const uint64_t *a, const uint64_t *m, int count)
{
    const uint64_t modulus = m[0] - 1;
    rx_lcg32 *lcg = allocate(a, 0, m, count);
    if (!lcg)
        return NULL;
    lcg->lift = ((UINT64_C(1) << 34) / modulus + 2) * modulus - 1;
    lcg->identity = rx_map64_of(1, 0, modulus);
    rx_use_digits(&lcg->blocked.base, 1, modulus);
    return &lcg->blocked.base;
}
