/* A cell is a stream's state in a few words, with no buffer, so that millions fit in memory.
 *
 * MRG32k3a's has three words, oldest first, each with X in its low half and Y in its high half.
 * Any other has the address of its recurrence and then the words that an engine loads. NumPy's
 * callbacks can therefore draw from a cell given nothing else. */
#ifndef RX_CELL_H
#define RX_CELL_H

#include "engine.h"

#define RX_MAX_CELL_WORDS (1 + RX_MAX_COMPONENTS)

/* A leap is a fixed number of steps, taken at once. Numbers of two words have the higher first. */
typedef enum {
    RX_MATRICES, /* MRG32k3a: a 3 by 3 matrix, row by row, of X's and Y's entries paired as in
                    a cell, and one word of padding */
    RX_FRACTIONS, /* for each component: a/m and c/m, rounded up to 128 bits */
    RX_POWER_OF_TWO, /* a and c, of two words each; the modulus is given as its mask */
} rx_leap_kind;

/* The cells and the leaps of one recurrence. */
typedef struct {
    const rx_recurrence *recurrence;
    rx_leap_kind kind;
    size_t cell_words, leap_words;
    uint64_t moduli[RX_MAX_COMPONENTS];
} rx_layout;

/* NumPy's callbacks. Each takes a cell. */
typedef struct {
    uint64_t (*next_uint64)(void *cell);
    uint32_t (*next_uint32)(void *cell);
    double (*next_double)(void *cell);
} rx_callbacks;

const rx_callbacks *rx_cell_callbacks(const rx_layout *layout);

/* Sets `to` to `from`, moved by the leap. The two cells may be the same. */
void rx_cell_leap(const rx_layout *layout, const uint64_t *leap, const uint64_t *from,
                  uint64_t *to);

/* Puts an engine where a cell stands, and the reverse. */
void rx_cell_load(const rx_layout *layout, const uint64_t *cell, rx_engine *engine);
void rx_cell_store(const rx_layout *layout, const rx_engine *engine, uint64_t *cell);

#endif
