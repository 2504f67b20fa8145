/* Distributions that are given by a table. The table is their one parameter. It is never written
 * once it is made, so threads may share it. */
#ifndef RX_TABLES_H
#define RX_TABLES_H

#include "inversion.h"

/* A CDF with steps: step i reaches up to edges[i]. The edges never fall. */
typedef struct {
    size_t count;
    const double *edges;
    const rx_value *values;
    /* Only for the distribution "listed": a uniform below `least` or above the last edge is not in
     * the list, and its variate is unlisted(rest, u). For the others the last edge is 1. */
    double least;
    int64_t (*unlisted)(const void *rest, double u);
    const void *rest;
    /* guide[c] is the first step that reaches c / cells. */
    const uint32_t *guide;
    double cells;
    /* A direct look-up, or NULL. [0, 1] is cut into RX_SLOTS equal slots. Each names the step that
     * covers it with a margin, or is RX_MIXED if none does, as the first and last always are. */
    const uint16_t *slots;
} rx_steps;

#define RX_SLOT_BITS 13
#define RX_SLOTS (1 << RX_SLOT_BITS)
#define RX_MIXED UINT16_MAX

/* The size of guide that makes searches rare: a power of two. */
size_t rx_guide_cells(size_t count);

/* Completes steps with a guide, which needs room for cells + 1 entries. */
void rx_guide(rx_steps *steps, uint32_t *guide, size_t cells);

/* Fills in the slots and gives them to steps, unless an eighth or more are mixed. */
void rx_slots(rx_steps *steps, uint16_t slots[RX_SLOTS]);

/* The first step that reaches a uniform, given its bits and the guide's cell. */
size_t rx_search_cell(const rx_steps *steps, size_t cell, uint64_t bits);

/* A smooth quantile function, in polynomials of the tail probability p = min(u, 1 - u). */
#define RX_TERMS 8
#define RX_OCTAVES 16

/* With s = (p - start) * stretch and P the polynomial, a piece is P(s). If it has an amplitude,
 * s = ln(p / start) * stretch and the piece is anchor + amplitude * e^P(s): a power law or a
 * normal tail then needs few pieces. The value is held between least and most. */
typedef struct {
    double start, stretch, least, most, anchor, amplitude, terms[RX_TERMS];
} rx_piece;

/* Nearly every p has a row: a polynomial in one cache line that needs no search. The exponent and
 * the leading row_bits of p choose the row, and the remaining bits are its variable, in [0, 1). The
 * lower tail's RX_OCTAVES << row_bits rows start at p = 2^-15, and the upper tail's follow. Where a
 * row is NaN, as in the first octave, p is looked up among that tail's pieces, whose starts rise
 * from 0. */
typedef struct {
    const double *rows;
    int row_bits;
    const rx_piece *pieces[2];
    size_t piece_count[2];
} rx_curve;

/* The variate of a uniform that has no row. */
double rx_by_pieces(const rx_curve *curve, double u, int antithetic);

/* The integers beyond the end of a list: the ceiling of a curve, held within two limits. */
typedef struct {
    rx_curve curve;
    int64_t limits[2];
} rx_long_tail;

int64_t rx_in_long_tail(const void *tail, double u);

#endif
