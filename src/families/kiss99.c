/* Marsaglia's KISS of 1999. The state is (z, w, jsr, jcong); an output is a whole word. */
#include "kiss99.h"

#include "dispatch.h"
#include "words.h"

static inline uint64_t next_raw(void *state)
{
    rx_engine *engine = state;
    rx_kiss_state p = rx_kiss_get(engine->x);
    const uint32_t output = rx_kiss_step(&p);
    rx_kiss_put(engine->x, p);
    return output;
}

static inline uint64_t two_outputs(void *engine)
{
    const uint64_t first = next_raw(engine);
    return first << 32 | next_raw(engine);
}

static inline double next_double(void *engine)
{
    return (double)(int64_t)next_raw(engine) * 0x1p-32;
}

static void fill_uint32(rx_engine *engine, uint32_t *restrict out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(0); /* the lanes fill only 256 bits */
    for (; n >= RX_BLOCK; n -= RX_BLOCK, out += RX_BLOCK)
        kernels->kiss99_block(engine->recurrence, engine->x, out);
    while (n--)
        *out++ = (uint32_t)next_raw(engine);
}

static void fill_doubles(rx_engine *engine, double *restrict out, size_t n)
{
    uint32_t outputs[RX_BLOCK];
    for (size_t count; n; out += count, n -= count) {
        count = RX_MIN(n, RX_BLOCK);
        fill_uint32(engine, outputs, count);
        for (size_t i = 0; i < count; i++)
            out[i] = rx_uint32_to_double(outputs[i]) * 0x1p-32;
    }
}

RX_CALLBACKS(whole, next_raw(engine), two_outputs(engine))

static const rx_methods methods = {
    .next_uint32 = whole_uint32,
    .next_uint64 = whole_uint64,
    .fill_uint32 = fill_uint32,
    .fill_uint64 = rx_joined_fill_uint64,
    .fill_digits = rx_digits_from_doubles,
    .next_raw = next_raw,
    .next_double = next_double,
    .fill_doubles = fill_doubles,
    .load = rx_plain_load,
    .store = rx_plain_store,
};

static rx_kiss_state stepped_a_stretch(rx_kiss_state p)
{
    for (int t = 0; t < RX_KISS_STRETCH; t++)
        rx_kiss_step(&p);
    return p;
}

rx_recurrence *rx_kiss99_new(void)
{
    rx_kiss *rule = rx_allocate(sizeof *rule);
    if (!rule)
        return NULL;
    rule->base = (rx_recurrence){.methods = &methods, .state_words = 4};
    rx_use_leading_parts(&rule->base, 64); /* a part is a whole output */
    rule->from_one = stepped_a_stretch((rx_kiss_state){1, 1, 1, 1});
    rule->jcong_of_zero = stepped_a_stretch((rx_kiss_state){0, 0, 0, 0}).jcong;
    for (int bit = 0; bit < 32; bit++) {
        const rx_kiss_state one_bit = {.jsr = UINT32_C(1) << bit};
        rule->jsr_of_bit[bit] = stepped_a_stretch(one_bit).jsr;
    }
    return &rule->base;
}
