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

static double next_double(void *engine)
{
    return rx_truncate(next_raw(engine));
}

static void fill_doubles(rx_engine *engine, double *restrict out, size_t n)
{
    rx_u128 x = {engine->x[0], engine->x[1]};
    for (size_t i = 0; i < n; i++) {
        x = step((const lcg128 *)engine->recurrence, x);
        out[i] = rx_truncate(x.high);
    }
    engine->x[0] = x.high;
    engine->x[1] = x.low;
}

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

RX_LEADING_WORDS(leading, next_raw)

static const rx_methods methods = {
    RX_WORD_METHODS(leading), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles, .load = load, .store = store,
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
