/* The two rules that turn steps into 32- and 64-bit words in which every bit is uniform.
 *
 * Digits, for prime moduli and combinations: each output, less the lowest possible, is a digit in
 * base radix, and a word is the low bits of a number made of several digits.
 *
 * Leading parts, for other moduli, whose low bits are poor: each step gives the leading half of the
 * bits of X/m, and a word is those parts side by side. */
#ifndef RX_WORDS_H
#define RX_WORDS_H

#include "engine.h"
#include "modular.h"

/* The fewest digits k with radix^k >= 2^(bits + 24). */
static inline int rx_digits_needed(uint64_t radix, int bits)
{
    /* Scaled so that reaching the goal is overflowing 128 bits. */
    rx_u128 power = {0, 1};
    for (int bit = bits + 24; bit < 128; bit++)
        power = rx_multiply_add(power, 2, (rx_u128){0, 0});
    int digits = 1;
    for (; rx_scale(radix, power) == 0; digits++)
        power = rx_multiply_add(power, radix, (rx_u128){0, 0});
    return digits;
}

static inline void rx_use_digits(rx_recurrence *recurrence, uint64_t lowest, uint64_t radix)
{
    recurrence->lowest = lowest;
    recurrence->radix = radix;
    recurrence->radix_squared = radix * radix;
    recurrence->three_lowest = lowest * (radix * radix + radix + 1);
    recurrence->steps32 = rx_digits_needed(radix, 32);
    recurrence->steps64 = rx_digits_needed(radix, 64);
}

/* Successive outputs as a number in base radix, first digit highest, mod 2^64. */
RX_INLINE uint64_t rx_digits_word(rx_engine *engine, int steps, uint64_t (*next_raw)(void *))
{
    const uint64_t radix = engine->recurrence->radix, lowest = engine->recurrence->lowest;
    uint64_t word = 0;
    for (int i = 0; i < steps; i++)
        word = word * radix + (next_raw(engine) - lowest);
    return word;
}

static inline int rx_floor_log2(uint64_t m)
{
    int exponent = 0;
    while (m >>= 1)
        exponent++;
    return exponent;
}

/* Each step gives the leading half of its state_bits, rounded down but at least one. */
static inline void rx_use_leading_parts(rx_recurrence *recurrence, int state_bits)
{
    const int part = state_bits < 2 ? 1 : state_bits / 2;
    recurrence->part_bits = part;
    recurrence->steps32 = (32 + part - 1) / part;
    recurrence->steps64 = (64 + part - 1) / part;
}

/* The rule of an LCG whose modulus is no power of two. With c = 0, X is never 0. */
static inline void rx_use_lcg_words(rx_recurrence *recurrence, uint64_t c, uint64_t m, int prime)
{
    if (prime)
        rx_use_digits(recurrence, c == 0, m - (c == 0));
    else
        rx_use_leading_parts(recurrence, rx_floor_log2(m));
}

/* The leading parts of successive 64-bit fractions, first part highest, cut to bits. */
RX_INLINE uint64_t rx_leading_word(rx_engine *engine, int bits, uint64_t (*next_fraction)(void *))
{
    const int part = engine->recurrence->part_bits;
    const uint64_t mask = UINT64_MAX << (64 - part);
    uint64_t word = 0;
    for (int filled = 0; filled < bits; filled += part)
        word |= (next_fraction(engine) & mask) >> filled;
    return word >> (64 - bits);
}

/* A double in [0, 1) as a 64-bit fraction, of which 32 bits are kept. */
RX_INLINE uint64_t rx_fraction_of_double(double u) { return (uint64_t)(int64_t)(u * 0x1p32) << 32; }

/* Both rules in one form, for bulk. A digit is an output less the lowest, or a leading part; a
 * word is a number in base radix, whose last digit may lose its `cut` lowest bits. */
typedef struct {
    int steps, cut;
    uint64_t radix, last_radix;
} rx_joining;

#define RX_MOST_DIGITS (64 + 24)

RX_INLINE rx_joining rx_joining_of(const rx_recurrence *rule, int bits)
{
    const int steps = bits == 32 ? rule->steps32 : rule->steps64, part = rule->part_bits;
    const int cut = part ? steps * part - bits : 0;
    const uint64_t radix = part ? UINT64_C(2) << (part - 1) : rule->radix; /* modulo 2^64 */
    return (rx_joining){steps, cut, radix, radix >> cut};
}

/* steps is rule.steps, as a constant if the caller has one. Only a word's own bits count. */
RX_INLINE uint64_t rx_join(const uint64_t *digits, rx_joining rule, const int steps)
{
    uint64_t word = 0;
    for (int k = 0; k < steps - 1; k++)
        word = word * rule.radix + digits[k];
    return word * rule.last_radix + (digits[steps - 1] >> rule.cut);
}

/* A fill_digits for a family whose doubles hold all that its words take: leading parts of up
 * to 32 bits, or whole outputs below 2^50. */
void rx_digits_from_doubles(rx_engine *engine, uint64_t *digits, double *doubles, size_t n);

/* The fills of a family that has a fill_digits. */
void rx_joined_fill_uint32(rx_engine *engine, uint32_t *out, size_t n);
void rx_joined_fill_uint64(rx_engine *engine, uint64_t *out, size_t n);

/* These define NumPy's callbacks name_uint32 and name_uint64. They are macros so that the step is
 * inlined into both. */
#define RX_CALLBACKS(name, word32, word64)                                                  \
    static inline uint32_t name##_uint32(void *state)                                       \
    {                                                                                       \
        rx_engine *engine = state;                                                          \
        return (uint32_t)(word32);                                                          \
    }                                                                                       \
    static inline uint64_t name##_uint64(void *state)                                       \
    {                                                                                       \
        rx_engine *engine = state;                                                          \
        return word64;                                                                      \
    }

#define RX_DIGIT_CALLBACKS(name, next_raw)                                                  \
    RX_CALLBACKS(name, rx_digits_word(engine, engine->recurrence->steps32, next_raw),       \
                 rx_digits_word(engine, engine->recurrence->steps64, next_raw))

#define RX_LEADING_CALLBACKS(name, next_fraction)                                           \
    RX_CALLBACKS(name, rx_leading_word(engine, 32, next_fraction),                          \
                 rx_leading_word(engine, 64, next_fraction))

/* The members of an rx_methods for words. The first is for a family that has its own
 * name_fill_uint32 and name_fill_uint64, and the second for one whose fills join its digits. */
#define RX_WORD_METHODS(name)                                                               \
    .next_uint32 = name##_uint32, .next_uint64 = name##_uint64,                             \
    .fill_uint32 = name##_fill_uint32, .fill_uint64 = name##_fill_uint64

#define RX_JOINED_METHODS(name, digits)                                                     \
    .next_uint32 = name##_uint32, .next_uint64 = name##_uint64, .fill_digits = digits,      \
    .fill_uint32 = rx_joined_fill_uint32, .fill_uint64 = rx_joined_fill_uint64

#endif
