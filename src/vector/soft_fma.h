/* a*b + c with one rounding, for processors that have no such instruction. The C library's
 * fma() is some twenty times slower there, as it also handles overflow, underflow and every
 * rounding mode, none of which the kernels meet. The method is Boldo and Melquiond's (2008). */
#ifndef RX_SOFT_FMA_H
#define RX_SOFT_FMA_H

#include <stdint.h>
#include <string.h>

#include "compiler.h"

/* A number as the exact sum of two. */
typedef struct {
    double high, low;
} two_doubles;

RX_INLINE two_doubles exact_sum(double a, double b)
{
    const double sum = a + b, from_b = sum - a;
    return (two_doubles){sum, (a - (sum - from_b)) + (b - from_b)};
}

RX_INLINE two_doubles in_26_bit_halves(double a)
{
    const double spread = a * (0x1p27 + 1), high = spread - (spread - a);
    return (two_doubles){high, a - high};
}

RX_INLINE two_doubles exact_product(double a, double b)
{
    const two_doubles x = in_26_bit_halves(a), y = in_26_bit_halves(b);
    const double product = a * b;
    return (two_doubles){product, (x.high * y.high - product + x.high * y.low + x.low * y.high) +
                                      x.low * y.low};
}

/* An inexact sum gets an odd last bit, which keeps a later rounding from seeing a false tie. */
RX_INLINE double sum_rounded_to_odd(double a, double b)
{
    two_doubles sum = exact_sum(a, b);
    uint64_t high, low;
    memcpy(&high, &sum.high, sizeof high);
    memcpy(&low, &sum.low, sizeof low);
    const uint64_t inexact = low << 1 != 0, rounded_outwards = inexact & (high ^ low) >> 63;
    high = (high - rounded_outwards) | inexact;
    memcpy(&sum.high, &high, sizeof high);
    return sum.high;
}

RX_INLINE double soft_fma(double a, double b, double c)
{
    const two_doubles product = exact_product(a, b), sum = exact_sum(c, product.high);
    return sum.high + sum_rounded_to_odd(sum.low, product.low);
}

#endif
