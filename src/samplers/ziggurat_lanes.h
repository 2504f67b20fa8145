/* The ziggurat of ziggurat.h in vectors, straight from the engine's block of outputs. A word
 * outside its layer's core takes an extra uniform, which shifts all later words. So the vector loop
 * starts again after the first such lane. */
#ifndef RX_ZIGGURAT_LANES_H
#define RX_ZIGGURAT_LANES_H

#include "kernels.h"
#include "vector/digits.h"

typedef struct {
    const rx_ziggurat *ziggurat;
    digit_weights weights;
    rx_fields fields;
    int single;
} reader;

RX_INLINE uvec read_words(const reader *r, const uint32_t *z)
{
    return r->single ? words_of_twos(z, r->weights) : words_of_threes(z, r->weights);
}

RX_INLINE uvec layer_addresses(const rx_ziggurat *ziggurat, rx_fields fields, uvec words)
{
    _Static_assert(sizeof(rx_layer) == 1 << 4, "the shift makes an offset of a layer's number");
    const uvec offsets = words << (4 - fields.layer_at) & fields.layer_mask << 4;
    return offsets + (uintptr_t)ziggurat->layers;
}

/* Writes the variates of up to n words, and returns how many come before the first outside its
 * core. It writes whole vectors, and reads two beyond that. Each turn reads the next words while it
 * fetches the layers, because the processor cannot look far enough ahead to overlap the two by
 * itself. */
RX_INLINE size_t run_of_cores(const reader *r, const uint32_t *z, void *out, size_t n)
{
    uint64_t layers[WIDTH];
    uvec words = read_words(r, z);
    for (size_t done = 0; done < n; done += WIDTH) {
        uvec magnitudes = words >> r->fields.magnitude_at;
        if (r->fields.magnitude_at + r->fields.magnitude_bits < 64)
            magnitudes &= r->fields.magnitude_mask;
        store_for_reading(layers, layer_addresses(r->ziggurat, r->fields, words));
        z += (r->single ? 2 : 3) * WIDTH;
        words = read_words(r, z);
        PIN(words);
        vec widths, last_cores;
        load_pairs(layers, &widths, &last_cores);
        const unsigned outside = greater_bits(magnitudes, bits_of(last_cores));
        /* In single precision the product is exact, so it is still rounded only once. */
        const vec x = widths * to_doubles(magnitudes, r->fields.magnitude_bits);
        if (r->single)
            store_floats((float *)out + done, x);
        else
            store((double *)out + done, x);
        if (RX_UNLIKELY(outside))
            return RX_MIN(n, done + rx_trailing_zeros(outside));
    }
    return n;
}

RX_INLINE size_t ziggurat_lanes(const rx_ziggurat *ziggurat, rx_engine *engine, void *out, size_t n,
                                const int normal, const int single)
{
    _Static_assert(RX_BLOCK_PADDING >= 2 * 3 * WIDTH, "run_of_cores reads ahead");
    const rx_recurrence *rule = engine->recurrence;
    const reader r = {ziggurat, weights_of(rule), rx_fields_of(normal, single), single};
    const size_t steps = single ? 2 : 3, wedge_steps = single ? 2 : rule->steps_per_double;
    const size_t width = single ? sizeof(float) : sizeof(double);
    const double per_output = 1 / (double)(int64_t)rule->radix;
    size_t at = engine->cursor, done = 0;
    for (size_t most; (most = RX_MIN((RX_BLOCK - at) / steps, (n - done) / WIDTH * WIDTH));) {
        const size_t run = run_of_cores(&r, engine->block + at, (char *)out + done * width, most);
        at += steps * run;
        done += run;
        if (run == most || at + steps + wedge_steps > RX_BLOCK)
            break;
        const uint32_t *z = engine->block + at;
        const uint64_t word = single ? rx_two_digits(rule, z) : rx_three_digits(rule, z);
        /* Within 2^-23 of the true uniform, unless MRG32k3a53's second step wraps it past 1. */
        const double u = single ? rx_two_digits(rule, z + 2) * 0x1p-32 : z[3] * per_output;
        const rx_verdict verdict = rx_judge_wedge(ziggurat, r.fields, word, u);
        if (!verdict.is_clear || u > 1 - 0x1p-20)
            break;
        at += steps + wedge_steps;
        done += verdict.accepted;
    }
    engine->cursor = at;
    return done;
}

static size_t ziggurat_from_block(const rx_ziggurat *ziggurat, rx_engine *engine, void *out,
                                  size_t n)
{
    if (ziggurat->single)
        return ziggurat->normal ? ziggurat_lanes(ziggurat, engine, out, n, 1, 1)
                                : ziggurat_lanes(ziggurat, engine, out, n, 0, 1);
    return ziggurat->normal ? ziggurat_lanes(ziggurat, engine, out, n, 1, 0)
                            : ziggurat_lanes(ziggurat, engine, out, n, 0, 0);
}

#endif
