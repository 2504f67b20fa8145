/* The definition of the Poisson and binomial variates. A walk adds up their probabilities, each
 * found from its neighbour. The quicker ways, in shortcuts.h and by a table, give the same
 * values. */
#ifndef RX_WALK_H
#define RX_WALK_H

#include "tables.h"

/* P(k + 1) / P(k) = rate * (trials - k) / (k + 1). For a Poisson, trials is RX_NO_TRIALS and the
 * ratio is rate / (k + 1). The rate is positive and finite. */
typedef struct {
    double rate;
    int64_t trials, mode;
} rx_counts;

#define RX_NO_TRIALS (-1)

/* A walk covers some 26 standard deviations, so it serves only variances below this. */
#define RX_WALKED_VARIANCE 0x1p24

/* The least k with F(k) >= u, for 0 < u < 1. */
int64_t rx_walk(rx_counts counts, double u);

/* Returns a table from which the distribution "listed" gives the values of rx_walk, or NULL. The
 * caller frees it. */
void *rx_tabulate_walk(rx_counts counts);

#endif
