/* Variates by inversion. A law turns uniforms into the variates of one family of distributions.
 * All its functions give the same bits, in every instruction set. */
#ifndef RX_LAW_H
#define RX_LAW_H

#include "bulk.h"

#define RX_MAX_PARAMETERS 4

/* A parameter or a variate. The letters d, q and P name the three kinds. */
typedef union {
    double real;
    int64_t whole;
    const void *table;
} rx_value;

/* A check returns NULL, or why the parameters are refused. The other functions need parameters
 * that passed. Whole variates overwrite their uniforms as real ones do. In the _each forms,
 * columns[j][i] is parameter j of value i. */
typedef struct {
    const char *name, *parameters, *kinds, *result;
    const char *(*check)(const rx_value *p);
    const char *(*check_each)(size_t n, const rx_value *const *columns);
    rx_value (*one)(double u, const rx_value *p, int antithetic);
    void (*many)(double *values, size_t n, const rx_value *p, int antithetic);
    void (*many_each)(double *values, size_t n, const rx_value *const *columns, int antithetic);
    /* May be NULL. Returns, for free(), a table that gives the same values through the law
     * "listed", or NULL where so few draws would not repay it. */
    void *(*tabulate)(const rx_value *p, size_t draws);
} rx_law;

/* A law of one instruction set. All sets have the same order, and NULL comes after the last. */
const rx_law *rx_law_at(int set, int index);

typedef struct {
    const rx_law *law;
    rx_value p[RX_MAX_PARAMETERS];
    int antithetic;
} rx_inversion;

/* Its settings are an rx_inversion. */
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
} rx_row_law;

const rx_row_law *rx_row_law_at(int set, rx_row_kind kind);

/* A fill that starts at `start`, of a law that takes one uniform. */
typedef struct {
    const rx_row_law *law;
    rx_rows rows;
    const char *start;
    size_t value_bytes;
} rx_row_inversion;

/* Its settings are an rx_row_inversion. */
rx_filler rx_fill_rows;

/* Where an integer variate is inverted: at u or 1 - u, but never at 0 or 1. */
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
