/* Whole arrays of each kind of output. Every filler leaves the values, and the state, that
 * NumPy's own loop over the callbacks would. */
#ifndef RX_BULK_H
#define RX_BULK_H

#include "dispatch.h"

typedef void rx_filler(rx_engine *engine, const void *settings, void *out, size_t n);

/* These take no settings. */
rx_filler rx_fill_raw, rx_fill_doubles, rx_fill_floats;

typedef struct {
    rx_transform *transform;
    rx_shape shape;
} rx_variate;

rx_filler rx_fill_variates;

/* The integers from low to low + span, wrapping like two's complement. span is not 0. */
typedef struct {
    uint64_t low, span;
} rx_range;

rx_filler rx_fill_integers32, rx_fill_integers64;

#endif
