/* Exact modular arithmetic in doubles. A residue is kept centred, within m/2 of zero, so
 * that one rounding to nearest reduces it and no correction follows. */
#ifndef RX_RESIDUES_H
#define RX_RESIDUES_H

#include "simd.h"

/* Adding this to a number below 2^51 rounds it to an integer, left in the low bits. */
#define ROUNDER 0x1.8p52

typedef struct {
    vec negated, inverse, rounder;
    vec inverse_rest; /* 1/m - inverse */
} modulus;

RX_INLINE modulus modulus_of(double m)
{
    const vec negated = splat(-m), inverse = splat(1 / m);
    return (modulus){negated, inverse, splat(ROUNDER), fused(negated, inverse, splat(1)) * inverse};
}

/* p - m*round(p/m). p is an integer if m is odd and an integer plus a half if m is even, so
 * p/m is at least 1/(2m) from a tie. The rounding is then right, and the result exact, if
 * |p| times the relative error of the inverse is below 1/2: always for |p| < 2^52. */
RX_INLINE vec reduce(vec p, modulus m)
{
    return fused(fused(p, m.inverse, m.rounder) - m.rounder, m.negated, p);
}

/* x/m, correctly rounded, for integers below 2^48. The sum has a relative error below 2^-104, and
 * no such quotient is relatively within 2^-103 of halfway between two doubles. */
RX_INLINE vec divide(vec x, modulus m) { return fused(x, m.inverse, x * m.inverse_rest); }

/* A state below 2^32 in two 16-bit halves, whose products with residues are exact. */
typedef struct {
    vec high, low;
} halves;

RX_INLINE halves split(uint64_t x)
{
    return (halves){splat((int32_t)(x >> 16)), splat((int32_t)(x & 0xffff))};
}

#endif
