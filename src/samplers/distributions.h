/* The distributions of NumPy's Generator. Each is one rx_distribution, beside its sampler, and a
 * line in the list of distributions.c. */
#ifndef RX_DISTRIBUTIONS_H
#define RX_DISTRIBUTIONS_H

#include "samplers.h"

typedef union {
    double real;
    int64_t whole;
} rx_number;

/* One parameter for each value drawn. The stride is in bytes, and 0 if the parameter is fixed. */
typedef struct {
    const char *data;
    ptrdiff_t stride;
} rx_column;

#define RX_MOST_PARAMETERS 3

/* The settings of a distribution's filler. */
typedef struct {
    const rx_sampler_kernels *kernels;
    int fused; /* some builds of NumPy round a + b*x only once */
    rx_column p[RX_MOST_PARAMETERS];
    size_t categories; /* the length of a row, for the multinomial and the Dirichlet; otherwise 1 */
    rx_integer_type *integers; /* for `integers` alone */
} rx_call;

/* The values of one parameter that a sampler takes: reals ('d'), integers ('q') or rows of reals
 * ('r'), from least to most. Neither bound is negative, and both are 0 if any value will do. */
typedef struct {
    char kind;
    rx_number least, most;
} rx_domain;

#define RX_REALS(from, to) {'d', {.real = from}, {.real = to}}
#define RX_ANY_REAL RX_REALS(0, 0)
#define RX_SCALE RX_REALS(0, INFINITY)
#define RX_POSITIVE RX_REALS(DBL_MIN, DBL_MAX)

typedef struct {
    const char *name; /* of NumPy's method */
    char result; /* 'd' or 'q' */
    rx_filler *fill;
    rx_domain domains[RX_MOST_PARAMETERS];
    /* May be NULL: whether n sets of parameters, each in its domain, also fit together. */
    int (*fit)(const rx_call *call, size_t n);
} rx_distribution;

/* NULL if there is none of that name. */
const rx_distribution *rx_distribution_named(const char *name);

/* Whether the sampler takes the parameters of these n values. It may refuse valid ones. */
int rx_takes(const rx_distribution *distribution, const rx_call *call, size_t n);

/* Standard normals and exponentials in single precision. */
rx_filler rx_fill_normal_floats, rx_fill_exponential_floats;

RX_INLINE const double *rx_row_at(rx_column column, size_t i)
{
    return (const double *)(column.data + (ptrdiff_t)i * column.stride);
}

RX_INLINE double rx_real_at(rx_column column, size_t i) { return *rx_row_at(column, i); }

RX_INLINE int64_t rx_whole_at(rx_column column, size_t i)
{
    return *(const int64_t *)(column.data + (ptrdiff_t)i * column.stride);
}

RX_INLINE double rx_multiply_add_as(int fused, double a, double b, double c)
{
    return RX_UNLIKELY(fused) ? fma(a, b, c) : a * b + c;
}

#endif
