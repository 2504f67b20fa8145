/* 128-bit arithmetic, and remainders without division.
 *
 * A step x -> (a*x + c) mod m is taken in fixed point. With a/m and c/m rounded up to w
 * bits, x*(a/m) + c/m wraps to result/m plus an excess of less than m units. Multiplying
 * by m and dropping the fraction gives the result exactly as long as m*m <= 2^w. */
#ifndef RX_MODULAR_H
#define RX_MODULAR_H

#include <stdint.h>
#include <string.h>

#include "compiler.h"

typedef struct {
    uint64_t high, low;
} rx_u128;

RX_INLINE rx_u128 rx_multiply(uint64_t a, uint64_t b)
{
#if defined(__SIZEOF_INT128__) && !defined(RX_NO_INT128)
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (rx_u128){(uint64_t)(product >> 64), (uint64_t)product};
#else
    /* A product of two 32-bit limbs plus two more limbs fits in 64 bits. */
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t first = a1 * b0 + (a0 * b0 >> 32);
    uint64_t second = a0 * b1 + (uint32_t)first;
    return (rx_u128){a1 * b1 + (first >> 32) + (second >> 32), a * b};
#endif
}

/* (a*x + c) mod 2^128. */
RX_INLINE rx_u128 rx_multiply_add(rx_u128 a, uint64_t x, rx_u128 c)
{
    rx_u128 sum = rx_multiply(a.low, x);
    sum.low += c.low;
    sum.high += a.high * x + c.high + (sum.low < c.low);
    return sum;
}

/* floor(x * fraction / 2^128). */
RX_INLINE uint64_t rx_scale(uint64_t x, rx_u128 fraction)
{
    rx_u128 upper = rx_multiply(fraction.high, x);
    uint64_t lower = rx_multiply(fraction.low, x).high;
    return upper.high + (upper.low + lower < lower);
}

/* ceil(a * 2^128 / m) for a < m, by long division: for set-up only. */
static inline rx_u128 rx_fraction(uint64_t a, uint64_t m)
{
    rx_u128 quotient = {0, 0};
    for (int bit = 0; bit < 128; bit++) {
        uint64_t fits = a >= m - a;
        a = fits ? a - (m - a) : a + a;
        quotient = (rx_u128){quotient.high << 1 | quotient.low >> 63, quotient.low << 1 | fits};
    }
    return rx_multiply_add((rx_u128){0, 1}, a != 0, quotient);
}

/* x -> (a*x + c) mod m for any m below 2^64: w = 128. */
typedef struct {
    rx_u128 a, c;
} rx_map64;

static inline rx_map64 rx_map64_of(uint64_t a, uint64_t c, uint64_t m)
{
    return (rx_map64){rx_fraction(a, m), rx_fraction(c, m)};
}

RX_INLINE uint64_t rx_map64_apply(const rx_map64 *map, uint64_t x, uint64_t m)
{
    return rx_scale(m, rx_multiply_add(map->a, x, map->c));
}

/* The same for m below 2^32: w = 64. */
typedef struct {
    uint64_t a, c;
} rx_map32;

static inline rx_map32 rx_map32_of(uint64_t a, uint64_t c, uint64_t m)
{
    rx_map64 wide = rx_map64_of(a, c, m);
    return (rx_map32){wide.a.high + (wide.a.low != 0), wide.c.high + (wide.c.low != 0)};
}

RX_INLINE uint64_t rx_map32_apply(const rx_map32 *map, uint64_t x, uint64_t m)
{
    return rx_multiply(map->a * x + map->c, m).high;
}

/* x/m as a double: correctly rounded for m <= 2^53, else floor(x * 2^53 / m) / 2^53. */
#define RX_EXACT_DOUBLES (UINT64_C(1) << 53)

typedef struct {
    uint64_t m;
    rx_u128 to_53_bits;
} rx_divisor;

static inline rx_divisor rx_divisor_of(uint64_t m)
{
    return (rx_divisor){m, rx_fraction(m > RX_EXACT_DOUBLES ? RX_EXACT_DOUBLES : 0, m)};
}

RX_INLINE double rx_divide(uint64_t x, const rx_divisor *divisor)
{
    if (divisor->m <= RX_EXACT_DOUBLES)
        return (double)(int64_t)x / (double)(int64_t)divisor->m;
    /* The excess, below x/2^128, is less than the 1/m that could change the floor. */
    return (double)(int64_t)rx_scale(x, divisor->to_53_bits) * 0x1p-53;
}

/* Converts by putting x in the low bits of 2^52's mantissa. Unlike a cast, this vectorises well. */
RX_INLINE double rx_uint32_to_double(uint32_t x)
{
    const uint64_t bits = UINT64_C(0x433) << 52 | x;
    double shifted;
    memcpy(&shifted, &bits, sizeof bits);
    return shifted - 0x1p52;
}

/* The same for a single value. A cast is a cycle quicker, but Clang's has a false dependency on the
 * previous result. */
RX_INLINE double rx_one_to_double(uint32_t x)
{
#if defined(__clang__)
    return rx_uint32_to_double(x);
#else
    return x;
#endif
}

/* The leading 53 bits of a 64-bit fraction, as a double. */
RX_INLINE double rx_truncate(uint64_t fraction)
{
    return (double)(int64_t)(fraction >> 11) * 0x1p-53;
}

#endif
