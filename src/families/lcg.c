/* LCGs with any modulus between 2^32 and 2^64 that is no power of two. */
#include "lcg32.h"
#include "words.h"

/* A fill makes this many states from one, so that their products overlap. */
#define SPAN 16

typedef struct {
    rx_recurrence base;
    rx_divisor divisor;
    rx_u128 to_32_bits;
    rx_map64 ahead[SPAN]; /* [j] takes j + 1 steps */
} lcg64;

static inline uint64_t next_raw(void *state)
{
    rx_engine *engine = state;
    const lcg64 *lcg = (const lcg64 *)engine->recurrence;
    return engine->x[0] = rx_map64_apply(lcg->ahead, rx_forwarded(engine->x), lcg->divisor.m);
}

static double next_double(void *state)
{
    rx_engine *engine = state;
    return rx_divide(next_raw(engine), &((const lcg64 *)engine->recurrence)->divisor);
}

static void fill_doubles(rx_engine *engine, double *restrict out, size_t n)
{
    const lcg64 *lcg = (const lcg64 *)engine->recurrence;
    const rx_divisor divisor = lcg->divisor;
    uint64_t x = engine->x[0];
    for (; n >= SPAN; n -= SPAN, out += SPAN) {
        RX_UNROLL
        for (int j = 0; j < SPAN; j++) {
            const rx_u128 fraction = rx_multiply_add(lcg->ahead[j].a, x, lcg->ahead[j].c);
            /* The excess is below 2^64, so it has carried into the leading 53 bits only
             * if it left the next 11 all zero. */
            if (divisor.m > RX_EXACT_DOUBLES && !RX_UNLIKELY((fraction.high & 0x7ff) == 0))
                out[j] = rx_truncate(fraction.high);
            else
                out[j] = rx_divide(rx_scale(divisor.m, fraction), &divisor);
        }
        x = rx_map64_apply(&lcg->ahead[SPAN - 1], x, divisor.m);
    }
    engine->x[0] = x;
    while (n--)
        *out++ = next_double(engine);
}

static inline uint64_t next_fraction(void *state)
{
    rx_engine *engine = state;
    return rx_scale(next_raw(engine), ((const lcg64 *)engine->recurrence)->to_32_bits) << 32;
}

RX_DIGIT_WORDS(digits, next_raw)
RX_LEADING_WORDS(leading, next_fraction)

static const rx_methods prime = {
    RX_WORD_METHODS(digits), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles, .load = rx_plain_load, .store = rx_plain_store,
};

static const rx_methods composite = {
    RX_WORD_METHODS(leading), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles, .load = rx_plain_load, .store = rx_plain_store,
};

rx_recurrence *rx_lcg_new(uint64_t a, uint64_t c, uint64_t m, int m_is_prime)
{
    if (m <= UINT32_MAX)
        return rx_lcg32_new(a, c, m, m_is_prime);
    lcg64 *lcg = rx_allocate(sizeof *lcg);
    if (!lcg)
        return NULL;
    lcg->base = (rx_recurrence){.methods = m_is_prime ? &prime : &composite, .state_words = 1};
    rx_use_lcg_words(&lcg->base, c, m, m_is_prime);
    lcg->divisor = rx_divisor_of(m);
    lcg->to_32_bits = rx_fraction(UINT64_C(1) << 32, m);

    const rx_map64 times_a = rx_map64_of(a, 0, m);
    for (int j = 0; j < SPAN; j++) {
        lcg->ahead[j] = rx_map64_of(a, c, m);
        a = rx_map64_apply(&times_a, a, m);
        c = rx_map64_apply(&lcg->ahead[0], c, m);
    }
    return &lcg->base;
}
