/* The samplers of NumPy's Generator, on whole arrays. Every filler leaves the values, and the
 * state, that NumPy's own loop over the callbacks would. */
#ifndef RX_SAMPLERS_H
#define RX_SAMPLERS_H

#include "bulk.h"
#include "installed.h"

typedef struct rx_sampler_kernels rx_sampler_kernels;

/* These samplers' kernels for one of the RX_SET numbers of dispatch.h. */
const rx_sampler_kernels *rx_sampler_kernels_of(int set);

/* The integers from low to low + span, wrapping like two's complement. span is not 0. */
typedef struct {
    const rx_sampler_kernels *kernels;
    uint64_t low, span;
} rx_range;

rx_filler rx_fill_integers32, rx_fill_integers64;

/* For bounded.c: the dtype of a call of `integers`, and the unused pieces of its last word. */
typedef struct {
    int bits; /* 1 for a bool */
    int64_t least, most;
    int endpoint; /* whether the upper bounds are included */
    uint32_t word;
    int pieces_left;
} rx_integer_type;

/* n bytes of successive 32-bit words, in the machine's byte order. It takes no settings. */
rx_filler rx_fill_bytes;

/* The table of rx_fill_choices, which writes indices into cdf as int64. guide[c] is the least index
 * of the uniforms that round to c/cells. */
typedef struct {
    size_t count, cells;
    double *cdf;
    uint32_t *guide;
} rx_choice;

/* Whether p holds probabilities whose sum is within tolerance of 1. */
int rx_are_probabilities(const double *p, size_t count, double tolerance);

/* Room for up to so many draws from fewer than 2^31 probabilities, for rx_free; or NULL. */
rx_choice *rx_choice_new(size_t count, size_t draws);

/* Makes the table of these weights, which need not sum to 1. */
void rx_choice_set(rx_choice *table, const double *weights, size_t draws);

rx_filler rx_fill_choices;

/* These write n different indices, where 0 < n <= population. They return 0, having drawn
 * nothing, if there is no memory or fewer than n have a positive probability. */
int rx_draw_subset(rx_engine *engine, size_t population, int shuffled, int64_t *out, size_t n);
int rx_draw_weighted_subset(rx_engine *engine, const double *p, size_t population, int64_t *out,
                            size_t n);

/* Vectors of fewer than 2^32 items of `width` bytes, which lie `stride` bytes apart. The vectors
 * themselves form an array of so many dimensions, which may be none. */
typedef struct {
    char *first;
    size_t count, width;
    ptrdiff_t stride;
    int dimensions;
    const intptr_t *shape, *strides;
} rx_vectors;

#define RX_MOST_DIMENSIONS 32

/* Shuffles each in turn, in C order. None of the dimensions is 0. */
void rx_shuffle(rx_engine *engine, const rx_vectors *vectors);

#endif
