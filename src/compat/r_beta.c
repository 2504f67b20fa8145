/* Beta variates by Cheng (1978): algorithm BB where both shapes exceed 1, and BC otherwise. The
 * constants have few digits, and more would change R's decisions. */
#include "r_variates.h"

#define LN_4 1.3862944

/* Both methods propose w = shape e^v for a logistic v. The variate is w over w plus a shape. */
typedef struct {
    double v, w;
} proposal;

RX_INLINE proposal propose(double u, double spread, double shape)
{
    const double v = spread * log(u / (1 - u)), w = shape * exp(v);
    return (proposal){v, w <= DBL_MAX ? w : DBL_MAX};
}

/* Returns w for the lesser shape. */
RX_INLINE double by_bb(const rx_r_source *source, double less, double more, double spread,
                       double slope)
{
    const double sum = less + more;
    for (;;) {
        const double u = rx_r_uniform(source), z = u * u * rx_r_uniform(source);
        const proposal at = propose(u, spread, less);
        const double r = slope * at.v - LN_4, squeeze = less + r - at.w;
        if (squeeze + 2.609438 >= 5 * z)
            return at.w;
        const double log_z = log(z);
        /* Shapes whose product overflows make this NaN, and R then accepts. */
        if (squeeze > log_z || !(r + sum * log(sum / (more + at.w)) < log_z))
            return at.w;
    }
}

/* Returns w for the greater shape. Two bounds reject most proposals that fail, with no
 * logarithm. */
RX_INLINE double by_bc(const rx_r_source *source, double less, double more, double spread,
                       const double bounds[2])
{
    const double sum = less + more;
    for (;;) {
        const double u = rx_r_uniform(source), second = rx_r_uniform(source);
        const double z = u < 0.5 ? u * (u * second) : u * u * second;
        if (u < 0.5 ? 0.25 * second + z - u * second >= bounds[0] : z > 0.25 && z >= bounds[1])
            continue;
        const proposal at = propose(u, spread, more);
        if ((u >= 0.5 && z <= 0.25) || sum * (log(sum / (less + at.w)) + at.v) - LN_4 >= log(z))
            return at.w;
    }
}

void rx_r_betas(const rx_r_source *source, double a, double b, double *out, size_t n)
{
    const double less = RX_MIN(a, b), more = a < b ? b : a, sum = less + more;
    if (less > 1) {
        const double spread = sqrt((sum - 2) / (2 * less * more - sum)), slope = less + 1 / spread;
        for (size_t i = 0; i < n; i++) {
            const double w = by_bb(source, less, more, spread, slope);
            out[i] = (a == less ? w : more) / (more + w);
        }
        return;
    }
    const double spread = 1 / less, gap = 1 + more - less;
    const double bounds[2] = {gap * (0.0138889 + 0.0416667 * less) / (more * spread - 0.777778),
                              0.25 + (0.5 + 0.25 / gap) * less};
    for (size_t i = 0; i < n; i++) {
        const double w = by_bc(source, less, more, spread, bounds);
        out[i] = (a == less ? less : w) / (less + w);
    }
}
