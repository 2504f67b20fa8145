/* Functions of one vector, for the variates that solve an equation. Like those of elementary.h,
 * they give the same bits everywhere. No caller lets a NaN reach a result or a test, as the sign
 * of a NaN differs between processors, and none gives fused() a factor above 2^996. */
#ifndef RX_SPECIAL_H
#define RX_SPECIAL_H

#include "normal.h"

#define ALL_LANES ((1u << WIDTH) - 1)
#define LOG_ROOT_2PI 0.9189385332046728

/* These variates keep dozens of arrays on the stack, so they take a SLICE of values at a time, not
 * a PIECE. They then use at most about 70 kB, of the 128 kB that musl gives a thread. */
#define SLICE RX_MIN(PIECE, 256)

RX_INLINE vec clamp(vec x, double least, double most)
{
    return lesser(greater(x, splat(least)), splat(most));
}

/* A test is a vector with a truth value in each sign bit, as by_sign() reads it: negative is
 * true. */
RX_INLINE vec both(vec test, vec other) { return from_bits(bits_of(test) & bits_of(other)); }
RX_INLINE vec either(vec test, vec other) { return from_bits(bits_of(test) | bits_of(other)); }

/* A polynomial of two terms or more, in rising order, by two chains of operations that overlap. */
RX_INLINE vec horner(const double *coefficients, const int count, vec x)
{
    vec chains[2];
    chains[(count - 1) % 2] = splat(coefficients[count - 1]);
    chains[count % 2] = splat(coefficients[count - 2]);
    RX_UNROLL
    for (int i = count - 3; i >= 0; i -= 2) {
        chains[i % 2] = fused(chains[i % 2], x * x, splat(coefficients[i]));
        if (i)
            chains[1 - i % 2] = fused(chains[1 - i % 2], x * x, splat(coefficients[i - 1]));
    }
    return fused(chains[1], x, chains[0]);
}

/* (P(x) - P(y)) / (x - y), without cancellation however close they are. It also gives P(x). */
RX_INLINE vec secant_slope(const double *coefficients, int count, vec x, vec y, vec *at_x)
{
    vec slope = splat(0);
    *at_x = splat(coefficients[count - 1]);
    RX_UNROLL
    for (int i = count - 2; i >= 0; i--) {
        slope = fused(slope, y, *at_x);
        *at_x = fused(*at_x, x, splat(coefficients[i]));
    }
    return slope;
}

/* ln(2^k (1 + f)), by the method of minus_logs(). */
RX_INLINE vec reduced_log(vec k, vec f)
{
    const vec s = f / (2 + f), sum = horner(log_series, 7, s * s);
    return fused(k, splat(LN2), fused(s, fused(s * s, sum, -f), f));
}

/* ln x, for a positive x that is not subnormal. */
RX_INLINE vec ln(vec x)
{
    vec k;
    const vec unscale = unscaling(x, &k);
    return reduced_log(k, x * unscale - 1);
}

/* ln(1 + x), for x > -1. */
RX_INLINE vec ln_1p(vec x)
{
    vec k;
    const vec unscale = unscaling(1 + x, &k);
    return reduced_log(k, x * unscale + (unscale - 1));
}

/* e^x and e^x - 1, by the method of powers_of_e(). x is held within 700 of 0. */
RX_INLINE vec exp_and_m1(vec x, vec *minus_one)
{
    const double rounder = 0x1.8p52 + 1023;
    x = clamp(x, -700, 700);
    const vec biased = fused(x, splat(1 / LN2), splat(rounder)), k = biased - rounder;
    const vec r = fused(k, splat(-REST_OF_LN2), fused(k, splat(-LN2), x)), square = r * r;
    const vec even = horner(exp_series[0], 5, square), odd = horner(exp_series[1], 5, square);
    const vec rest = fused(square, fused(r, odd, even), r);
    const vec power = from_bits(bits_of(biased) << 52);
    *minus_one = power * rest + (power - 1);
    return power * (1 + rest);
}

RX_INLINE vec exp_of(vec x)
{
    vec unused;
    return exp_and_m1(x, &unused);
}

/* A smaller tail probability is rounded up to this. */
#define LEAST_TAIL 0x1p-1000

RX_INLINE vec is_zero(vec x) { return from_bits(bits_of(magnitude(x)) - 1); }

/* The power of two at or below the size of x. */
RX_INLINE vec octave(vec x) { return from_bits(bits_of(x) & UINT64_C(0x7ff) << 52); }

/* Returns the tail probability t = min(u, 1 - u), and writes a test of whether the variate is in
 * the lower tail. t is rounded to steps of about 2^-44 t log2(1/t). A solver's rounding errors also
 * grow as ln(1/t), and stay below one step, so its quantiles do not fall as u rises. */
RX_INLINE vec coarse_tail(vec u, int antithetic, vec *is_lower)
{
    const vec exact = greater(lesser(u, 1 - u), splat(LEAST_TAIL));
    const vec depth = 1024 - to_doubles(bits_of(exact) >> 52, 11);
    const vec rounder = 256 * octave(exact) * octave(depth), tail = exact + rounder - rounder;
    *is_lower = both(antithetic ? 0.5 - u : u - 0.5, tail - 0.5);
    return tail;
}

/* The indices of the values in a slice that need a slower method. Those values are gathered into
 * whole vectors, so that the others pay nothing for it. */
typedef struct {
    size_t count;
    uint16_t indices[SLICE];
} subset;

/* Adds the lanes for which the test is true, of the vector that starts at value i. */
RX_INLINE void include(subset *s, size_t i, vec test)
{
    const unsigned flags = sign_bits(test);
    if (flags) {
        RX_UNROLL
        for (unsigned lane = 0; lane < WIDTH; lane++) {
            s->indices[s->count] = (uint16_t)(i + lane);
            s->count += flags >> lane & 1;
        }
    }
}

/* Repeats the last index up to a whole group, and returns the count. */
RX_INLINE size_t pad(subset *s)
{
    for (; s->count % GROUP; s->count++)
        s->indices[s->count] = s->indices[s->count - 1];
    return s->count;
}

RX_INLINE void gather(const subset *s, const double *from, double *packed)
{
    for (size_t i = 0; i < s->count; i++)
        packed[i] = from[s->indices[i]];
}

RX_INLINE void gather_parameter(const subset *s, arguments a, int j, double *packed)
{
    for (size_t i = 0; i < s->count; i++)
        packed[i] = argument(a, j, s->indices[i]).real;
}

RX_INLINE void scatter(const subset *s, const double *packed, double *to)
{
    for (size_t i = 0; i < s->count; i++)
        to[s->indices[i]] = packed[i];
}

/* Drops the solved values from packed columns. `open` lists those to keep, and `origins` their
 * indices in the slice. Returns the new count, with the last value repeated up to a whole group. */
RX_INLINE size_t narrow(subset *origins, subset *open, double *const *columns, int column_count)
{
    const size_t count = open->count;
    origins->count = pad(open);
    for (size_t i = 0; i < open->count; i++) {
        const size_t from = i < count ? open->indices[i] : count - 1;
        origins->indices[i] = origins->indices[from];
        for (int j = 0; j < column_count; j++)
            columns[j][i] = columns[j][from];
    }
    return origins->count;
}

#endif
