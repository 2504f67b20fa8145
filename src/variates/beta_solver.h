/* Beta quantiles, as offsets d from the centre of beta_tails.h. The density of d is log-concave
 * for all shapes, so the log of either tail is concave, and Newton's method on it converges from
 * anywhere. Nearly always one evaluation is enough: a Taylor series goes the rest of the way. */
#ifndef RX_BETA_SOLVER_H
#define RX_BETA_SOLVER_H

#include "beta_tails.h"

/* At this offset x is 0 or 1, whatever scales it. */
#define FARTHEST 1400
#define TAYLOR_ORDER 10
#define MOST_ROUNDS 40

typedef struct {
    beta_points at;
    SCRATCH log_below[SLICE], log_above[SLICE]; /* ln F and ln(1 - F) at the solution */
    SCRATCH z[SLICE]; /* the normal quantile of that F */
} beta_problems;

RX_INLINE void find_log_tails(vec tail, vec is_lower, double *log_below, double *log_above)
{
    const vec own = ln(tail), other = ln_1p(-tail);
    store(log_below, by_sign(is_lower, own, other));
    store(log_above, by_sign(is_lower, other, own));
}

/* Paulson's guess: the cube roots of the two gammas whose ratio is x/y are taken as normal.
 * Where that has no solution, it is the centre. */
RX_INLINE vec central_guess(vec a, vec b, vec z)
{
    const vec a_variance = 1 / (9 * greater(a, splat(0.125))), a_mean = 1 - a_variance;
    const vec b_variance = 1 / (9 * greater(b, splat(0.125))), b_mean = 1 - b_variance;
    const vec a_room = a_mean * a_mean - z * z * a_variance;
    const vec b_room = b_mean * b_mean - z * z * b_variance;
    const vec spread = a_variance * b_room + b_variance * a_mean * a_mean;
    const vec sum = a_mean * b_mean + magnitude(z) * root(greater(spread, splat(0)));
    const vec room = by_sign(z, a_room, b_room), fails = either(room - 0x1p-10, spread);
    const vec ratio = by_sign(z, room, sum) / by_sign(z, sum, room);
    const vec odds = ratio * ratio * ratio * (b_variance * (b + 2)) / (a_variance * (a + 2));
    return by_sign(fails, splat(0), ln(by_sign(fails, splat(1), odds)));
}

/* Near 0, the lower tail is (x/y)^a / (a B(a, b)) times 1 - a r, with r = (a + b)/(a + 1) x/y.
 * Returns the offset that solves this, and writes r: the guess is good where r is small. */
RX_INLINE vec power_guess(vec a, vec b, vec height, vec log_tail, vec *r)
{
    const vec odds = (a + 2) / (b + 2);
    const vec d = clamp((log_tail + ln(a) - height - (a + b) * ln_1p(odds)) / a, -FARTHEST, 0);
    *r = lesser((a + b) / (a + 1) * odds * exp_of(greater(d, splat(-200))), splat(1));
    return d + *r / (1 - 0.5 * *r);
}

RX_INLINE void guess_offsets(beta_problems *p, size_t n)
{
    beta_points *at = &p->at;
    EACH_VECTOR(i, n)
        store(at->offset + i, central_guess(load(at->a + i), load(at->b + i), load(p->z + i)));
    EACH_VECTOR(i, n) {
        /* Try the power guess from one end. As the shapes shrink, the mass gathers at 0 and 1, with
         * a / (a + b) of it at 1, so that share decides which end. */
        const vec a = load(at->a + i), b = load(at->b + i);
        const vec small_a = lesser(a, splat(1)), small_b = lesser(b, splat(1));
        const vec is_upper = load(p->log_above + i) - ln(small_a / (small_a + small_b));
        const vec log_tail = by_sign(is_upper, load(p->log_above + i), load(p->log_below + i));
        vec r;
        const vec d = power_guess(by_sign(is_upper, b, a), by_sign(is_upper, a, b),
                                  load(at->height + i), log_tail, &r);
        store(at->offset + i, by_sign(r - 0.3, by_sign(is_upper, -d, d), load(at->offset + i)));
    }
}

/* Returns the change of d that adds `miss` to the log of the tail, and writes a bound on its error.
 * It is the Taylor series of a path d(t) along which that log moves evenly as t runs from 0 to 1.
 * With v = d', the path obeys v' = miss v - slope v^2 and slope' = -(a + b) x y v. */
