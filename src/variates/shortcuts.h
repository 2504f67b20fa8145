/* Two shortcuts that find nearly every Poisson or binomial variate: a sum for small variances, and
 * an expansion for the others. Each has a bound on its error. A uniform that is closer than that to
 * a step of the CDF is UNSURE, and goes to rx_walk.
 *
 * For a binomial they count the rarer outcome, whose probability is p. A Poisson has p = 0. */
#ifndef RX_SHORTCUTS_H
#define RX_SHORTCUTS_H

#include "normal.h"
#include "vector/soft_fma.h"
#include "walk.h"

#define SUMMED_VARIANCE 9
#define UNSURE (-1)
/* NumPy's limit: ten standard deviations below 2^63. */
#define LARGEST_MEAN 9.223372006484771e18

RX_INLINE rx_counts poisson_counts(double mean)
{
    return (rx_counts){mean, RX_NO_TRIALS, (int64_t)mean};
}

RX_INLINE rx_counts binomial_counts(int64_t n, double chance)
{
    const int64_t rarer = (int64_t)(((double)n + 1) * RX_MIN(chance, 1 - chance));
    return (rx_counts){chance / (1 - chance), n, chance > 0.5 ? n - rarer : rarer};
}

RX_INLINE double binomial_variance(int64_t n, double chance)
{
    return (double)n * (chance * (1 - chance));
}

/* A table costs about as much as 400 other draws, and 32 more for each standard deviation. */
RX_INLINE void *table_for(rx_counts counts, double variance, size_t draws)
{
    const int can_walk = variance > 0 && variance < RX_WALKED_VARIANCE;
    return can_walk && (double)draws > 400 + 32 * sqrt(variance) ? rx_tabulate_walk(counts) : NULL;
}

/* A piece of an array, as the shortcuts read it. */
typedef struct {
    SCRATCH u[PIECE], chance[PIECE], trials[PIECE], variance[PIECE];
} counting;

RX_INLINE vec rarer_chance(const counting *c, size_t i, const int is_binomial)
{
    return is_binomial ? lesser(load(c->chance + i), 1 - load(c->chance + i)) : splat(0);
}

/* For small variances, adds probabilities from P(0) = e^-depth on, with
 * P(k + 1) / P(k) = (top - k * fall) / (k + 1). As depth < 25, the sums are right to 2^-46. */
RX_INLINE void by_summing(const counting *c, size_t n, double *found, const int is_binomial)
{
    EACH_VECTOR(i, n)
        store(found + i, rarer_chance(c, i, is_binomial));
    if (is_binomial)
        exponentials(found, n, 1, 0);
    EACH_VECTOR(i, n) {
        const vec variance = load(c->variance + i);
        const vec depth = is_binomial ? load(c->trials + i) * load(found + i) : variance;
        store(found + i, by_sign(variance - SUMMED_VARIANCE, -depth, splat(0)));
    }
    powers_of_e(found, n);
    EACH_VECTOR(i, n) {
        const vec p = rarer_chance(c, i, is_binomial), fall = is_binomial ? p / (1 - p) : p;
        const vec u = load(c->u + i), variance = load(c->variance + i);
        vec top = is_binomial ? load(c->trials + i) * fall : variance, term = load(found + i);
        vec left = (is_binomial ? by_sign(0.5 - load(c->chance + i), 1 - u, u) : u) - term;
        vec k = splat(0), closest = magnitude(left);
        top = by_sign(variance - SUMMED_VARIANCE, top, splat(0));
        for (double divisor = 1; sign_bits(left) != (1 << WIDTH) - 1 && divisor < 80; divisor++) {
            k = by_sign(left, k, splat(divisor));
            term *= top * (1 / divisor);
            left -= term, top -= fall;
            closest = lesser(closest, magnitude(left));
        }
        store(found + i, by_sign(greater(left, 0x1p-42 - closest), k, splat(UNSURE)));
    }
}

/* The Cornish-Fisher expansion with Sheppard's correction, at the normal quantile w: the variate
 * is the ceiling of the mean plus this offset. */
RX_INLINE vec cornish_fisher(vec w, vec deviation, vec p)
{
    const vec s = w * w, inverse = 1 / deviation, pq = p * (1 - p);
    /* The third, fourth and fifth cumulants, over the second. */
    const vec g1 = 1 - 2 * p, g2 = 1 - 6 * pq, g3 = g1 * (1 - 12 * pq);
    const vec second = w * ((g2 * (s - 3) - 1) * (1. / 24) - g1 * g1 * (2 * s - 5) * (1. / 36));
    const vec third = g3 * ((s - 6) * s + 3) * (1. / 120) + g1 * (s - 1) * (1. / 72) -
                      g1 * g2 * ((s - 5) * s + 2) * (1. / 24) +
                      g1 * g1 * g1 * ((12 * s - 53) * s + 17) * (1. / 324);
    return deviation * w + (g1 * (s - 1) * (1. / 6) + inverse * (second + inverse * third) - 0.5);
}

