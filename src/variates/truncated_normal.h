/* The truncated normal variate, a check and a formula as in continuous.h. Its parameters are loc,
 * scale, low and high. Q is the standard normal's upper tail.
 *
 * Most values are the normal quantile of a point between the bounds' probabilities. That loses
 * digits in a narrow interval, far in a tail, and beside a bound. There the variate is found as a
 * distance from a bound instead. */
#ifndef RX_TRUNCATED_NORMAL_H
#define RX_TRUNCATED_NORMAL_H

#include "coefficients.h"
#include "special.h"

/* A bound that is this many standard deviations out cuts off under 1e-299, and is ignored. */
#define UNBOUNDED 37
/* A value is beside a bound c within this times 1 + |c|, in standard deviations. */
#define BESIDE 0x1p-14

RX_INLINE const char *truncated_normal_check(const rx_value *p, int64_t *failed)
{
    const double loc = p[0].real, scale = p[1].real, low = p[2].real, high = p[3].real;
    REQUIRE(FINITE(loc), "loc must be finite");
    REQUIRE(FINITE(scale), "scale must be finite");
    REQUIRE(scale >= 0, "scale must not be negative");
    REQUIRE(low <= DBL_MAX, "low must be a number below infinity");
    REQUIRE(high >= -DBL_MAX, "high must be a number above minus infinity");
    REQUIRE(low <= high, "low must not exceed high");
    REQUIRE((scale > 0) | ((low <= loc) & (loc <= high)),
            "with a scale of 0, loc must lie between low and high");
    const double top = loc < low ? low : loc, bottom = loc > high ? high : loc;
    const double most = top + (UNBOUNDED + 1) * scale, least = bottom - (UNBOUNDED + 1) * scale;
    REQUIRE(FINITE(RX_MIN(high, most) - loc) & FINITE(loc - (low > least ? low : least)),
            "the parameters are so large that variates would overflow");
    return NULL;
}

/* Q(c) over the density at c, for c >= -0.05, given 1/(4 + c) too. */
RX_INLINE vec mills_ratio(vec c, vec inverse)
{
    return inverse * horner(mills_fit, MILLS_TERMS, (4 - c) * inverse);
}

/* Q(|c|) of each c. */
RX_INLINE void find_tails_beyond(const double *c, size_t n, double *tails)
{
    SCRATCH sizes[SLICE], inverses[SLICE];
    vec is_any_bounded = splat(0);
    EACH_VECTOR(i, n) {
        const vec size = lesser(magnitude(load(c + i)), splat(UNBOUNDED));
        store(sizes + i, size), store(inverses + i, 1 / (4 + size)), store(tails + i, splat(0));
        is_any_bounded = either(is_any_bounded, size - UNBOUNDED);
    }
    if (!sign_bits(is_any_bounded))
        return;
    EACH_VECTOR(i, n) {
        const vec size = load(sizes + i);
        store(tails + i, exp_of(fused(-0.5 * size, size, splat(-LOG_ROOT_2PI))));
    }
    EACH_VECTOR(i, n) {
        const vec size = load(sizes + i), ratio = mills_ratio(size, load(inverses + i));
        store(tails + i, by_sign(size - UNBOUNDED, ratio * load(tails + i), splat(0)));
    }
}

/* ln(Q(c) / Q(c + distance)), relative to a distance however small, and its derivative. */
RX_INLINE vec cumulative_hazard(vec c, vec distance, vec *hazard)
{
    const vec near = 1 / (4 + c), far = 1 / (4 + c + distance);
    vec fit;
    const vec slope = secant_slope(mills_fit, MILLS_TERMS, 8 * far - 1, 8 * near - 1, &fit);
    const vec by_factor = distance * near, by_fit = 8 * by_factor * far * slope / fit;
    *hazard = 1 / (far * fit);
    return distance * (c + 0.5 * distance) + ln_1p(by_factor + by_fit + by_factor * by_fit);
}

/* Replaces each cumulative hazard from c by its distance. It is nearly a parabola, which gives a
 * guess from which two steps of Halley's method are enough. */
RX_INLINE void find_distances(const double *c, size_t n, double *values)
{
    SCRATCH wanted[SLICE];
    EACH_VECTOR(i, n) {
        const vec depth = load(values + i), from = load(c + i);
        const vec hazard = 1 / mills_ratio(from, 1 / (4 + from));
        const vec square = greater(hazard * hazard + 1.6 * depth, splat(0));
        store(wanted + i, depth);
        store(values + i, 2 * depth / (hazard + root(square)));
    }
    for (int round = 0; round < 2; round++)
        EACH_VECTOR(i, n) {
            vec hazard;
            const vec distance = load(values + i), from = load(c + i);
            const vec miss = load(wanted + i) - cumulative_hazard(from, distance, &hazard);
            const vec bend = clamp(hazard - (from + distance), 0, 1);
            store(values + i, distance + miss / (hazard + 0.5 * bend * miss));
        }
}

