/* Attempts of the Poisson's and the binomial's rejection methods in vectors: see attempts.h. */
#include "attempts.h"
#include "kernels.h"
#include "vector/simd_words.h"

/* Lane i gets uniforms[2i] in *u and uniforms[2i + 1] in *v. */
RX_INLINE void load_attempts(const double *uniforms, vec *u, vec *v)
{
    uint64_t addresses[WIDTH];
    RX_UNROLL
    for (size_t lane = 0; lane < WIDTH; lane++)
        addresses[lane] = (uintptr_t)(uniforms + 2 * lane);
    load_pairs(addresses, u, v);
}

/* Stores the attempts whose candidates are floor(x). One is marked unclear if the sign bit of doubt
 * is set, if x is within margin of an integer, or if its candidate is outside the table. */
RX_INLINE void store_attempts(rx_attempts *attempts, size_t i, const rx_masses *table, vec x,
                              vec height, uvec doubt, double margin)
{
    const double rounder = 0x1.8p52;
    const vec middle = x - ((double)table->first + 0.5), rounded = middle + rounder;
    const uvec index = bits_of(rounded) - bits_of(splat(rounder));
    doubt |= bits_of(0.5 - margin - magnitude(middle - (rounded - rounder)));
    doubt |= index | ((uint64_t)table->count - 1 - index);
    store(attempts->heights + i, by_sign(from_bits(doubt), splat(NAN), height));
    store_low_halves(attempts->indices + i,
                     bits_of(by_sign(from_bits(doubt), splat(0), from_bits(index))));
}

static void ptrs_attempts(const void *hat, const rx_masses *table, const double *uniforms, size_t n,
                          rx_attempts *attempts)
{
    const rx_ptrs h = *(const rx_ptrs *)hat;
    const double margin = rx_ptrs_margin(h.mean), inverse_alpha = rx_ptrs_inverse_alpha(h.b);
    const double v_r = RX_PTRS_TOP - RX_PTRS_DROP / (h.b - 2);
    for (size_t i = 0; i < n; i += WIDTH) {
        vec u, v;
        load_attempts(uniforms + 2 * i, &u, &v);
        u -= 0.5;
        const vec us = 0.5 - magnitude(u), at_the_edge = us - 0.013, square = us * us;
        const vec x = (2 * h.a / us + h.b) * u + (h.mean + 0.43);
        const vec off_the_squeeze = from_bits(bits_of(us - 0.07) | bits_of(v_r - v));
        const vec height = v * inverse_alpha * square / (h.a + h.b * square);
        const vec rejected = from_bits((bits_of(at_the_edge) & bits_of(us - v)) |
                                       (~bits_of(at_the_edge) & bits_of(x + margin)));
        const uvec doubt =
            (bits_of(at_the_edge) & ~bits_of(rejected)) | bits_of(magnitude(v - v_r) - margin);
        store_attempts(attempts, i, table, by_sign(rejected, splat((double)table->first + 0.5), x),
                       by_sign(rejected, splat(RX_ABOVE_EVERY_MASS),
                               by_sign(off_the_squeeze, height, splat(-1))),
                       doubt, margin);
    }
}

/* The tails, which need a logarithm, are left unclear. */
static void btpe_attempts(const void *hat, const rx_masses *table, const double *uniforms, size_t n,
                          rx_attempts *attempts)
{
    const rx_btpe h = *(const rx_btpe *)hat;
    const double x_margin = rx_btpe_x_margin(&h), u_margin = rx_btpe_u_margin(&h);
    const double per_c = 1 / h.c, per_p1 = 1 / h.p1;
    for (size_t i = 0; i < n; i += WIDTH) {
        vec u, v;
        load_attempts(uniforms + 2 * i, &u, &v);
        u *= h.p4;
        const vec beyond = u - h.p1, offset = beyond * per_c - h.p1;
        const vec x = h.x_m + by_sign(beyond, u - h.p1 * v, offset);
        const vec height = by_sign(beyond, splat(-1), v * h.c + 1 - magnitude(offset) * per_p1);
        const uvec doubt = bits_of(magnitude(beyond) - u_margin) | bits_of(h.p2 - u_margin - u);
        store_attempts(attempts, i, table, x, height, doubt, x_margin);
    }
}
