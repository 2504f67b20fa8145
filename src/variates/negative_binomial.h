/* The negative binomial variate, a check and a formula as in continuous.h: the failures before
 * success n, in trials that succeed with probability p and fail with q = 1 - p.
 *
 * Its CDF at k is the lower tail of beta(n, k + 1) at p, and a search of that CDF defines the
 * variate. For a small mean, a sum of probabilities finds it sooner, unless u is near a step. For a
 * huge nq the search would be slow, and an expansion is right to rounding. */
#ifndef RX_NEGATIVE_BINOMIAL_H
#define RX_NEGATIVE_BINOMIAL_H

#include "gamma_beta.h"
#include "shortcuts.h"

#define SUMMED_MEAN 200
#define SUMMED_TERMS 600
#define EXPANDED_FAILURES 0x1p24
/* Above this count the steps are so fine that the guess is within rounding, and is not searched. */
#define SEARCHED_COUNT 0x1p40
/* Each round of the search doubles its stride or halves its range. */
#define MOST_SEARCH_ROUNDS 90

RX_INLINE const char *negative_binomial_check(const rx_value *p, int64_t *failed)
{
    const double n = p[0].real, chance = p[1].real, failures = n * (1 - chance);
    REQUIRE(FINITE(n), "n must be finite");
    REQUIRE(n > 0, "n must be positive");
    REQUIRE((chance > 0) & (chance <= 1), "p must be above 0 and at most 1");
    REQUIRE(failures + 9 * sqrt(failures) + LARGEST_EXPONENTIAL <= LARGEST_MEAN * chance,
            "n is so large or p so small that variates would overflow int64");
    return NULL;
}

/* Adds probabilities from P(0) = p^n on, with P(k + 1) / P(k) = (n + k) q / (k + 1). The sums are
 * right to 2^-42. The result is negative where they do not decide. */
RX_INLINE void sum_failures(const double *u, size_t n, arguments a, double *found)
{
    SCRATCH tops[SLICE];
    EACH_VECTOR(i, n) {
        const vec p = reals(a, 1, i), top = reals(a, 0, i) * (1 - p);
        const vec is_small = top - SUMMED_MEAN * p;
        store(tops + i, by_sign(is_small, top, splat(-1)));
        store(found + i, by_sign(is_small, reals(a, 0, i) * ln(p), splat(0)));
    }
    powers_of_e(found, n);
    EACH_VECTOR(i, n) {
        const vec q = 1 - reals(a, 1, i), top = load(tops + i), is_large = top;
        vec term = by_sign(is_large, splat(0), load(found + i));
        vec left = by_sign(is_large, splat(-1), load(u + i) - term);
        vec k = splat(0), closest = magnitude(left);
        for (int j = 1; sign_bits(left) != ALL_LANES && j < SUMMED_TERMS; j++) {
            k = by_sign(left, k, splat(j));
            /* A lane that is done keeps its term, which would otherwise become subnormal. */
            term *= greater((top + (j - 1) * q) * (1. / j), by_sign(left, splat(1), splat(0)));
            left -= term;
            closest = lesser(closest, magnitude(left));
        }
        store(found + i, by_sign(both(both(left, 0x1p-40 - closest), -is_large), k, splat(UNSURE)));
    }
}

typedef struct {
    SCRATCH n[SLICE], p[SLICE], k[SLICE];
    SCRATCH log_below[SLICE], log_above[SLICE];
    /* The variate lies from least to most. The next k is at most a stride from the last. */
    SCRATCH least[SLICE], most[SLICE], stride[SLICE];
} failure_search;

/* For x below 2^51. */
RX_INLINE vec nearest_whole(vec x) { return x + 0x1.8p52 - 0x1.8p52; }

/* n q - k p, without the rounding of q or of the products. */
RX_INLINE vec imbalance(vec n, vec p, vec k)
{
    const vec q = 1 - p, failures = n * q;
    return fused(-k, p, failures) + (fused(n, q, -failures) + n * (1 - q - p));
}

/* For the vector that starts at i, narrows the range by the CDF at k and chooses the next k.
 * Returns a test of which lanes need another round. */
RX_INLINE vec narrow_range(failure_search *s, const beta_points *at, const beta_tails *t, size_t i)
{
    const vec n = load(s->n + i), k = load(s->k + i), is_lower = load(at->offset + i);
    const vec wanted = by_sign(is_lower, load(s->log_below + i), load(s->log_above + i));
    const vec miss = wanted - load(t->log_tail + i), size = lesser(n, splat(1)) - wanted;
    /* A CDF that misses u by rounding errors alone has reached it, so that u = F(k) gives k. */
    const vec is_reached = by_sign(is_lower, miss, -miss) - 0x1p-48 * size;
    /* If u is well within the step of the CDF beside it, P(k) or P(k + 1), the search is over. Both
     * the distance and the step are taken relative to the tail. */
    vec change;
    exp_and_m1(miss, &change);
    const vec divisor = by_sign(is_reached, (n + k) * (1 - load(s->p + i)), k + 1);
    const vec step = load(t->hazard + i) / divisor;
    const vec is_within = magnitude(change) + 0x1p-42 * size * (1 + step) - step;
    const vec least = by_sign(is_reached, by_sign(is_within, k, load(s->least + i)), k + 1);
    const vec most = by_sign(is_reached, k, by_sign(is_within, k + 1, load(s->most + i)));
    const vec stride = load(s->stride + i), middle = nearest_whole(0.5 * (least + most) - 0.25);
    store(s->k + i, by_sign(is_reached, greater(k - stride, middle), lesser(k + stride, middle)));
    store(s->least + i, least), store(s->most + i, most), store(s->stride + i, 2 * stride);
    return least - most;
}

