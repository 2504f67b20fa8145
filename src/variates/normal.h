/* Normal quantiles of an array. Every value gets the central formula; the 15% that lie in the
 * tails are packed together, inverted, and put back. */
#ifndef RX_NORMAL_H
#define RX_NORMAL_H

#include "elementary.h"

RX_INLINE void ratio(const double coefficients[2][8], const vec *x, vec *quotient)
{
    vec denominator[VECTORS];
    polynomial(coefficients[0], 8, x, quotient);
    polynomial(coefficients[1], 8, x, denominator);
    ALL(v)
        quotient[v] /= denominator[v];
}

/* The three rational functions are those of Wichura's algorithm AS 241 (1988). The central
 * one reaches to |u - 1/2| = 0.425, or rather to the last value that coarse() keeps below it. */
#define CENTRAL_REACH 0x1.b333333333337p-2

/* Replaces each u by its variate. */
RX_INLINE void central_normals(double *values, size_t n, double offset, double scale)
{
    static const double central[2][8] = {
        {3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
         45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227},
        {1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751, 21213.794301586597,
         39307.89580009271, 28729.085735721943, 5226.495278852854}};
    EACH_GROUP(i, n) {
        vec q[VECTORS], r[VECTORS], x[VECTORS];
        ALL(v)
            q[v] = coarse(load(values + i + v * WIDTH) - 0.5);
        ALL(v)
            r[v] = fused(-q[v], q[v], splat(0.180625));
        ratio(central, r, x);
        ALL(v)
            store(values + i + v * WIDTH, offset + scale * (q[v] * x[v]));
    }
}

/* Replaces each u by its variate. */
RX_INLINE void tail_normals(double *values, size_t n, double offset, double scale)
{
    static const double near[2][8] = {
        {1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
         1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 0.0007745450142783414},
        {1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851, 0.14810397642748008,
         0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-09}};
    static const double far[2][8] = {
        {6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
         0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-05,
         2.0103343992922881e-07},
        {1.0, 0.599832206555888, 0.1369298809227358, 0.014875361290850615, 0.0007868691311456133,
         1.8463183175100548e-05, 1.421511758316446e-07, 2.0442631033899397e-15}};
    SCRATCH depths[PIECE];

    EACH_VECTOR(i, n) {
        const vec u = load(values + i);
        store(depths + i, by_sign(u - 0.5, u, 1 - u));
    }
    minus_logs(depths, n, 1, 0);
    EACH_VECTOR(i, n)
        store(depths + i, coarse(root(load(depths + i))));
    EACH_GROUP(i, n) {
        vec r[VECTORS], to_far[VECTORS], x[VECTORS], far_x[VECTORS];
        ALL(v)
            r[v] = load(depths + i + v * WIDTH), to_far[v] = 5 - r[v], r[v] -= 1.6;
        ratio(near, r, x);
        if (RX_UNLIKELY(sign_bits(to_far[0]) | sign_bits(to_far[VECTORS - 1]))) {
            ALL(v)
                r[v] = -to_far[v];
            ratio(far, r, far_x);
            ALL(v)
                x[v] = by_sign(to_far[v], far_x[v], x[v]);
        }
        ALL(v) {
            double *at = values + i + v * WIDTH;
            store(at, offset + scale * by_sign(load(at) - 0.5, -x[v], x[v]));
        }
    }
}

#define TAIL_PADDING 0.01 /* any uniform that is not in the far tail */

RX_INLINE unsigned tail_flags(vec u) { return sign_bits(CENTRAL_REACH - magnitude(u - 0.5)); }

#if WIDTH == 1

/* Replaces each u by offset + scale * its quantile. */
KERNEL void normals(double *values, size_t n, double offset, double scale)
{
    for (size_t i = 0; i < n; i++)
        if (tail_flags(values[i]))
            tail_normals(values + i, 1, offset, scale);
        else
            central_normals(values + i, 1, offset, scale);
}

#elif defined(HAS_PACK)

/* Packing shares a loop with the central formula, whose division leaves time for it. */
KERNEL void normals(double *values, size_t n, double offset, double scale)
{
    SCRATCH tails[PIECE + GROUP];
    uint8_t in_tail[PIECE / WIDTH];
    size_t count = 0;
    EACH_GROUP(i, n) {
        vec u[VECTORS];
        unsigned flags[VECTORS];
        ALL(v)
            u[v] = load(values + i + v * WIDTH);
        ALL(v)
            in_tail[i / WIDTH + v] = flags[v] = tail_flags(u[v]);
        central_normals(values + i, GROUP, offset, scale);
        ALL(v)
            count += pack(tails + count, flags[v], u[v]);
    }
    ALL(v)
        store(tails + count + v * WIDTH, splat(TAIL_PADDING));
    tail_normals(tails, count + -count % GROUP, offset, scale);
    count = 0;
    EACH_VECTOR(i, n)
        count += unpack(values + i, in_tail[i / WIDTH], tails + count);
}

#else

/* Writes first + i for each set bit i of four flags, and returns how many are set. It always stores
 * four indices, as a branch on the flags would be mispredicted. A list of PIECE has room for them,
 * because at most `first` indices come before. */
RX_INLINE size_t list_four(uint64_t flags, size_t first, uint16_t *indices)
{
    static const uint16_t set_bits[16][4] = {
        {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    static const uint8_t counts[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    uint64_t four;
    memcpy(&four, set_bits[flags], sizeof four);
    four += first * UINT64_C(0x0001000100010001);
    memcpy(indices, &four, sizeof four);
    return counts[flags];
}

/* Packs the uniforms that lie in the tails, with their indices. All flags are found first: a store
 * whose address waited on each comparison would hold up later loads. */
RX_INLINE size_t find_tails(const double *values, size_t n, double *tails, uint16_t *indices)
{
    uint64_t in_tail[PIECE / 64];
    size_t count = 0;
    for (size_t first = 0; first < n; first += 64) {
        uint64_t flags = 0;
        for (size_t end = RX_MIN(n, first + 64); end > first; end -= GROUP)
            ALL(v)
                flags = flags << WIDTH | tail_flags(load(values + end - (v + 1) * WIDTH));
        in_tail[first / 64] = flags;
    }
    for (size_t first = 0; first < n; first += 64) {
        uint64_t flags = in_tail[first / 64];
        RX_UNROLL
        for (size_t at = 0; at < 64; at += 4, flags >>= 4)
            count += list_four(flags & 15, first + at, indices + count);
    }
    for (size_t i = 0; i < count; i++)
        tails[i] = values[indices[i]];
    return count;
}

KERNEL void normals(double *values, size_t n, double offset, double scale)
{
    SCRATCH tails[PIECE];
    uint16_t indices[PIECE];
    const size_t count = find_tails(values, n, tails, indices);
    size_t padded = count;
    while (padded % GROUP)
        tails[padded++] = TAIL_PADDING;
    central_normals(values, n, offset, scale);
    tail_normals(tails, padded, offset, scale);
    for (size_t i = 0; i < count; i++)
        values[indices[i]] = tails[i];
}

#endif

#endif
