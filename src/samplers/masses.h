/* Factorials and a quick exp for the probability masses of the Poisson and the binomial. They serve
 * comparisons that have a margin, so they need not be rounded as NumPy's are. */
#ifndef RX_MASSES_H
#define RX_MASSES_H

#include <math.h>
#include <string.h>

#include "compiler.h"

#define RX_FACTORIALS 4096
#define RX_RECIPROCALS 128

typedef struct {
    double log_factorials[RX_FACTORIALS]; /* to within 1e-8 */
    double reciprocals[RX_RECIPROCALS];
    double roots_of_two[64]; /* 2^(k/64) */
} rx_mass_tables;

extern rx_mass_tables rx_tables;

/* k is not negative. Beyond the table, Stirling's series needs one term. */
RX_INLINE double rx_log_factorial(int64_t k)
{
    if (k < RX_FACTORIALS)
        return rx_tables.log_factorials[k];
    const double x = (double)k, half_log_two_pi = 0.9189385332046728;
    return (x + 0.5) * log(x) - x + half_log_two_pi + 1 / (12 * x);
}

/* e^x with a relative error below 2^-24, for x up to 1. From -700 down it is NaN, which makes any
 * comparison unclear. A call of the C library's exp would spill every vector register. */
RX_INLINE double rx_rough_exp(double x)
{
    const double ln_step = 0.6931471805599453 / 64, rounder = 0x1.8p52;
    const double steps = x * (1 / ln_step), rounded = steps + rounder;
    const double rest = steps - (rounded - rounder);
    uint64_t k, bits;
    double power;
    memcpy(&k, &rounded, sizeof k);
    memcpy(&bits, rx_tables.roots_of_two + k % 64, sizeof bits);
    bits += k / 64 << 52;
    memcpy(&power, &bits, sizeof power);
    if (RX_UNLIKELY(!(x > -700)))
        return NAN;
    return power * ((1 + rest * ln_step) + rest * rest * (ln_step * ln_step / 2));
}

/* Sets *k to floor(x), and returns whether x is positive and at least margin from an integer.
 * x is below 2^62 in magnitude. */
RX_INLINE int rx_clear_floor(double x, double margin, int64_t *k)
{
    *k = (int64_t)x;
    return fabs(x - (double)*k - 0.5) < 0.5 - margin;
}

#endif