/* For larger variances, writes the offsets of that expansion and a margin for their error. The
 * margin's first term is over twice the measured size of the terms left out, for |w| up to the
 * standard deviation. Its second covers rounding, here and in rx_walk. From RX_WALKED_VARIANCE on,
 * rounding loses more than is left out, so the expansion defines the variate. */
RX_INLINE void by_expansion(const counting *c, size_t n, double *offsets, double *margins,
                            const int is_binomial)
{
    EACH_VECTOR(i, n)
        store(offsets + i, greater(load(c->u + i), splat(DBL_MIN)));
    normals(offsets, n, 0, 1);
    EACH_VECTOR(i, n) {
        const vec z = load(offsets + i), variance = load(c->variance + i);
        const vec w = is_binomial ? by_sign(0.5 - load(c->chance + i), -z, z) : z, s = w * w;
        const vec deviation = root(variance), inverse = 1 / deviation;
        const vec omitted = (0.03 + 0.015 * s * s * magnitude(w)) * (inverse * inverse * inverse);
        store(offsets + i, cornish_fisher(w, deviation, rarer_chance(c, i, is_binomial)));
        store(margins + i, by_sign(variance - s, splat(1), omitted + variance * 0x1p-45));
    }
}

/* The ceiling of mean + offset, or UNSURE if that sum is within the margin of an integer. The mean
 * is taken to twice a double's precision, as n may have 63 bits. */
RX_INLINE int64_t sure_ceiling(double offset, double margin, arguments a, size_t i,
                               const int is_binomial)
{
    double mean = argument(a, 0, i).real;
    if (is_binomial) {
        const int64_t n = argument(a, 0, i).whole, few = n >> 53 ? n & 1023 : 0;
        const double chance = argument(a, 1, i).real, p = RX_MIN(chance, 1 - chance);
        mean = (double)(n - few) * p;
        if (RX_UNLIKELY(mean >= RX_WALKED_VARIANCE))
            offset += exact_product((double)(n - few), p).low + (double)few * p;
    }
    const int64_t base = (int64_t)mean;
    const double y = offset + (mean - (double)base);
    const int64_t k = rx_ceiling(y);
    return fabs((double)k - y - 0.5) < 0.5 - margin ? base + k : UNSURE;
}

RX_INLINE void count_quickly(double *values, size_t n, arguments a, const int is_binomial)
{
    counting c;
    SCRATCH summed[PIECE], offsets[PIECE], margins[PIECE];
    size_t small = 0;
    for (size_t i = 0; i < n; i++) {
        c.u[i] = rx_interior(values[i], a.antithetic);
        c.variance[i] = argument(a, 0, i).real;
        if (is_binomial) {
            c.trials[i] = (double)argument(a, 0, i).whole;
            c.chance[i] = argument(a, 1, i).real;
            c.variance[i] = binomial_variance(argument(a, 0, i).whole, c.chance[i]);
        }
        small += c.variance[i] < SUMMED_VARIANCE;
    }
    summed[0] = offsets[0] = margins[0] = 0; /* silences GCC's maybe-uninitialized */
    if (small)
        by_summing(&c, n, summed, is_binomial);
    if (small < n)
        by_expansion(&c, n, offsets, margins, is_binomial);
    for (size_t i = 0; i < n; i++) {
        const rx_value first = argument(a, 0, i);
        const double variance = c.variance[i];
        int64_t k = variance < SUMMED_VARIANCE
                        ? (int64_t)summed[i]
                        : sure_ceiling(offsets[i], variance < RX_WALKED_VARIANCE ? margins[i] : -1,
                                       a, i, is_binomial);
        if (RX_UNLIKELY(k == UNSURE && variance > 0 && variance < RX_WALKED_VARIANCE)) {
            k = rx_walk(is_binomial ? binomial_counts(first.whole, c.chance[i])
                                    : poisson_counts(first.real),
                        c.u[i]);
        } else {
            k = k == UNSURE ? 0 : k; /* with no variance, the rarer outcome never happens */
            k = is_binomial && c.chance[i] > 0.5 ? first.whole - k : k;
        }
        store_whole(values + i, k);
    }
}

#endif