/* The values of a slice that are found as a distance from a bound. */
typedef struct {
    SCRATCH u[SLICE], loc[SLICE], scale[SLICE], low[SLICE], high[SLICE];
    /* The variate is origin + unit * the distance from c whose cumulative hazard is depth. */
    SCRATCH origin[SLICE], unit[SLICE], c[SLICE], depth[SLICE];
} distances;

/* Sets origin, unit, c and depth for the vector that starts at i. Its intervals are narrow or far
 * in a tail, so each lies almost wholly on one side of loc. The inner bound is nearer to loc. */
RX_INLINE void set_one_sided(distances *d, size_t i, int antithetic)
{
    const vec loc = load(d->loc + i), low = load(d->low + i), high = load(d->high + i);
    const vec is_above = (loc - low) - (high - loc), sign = by_sign(is_above, splat(1), splat(-1));
    const vec inner = by_sign(is_above, low, high), outer = by_sign(is_above, high, low);
    /* The shape is exponential from 2^32 deviations out, and flat over 2^-100 of one. A smaller
     * scale gives the same variates there, and keeps c and the width in range. */
    const vec gap = sign * (inner - loc), given = greater(load(d->scale + i), splat(DBL_TRUE_MIN));
    const vec far = clamp(gap / given, -1, 0x1p32);
    const vec steep = by_sign(far - 0x1p32, given, given * (given / gap * 0x1p32));
    const vec scale = greater(lesser(steep, (high - low) * 0x1p100), splat(DBL_TRUE_MIN));
    const vec c = by_sign(scale - steep, far * (scale / steep), far);
    const vec width = lesser((high - low) / scale, splat(2 * UNBOUNDED));

    vec hazard, cut;
    const vec span = cumulative_hazard(c, width, &hazard), is_bounded = span - 699;
    const vec beyond = by_sign(is_bounded, exp_and_m1(-span, &cut), splat(0)), mass = -cut;
    vec is_lower;
    const vec tail = coarse_tail(load(d->u + i), antithetic, &is_lower);
    const vec is_inner = by_sign(is_above, is_lower, -is_lower);
    const vec at_zero = by_sign(either(is_inner, is_bounded), splat(0), splat(RX_LEAST_UNIFORM));
    const vec part = mass * by_sign(is_zero(load(d->u + i)), at_zero, tail);
    /* Q at the variate, over Q at the inner bound, is 1 - part or beyond + part. */
    const vec from_outer = both(-is_inner, part - beyond), by_ratio = either(is_inner, from_outer);
    const vec ratio = by_sign(from_outer, part / greater(beyond, splat(DBL_MIN)), -part);
    store(d->depth + i, -by_sign(by_ratio, ln_1p(ratio), ln(beyond + part)));
    store(d->c + i, by_sign(from_outer, c + width, c));
    store(d->origin + i, by_sign(from_outer, outer, inner));
    store(d->unit + i, sign * scale);
}

/* Writes the variates of a subset. */
RX_OUT_OF_LINE void truncate_one_sided(const subset *s, const double *u, arguments a, double *found)
{
    distances d;
    const size_t n = PIECE == 1 ? 1 : s->count;
    gather(s, u, d.u), gather_parameter(s, a, 0, d.loc), gather_parameter(s, a, 1, d.scale);
    gather_parameter(s, a, 2, d.low), gather_parameter(s, a, 3, d.high);
    EACH_VECTOR(i, n)
        set_one_sided(&d, i, a.antithetic);
    find_distances(d.c, n, d.depth);
    EACH_VECTOR(i, n) {
        const vec x = load(d.origin + i) + load(d.unit + i) * load(d.depth + i);
        store(d.depth + i, lesser(greater(x, load(d.low + i)), load(d.high + i)));
    }
    scatter(s, d.depth, found);
}

/* The interval of each value of a slice, in the standard normal's terms. */
typedef struct {
    SCRATCH bounds[2][SLICE];
    SCRATCH outside[2][SLICE]; /* the probability below the low bound, and above the high one */
    SCRATCH mass[SLICE]; /* the probability between them */
    SCRATCH is_hard[SLICE]; /* whether it needs truncate_one_sided() */
} intervals;

