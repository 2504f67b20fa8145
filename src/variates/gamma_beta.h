/* The gamma and beta variates, each a check and a formula as in continuous.h. Large shapes get a
 * polynomial in the normal quantile, and the rest go to the solver. */
#ifndef RX_GAMMA_BETA_H
#define RX_GAMMA_BETA_H

#include "beta_solver.h"

/* gamma_fit holds from this shape on, and for |z| / sqrt(shape) up to this reach. */
#define FITTED_SHAPE 2
#define FITTED_REACH 1.25
/* beta_expansion is right to rounding where ab/(a + b) is above this times z^2 + 8. */
#define EXPANDED_SHAPE 2048
/* Below this offset e^d is applied in parts, so that only the last product can underflow. */
#define DEEP (-600)

/* The uniforms of a slice, as the formulas read them. */
typedef struct {
    SCRATCH tail[SLICE], is_lower[SLICE], z[SLICE];
} tail_uniforms;

/* Sets the solver's log tails and z from the uniforms of a subset. */
RX_INLINE void set_targets(const subset *s, const tail_uniforms *u, beta_problems *p)
{
    gather(s, u->tail, p->log_below), gather(s, u->is_lower, p->log_above), gather(s, u->z, p->z);
    EACH_VECTOR(i, s->count)
        find_log_tails(load(p->log_below + i), load(p->log_above + i), p->log_below + i,
                       p->log_above + i);
}

/* u = 0 is read as 2^-53. Where its quantile is a finite end, the caller writes that end later. */
RX_INLINE void read_uniforms(const double *values, size_t n, int antithetic, tail_uniforms *u)
{
    EACH_VECTOR(i, n) {
        vec is_lower;
        const vec v = load(values + i), tail = coarse_tail(v, antithetic, &is_lower);
        store(u->tail + i, by_sign(is_zero(v), splat(RX_LEAST_UNIFORM), tail));
        store(u->z + i, load(u->tail + i)), store(u->is_lower + i, is_lower);
    }
    normals(u->z, n, 0, 1);
    EACH_VECTOR(i, n)
        store(u->z + i, by_sign(load(u->is_lower + i), load(u->z + i), -load(u->z + i)));
}

/* Returns x e^(d - DEEP) where d < DEEP, and otherwise x. At -FARTHEST it is 0. */
RX_INLINE vec deepen(vec x, vec d)
{
    if (!sign_bits(d - DEEP))
        return x;
    const vec half = exp_of(0.5 * lesser(d - DEEP, splat(0)));
    return by_sign(d + (FARTHEST - 1), splat(0), x * half * half);
}

/* x/shape - 1, by gamma_fit. Its columns are summed side by side, so that their work overlaps. */
RX_INLINE vec fitted_excess(vec eta, vec inverse)
{
    vec sums[GAMMA_COLUMNS];
    RX_UNROLL
    for (int k = 0; k < GAMMA_COLUMNS; k++)
        sums[k] = splat(gamma_fit[RX_MIN(GAMMA_ROWS - 1, GAMMA_DEGREE - 2 * k)][k]);
    RX_UNROLL
    for (int pair = GAMMA_ROWS - 2; pair >= 0; pair -= 2) {
        RX_UNROLL
        for (int j = pair + 1; j >= pair; j--) {
            RX_UNROLL
            for (int k = 0; k < GAMMA_COLUMNS; k++)
                if (j < RX_MIN(GAMMA_ROWS - 1, GAMMA_DEGREE - 2 * k))
                    sums[k] = fused(sums[k], eta, splat(gamma_fit[j][k]));
        }
    }
    RX_UNROLL
    for (int k = GAMMA_COLUMNS - 2; k >= 0; k--)
        sums[k] = fused(sums[k + 1], inverse, sums[k]);
    return sums[0];
}

/* Replaces each u by its gamma quantile. Parameter 0 is the shape, and parameter 1 the scale. */
RX_OUT_OF_LINE void gamma_quantiles(double *values, size_t n, arguments a)
{
    tail_uniforms u;
    beta_problems p;
    subset rest, zeros;
    rest.count = zeros.count = 0;
    read_uniforms(values, n, a.antithetic, &u);
    EACH_VECTOR(i, n) {
        const vec shape = reals(a, 0, i), inverse = 1 / greater(shape, splat(FITTED_SHAPE));
        const vec eta = load(u.z + i) * root(inverse);
        const vec is_hard = either(shape - FITTED_SHAPE, FITTED_REACH - magnitude(eta));
        include(&zeros, i, is_zero(a.antithetic ? shape : lesser(shape, load(values + i))));
        include(&rest, i, is_hard);
        if (sign_bits(is_hard) != ALL_LANES) {
            const vec excess = fitted_excess(clamp(eta, -FITTED_REACH, FITTED_REACH), inverse);
            store(values + i, (shape + shape * excess) * reals(a, 1, i));
        }
    }
    if (pad(&rest)) {
        SCRATCH shapes[SLICE], offsets[SLICE];
        gather_parameter(&rest, a, 0, shapes);
        EACH_VECTOR(i, rest.count) {
            store(p.at.a + i, greater(load(shapes + i), splat(LEAST_SHAPE)));
            store(p.at.b + i, splat(GREATEST_SHAPE));
        }
        set_targets(&rest, &u, &p);
        solve_offsets(&p, rest.count, offsets);
        double *const scales = p.z;
        gather_parameter(&rest, a, 1, scales);
        EACH_VECTOR(i, rest.count) {
            const vec d = load(offsets + i);
            const vec x = (load(shapes + i) + 2) * exp_of(greater(d, splat(DEEP)));
            store(offsets + i, deepen(x * load(scales + i), d));
        }
        scatter(&rest, offsets, values);
    }
    for (size_t i = 0; i < zeros.count; i++)
        values[zeros.indices[i]] = 0;
}

