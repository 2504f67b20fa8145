/* Words to bounded integers by Lemire's method (rx_scaling in block.h). These kernels assume that
 * no word is rejected, and return 0 if one was, for the caller to redo the batch. */
#include "kernels.h"
#include "vector/digits.h"

RX_INLINE int scale_each(const uint32_t *restrict words, size_t n, rx_scaling scaling,
                         void *restrict out, const int wide)
{
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < n; i++) {
        const uint64_t high = (uint64_t)words[i] * scaling.size >> 32;
        const uint32_t low = words[i] * scaling.size;
        if (wide)
            ((uint64_t *)out)[i] = scaling.low + high;
        else
            ((uint32_t *)out)[i] = (uint32_t)scaling.low + (uint32_t)high;
        least = RX_MIN(least, low);
    }
    return least >= scaling.threshold;
}

static int scale_words(const uint32_t *words, size_t n, rx_scaling scaling, void *out, int wide)
{
    return wide ? scale_each(words, n, scaling, out, 1) : scale_each(words, n, scaling, out, 0);
}

/* Writes a vector of integers, and returns the products, whose low halves decide rejection. */
RX_INLINE uvec scale_vector(const uint32_t *z, size_t i, digit_weights weights, rx_scaling scaling,
                            void *out, const int wide)
{
    const uvec products = times_lows(words_of_twos(z + 2 * i, weights), splat_word(scaling.size));
    const uvec values = (products >> 32) + scaling.low;
    if (wide)
        memcpy((uint64_t *)out + i, &values, sizeof values);
    else
        store_low_halves((uint32_t *)out + i, values);
    return products;
}

/* n is at least WIDTH. The first and last vectors overlap the others, which are aligned. */
RX_INLINE int scale_lanes(const uint32_t *z, size_t n, const rx_recurrence *rule,
                          rx_scaling scaling, void *out, const int wide)
{
    const digit_weights weights = weights_of(rule);
    uvec least = scale_vector(z, 0, weights, scaling, out, wide);
    RX_UNROLL_BY_4
    for (size_t i = WIDTH - (uintptr_t)out / (wide ? 8 : 4) % WIDTH; i < n - WIDTH; i += WIDTH)
        least = least_lows(least, scale_vector(z, i, weights, scaling, out, wide));
    least = least_lows(least, scale_vector(z, n - WIDTH, weights, scaling, out, wide));
    return !greater_bits(splat_word(scaling.threshold), least & UINT32_MAX);
}

static int scale_digits(const uint32_t *z, size_t n, const rx_recurrence *rule, rx_scaling scaling,
                        void *out, int wide)
{
    if (n < WIDTH)
        return 0;
    return wide ? scale_lanes(z, n, rule, scaling, out, 1)
                : scale_lanes(z, n, rule, scaling, out, 0);
}
