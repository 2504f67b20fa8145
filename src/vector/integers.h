/* Outputs to words, and words to bounded integers: plain loops, for the compiler to vectorise. */
#include "dispatch.h"

static void join_digits(const uint32_t *restrict z, size_t n, const rx_recurrence *rule,
                        uint32_t *restrict out)
{
    for (size_t i = 0; i < n; i++)
        out[i] = rx_two_digits(rule, z + 2 * i);
}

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
