/* Variates by inversion: the functions that turn uniforms into the variates of a distribution. For
 * one uniform they all give the same bits, in every instruction set. */
#ifndef RX_INVERSION_H
#define RX_INVERSION_H

#include "bulk.h"

#define RX_MAX_PARAMETERS 4

/* A parameter or a variate. In `kinds` and `result` below, d stands for a real, q for a whole
 * number and P for a table. */
typedef union {
    double real;
    int64_t whole;
    const void *table;
} rx_value;

/* One distribution. A check returns NULL, or the reason why it refuses the parameters. The other
 * functions need parameters that passed. `many` overwrites each uniform with its variate, which may
 * be the bits of an int64. In the _each forms the parameters vary: columns[j][i] is parameter j of
 * value i. */
typedef struct {
    const char *name, *parameters, *kinds, *result;
    const char *(*check)(const rx_value *p);
    const char *(*check_each)(size_t n, const rx_value *const *columns);
    rx_value (*one)(double u, const rx_value *p, int antithetic);
    void (*many)(double *values, size_t n, const rx_value *p, int antithetic);
    void (*many_each)(double *values, size_t n, const rx_value *const *columns, int antithetic);
    /* May be NULL. Returns a table from which the distribution "listed" gives the same variates
     * faster, or NULL if so few draws would not repay it. The caller frees the table. */
    void *(*tabulate)(const rx_value *p, size_t draws);
} rx_inverse_cdf;

/* The distribution with this index, compiled for an instruction set. An index means the same in
 * every set, and the one after the last gives NULL. */
const rx_inverse_cdf *rx_inverse_cdf_at(int set, int index);

typedef struct {
    const rx_inverse_cdf *distribution;
    rx_value p[RX_MAX_PARAMETERS];
    int antithetic;
} rx_inversion;

/* Draws uniforms and inverts them. Its settings are an rx_inversion. */
rx_filler rx_fill_inverted;

/* Rows of probabilities. Value i has the row at p + i * step, where step is the width or, for one
 * row that all share, 0. Likewise it has trials[i * trials_step], if it is a multinomial. */
typedef struct {
    const double *p;
    size_t width, step;
    const int64_t *trials;
    size_t trials_step;
    int antithetic;
} rx_rows;

/* A bernoulli takes one uniform and a row of one, and writes a byte. A categorical takes one
 * uniform, and writes an int64. A multinomial takes width - 1, and writes a row of int64.
 * The check is of n rows that lie side by side, and not of the trials. */
typedef enum { RX_BERNOULLI, RX_CATEGORICAL, RX_MULTINOMIAL } rx_row_kind;

typedef struct {
    const char *(*check)(const rx_rows *rows, size_t n);
    void (*invert)(const rx_rows *rows, const double *u, size_t n, void *out);
} rx_row_inverse_cdf;

const rx_row_inverse_cdf *rx_row_inverse_cdf_at(int set, rx_row_kind kind);

/* The settings of a fill of bernoullis or categoricals. The whole result begins at `start`, from
 * which a thread finds the row of its first value. */
typedef struct {
    const rx_row_inverse_cdf *distribution;
    rx_rows rows;
    const char *start;
    size_t value_bytes;
} rx_row_inversion;

/* Its settings are an rx_row_inversion. */
rx_filler rx_fill_rows;

/* The point at which an integer variate is inverted: u or 1 - u, but never 0 or 1. */
RX_INLINE double rx_interior(double u, int antithetic)
{
    const double v = antithetic ? 1 - u : u;
    return v > 0 ? RX_MIN(v, 1 - RX_LEAST_UNIFORM) : RX_LEAST_UNIFORM;
}

/* For |x| < 2^63. The C library's ceil() is a call where SSE4 cannot be assumed. */
RX_INLINE int64_t rx_ceiling(double x)
{
    const int64_t truncated = (int64_t)x;
    return truncated + (x > (double)truncated);
}

#endif
