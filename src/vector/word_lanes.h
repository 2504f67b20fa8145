/* Outputs to digits, and digits to words. */
#include "digits.h"
#include "dispatch.h"
#include "residues.h"

static void join_digits(const uint32_t *restrict z, size_t n, const rx_recurrence *rule,
                        uint32_t *restrict out)
{
    for (size_t i = 0; i < n; i++)
        out[i] = rx_two_digits(rule, z + 2 * i);
}

/* floor(y) for 0 <= y < 2^51: the nearest integer, less one if that is above y. */
RX_INLINE uvec floor_lanes(vec y)
{
    const vec nearest = y + ROUNDER;
    return bits_of(nearest) - bits_of(splat(ROUNDER)) - (bits_of(y - (nearest - ROUNDER)) >> 63);
}

/* A leading part is floor(u * 2^part). An output is u * m, to within 1/4 for m < 2^50. */
static void digits_of_doubles(const double *doubles, size_t n, const rx_recurrence *rule,
                              uint64_t *digits)
{
    const uint64_t lowest = rule->lowest;
    const double scale =
        (double)(rule->part_bits ? UINT64_C(1) << rule->part_bits : rule->radix + lowest);
    const double half = rule->part_bits ? 0 : 0.5;
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH) {
        const uvec lanes = floor_lanes(load(doubles + i) * scale + half) - lowest;
        memcpy(digits + i, &lanes, sizeof lanes);
    }
    for (; i < n; i++)
        digits[i] = (uint64_t)(int64_t)(doubles[i] * scale + half) - lowest;
}

RX_INLINE void join_each(const uint64_t *restrict digits, size_t n, rx_joining rule,
                         void *restrict out, const int bits, const int steps)
{
    for (size_t i = 0; i < n; i++) {
        const uint64_t word = rx_join(digits + i * steps, rule, steps);
        if (bits == 32)
            ((uint32_t *)out)[i] = (uint32_t)word;
        else
            ((uint64_t *)out)[i] = word;
    }
}

/* A constant number of steps lets the compiler vectorise the usual cases. */
static void join_wide_digits(const uint64_t *digits, size_t n, rx_joining rule, int bits, void *out)
{
    if (bits == 32 && rule.steps == 1)
        join_each(digits, n, rule, out, 32, 1);
    else if (bits == 32 && rule.steps == 2)
        join_each(digits, n, rule, out, 32, 2);
    else if (bits == 64 && rule.steps == 2)
        join_each(digits, n, rule, out, 64, 2);
    else if (bits == 64 && rule.steps == 3)
        join_each(digits, n, rule, out, 64, 3);
    else
        join_each(digits, n, rule, out, bits, rule.steps);
}

RX_INLINE void join_parts_of(const double *restrict doubles, size_t n, int part,
                             uint32_t *restrict out, const int steps)
{
    const double scale = (double)(UINT32_C(1) << part);
    const int cut = steps * part - 32;
    int32_t parts[RX_BLOCK];
    for (size_t i = 0; i < n * steps; i++)
        parts[i] = (int32_t)(doubles[i] * scale);
    for (size_t i = 0; i < n; i++) {
        const uint32_t *own = (const uint32_t *)parts + i * steps;
        const uint32_t first = steps == 2 ? own[0] : own[0] << part | own[1];
        out[i] = first << (part - cut) | own[steps - 1] >> cut;
    }
}

/* Words of 32 bits from the leading parts of two or three doubles, RX_BLOCK at most in all. */
static void join_parts(const double *doubles, size_t n, const rx_recurrence *rule, uint32_t *out)
{
    if (rule->steps32 == 2)
        join_parts_of(doubles, n, rule->part_bits, out, 2);
    else
        join_parts_of(doubles, n, rule->part_bits, out, 3);
}