RX_INLINE vec taylor_step(const beta_tails *t, size_t i, vec miss, vec newton, vec *error)
{
    const vec x = load(t->x + i), y = load(t->y + i), sum = load(t->a + i) + load(t->b + i);
    const vec inverse = 1 / sum;
    /* Taylor coefficients of v, v^2, slope and (a + b) x y. */
    vec v[TAYLOR_ORDER], square[TAYLOR_ORDER], slope[TAYLOR_ORDER], bend[TAYLOR_ORDER];
    v[0] = newton, slope[0] = load(t->slope + i), bend[0] = sum * x * y;
    RX_UNROLL
    for (int k = 0; k < TAYLOR_ORDER - 1; k++) {
        vec half = splat(0), drop = splat(0), rise = miss * v[k], fall = splat(0);
        RX_UNROLL
        for (int j = 0; 2 * j <= k; j++) {
            const double weight = 2 * j == k ? 0.5 : 1;
            half = fused(weight * v[j], v[k - j], half);
            if (j)
                drop = fused(weight * slope[j], slope[k - j], drop);
        }
        square[k] = half + half;
        if (k)
            bend[k] = fused(x - y, slope[k], -2 * inverse * drop);
        RX_UNROLL
        for (int j = 0; j <= k; j++) {
            rise = fused(-slope[k - j], square[j], rise);
            fall = fused(bend[j], v[k - j], fall);
        }
        v[k + 1] = rise * (1. / (k + 1)), slope[k + 1] = fall * (-1. / (k + 1));
    }
    vec step = splat(0);
    RX_UNROLL
    for (int k = TAYLOR_ORDER - 1; k >= 0; k--)
        step = fused(v[k], splat(1. / (k + 1)), step);
    *error = (magnitude(v[TAYLOR_ORDER - 1]) + magnitude(v[TAYLOR_ORDER - 2]) * 0x1p-5) * 0x1p-7;
    return step;
}

/* A step for where the Taylor series fails. Towards the centre it is Newton's, which never passes
 * the root. Outwards a tail can fall as exp(-e^d), and Newton's step would go much too far, so it
 * is shortened as for a hazard that grows exponentially. */
RX_INLINE vec cautious_step(vec newton, vec hazard, vec slope)
{
    const vec growth = greater(lesser(slope - hazard, splat(0)) * newton, splat(0x1p-60));
    return newton * (ln_1p(growth) / growth);
}

/* Takes one step for the vector that starts at i. Returns a test of which lanes need another. */
RX_INLINE vec improve(beta_problems *p, const beta_tails *t, size_t i)
{
    const vec d = load(p->at.offset + i), hazard = load(t->hazard + i);
    const vec wanted = by_sign(d, load(p->log_below + i), load(p->log_above + i));
    const vec miss = wanted - load(t->log_tail + i);
    const vec newton = clamp(miss / hazard, -0x1p200, 0x1p200);
    const vec is_near = greater(magnitude(newton), magnitude(miss)) - 1;
    vec error, step = taylor_step(t, i, by_sign(is_near, miss, splat(0)),
                                  by_sign(is_near, newton, splat(0)), &error);
    const vec converges = both(is_near, error - 0x1p-12 * magnitude(newton));
    if (sign_bits(converges) != ALL_LANES)
        step = by_sign(converges, step, cautious_step(newton, hazard, load(t->slope + i)));
    /* Where the CDF is flat to within rounding, a step would follow noise. */
    const vec is_flat = both(-converges, magnitude(miss) + 0x1p-50 * wanted);
    step = by_sign(is_flat, splat(0), step);
    store(p->at.offset + i, clamp(d + by_sign(d, step, -step), -FARTHEST, FARTHEST));
    const vec is_exact = both(converges, error * hazard + 0x1p-51 * wanted);
    const vec is_beyond = both(miss, FARTHEST - 1 - magnitude(d));
    return -either(is_exact, either(is_flat, is_beyond));
}

/* Writes the offsets of n problems whose shapes, log tails and z are set. It overwrites *p. */
RX_OUT_OF_LINE void solve_offsets(beta_problems *p, size_t n, double *offsets)
{
    double *const columns[] = {p->at.a,      p->at.b,      p->at.offset,
                               p->at.height, p->log_below, p->log_above};
    beta_tails tails;
    subset origins, open;
    find_heights(&p->at, n);
    guess_offsets(p, n);
    for (origins.count = 0; origins.count < n; origins.count++)
        origins.indices[origins.count] = (uint16_t)origins.count;
    for (int round = 0; n && round < MOST_ROUNDS; round++) {
        find_tails_at(&p->at, n, &tails);
        open.count = 0;
        EACH_VECTOR(i, n)
            include(&open, i, improve(p, &tails, i));
        scatter(&origins, p->at.offset, offsets);
        n = narrow(&origins, &open, columns, 6);
    }
}

#endif
