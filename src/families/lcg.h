/* The parameters of an LCG with a modulus between 2^32 and 2^64 that is no power of two. */
#ifndef RX_LCG_H
#define RX_LCG_H

#include "component.h"

/* The vector kernel for doubles takes moduli below this. */
#define RX_LCG48_LIMIT (UINT64_C(1) << 48)

typedef struct {
    rx_recurrence base;
    rx_divisor divisor;
    rx_u128 to_32_bits;
    rx_map64 ahead[RX_SPAN]; /* [j] takes j + 1 steps */
    /* The same maps for the vector kernels: x goes to a[j]*x + c[j] mod m. */
    RX_ALIGNED double a[RX_SPAN], c[RX_SPAN];
    /* For lcg_low_halves, with x = 2^32*high + low: terms[0] multiplies high, terms[1] multiplies
     * low, and terms[2] is added. */
    uint64_t terms[3][RX_SPAN];
    double terms_over_m[3][RX_SPAN];
} rx_lcg;

#endif