RX_INLINE const char *gamma_check(const rx_value *p, int64_t *failed)
{
    const double shape = p[0].real, scale = p[1].real;
    REQUIRE(FINITE(shape), "shape must be finite");
    REQUIRE(FINITE(scale), "scale must be finite");
    REQUIRE(shape >= 0, "shape must not be negative");
    REQUIRE(scale >= 0, "scale must not be negative");
    /* This bounds the quantile of the least tail, 2^-1000. */
    REQUIRE((shape + 38 * sqrt(shape) + 700) * scale <= DBL_MAX,
            "shape * scale is so large that variates would overflow");
    return NULL;
}

RX_INLINE void gamma_formula(double *values, size_t n, arguments a)
{
    gamma_quantiles(values, n, a);
}

RX_INLINE const char *beta_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(FINITE(p[0].real), "a must be finite");
    REQUIRE(FINITE(p[1].real), "b must be finite");
    REQUIRE(p[0].real > 0, "a must be positive");
    REQUIRE(p[1].real > 0, "b must be positive");
    return NULL;
}

/* The quantile is p + pq w, where p = a/(a + b) and w is a series in 1/sqrt(aq). It is found from
 * the nearer end, so that the mean loses no digits. */
RX_INLINE vec expanded_beta(vec a, vec b, vec z)
{
    const vec least = lesser(a, b), p = 0.5 * least / (0.5 * a + 0.5 * b), q = 1 - p;
    const vec small = 1 / root(least * q), signed_z = by_sign(a - b, z, -z);
    int row = sizeof beta_expansion / sizeof *beta_expansion;
    vec w = splat(0);
    RX_UNROLL
    for (int k = BETA_ORDER; k > 0; k--) {
        vec term = splat(0);
        RX_UNROLL
        for (int j = 0; j <= k / 2; j++)
            term = fused(term, z * z, horner(beta_expansion[--row], 3, p * q));
        w = small * (w + term * (k % 2 ? signed_z : q - p));
    }
    const vec excess = p * q * w;
    return by_sign(a - b, p + excess, q + (1 - q - p - excess));
}

/* The x whose odds are e^d (a + 2)/(b + 2), by operations that are all monotone. */
RX_INLINE vec beta_at(vec a, vec b, vec d)
{
    const vec odds = (a + 2) / (b + 2) * exp_of(greater(d, splat(DEEP)));
    const vec share = 1 / (1 + greater(odds, 1 / odds));
    return deepen(by_sign(odds - 1, by_sign(odds - 0x1p-60, odds, share), 1 - share), d);
}

RX_OUT_OF_LINE void beta_quantiles(double *values, size_t n, arguments a)
{
    tail_uniforms u;
    beta_problems p;
    subset rest, ends;
    rest.count = ends.count = 0;
    read_uniforms(values, n, a.antithetic, &u);
    EACH_VECTOR(i, n) {
        const vec first = greater(reals(a, 0, i), splat(1));
        const vec second = greater(reals(a, 1, i), splat(1)), z = load(u.z + i);
        const vec is_hard = 1 - EXPANDED_SHAPE * (z * z + 8) * (1 / first + 1 / second);
        include(&ends, i, is_zero(load(values + i))), include(&rest, i, is_hard);
        if (sign_bits(is_hard) != ALL_LANES)
            store(values + i, expanded_beta(first, second, z));
    }
    if (pad(&rest)) {
        SCRATCH offsets[SLICE];
        gather_parameter(&rest, a, 0, p.at.a), gather_parameter(&rest, a, 1, p.at.b);
        EACH_VECTOR(i, rest.count) {
            /* Of two tiny shapes, only the ratio matters. */
            const vec first = load(p.at.a + i), second = load(p.at.b + i);
            const vec lift = by_sign(first + second - 0x1p-400, splat(0x1p300), splat(1));
            store(p.at.a + i, clamp(first * lift, LEAST_SHAPE, GREATEST_SHAPE));
            store(p.at.b + i, clamp(second * lift, LEAST_SHAPE, GREATEST_SHAPE));
        }
        set_targets(&rest, &u, &p);
        solve_offsets(&p, rest.count, offsets);
        gather_parameter(&rest, a, 0, p.at.a), gather_parameter(&rest, a, 1, p.at.b);
        EACH_VECTOR(i, rest.count)
            store(offsets + i, beta_at(load(p.at.a + i), load(p.at.b + i), load(offsets + i)));
        scatter(&rest, offsets, values);
    }
    for (size_t i = 0; i < ends.count; i++)
        values[ends.indices[i]] = a.antithetic;
}

RX_INLINE void beta_formula(double *values, size_t n, arguments a) { beta_quantiles(values, n, a); }

#endif
