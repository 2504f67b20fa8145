/* LCGs with any modulus between 2^32 and 2^64 that is no power of two. A fill makes RX_SPAN
 * states from one, so that their products overlap. */
#include "lcg.h"

#include "dispatch.h"
#include "lcg32.h"
#include "words.h"

RX_INLINE const rx_lcg *parameters(const rx_engine *engine)
{
    return (const rx_lcg *)engine->recurrence;
}

static inline uint64_t next_raw(void *state)
{
    rx_engine *engine = state;
    const rx_lcg *lcg = parameters(engine);
    return engine->x[0] = rx_map64_apply(lcg->ahead, rx_forwarded(engine->x), lcg->divisor.m);
}

static double next_double(void *engine)
{
    return rx_divide(next_raw(engine), &parameters(engine)->divisor);
}

/* Returns X/m as a double, given X/m as a 128-bit fraction. `truncates` says that m > 2^53, so that
 * the leading 53 bits will do. The fraction is too large by under 2^64 units, which can have
 * carried into those bits only if the next 11 are all zero. */
RX_INLINE double double_of(rx_u128 fraction, const rx_divisor *divisor, const int truncates)
{
    if (truncates && !RX_UNLIKELY((fraction.high & 0x7ff) == 0))
        return rx_truncate(fraction.high);
    return rx_divide(rx_scale(divisor->m, fraction), divisor);
}

/* The next n steps as outputs less the lowest, as doubles, or as both. */
RX_INLINE void fill_steps(rx_engine *engine, uint64_t *restrict outputs, double *restrict doubles,
                          size_t n, const int with_outputs, const int with_doubles,
                          const int truncates)
{
    const rx_lcg *lcg = parameters(engine);
    const uint64_t m = lcg->divisor.m, lowest = lcg->base.lowest;
    for (size_t done = 0, count; done < n; done += count) {
        const uint64_t x = engine->x[0];
        count = RX_MIN(n - done, RX_SPAN);
        engine->x[0] = rx_map64_apply(&lcg->ahead[count - 1], x, m);
        RX_UNROLL_BY_4
        for (size_t j = 0; j < count; j++) {
            const rx_u128 fraction = rx_multiply_add(lcg->ahead[j].a, x, lcg->ahead[j].c);
            if (with_outputs)
                outputs[done + j] = rx_scale(m, fraction) - lowest;
            if (with_doubles)
                doubles[done + j] = double_of(fraction, &lcg->divisor, truncates);
        }
    }
}

static void fill_doubles(rx_engine *engine, double *out, size_t n)
{
    const uint64_t m = parameters(engine)->divisor.m;
    rx_doubles_kernel *kernel = rx_kernels_for(engine->filling)->lcg48_doubles;
    if (kernel && m < RX_LCG48_LIMIT && n >= RX_BLOCK) {
        kernel(engine->recurrence, engine->x, out, n / RX_BLOCK);
        out += n - n % RX_BLOCK;
        n %= RX_BLOCK;
    }
    if (m > RX_EXACT_DOUBLES)
        fill_steps(engine, NULL, out, n, 0, 1, 1);
    else
        fill_steps(engine, NULL, out, n, 0, 1, 0);
}

RX_INLINE uint64_t fraction_of(const rx_lcg *lcg, uint64_t x)
{
    return rx_scale(x, lcg->to_32_bits) << 32;
}

static inline uint64_t next_fraction(void *engine)
{
    return fraction_of(parameters(engine), next_raw(engine));
}

static void prime_digits(rx_engine *engine, uint64_t *digits, double *doubles, size_t n)
{
    const uint64_t m = parameters(engine)->divisor.m;
    if (m < RX_LCG48_LIMIT)
        rx_digits_from_doubles(engine, digits, doubles, n);
    else if (m > RX_EXACT_DOUBLES)
        fill_steps(engine, digits, doubles, n, 1, 1, 1);
    else
        fill_steps(engine, digits, doubles, n, 1, 1, 0);
}

