/* A Streams object, reduced to tables that find any substream's start in a few leaps. */
#ifndef RX_PLAN_H
#define RX_PLAN_H

#include "cell.h"
#include "compiler.h"

/* An index is taken a digit at a time, in base RX_BASE, and a leap (cell.h) is a jump of a fixed
 * length. The table for a spacing s holds the leaps of s * digit * RX_BASE^place steps, for each
 * place of a digit and then each digit from 0. */
#define RX_DIGIT_BITS 8
#define RX_BASE (1 << RX_DIGIT_BITS)
#define RX_PLACES (64 / RX_DIGIT_BITS)

RX_INLINE const uint64_t *rx_leap_at(const rx_layout *layout, const uint64_t *table, int place,
                                     uint64_t digit)
{
    return table + layout->leap_words * (RX_BASE * (size_t)place + digit);
}

/* In each pair, the first is for streams and the second for substreams. */
typedef struct {
    uint64_t last[2]; /* the greatest index */
    const uint64_t *tables[2];
    rx_layout layout;
    uint64_t origin[RX_MAX_CELL_WORDS];
} rx_plan;

/* Moves a cell i streams and j substreams on. The indices must be in range. */
void rx_plan_move(const rx_plan *plan, uint64_t i, uint64_t j, uint64_t *cell);

#endif