/* Out of line, so that its arrays are not on the stack while the guess is made. */
RX_OUT_OF_LINE void search_failures(failure_search *s, size_t n, subset *origins, double *found)
{
    double *const columns[] = {s->n,         s->p,     s->k,    s->log_below,
                               s->log_above, s->least, s->most, s->stride};
    beta_points at;
    beta_tails tails;
    subset open;
    for (int round = 0; n && round < MOST_SEARCH_ROUNDS; round++) {
        EACH_VECTOR(i, n) {
            const vec a = load(s->n + i), b = load(s->k + i) + 1, p = load(s->p + i);
            const vec below = (1 - p) * (a + 2), above = p * (b + 2);
            const vec gap = 2 * (2 * p - 1) - imbalance(a, p, b);
            const vec distance = ln_1p(magnitude(gap) / lesser(below, above));
            store(at.a + i, a), store(at.b + i, b);
            store(at.offset + i, by_sign(gap + DBL_MIN, -distance, distance));
        }
        find_heights(&at, n);
        find_tails_at(&at, n, &tails);
        open.count = 0;
        EACH_VECTOR(i, n)
            include(&open, i, narrow_range(s, &at, &tails, i));
        scatter(origins, s->least, found);
        n = narrow(origins, &open, columns, 8);
    }
}

/* The guess is the quantile of the shifted gamma with the same three moments, less 1/2. */
RX_INLINE void guess_failures(failure_search *s, size_t n)
{
    double *const shapes = s->least, *const scales = s->most;
    EACH_VECTOR(i, n) {
        const vec p = load(s->p + i), q = 1 - p;
        store(shapes + i, 4 * load(s->n + i) * q / ((1 + q) * (1 + q)));
        store(scales + i, (1 + q) / (2 * p));
    }
    gamma_quantiles(s->k, n, (arguments){.vary = 1, .columns = {(void *)shapes, (void *)scales}});
    EACH_VECTOR(i, n) {
        const vec q = 1 - load(s->p + i);
        store(s->k + i, greater(load(s->k + i) - load(s->n + i) * q / (1 + q) - 0.5, splat(0)));
    }
}

/* Writes the variates of a subset, which it overwrites. */
RX_OUT_OF_LINE void find_failures(subset *rest, const double *u, arguments a, double *found)
{
    failure_search s;
    double *const columns[] = {s.n, s.p, s.k, s.log_below};
    subset open;
    open.count = 0;
    gather_parameter(rest, a, 0, s.n), gather_parameter(rest, a, 1, s.p);
    gather(rest, u, s.k), gather(rest, u, s.log_below);
    guess_failures(&s, rest->count);
    scatter(rest, s.k, found);
    EACH_VECTOR(i, rest->count)
        include(&open, i, load(s.k + i) - SEARCHED_COUNT);
    const size_t n = narrow(rest, &open, columns, 4);
    EACH_VECTOR(i, n) {
        const vec v = greater(load(s.log_below + i), splat(DBL_MIN));
        find_log_tails(lesser(v, 1 - v), v - 0.5, s.log_below + i, s.log_above + i);
        store(s.n + i, greater(load(s.n + i), splat(LEAST_SHAPE)));
        store(s.k + i, lesser(nearest_whole(load(s.k + i) + 0.5), splat(SEARCHED_COUNT - 1)));
        store(s.least + i, splat(0)), store(s.most + i, splat(SEARCHED_COUNT));
        store(s.stride + i, splat(1));
    }
    search_failures(&s, n, rest, found);
}

/* The Cornish-Fisher expansion is that of a binomial whose probability is -q/p. The mean is taken
 * to twice a double's precision. */
RX_OUT_OF_LINE void expand_failures(const subset *huge, const double *u, arguments a, double *found)
{
    SCRATCH n[SLICE], p[SLICE], offsets[SLICE], means[SLICE];
    gather_parameter(huge, a, 0, n), gather_parameter(huge, a, 1, p), gather(huge, u, offsets);
    EACH_VECTOR(i, huge->count)
        store(offsets + i, greater(load(offsets + i), splat(DBL_MIN)));
    normals(offsets, huge->count, 0, 1);
    EACH_VECTOR(i, huge->count) {
        const vec chance = load(p + i), odds = (1 - chance) / chance, mean = load(n + i) * odds;
        const vec offset = cornish_fisher(load(offsets + i), root(mean / chance), -odds);
        store(offsets + i, offset + imbalance(load(n + i), chance, mean) / chance);
        store(means + i, mean);
    }
    for (size_t i = 0; i < huge->count; i++) {
        const int64_t base = (int64_t)means[i];
        store_whole(found + huge->indices[i],
                    base + rx_ceiling(offsets[i] + (means[i] - (double)base)));
    }
}

RX_INLINE void negative_binomial_formula(double *values, size_t n, arguments a)
{
    SCRATCH u[SLICE];
    subset rest, huge;
    rest.count = huge.count = 0;
    for (size_t i = 0; i < n; i++)
        u[i] = rx_interior(values[i], a.antithetic);
    sum_failures(u, n, a, values);
    EACH_VECTOR(i, n) {
        const vec failures = reals(a, 0, i) * (1 - reals(a, 1, i));
        const vec is_huge = EXPANDED_FAILURES - failures, is_certain = is_zero(failures);
        const vec k = by_sign(either(is_huge, is_certain), splat(0), load(values + i));
        store(values + i, k);
        include(&huge, i, is_huge), include(&rest, i, k);
    }
    if (pad(&rest))
        find_failures(&rest, u, a, values);
    for (size_t i = 0; i < n; i++)
        store_whole(values + i, rx_ceiling(values[i]));
    if (pad(&huge))
        expand_failures(&huge, u, a, values);
}

#endif
