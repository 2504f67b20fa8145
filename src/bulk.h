/* Whole arrays of each kind of output. Every filler leaves the values, and the state, that
 * NumPy's own loop over the callbacks would. */
#ifndef RX_BULK_H
#define RX_BULK_H

#include "dispatch.h"

typedef void rx_filler(rx_engine *engine, const void *settings, void *out, size_t n);

/* These take no settings. */
rx_filler rx_fill_raw, rx_fill_doubles, rx_fill_floats;

/* How many of n doubles to draw next: a batch, and what is left in the block buffer. That leaves
 * the buffer empty, so that every later batch can bypass it. */
RX_INLINE size_t rx_next_batch(const rx_engine *engine, size_t n)
{
    const size_t buffered = engine->recurrence->steps_per_double ? RX_BLOCK - engine->cursor : 0;
    return RX_MIN(n, RX_BATCH + buffered);
}

#endif
