/* Logarithms and exponentials of an array. The C library's differ between platforms; these use
 * only operations that IEEE 754 defines exactly. */
#ifndef RX_ELEMENTARY_H
#define RX_ELEMENTARY_H

#include "lanes.h"

#define LN2 0x1.62e42fefa39efp-1
#define REST_OF_LN2 0x1.abc9e3b39803fp-56
/* No standard exponential of a 53-bit uniform exceeds 53 ln 2, and no standard normal 8.3. */
#define LARGEST_EXPONENTIAL 37.0
#define LARGEST_NORMAL 8.3
/* The exponential of more than this overflows. */
#define LARGEST_EXPONENT 709.78

/* A Chebyshev fit of P in minus_logs(), for |s| <= 0.1716; it adds under 1e-17 relative. */
static const double log_series[] = {0.666666666666667,   0.3999999999989945,  0.28571428626001427,
                                    0.22222211130560726, 0.18182889433757515, 0.15331711346672997,
                                    0.14616576421644387};

/* Chebyshev fits of E and O in powers_of_e(), for |r| <= 0.3466; they add under 2e-17 relative. */
static const double exp_series[2][5] = {
    {0.5000000000000001, 0.041666666666624136, 0.001388888891720967, 2.4801521302241082e-05,
     2.7620085455018414e-07},
    {0.16666666666666669, 0.008333333333330063, 0.00019841269863050506, 2.7557268464831627e-06,
     2.510038319586702e-08}};

/* Returns 2^-k, and k itself, for the k that brings a positive x within a factor sqrt(2) of 1. */
RX_INLINE vec unscaling(vec x, vec *k)
{
    const uint64_t one = UINT64_C(0x3ff) << 52, root_half = UINT64_C(0x3fe6a09e667f3bcd);
    const uvec biased_k = (bits_of(x) + (one - root_half)) >> 52;
    *k = from_bits(biased_k | bits_of(splat(0x1p52))) - (0x1p52 + 1023);
    return from_bits(2 * one - (biased_k << 52));
}

/* A logarithm needs something positive: 0 is read as RX_LEAST_UNIFORM. */
RX_INLINE vec positive(vec u) { return by_sign(u - DBL_MIN, splat(RX_LEAST_UNIFORM), u); }

/* Replaces each u by scale * -ln(1 - u), or scale * -ln(u), without rounding 1 - u. With the
 * argument 2^k (1 + f) and s = f/(2 + f), ln(1 + f) = 2 atanh(s) = f - s (f - s^2 P(s^2)). */
RX_INLINE void minus_logs(double *values, size_t n, double scale, const int of_complement)
{
    SCRATCH ks[PIECE], fs[PIECE];

    EACH_VECTOR(i, n) {
        const vec u = of_complement ? load(values + i) : positive(load(values + i));
        vec k;
        const vec unscale = unscaling(of_complement ? 1 - u : u, &k);
        const vec f = of_complement ? fused(-u, unscale, unscale - 1) : u * unscale - 1; /* exact */
        store(ks + i, k);
        store(fs + i, f);
        store(values + i, f / (2 + f));
    }
    EACH_GROUP(i, n) {
        vec s[VECTORS], square[VECTORS], sum[VECTORS];
        ALL(v)
            s[v] = load(values + i + v * WIDTH), square[v] = s[v] * s[v];
        polynomial(log_series, 7, square, sum);
        ALL(v) {
            const vec f = load(fs + i + v * WIDTH), k = load(ks + i + v * WIDTH);
            const vec minus_log = fused(s[v], fused(-square[v], sum[v], f), -f);
            store(values + i + v * WIDTH, scale * fused(k, splat(-LN2), minus_log));
        }
    }
}

KERNEL void exponentials(double *values, size_t n, double scale, int antithetic)
{
    if (antithetic)
        minus_logs(values, n, scale, 0);
    else
        minus_logs(values, n, scale, 1);
}

/* Replaces each x by e^x, within a last place; never by infinity. With x = k ln 2 + r,
 * e^r = 1 + r + r^2 (E(r^2) + r O(r^2)). */
KERNEL void powers_of_e(double *values, size_t n)
{
    /* Adding this leaves k + 2 * 1023 in the low bits. */
    const double rounder = 0x1.8p52 + 2046;
    SCRATCH ks[PIECE];

    EACH_VECTOR(i, n) {
        const vec x = lesser(greater(load(values + i), splat(-750)), splat(LARGEST_EXPONENT));
        const vec biased = fused(x, splat(1 / LN2), splat(rounder)), k = biased - rounder;
        store(ks + i, biased);
        store(values + i, fused(k, splat(-REST_OF_LN2), fused(k, splat(-LN2), x)));
    }
    EACH_GROUP(i, n) {
        vec r[VECTORS], square[VECTORS], even[VECTORS], odd[VECTORS];
        ALL(v)
            r[v] = load(values + i + v * WIDTH), square[v] = r[v] * r[v];
        polynomial(exp_series[0], 5, square, even);
        polynomial(exp_series[1], 5, square, odd);
        ALL(v) {
            const vec power = 1 + fused(square[v], fused(r[v], odd[v], even[v]), r[v]);
            /* 2^k in two factors, as it may itself be out of range. */
            const uvec both = bits_of(load(ks + i + v * WIDTH)), half = both >> 1;
            const vec scaled = power * from_bits(half << 52);
            store(values + i + v * WIDTH, scaled * from_bits((both - half) << 52));
        }
    }
}

#endif
