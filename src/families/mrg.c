/* Multiple recursive generators of any order. x is a ring; cursor is its oldest value. */
#include "mrg.h"

#include "dispatch.h"
#include "words.h"

typedef struct {
    rx_mrg shared;
    int has_lanes; /* whether the vector kernel takes it */
    int terms; /* the coefficients that are not zero */
    int age[RX_MAX_ORDER]; /* a term's index in the state, where the oldest is 0 */
    rx_map64 times[RX_MAX_ORDER];
    /* Whether terms*m*m < 2^64. Then 64-bit fractions a/m (see modular.h) are exact enough for the
     * whole sum, so the terms are added as fractions and only one remainder is taken. */
    int narrow;
    uint64_t fractions[RX_MAX_ORDER];
} mrg;

RX_INLINE uint64_t term(const rx_engine *engine, const mrg *rule, int i)
{
    return rx_forwarded(&engine->x[(engine->cursor + rule->age[i]) % RX_MAX_ORDER]);
}

static inline uint64_t next_raw(void *state)
{
    rx_engine *engine = state;
    const mrg *rule = (const mrg *)engine->recurrence;
    const uint64_t m = rule->shared.divisor.m;
    const size_t oldest = engine->cursor;
    uint64_t sum = 0;
    if (rule->narrow) {
        for (int i = 0; i < rule->terms; i++)
            sum += rule->fractions[i] * term(engine, rule, i);
        sum = rx_multiply(sum, m).high;
    } else {
        for (int i = 0; i < rule->terms; i++) {
            sum += rx_map64_apply(&rule->times[i], term(engine, rule, i), m); /* below 2m */
            sum = RX_MIN(sum, sum - m);
        }
    }
    engine->cursor = (oldest + 1) % RX_MAX_ORDER;
    return engine->x[(oldest + rule->shared.base.state_words) % RX_MAX_ORDER] = sum;
}

static inline double next_double(void *state)
{
    rx_engine *engine = state;
    return rx_divide(next_raw(engine), &((const mrg *)engine->recurrence)->shared.divisor);
}

static void load(rx_engine *engine, const uint64_t *state)
{
    rx_plain_load(engine, state);
    engine->cursor = 0;
}

static void store(const rx_engine *engine, uint64_t *state)
{
    for (int i = 0; i < engine->recurrence->state_words; i++)
        state[i] = engine->x[(engine->cursor + i) % RX_MAX_ORDER];
}

static void fill_doubles(rx_engine *engine, double *restrict out, size_t n)
{
    rx_doubles_kernel *kernel = rx_kernels_for(engine->filling)->mrg_doubles;
    size_t done = 0;
    if (kernel && n >= RX_BLOCK && ((const mrg *)engine->recurrence)->has_lanes) {
        uint64_t state[RX_MRG_LANES_ORDER];
        store(engine, state);
        kernel(engine->recurrence, state, out, n / RX_BLOCK);
        load(engine, state);
        done = n - n % RX_BLOCK;
    }
    for (; done < n; done++)
        out[done] = next_double(engine);
}

RX_DIGIT_CALLBACKS(digits, next_raw)

static void fill_digits(rx_engine *engine, uint64_t *restrict digits, double *restrict doubles,
                        size_t n)
{
    const mrg *rule = (const mrg *)engine->recurrence;
    if (rule->has_lanes) {
        rx_digits_from_doubles(engine, digits, doubles, n);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        const uint64_t output = next_raw(engine);
        digits[i] = output - rule->shared.base.lowest;
        doubles[i] = rx_divide(output, &rule->shared.divisor);
    }
}

static const rx_methods methods = {
    RX_JOINED_METHODS(digits, fill_digits), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles,           .load = load,         .store = store,
};

/* Row k holds the outputs that follow the k-th unit state. */
static void make_tables(mrg *rule)
{
    rx_mrg *shared = &rule->shared;
    for (int k = 0; k < shared->base.state_words; k++) {
        rx_engine unit = {.recurrence = &shared->base};
        unit.x[k] = 1;
        for (int j = 0; j < RX_SPAN; j++) {
            const uint64_t output = next_raw(&unit);
            shared->times_high[k][j] = (double)((output << 16) % shared->divisor.m);
            shared->times_low[k][j] = (double)output;
        }
    }
}

rx_recurrence *rx_mrg_new(const uint64_t *a, uint64_t m, int order)
{
    mrg *rule = rx_allocate(sizeof *rule);
    if (!rule)
        return NULL;
    rule->shared.base = (rx_recurrence){.methods = &methods, .state_words = order};
    /* Of order 1 it is a multiplicative LCG, which never gives 0. */
    const int skips_zero = order == 1 && m > 2;
    rx_use_digits(&rule->shared.base, skips_zero, m - skips_zero);
    rule->shared.divisor = rx_divisor_of(m);
    /* Terms are listed oldest first, so that a step needs the previous result last. */
    for (int age = 0; age < order; age++)
        if (a[order - 1 - age]) {
            rule->age[rule->terms] = age;
            rule->fractions[rule->terms] = rx_map32_of(a[order - 1 - age], 0, m).a;
            rule->times[rule->terms++] = rx_map64_of(a[order - 1 - age], 0, m);
        }
    rule->narrow = m >> 32 == 0 && rx_multiply(m * m, rule->terms).high == 0;
    rule->has_lanes = m >> 32 == 0 && order <= RX_MRG_LANES_ORDER;
    if (rule->has_lanes)
        make_tables(rule);
    return &rule->shared.base;
}
