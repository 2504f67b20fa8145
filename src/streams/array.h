/* Many streams at once: making their states, which are the cells of cell.h, drawing from them and
 * moving them. `set` is the instruction set, which changes no value. */
#ifndef RX_ARRAY_H
#define RX_ARRAY_H

#include "plan.h"

/* Stream k is cell number positions[k], or k if there are no positions. None comes twice. */
typedef struct {
    uint64_t *cells;
    const int64_t *positions;
    size_t count;
} rx_selection;

RX_INLINE uint64_t *rx_selected(const rx_selection *streams, size_t cell_words, size_t k)
{
    return streams->cells + cell_words * (streams->positions ? (size_t)streams->positions[k] : k);
}

/* Cell k becomes origin, moved i[k] streams and j[k] substreams on. The indices must be in
 * range. Either array may be NULL, for zeros. */
void rx_array_locate(const rx_plan *plan, int set, const uint64_t *origin, const uint64_t *i,
                     const uint64_t *j, size_t n, uint64_t *cells);

/* Moves stream k on by counts[k] times the steps of a table (plan.h), which must cover every digit
 * of the counts. */
void rx_array_advance(const rx_layout *layout, int set, const rx_selection *streams,
                      const uint64_t *table, const uint64_t *counts);

/* Writes the next `rows` uniforms of stream k to out[k], out[stride + k] and so on. */
void rx_array_draw(const rx_layout *layout, int set, const rx_selection *streams, size_t rows,
                   double *out, size_t stride);

typedef enum { RX_SELECTED, RX_OUT_OF_RANGE, RX_REPEATED, RX_NO_MEMORY } rx_verdict;

/* Copies n indices of an axis of that length to positions, counting negative ones from its end. If
 * one is out of range or repeated, it is indices[*culprit]. */
rx_verdict rx_array_select(const int64_t *indices, size_t n, int64_t length, int64_t *positions,
                           size_t *culprit);

/* Writes the indices of the bytes of a mask that are not 0, up to `count` of them, and returns how
 * many it wrote. */
size_t rx_array_find(const uint8_t *mask, size_t length, int64_t *positions, size_t count);

/* The vector kernels for MRG32k3a, which are NULL in the scalar set. Each takes the first streams,
 * as many as fill whole vectors, and returns how many that was. */
typedef struct {
    size_t (*draw)(const rx_selection *streams, int steps, size_t rows, double *out, size_t stride);
    /* The arrays hold addresses, of the arguments of n calls of rx_cell_leap. */
    size_t (*leap_each)(const uint64_t *leaps, const uint64_t *from, const uint64_t *to, size_t n);
    /* One leap, from n cells in a row to n others. */
    size_t (*leap_alike)(const uint64_t *leap, const uint64_t *from, uint64_t *to, size_t n);
} rx_array_kernels;

#endif
