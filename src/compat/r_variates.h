/* The algorithms behind r_distributions.h. Each fills out with n values for one valid set of
 * parameters that leaves something to chance. */
#ifndef RX_R_VARIATES_H
#define RX_R_VARIATES_H

#include <math.h>

#include "r_source.h"

void rx_r_gammas(const rx_r_source *source, double shape, double scale, double *out, size_t n);
void rx_r_betas(const rx_r_source *source, double a, double b, double *out, size_t n);
void rx_r_poissons(const rx_r_source *source, double mean, double *out, size_t n);
void rx_r_binomials(const rx_r_source *source, double size, double prob, double *out, size_t n);
void rx_r_huge_binomials(const rx_r_source *source, double size, double prob, double *out,
                         size_t n);

/* The same for any valid parameters. */
void rx_r_any_binomials(const rx_r_source *source, double size, double prob, double *out, size_t n);

double rx_r_standard_normal(const rx_r_source *source);
double rx_r_standard_exponential(const rx_r_source *source);
double rx_r_normal_quantile(double p);

/* Horner's rule on an array of coefficients, the constant term first. */
#define RX_POLYNOMIAL(terms, x) rx_horner(terms, sizeof(terms) / sizeof *(terms), x)

RX_INLINE double rx_horner(const double *terms, const size_t count, double x)
{
    double sum = terms[count - 1];
    RX_UNROLL
    for (size_t k = count - 1; k > 0; k--)
        sum = sum * x + terms[k - 1];
    return sum;
}

/* The proposal of both of Ahrens and Dieter's 1982 methods: a two-sided exponential. */
typedef struct {
    double distance; /* a standard exponential */
    double side; /* uniform on (-1, 1): its sign gives the side, and its magnitude serves a test */
} rx_r_laplace;

RX_INLINE rx_r_laplace rx_r_draw_laplace(const rx_r_source *source)
{
    const double distance = rx_r_standard_exponential(source);
    return (rx_r_laplace){distance, 2 * rx_r_uniform(source) - 1};
}

#endif
