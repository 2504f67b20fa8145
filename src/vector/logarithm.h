/* Logarithms of an array. The work is cut into several short loops, each on a pair of vectors:
 * in one loop, the chain of dependent operations would be too long for the processor to overlap
 * with the next. */
#ifndef RX_LOGARITHM_H
#define RX_LOGARITHM_H

#include "dispatch.h"
#include "simd.h"

/* Functions on arrays take at most PIECE values, a whole number of PAIRs. */
#define PIECE 512
#define PAIR (2 * WIDTH)
#define EACH_PAIR(i, n) for (size_t i = 0; i < (n); i += PAIR)
#define BOTH(v) RX_UNROLL for (int v = 0; v < 2; v++)

#define LN2 0x1.62e42fefa39efp-1

/* The coefficients are in rising order. */
RX_INLINE void polynomial(const double *coefficients, const int count, const vec x[2], vec sum[2])
{
    BOTH(v) sum[v] = splat(coefficients[count - 1]);
    RX_UNROLL
    for (int i = count - 2; i >= 0; i--)
        BOTH(v) sum[v] = fused(sum[v], x[v], splat(coefficients[i]));
}

/* A logarithm needs something positive: 0 is read as RX_LEAST_UNIFORM. */
RX_INLINE vec positive(vec u)
{
    return by_sign(u - DBL_MIN, splat(RX_LEAST_UNIFORM), u);
}

/* Replaces each u by scale * -ln(1 - u), or scale * -ln(u), without rounding 1 - u. With the
 * argument 2^k (1 + f) and s = f/(2 + f), ln(1 + f) = 2 atanh(s) = f - s (f - s^2 P(s^2)). */
RX_INLINE void minus_logs(double *values, size_t n, double scale, const int of_complement)
{
    /* A Chebyshev fit for |s| <= 0.1716; it adds under 1e-17 relative. */
    static const double series[] = {
        0.666666666666667,   0.3999999999989945,  0.28571428626001427, 0.22222211130560726,
        0.18182889433757515, 0.15331711346672997, 0.14616576421644387};
    const uint64_t one = UINT64_C(0x3ff) << 52, root_half = UINT64_C(0x3fe6a09e667f3bcd);
    RX_ALIGNED double ks[PIECE], fs[PIECE];

    for (size_t i = 0; i < n; i += WIDTH) {
        const vec u = of_complement ? load(values + i) : positive(load(values + i));
        const uvec biased_k = (bits_of(of_complement ? 1 - u : u) + (one - root_half)) >> 52;
        const vec unscale = from_bits(2 * one - (biased_k << 52));
        const vec f = of_complement ? fused(-u, unscale, unscale - 1) : u * unscale - 1; /* exact */
        store(ks + i, from_bits(biased_k | bits_of(splat(0x1p52))) - (0x1p52 + 1023));
        store(fs + i, f);
        store(values + i, f / (2 + f));
    }
    EACH_PAIR(i, n) {
        vec s[2], square[2], sum[2];
        BOTH(v) s[v] = load(values + i + v * WIDTH), square[v] = s[v] * s[v];
        polynomial(series, 7, square, sum);
        BOTH(v) {
            const vec f = load(fs + i + v * WIDTH), k = load(ks + i + v * WIDTH);
            const vec minus_log = fused(s[v], fused(-square[v], sum[v], f), -f);
            store(values + i + v * WIDTH, scale * fused(k, splat(-LN2), minus_log));
        }
    }
}

#endif
