/* The samplers of the NumPy that is installed, which it exports for other compiled code.
 *
 * Our samplers must give NumPy's values. They decide only what is common, so that a comparison of a
 * few thousand values with NumPy's covers it, and what is clear, so that no rounding or fused
 * multiply-add could change it. For anything else they go back to the start of the attempt, and
 * NumPy draws that value. */
#ifndef RX_INSTALLED_H
#define RX_INSTALLED_H

#include "ziggurat.h"

/* NumPy's binomial keeps its last set-up here. It starts zeroed, and has room to grow. */
typedef struct {
    double fields[48];
} rx_binomial_memo;

typedef struct {
    rx_ziggurat normal, normal_single, exponential, exponential_single;
    double (*standard_gamma)(const rx_source *source, double shape);
    double (*beta)(const rx_source *source, double a, double b);
    int64_t (*poisson)(const rx_source *source, double mean);
    int64_t (*binomial)(const rx_source *source, double p, int64_t n, rx_binomial_memo *memo);
    int64_t (*geometric)(const rx_source *source, double p);
} rx_installed;

extern rx_installed rx_numpy;

#define RX_NUMPY_FUNCTIONS 9
extern const char *const rx_numpy_names[RX_NUMPY_FUNCTIONS];

/* Takes NumPy's functions of those names, and fills the samplers' tables. No distribution may be
 * drawn before that. Returns 0 if a function is NULL. */
int rx_prepare_samplers(rx_function *const functions[RX_NUMPY_FUNCTIONS]);

#endif