RX_INLINE void measure_intervals(arguments a, size_t n, intervals *s)
{
    for (int j = 0; j < 2; j++) {
        EACH_VECTOR(i, n) {
            const vec scale = greater(reals(a, 1, i), splat(DBL_TRUE_MIN));
            const vec bound = (reals(a, 2 + j, i) - reals(a, 0, i)) / scale;
            store(s->bounds[j] + i, clamp(bound, -2 * UNBOUNDED, 2 * UNBOUNDED));
        }
        find_tails_beyond(s->bounds[j], n, s->outside[j]);
    }
    EACH_VECTOR(i, n) {
        const vec low = load(s->bounds[0] + i), low_tail = load(s->outside[0] + i);
        const vec high = load(s->bounds[1] + i), high_tail = load(s->outside[1] + i);
        const vec above = by_sign(high, 1 - high_tail, high_tail);
        const vec mass =
            by_sign(low, by_sign(high, high_tail, 1 - high_tail) - low_tail, low_tail - above);
        store(s->outside[0] + i, by_sign(low, low_tail, 1 - low_tail));
        store(s->outside[1] + i, above), store(s->mass + i, mass);
        /* The normal quantile's error, as a share of the mass, must be under 3e-13. */
        const vec gap = greater(greater(low, -high), splat(0));
        const vec nearer = by_sign(low, by_sign(high, high_tail, splat(0.5)), low_tail);
        store(s->is_hard + i, either(64 * mass - (gap * gap + 1) * nearer, 8 - gap));
    }
}

/* The distance inwards from a bound c that holds a probability; c is positive if the density falls
 * inwards. It is a Taylor series in the distance that a flat density would give. The first sum is
 * that of an exponential density, and the second corrects it. Beside a bound, |c flat| < 0.09. */
RX_INLINE vec distance_beside(vec c, vec probability)
{
    static const double exponential[] = {1. / 2, 1. / 3, 1. / 4, 1. / 5,
                                         1. / 6, 1. / 7, 1. / 8, 1. / 9};
    static const double bend[] = {1. / 6, 7. / 24, 46. / 120, 326. / 720, 2556. / 5040};
    const vec flat = lesser(probability * exp_of(0.5 * c * c + LOG_ROOT_2PI), splat(1));
    const vec t = c * flat;
    return flat * (1 + (t * horner(exponential, 8, t) + flat * flat * horner(bend, 5, t)));
}

/* The variates of the vector that starts at i, from their standard values z. Beside a bound, a
 * variate is measured from that bound instead. It is held at the seam between the two methods, so
 * that the variates still rise with u. */
RX_INLINE vec truncated_at(vec z, vec u, arguments a, const intervals *s, size_t i)
{
    const size_t k = a.vary ? i : 0;
    const vec loc = reals(a, 0, i), scale = reals(a, 1, i);
    const vec low = load(s->bounds[0] + k), low_seam = low + BESIDE * (1 + magnitude(low));
    const vec high = load(s->bounds[1] + k), high_seam = high - BESIDE * (1 + magnitude(high));
    vec x = loc + scale * z;
    if (RX_UNLIKELY(sign_bits(either(z - low_seam, high_seam - z)))) {
        const vec mass = load(s->mass + k);
        const vec rise = scale * distance_beside(low, (a.antithetic ? 1 - u : u) * mass);
        const vec fall = scale * distance_beside(-high, (a.antithetic ? u : 1 - u) * mass);
        x = by_sign(z - low_seam, lesser(reals(a, 2, i) + rise, loc + scale * low_seam), x);
        x = by_sign(high_seam - z, greater(reals(a, 3, i) - fall, loc + scale * high_seam), x);
    }
    return lesser(greater(x, reals(a, 2, i)), reals(a, 3, i));
}

RX_INLINE void truncated_normal_formula(double *values, size_t n, arguments a)
{
    SCRATCH u[SLICE], is_lower[SLICE];
    intervals s;
    subset rest;
    rest.count = 0;
    measure_intervals(a, a.vary ? n : WIDTH, &s);
    EACH_VECTOR(i, n) {
        const size_t k = a.vary ? i : 0;
        const vec v = load(values + i), mass = load(s.mass + k), is_hard = load(s.is_hard + k);
        const vec lower = load(s.outside[0] + k) + (a.antithetic ? 1 - v : v) * mass;
        const vec upper = load(s.outside[1] + k) + (a.antithetic ? v : 1 - v) * mass;
        const vec own = by_sign(lower - 0.5, lower, upper);
        const vec is_infinite = is_zero(own + v);
        const vec tail = by_sign(is_infinite, RX_LEAST_UNIFORM * mass, clamp(own, DBL_MIN, 0.5));
        store(u + i, v), store(is_lower + i, lower - 0.5);
        store(values + i, by_sign(is_hard, splat(0.5), tail));
        include(&rest, i, is_hard);
    }
    normals(values, n, 0, 1);
    EACH_VECTOR(i, n) {
        const vec z = by_sign(load(is_lower + i), load(values + i), -load(values + i));
        store(values + i, truncated_at(z, load(u + i), a, &s, i));
    }
    if (pad(&rest))
        truncate_one_sided(&rest, u, a, values);
}

#endif
