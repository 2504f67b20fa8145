/* The logarithm of a tail of the beta distribution. The gamma is its limit as b grows, and the
 * negative binomial's CDF is such a tail, so this serves all three.
 *
 * A point x, with y = 1 - x, is given by its offset d from a centre near the mean:
 * x/y = e^d p/q, where p = (a + 2)/(a + b + 4) and q = 1 - p. The tail that is computed is the one
 * beyond x, away from the centre. Above the centre the shapes swap, which makes it a lower tail. */
#ifndef RX_BETA_TAILS_H
#define RX_BETA_TAILS_H

#include "coefficients.h"
#include "special.h"

/* The shapes' range. Beyond it, the distribution of d changes by less than a double can show. */
#define LEAST_SHAPE 0x1p-900
#define GREATEST_SHAPE 0x1p128

typedef struct {
    SCRATCH a[SLICE], b[SLICE], offset[SLICE];
    SCRATCH height[SLICE]; /* ln(p^a q^b / B(a, b)): the log of d's density at the centre */
} beta_points;

/* The tail at each point. Above the centre, a and b are swapped here, and so are x and y. */
typedef struct {
    SCRATCH a[SLICE], b[SLICE], x[SLICE], y[SLICE];
    SCRATCH log_tail[SLICE];
    SCRATCH hazard[SLICE]; /* the derivative of log_tail by d */
    SCRATCH slope[SLICE]; /* the derivative of the log of d's density: a y - b x */
} beta_tails;

/* What Stirling's formula leaves out of ln Gamma(z), given 1/z for z >= 2. */
RX_INLINE vec stirling_rest(vec inverse)
{
    return inverse * horner(stirling_fit, STIRLING_TERMS, inverse * inverse);
}

/* Finds the heights by Stirling's formula for B(a + 2, b + 2). Its large terms cancel those of p^a
 * q^b exactly, so they are never computed. */
RX_INLINE void find_heights(beta_points *at, size_t n)
{
    EACH_VECTOR(i, n) {
        const vec a = load(at->a + i), b = load(at->b + i), sum = a + b;
        const vec harmonic = lesser(a, b) * (greater(a, b) / sum);
        /* From B(a + 2, b + 2) down to B(a, b). */
        const vec shift = (a + 1) * (b + 1) / ((sum + 1) * (sum + 2) * (sum + 3));
        const vec inverse = (sum + 4) / ((a + 2) * (b + 2));
        store(at->height + i, harmonic * (shift * (sum + 4) * (sum + 4) * inverse * root(inverse)));
    }
    EACH_VECTOR(i, n)
        store(at->height + i, ln(load(at->height + i)) - LOG_ROOT_2PI);
    EACH_VECTOR(i, n) {
        const vec a = load(at->a + i) + 2, b = load(at->b + i) + 2;
        const vec rests = stirling_rest(1 / a) + stirling_rest(1 / b) - stirling_rest(1 / (a + b));
        store(at->height + i, load(at->height + i) - rests);
    }
}

/* The hazard, by the even part of the continued fraction of DLMF 8.17.22. Each lane keeps the
 * value at which it converged, whatever the others need. That takes about 6 n^(1/3) terms at the
 * centre, where n = ab/(a + b), and fewer elsewhere. */
RX_INLINE vec hazard_by_fraction(vec a, vec b, vec x, vec y, vec slope)
{
    const vec first = (a + b - 1) * x, base = slope + 1, rise = 1 + y;
    vec inverse = 1 / (a + 1), share = a * inverse, m = splat(0);
    /* The last two convergents, and their determinant. */
    vec top = share * base, bottom = splat(1), old_top = splat(1), old_bottom = splat(0);
    vec determinant = splat(1), hazard = top, is_open = splat(-1);
    for (int round = 0; round < 1000 && sign_bits(is_open); round++) {
        RX_UNROLL
        for (int j = 0; j < 4; j++) {
            m += 1;
            const vec mx = m * x, even = (b - m) * mx * inverse;
            const vec numerator = even * share * (first + mx);
            inverse = 1 / (a + m + (m + 1));
            share = (a + m) * inverse;
            const vec denominator = fused(share, fused(m, rise, base), m + even);
            const vec next_top = fused(denominator, top, numerator * old_top);
            const vec next_bottom = fused(denominator, bottom, numerator * old_bottom);
            old_top = top, top = next_top, old_bottom = bottom, bottom = next_bottom;
            determinant *= numerator;
        }
        hazard = by_sign(is_open, top / bottom, hazard);
        is_open = both(is_open, 0x1p-52 * magnitude(top * old_bottom) - magnitude(determinant));
        /* A power of two near 1/bottom keeps all in range. */
        const vec unit = from_bits((UINT64_C(0x7fe) << 52) - bits_of(octave(bottom)));
        top *= unit, bottom *= unit, old_top *= unit, old_bottom *= unit;
        determinant = by_sign(is_open, determinant * (unit * unit), splat(0));
    }
    return hazard;
}

