/* The parameters of an LCG modulo 2^e, e <= 64. States and increments are shifted to the
 * top of a word, so that wrapping is the reduction and a state is its own fraction X/m. */
#ifndef RX_LCG_POW2_H
#define RX_LCG_POW2_H

#include "component.h"
#include "engine.h"

typedef struct {
    rx_recurrence base;
    int shift;
    RX_ALIGNED uint64_t a[RX_SPAN], c[RX_SPAN]; /* [j] takes j + 1 steps */
} rx_lcg_pow2;

#endif
