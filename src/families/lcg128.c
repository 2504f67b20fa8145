/* LCGs modulo 2^65 to 2^128. The state and the increment are shifted to the top of 128
 * bits, so that wrapping is the reduction. */
#include "words.h"

typedef struct {
    rx_recurrence base;
    int shift; /* below 64 */
    rx_u128 a, c;
} lcg128;

static rx_u128 shifted_up(const uint64_t words[2], int shift)
{
    return rx_multiply_add((rx_u128){words[0], words[1]}, UINT64_C(1) << shift, (rx_u128){0, 0});
}

RX_INLINE rx_u128 step(const lcg128 *lcg, rx_u128 x)
{
    rx_u128 next = rx_multiply_add(lcg->a, x.low, lcg->c);
    next.high += lcg->a.low * x.high;
    return next;
}

static inline uint64_t next_raw(void *state)
{
    rx_engine *engine = state;
    const rx_u128 x = step((const lcg128 *)engine->recurrence,
                           (rx_u128){rx_forwarded(&engine->x[0]), rx_forwarded(&engine->x[1])});
    engine->x[1] = x.low;
    return engine->x[0] = x.high;
}

static double next_double(void *engine) { return rx_truncate(next_raw(engine)); }

static void load(rx_engine *engine, const uint64_t *state)
{
    const rx_u128 x = shifted_up(state, ((const lcg128 *)engine->recurrence)->shift);
    engine->x[0] = x.high;
    engine->x[1] = x.low;
}

static void store(const rx_engine *engine, uint64_t *state)
{
    const int shift = ((const lcg128 *)engine->recurrence)->shift;
    state[0] = engine->x[0] >> shift;
    state[1] = engine->x[1] >> shift | engine->x[0] << 1 << (63 - shift);
}

RX_LEADING_CALLBACKS(leading, next_raw)

/* In bulk the state stays in registers. */
RX_INLINE void fill(rx_engine *engine, void *restrict out, size_t n, const int bits)
{
    const lcg128 lcg = *(const lcg128 *)engine->recurrence;
    const uint64_t mask = UINT64_MAX << (64 - lcg.base.part_bits);
    rx_u128 x = {engine->x[0], engine->x[1]};
    for (size_t i = 0; i < n; i++) {
        x = step(&lcg, x);
        if (bits == 53) {
            ((double *)out)[i] = rx_truncate(x.high);
        } else if (bits == 32) {
            ((uint32_t *)out)[i] = (uint32_t)(x.high >> 32);
        } else {
            ((uint64_t *)out)[i] = x.high & mask;
            if (lcg.base.steps64 == 2) {
                x = step(&lcg, x);
                ((uint64_t *)out)[i] |= x.high >> lcg.base.part_bits;
            }
        }
    }
    engine->x[0] = x.high;
    engine->x[1] = x.low;
}

static void fill_doubles(rx_engine *engine, double *out, size_t n) { fill(engine, out, n, 53); }
static void leading_fill_uint32(rx_engine *e, uint32_t *out, size_t n) { fill(e, out, n, 32); }
static void leading_fill_uint64(rx_engine *e, uint64_t *out, size_t n) { fill(e, out, n, 64); }

static void fill_digits(rx_engine *engine, uint64_t *restrict digits, double *restrict doubles,
                        size_t n)
{
    const lcg128 lcg = *(const lcg128 *)engine->recurrence;
    rx_u128 x = {engine->x[0], engine->x[1]};
    for (size_t i = 0; i < n; i++) {
        x = step(&lcg, x);
        digits[i] = x.high >> (64 - lcg.base.part_bits);
        doubles[i] = rx_truncate(x.high);
    }
    engine->x[0] = x.high;
    engine->x[1] = x.low;
}

static const rx_methods methods = {
    RX_WORD_METHODS(leading),
    .next_raw = next_raw,
    .next_double = next_double,
    .fill_doubles = fill_doubles,
    .fill_digits = fill_digits,
    .load = load,
    .store = store,
};

rx_recurrence *rx_lcg128_new(const uint64_t a[2], const uint64_t c[2], int exponent)
{
    lcg128 *lcg = rx_allocate(sizeof *lcg);
    if (!lcg)
        return NULL;
    lcg->base = (rx_recurrence){.methods = &methods, .state_words = 2};
    rx_use_leading_parts(&lcg->base, exponent);
    lcg->shift = 128 - exponent;
    lcg->a = (rx_u128){a[0], a[1]};
    lcg->c = shifted_up(c, lcg->shift);
    return &lcg->base;
}