/* ln(Gamma(z + a) / (Gamma(z) z^a)), for z >= 2, with an error in proportion to a small a. */
RX_INLINE vec log_rising(vec z, vec a)
{
    z = lesser(z, splat(0x1p60));
    const vec near = 1 / z, far = 1 / (z + a);
    vec fit;
    const vec slope = secant_slope(stirling_fit, STIRLING_TERMS, far * far, near * near, &fit);
    const vec rests = a * (near * far * (fit + near * (near + far) * slope));
    return (z + (a - 0.5)) * ln_1p(a * near) - a - rests;
}

/* For a small a, the tail is x^a / (a B(a, b)) (1 + a sum((1 - b)_k x^k / (k! (a + k)))). Its
 * logarithm is then about as small as a, so each term is found with an error in proportion to a. */
RX_OUT_OF_LINE vec log_tail_by_series(vec a, vec b, vec x, vec log_x_over_p)
{
    vec term = splat(1), sum = splat(0);
    for (double k = 1; sign_bits(0x1p-58 - magnitude(term)) && k < 100; k++) {
        term = by_sign(0x1p-58 - magnitude(term), term * ((k - b) * x * (1 / k)), splat(0));
        sum += term / (a + k);
    }
    const vec power = a * (log_x_over_p + ln((a + 2) * (b + 2) / (2 * (a + b + 4))));
    const vec shifts = ln_1p(a) - ln_1p(a / b) - ln_1p(a / (b + 1));
    return power + (log_rising(b + 2, a) - log_rising(splat(2), a)) + shifts + ln_1p(a * sum);
}

/* Where the tail is near 1, the fraction loses too many digits of its logarithm. */
RX_INLINE vec needs_series(const beta_tails *t, size_t i)
{
    const vec a = load(t->a + i);
    return either(a - 0.1, both(a - 1, load(t->slope + i) + 0.9));
}

RX_OUT_OF_LINE void find_tails_at(const beta_points *at, size_t n, beta_tails *t)
{
    SCRATCH log_x[SLICE], log_y[SLICE]; /* of x/p and y/q */
    EACH_VECTOR(i, n) {
        vec less_one;
        store(t->x + i, exp_and_m1(-magnitude(load(at->offset + i)), &less_one));
        store(t->y + i, less_one);
    }
    EACH_VECTOR(i, n) {
        const vec d = load(at->offset + i), power = load(t->x + i), less_one = load(t->y + i);
        const vec a = by_sign(d, load(at->a + i), load(at->b + i));
        const vec b = by_sign(d, load(at->b + i), load(at->a + i));
        const vec inverse = 1 / (b + 2 + (a + 2) * power);
        const vec x_excess = (b + 2) * inverse * less_one, y_excess = -(a + 2) * inverse * less_one;
        store(t->a + i, a), store(t->b + i, b);
        store(t->x + i, (a + 2) * inverse * power), store(t->y + i, (b + 2) * inverse);
        store(t->slope + i, 2 * (a - b) * inverse + b * y_excess);
        store(log_x + i, x_excess), store(log_y + i, y_excess);
    }
    EACH_VECTOR(i, n)
        store(log_y + i, ln_1p(load(log_y + i)));
    EACH_VECTOR(i, n) {
        const vec excess = load(log_x + i), far = load(log_y + i) - magnitude(load(at->offset + i));
        store(log_x + i, by_sign(excess + 0.5, far, ln_1p(greater(excess, splat(-0.5)))));
    }
    EACH_VECTOR(i, n) {
        /* A lane that is left to the series gets a fraction that ends at once. */
        const vec a = load(t->a + i), by_series = needs_series(t, i);
        const vec x = by_sign(by_series, splat(0), load(t->x + i));
        const vec slope = by_sign(by_series, splat(0), load(t->slope + i));
        store(t->hazard + i, hazard_by_fraction(a, load(t->b + i), x, load(t->y + i), slope));
    }
    EACH_VECTOR(i, n) {
        const vec a = load(t->a + i), b = load(t->b + i), by_series = needs_series(t, i);
        const vec log_density = a * load(log_x + i) + b * load(log_y + i) + load(at->height + i);
        vec log_tail = log_density - ln(load(t->hazard + i));
        if (sign_bits(by_series)) {
            const vec x = by_sign(by_series, load(t->x + i), splat(0));
            const vec summed = log_tail_by_series(lesser(a, splat(1)), b, x, load(log_x + i));
            log_tail = by_sign(by_series, summed, log_tail);
            store(t->hazard + i,
                  by_sign(by_series, exp_of(log_density - log_tail), load(t->hazard + i)));
        }
        store(t->log_tail + i, log_tail);
    }
}

#endif
