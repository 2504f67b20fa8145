/* KISS99 in lanes: plain loops, for the compiler to vectorise. */
#include "families/kiss99.h"

/* A multiply-with-carry step multiplies by its multiplier modulo this. */
#define CARRY_MODULUS(multiplier) ((UINT64_C(65536) * (multiplier)) - 1)

/* Returns the state RX_KISS_STRETCH steps on. Each part is linear, so the tables of rx_kiss give
 * it. A multiply-with-carry value above its modulus falls below it in a few steps, so the remainder
 * is right for it too. */
static rx_kiss_state stretch_on(const rx_kiss *rule, rx_kiss_state p)
{
    uint32_t jsr = 0;
    for (int bit = 0; bit < 32; bit++)
        jsr ^= rule->jsr_of_bit[bit] & -(p.jsr >> bit & 1);
    return (rx_kiss_state){
        (uint32_t)((uint64_t)p.z * rule->from_one.z % CARRY_MODULUS(RX_KISS_Z)),
        (uint32_t)((uint64_t)p.w * rule->from_one.w % CARRY_MODULUS(RX_KISS_W)),
        jsr,
        (rule->from_one.jcong - rule->jcong_of_zero) * p.jcong + rule->jcong_of_zero,
    };
}

static void kiss99_block(const rx_recurrence *recurrence, uint64_t *x, uint32_t *restrict out)
{
    uint32_t z[RX_KISS_LANES], w[RX_KISS_LANES], jsr[RX_KISS_LANES], jcong[RX_KISS_LANES];
    uint32_t outputs[RX_KISS_STRETCH][RX_KISS_LANES];
    rx_kiss_state start = rx_kiss_get(x);
    for (int i = 0; i < RX_KISS_LANES; i++) {
        z[i] = start.z, w[i] = start.w, jsr[i] = start.jsr, jcong[i] = start.jcong;
        start = stretch_on((const rx_kiss *)recurrence, start);
    }
    rx_kiss_put(x, start);
    for (int t = 0; t < RX_KISS_STRETCH; t++)
        for (int i = 0; i < RX_KISS_LANES; i++) {
            rx_kiss_state p = {z[i], w[i], jsr[i], jcong[i]};
            outputs[t][i] = rx_kiss_step(&p);
            z[i] = p.z, w[i] = p.w, jsr[i] = p.jsr, jcong[i] = p.jcong;
        }
    for (int i = 0; i < RX_KISS_LANES; i++)
        for (int t = 0; t < RX_KISS_STRETCH; t++)
            *out++ = outputs[t][i];
}
