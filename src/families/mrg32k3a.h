/* MRG32k3a's constants and tables, shared by the scalar and the vector code. */
#ifndef RX_MRG32K3A_H
#define RX_MRG32K3A_H

#include "block.h"

#define RX_M1 INT64_C(4294967087)
#define RX_M2 INT64_C(4294944443)
#define RX_A12 1403580 /* X(n) = A12*X(n-2) - A13*X(n-3) */
#define RX_A13 810728
#define RX_A21 527612 /* Y(n) = A21*Y(n-1) - A23*Y(n-3) */
#define RX_A23 1370589
#define RX_NORM 2.328306549295727688e-10

/* A block is cut into contiguous stretches, one a lane. */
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
