/* KISS99's step and tables, shared by the scalar and the vector code. */
#ifndef RX_KISS99_H
#define RX_KISS99_H

#include "compiler.h"
#include "engine.h"

/* The multipliers of the two multiply-with-carry parts. */
#define RX_KISS_Z 36969
#define RX_KISS_W 18000

/* A block is cut into this many stretches of consecutive steps. They are stepped side by side, in a
 * loop that compilers vectorise. */
#define RX_KISS_LANES 8
#define RX_KISS_STRETCH (RX_BLOCK / RX_KISS_LANES)

typedef struct {
    uint32_t z, w, jsr, jcong;
} rx_kiss_state;

typedef struct {
    rx_recurrence base;
    rx_kiss_state from_one; /* the state one stretch after (1, 1, 1, 1) */
    uint32_t jcong_of_zero; /* jcong one stretch after 0 */
    uint32_t jsr_of_bit[32]; /* jsr one stretch after each single bit */
} rx_kiss;

RX_INLINE uint32_t rx_kiss_step(rx_kiss_state *p)
{
    p->z = RX_KISS_Z * (p->z & 65535) + (p->z >> 16);
    p->w = RX_KISS_W * (p->w & 65535) + (p->w >> 16);
    p->jsr ^= p->jsr << 17;
    p->jsr ^= p->jsr >> 13;
    p->jsr ^= p->jsr << 5;
    p->jcong = 69069 * p->jcong + 1234567;
    return (((p->z << 16) + p->w) ^ p->jcong) + p->jsr;
}

RX_INLINE rx_kiss_state rx_kiss_get(const uint64_t *x)
{
    return (rx_kiss_state){(uint32_t)x[0], (uint32_t)x[1], (uint32_t)x[2], (uint32_t)x[3]};
}

RX_INLINE void rx_kiss_put(uint64_t *x, rx_kiss_state p)
{
    x[0] = p.z, x[1] = p.w, x[2] = p.jsr, x[3] = p.jcong;
}

#endif