/* For m from 2^56 on, a uint32 is the low half of one digit, so no double is needed. */
static void prime_fill_uint32(rx_engine *engine, uint32_t *out, size_t n)
{
    const rx_lcg *lcg = parameters(engine);
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    uint64_t digits[RX_SPAN];
    if (lcg->base.steps32 > 1) {
        rx_joined_fill_uint32(engine, out, n);
        return;
    }
    for (size_t count; n; out += count, n -= count) {
        count = RX_MIN(n, RX_SPAN);
        if (count == RX_SPAN && kernels->lcg_low_halves &&
            kernels->lcg_low_halves(&lcg->base, engine->x[0], out)) {
            engine->x[0] = rx_map64_apply(&lcg->ahead[RX_SPAN - 1], engine->x[0], lcg->divisor.m);
            continue;
        }
        fill_steps(engine, digits, NULL, count, 1, 0, 0);
        for (size_t i = 0; i < count; i++)
            out[i] = (uint32_t)digits[i];
    }
}

/* Whether a double always has the true leading part of X/m (see words.h). A truncated one does. X/m
 * is at least 1/(m * 2^part) below the next multiple of 2^-part, and for m < 2^36 that is over
 * 2^-54, so rounding keeps the part too. */
static int doubles_hold_parts(uint64_t m) { return m >> 36 == 0 || m > RX_EXACT_DOUBLES; }

/* For m from 2^36 to 2^53, a double may have been rounded up to a multiple of 2^-part. X is then
 * the integer nearest to that multiple times m, and its part is taken again, exactly. */
static void corrected_digits(rx_engine *engine, uint64_t *digits, double *doubles, size_t n)
{
    const rx_lcg *lcg = parameters(engine);
    const int part = lcg->base.part_bits;
    const double unit = 1 / (double)(UINT64_C(1) << part);
    rx_digits_from_doubles(engine, digits, doubles, n);
    for (size_t i = 0; i < n; i++)
        if (RX_UNLIKELY((double)(int64_t)digits[i] * unit == doubles[i])) {
            const rx_u128 product = rx_multiply(digits[i] << (64 - part), lcg->divisor.m);
            digits[i] = fraction_of(lcg, product.high + (product.low >> 63)) >> (64 - part);
        }
}

RX_DIGIT_CALLBACKS(digits, next_raw)
RX_LEADING_CALLBACKS(leading, next_fraction)

#define STEPS                                                                               \
    .next_raw = next_raw, .next_double = next_double, .fill_doubles = fill_doubles,         \
    .load = rx_plain_load, .store = rx_plain_store

static const rx_methods prime = {
    .next_uint32 = digits_uint32,
    .next_uint64 = digits_uint64,
    .fill_digits = prime_digits,
    .fill_uint32 = prime_fill_uint32,
    .fill_uint64 = rx_joined_fill_uint64,
    STEPS,
};
static const rx_methods composite = {RX_JOINED_METHODS(leading, rx_digits_from_doubles), STEPS};
static const rx_methods corrected = {RX_JOINED_METHODS(leading, corrected_digits), STEPS};

rx_recurrence *rx_lcg_new(uint64_t a, uint64_t c, uint64_t m, int m_is_prime)
{
    if (m <= UINT32_MAX)
        return rx_lcg32_new(a, c, m, m_is_prime);
    rx_lcg *lcg = rx_allocate(sizeof *lcg);
    if (!lcg)
        return NULL;
    lcg->base.methods = m_is_prime ? &prime : doubles_hold_parts(m) ? &composite : &corrected;
    lcg->base.state_words = 1;
    rx_use_lcg_words(&lcg->base, c, m, m_is_prime);
    lcg->divisor = rx_divisor_of(m);
    lcg->to_32_bits = rx_fraction(UINT64_C(1) << 32, m);

    const rx_map64 times_a = rx_map64_of(a, 0, m);
    for (int j = 0; j < RX_SPAN; j++) {
        lcg->ahead[j] = rx_map64_of(a, c, m);
        lcg->a[j] = (double)a;
        lcg->c[j] = (double)c;
        const rx_map64 times_power = {.a = lcg->ahead[j].a};
        const uint64_t terms[3] = {rx_map64_apply(&times_power, UINT64_C(1) << 32, m), a, c};
        for (int k = 0; k < 3; k++) {
            lcg->terms[k][j] = terms[k];
            lcg->terms_over_m[k][j] = (double)terms[k] / (double)m;
        }
        a = rx_map64_apply(&times_a, a, m);
        c = rx_map64_apply(&lcg->ahead[0], c, m);
    }
    return &lcg->base;
}
