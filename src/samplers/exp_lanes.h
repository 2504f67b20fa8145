/* The C library's exp, bit for bit, in vectors.
 *
 * Since version 2.28, glibc's exp errs by at most 0.511 ulp. So it is correctly rounded wherever
 * the true value is more than 0.011 ulp from halfway between two doubles, and there vector code can
 * give the same. The other values, one in twenty, are in doubt, and go to exp itself. With any
 * other C library, all values do. */
#include "kernels.h"
#include "vector/residues.h"

#if WIDTH > 1 && defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 28)

/* Vectors that go through the polynomial together, to cover its latency. */
#define GROUP 4
#define EACH_OF_GROUP(v) RX_UNROLL for (int v = 0; v < GROUP; v++)
#define STRETCH (GROUP * WIDTH)

#define LN2_HIGH 0x1.62e42fefa39efp-1
#define LN2_LOW 0x1.abc9e3b39803fp-56

/* x = k ln 2 + r + rest, where r is exact and within 0.35 of 0, and exp(r) = 1 + r + r^2/2 (1 +
 * r series). The first three terms are summed without error. The cubic one errs by under 2^-50 of
 * itself, and the series' remainder with all else by under 0.001 * 2^-52. Returns which lanes
 * are in doubt, and keeps x in those. */
RX_INLINE unsigned finish_exp(double *values, vec shifted_k, vec r, vec series)
{
    const vec x = load(values), rest = (shifted_k - ROUNDER) * -LN2_LOW;
    const vec half = 0.5 * r, square = half * r, cubic = square * r * series;
    const vec linear = 1 + r, high = linear + square;
    const vec lost = (1 - linear + r) + (linear - high + square) + fused(half, r, -square);
    const vec low = fused(rest, high + cubic, lost) + cubic;
    const vec margin = fused(magnitude(cubic), splat(0x1p-50), splat(0.0125 * 0x1p-52));
    const vec least = high + (low - margin), most = high + (low + margin);
    /* As integers, these differences are negative for a NaN too. */
    const uvec too_large = bits_of(splat(700)) - bits_of(magnitude(x));
    const vec doubt = from_bits((bits_of(least) - bits_of(most)) | too_large);
    store(values, by_sign(doubt, x, from_bits(bits_of(least) + (bits_of(shifted_k) << 52))));
    return sign_bits(doubt);
}

RX_INLINE unsigned exp_of_stretch(double *values)
{
    /* 2/14! down to 2/3! */
    static const double terms[] = {
        2.0 / 87178291200, 2.0 / 6227020800, 2.0 / 479001600, 2.0 / 39916800,
        2.0 / 3628800,     2.0 / 362880,     2.0 / 40320,     2.0 / 5040,
        2.0 / 720,         2.0 / 120,        2.0 / 24,        2.0 / 6,
    };
    vec shifted_k[GROUP], r[GROUP], series[GROUP];
    unsigned doubts = 0;
    EACH_OF_GROUP(v) {
        const vec x = load(values + v * WIDTH);
        shifted_k[v] = fused(x, splat(1 / LN2_HIGH), splat(ROUNDER));
        r[v] = fused(shifted_k[v] - ROUNDER, splat(-LN2_HIGH), x);
        series[v] = splat(terms[0]);
    }
    RX_UNROLL
    for (size_t i = 1; i < sizeof terms / sizeof *terms; i++)
        EACH_OF_GROUP(v)
            series[v] = fused(series[v], r[v], splat(terms[i]));
    EACH_OF_GROUP(v)
        doubts |= finish_exp(values + v * WIDTH, shifted_k[v], r[v], series[v]) << v * WIDTH;
    return doubts;
}

/* Returns how many values it did. The lanes in doubt are listed for many stretches and then passed
 * to exp together, because a branch for each stretch would be mispredicted. */
RX_INLINE size_t exp_lanes(double *values, size_t n)
{
    enum { STRETCHES = 64 };
    size_t done = 0;
    while (n - done >= STRETCH) {
        unsigned doubts[STRETCHES];
        double *starts[STRETCHES];
        size_t listed = 0;
        for (; listed < STRETCHES && n - done >= STRETCH; done += STRETCH) {
            starts[listed] = values + done;
            doubts[listed] = exp_of_stretch(values + done);
            listed += doubts[listed] != 0;
        }
        for (size_t i = 0; i < listed;) {
            double *value = starts[i] + rx_trailing_zeros(doubts[i]);
            *value = exp(*value);
            i += (doubts[i] &= doubts[i] - 1) == 0;
        }
    }
    return done;
}

#else

RX_INLINE size_t exp_lanes(double *values, size_t n)
{
    (void)values, (void)n;
    return 0;
}

#endif

static void exp_in_place(double *values, size_t n)
{
    for (size_t i = exp_lanes(values, n); i < n; i++)
        values[i] = exp(values[i]);
}
