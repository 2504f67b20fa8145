/* MRG32k3a's constants and tables, shared by the scalar and the vector code. */
#ifndef RX_MRG32K3A_H
#define RX_MRG32K3A_H

#include "block.h"
#include "modular.h"

#define RX_M1 INT64_C(4294967087)
#define RX_M2 INT64_C(4294944443)
#define RX_A12 1403580 /* X(n) = A12*X(n-2) - A13*X(n-3) */
#define RX_A13 810728
#define RX_A21 527612 /* Y(n) = A21*Y(n-1) - A23*Y(n-3) */
#define RX_A23 1370589
#define RX_NORM 2.328306549295727688e-10

/* The next X and Y. Sums stay below 2^54, and a constant modulus compiles to multiplications. */
RX_INLINE uint64_t rx_mrg32k3a_x(uint64_t middle, uint64_t oldest)
{
    return (RX_A12 * middle + RX_A13 * (RX_M1 - oldest)) % RX_M1;
}

RX_INLINE uint64_t rx_mrg32k3a_y(uint64_t newest, uint64_t oldest)
{
    return (RX_A21 * newest + RX_A23 * (RX_M2 - oldest)) % RX_M2;
}

RX_INLINE uint32_t rx_mrg32k3a_output(uint64_t x, uint64_t y)
{
    return (uint32_t)(x - y + (RX_M1 & -(uint64_t)(x <= y)));
}

/* MRG32k3a53's double, from those of its two steps. */
RX_INLINE double rx_double_of_two(double first, double second)
{
    const double u = first + second * 0x1p-24;
    return u - (int32_t)u;
}

RX_INLINE double rx_mrg32k3a_double53(uint32_t first, uint32_t second)
{
    return rx_double_of_two(rx_uint32_to_double(first) * RX_NORM,
                            rx_uint32_to_double(second) * RX_NORM);
}

/* The vector kernel cuts a block into stretches of consecutive steps, one for each lane. */
#define RX_LANES 16
#define RX_STRETCH (RX_BLOCK / RX_LANES)

#define RX_PERIOD_BITS 192

typedef struct {
    uint32_t entry[3][3];
} rx_matrix;

/* One entry of every lane's matrix: what multiplies each 16-bit half of a state value. */
typedef struct {
    RX_ALIGNED double times_high[RX_LANES], times_low[RX_LANES];
} rx_lane_entries;

typedef struct {
    rx_blocked blocked;
    /* [component][row][column]: the matrices from a block's start to each lane's. */
    rx_lane_entries to_lane[2][3][3];
    /* [component][i]: the step's matrix to the power 2^i. */
    rx_matrix doubling[2][RX_PERIOD_BITS];
} rx_mrg32k3a;

#endif
