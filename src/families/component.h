/* One LCG with a modulus below 2^32: a generator by itself or a part of a combination. */
#ifndef RX_COMPONENT_H
#define RX_COMPONENT_H

#include "engine.h"
#include "modular.h"

/* Vector code makes this many successive states from one. It divides RX_BLOCK. */
#define RX_SPAN 64

typedef struct {
    uint64_t m;
    rx_map32 step, span;
    /* Write a state as 2^16*high + low. Modulo m, the state j + 1 steps on, less centre, is
     * times_high[j]*high + times_low[j]*low + plus[j], which is exact in doubles. */
    RX_ALIGNED double times_high[RX_SPAN], times_low[RX_SPAN], plus[RX_SPAN];
    double centre; /* (m - 1)/2 */
} rx_component;

static inline void rx_component_init(rx_component *part, uint64_t a, uint64_t c, uint64_t m)
{
    uint64_t a_power = 1, c_sum = 0;
    part->m = m;
    part->centre = (double)(m - 1) / 2;
    for (int j = 0; j < RX_SPAN; j++) {
        a_power = a * a_power % m;
        c_sum = (a * c_sum + c) % m;
        part->times_high[j] = (double)((a_power << 16) % m);
        part->times_low[j] = (double)a_power;
        part->plus[j] = (double)c_sum - part->centre;
    }
    part->step = rx_map32_of(a, c, m);
    part->span = rx_map32_of(a_power, c_sum, m);
}

RX_INLINE uint64_t rx_component_step(const rx_component *part, uint64_t *x)
{
    return *x = rx_map32_apply(&part->step, rx_forwarded(x), part->m);
}

#endif
