/* Words of two and of three digits in vectors, by the rule of words.h. */
#ifndef RX_DIGITS_H
#define RX_DIGITS_H

#include "engine.h"
#include "simd_words.h"

typedef struct {
    uvec radix, squared, squared_high;
    uvec two_lowest, three_lowest; /* subtracted once, instead of the lowest from each output */
} digit_weights;

RX_INLINE digit_weights weights_of(const rx_recurrence *rule)
{
    return (digit_weights){
        .radix = splat_word(rule->radix),
        .squared = splat_word(rule->radix_squared),
        .squared_high = splat_word(rule->radix_squared >> 32),
        .two_lowest = splat_word(rule->lowest * (rule->radix + 1)),
        .three_lowest = splat_word(rule->three_lowest),
    };
}

/* The words are the low halves of the lanes. */
RX_INLINE uvec words_of_twos(const uint32_t *z, digit_weights weights)
{
    const uvec twos = load_twos(z);
    return times_lows(twos, weights.radix) + ((twos >> 32) - weights.two_lowest);
}

/* The digits are as load_threes gives them. */
RX_INLINE uvec join_threes(const uvec digits[3], digit_weights weights)
{
#if WIDTH > 1
    const uvec first = times_lows(digits[0], weights.squared) +
                       (times_lows(digits[0], weights.squared_high) << 32);
#else
    const uvec first = digits[0] * weights.squared;
#endif
    return first + (times_lows(digits[1], weights.radix) + (digits[2] - weights.three_lowest));
}

RX_INLINE uvec words_of_threes(const uint32_t *z, digit_weights weights)
{
    uvec digits[3];
    load_threes(z, digits);
    return join_threes(digits, weights);
}

#endif
