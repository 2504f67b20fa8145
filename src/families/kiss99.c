/* Marsaglia's KISS of 1999. The state is (z, w, jsr, jcong); an output is a whole word. */
#include <stdlib.h>

#include "words.h"

static inline uint64_t next_raw(void *state)
{
    uint64_t *x = ((rx_engine *)state)->x;
    uint32_t z = (uint32_t)x[0], w = (uint32_t)x[1], jsr = (uint32_t)x[2], jcong = (uint32_t)x[3];
    z = 36969 * (z & 65535) + (z >> 16);
    w = 18000 * (w & 65535) + (w >> 16);
    jsr ^= jsr << 17;
    jsr ^= jsr >> 13;
    jsr ^= jsr << 5;
    jcong = 69069 * jcong + 1234567;
    x[0] = z, x[1] = w, x[2] = jsr, x[3] = jcong;
    return (uint32_t)((((z << 16) + w) ^ jcong) + jsr);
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

RX_FILL(fill_doubles, double, next_double)
RX_WORDS(whole, next_raw(engine), two_outputs(engine))

static const rx_methods methods = {
    RX_WORD_METHODS(whole), .next_raw = next_raw, .next_double = next_double,
    .fill_doubles = fill_doubles, .load = rx_plain_load, .store = rx_plain_store,
};

rx_recurrence *rx_kiss99_new(void)
{
    rx_recurrence *rule = malloc(sizeof *rule);
    if (rule)
        *rule = (rx_recurrence){.methods = &methods, .state_words = 4, .steps32 = 1, .steps64 = 2};
    return rule;
}
