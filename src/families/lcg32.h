/* The parameters of an LCG (count 1) or a combined LCG with moduli below 2^32. */
#ifndef RX_LCG32_H
#define RX_LCG32_H

#include "block.h"
#include "component.h"

typedef struct {
    rx_blocked blocked;
    int count;
    double divisor; /* the first modulus */
    /* Combined: Z - 1 is the alternating sum of the states plus lift, mod (m1 - 1).
     * lift is congruent to -1 and makes the sum positive. */
    uint64_t lift;
    rx_map64 identity;
    rx_component parts[];
} rx_lcg32;

rx_recurrence *rx_lcg32_new(uint64_t a, uint64_t c, uint64_t m, int m_is_prime);

#endif
