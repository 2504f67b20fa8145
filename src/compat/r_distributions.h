/* R's distributions, with vectors of parameters that are recycled. */
#ifndef RX_R_DISTRIBUTIONS_H
#define RX_R_DISTRIBUTIONS_H

#include "r_source.h"

/* Which parameters a distribution refuses, and how it draws from the rest. */
typedef struct {
    const char *name; /* R's function, followed by the parameter if it has a choice of two */
    /* A distribution of one parameter is given it twice. */
    const char *(*fault)(double a, double b);
    void (*fill)(const rx_r_source *source, double a, double b, double *out, size_t n);
} rx_r_distribution;

/* It ends with one that has no name. */
extern const rx_r_distribution rx_r_distributions[];

/* Value i takes a[i % a_count] and b[i % b_count]. Neither vector is empty. */
typedef struct {
    const double *a, *b;
    size_t a_count, b_count;
} rx_r_parameters;

/* Returns NULL if R has a number for each of n values. Otherwise it returns the rule that is
 * broken, and sets *where to the first value that breaks it. */
const char *rx_r_check(const rx_r_distribution *distribution, const rx_r_parameters *given,
                       size_t n, size_t *where);

/* Draws out[first] to out[end - 1], for parameters that passed the check. */
void rx_r_fill(const rx_r_source *source, const rx_r_distribution *distribution,
               const rx_r_parameters *given, double *out, size_t first, size_t end);

/* Writes each category's probability, given that a trial fell in no earlier one. Returns NULL, or
 * the rule that is broken; *where is then the index of the bad weight, or count if the sum is
 * bad. */
const char *rx_r_chances(const double *weights, size_t count, double *chances, size_t *where);

/* Writes n rows of counts. */
void rx_r_multinomials(const rx_r_source *source, double size, const double *chances, size_t count,
                       int64_t *out, size_t n);

/* Turns counts from doubles into int64_t in place, unless one is too large. */
bool rx_r_to_integers(void *values, size_t n);

#endif
