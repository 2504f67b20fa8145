/* Hoermann's transformed rejection with squeeze, PTRS, for a Poisson whose mean is 10 or more.
 * The names are the paper's. */
#ifndef RX_PTRS_H
#define RX_PTRS_H

#include "masses.h"
#include "tape.h"

typedef struct {
    double mean, a, b, log_mean;
} rx_ptrs;

RX_INLINE rx_ptrs rx_ptrs_of(double mean)
{
    const double log_mean = log(mean), b = 0.931 + 2.53 * sqrt(mean);
    return (rx_ptrs){mean, -0.059 + 0.02483 * b, b, log_mean};
}

/* The squeeze accepts v up to RX_PTRS_TOP - RX_PTRS_DROP/(b - 2). */
#define RX_PTRS_TOP 0.9277
#define RX_PTRS_DROP 3.6224

RX_INLINE double rx_ptrs_inverse_alpha(double b) { return 1.1239 + 1.1328 / (b - 3.4); }

/* Covers rx_rough_exp, and the rounding of terms as large as mean ln(mean). */
RX_INLINE double rx_ptrs_margin(double mean) { return 0x1p-20 + mean * 0x1p-42; }

RX_INLINE double rx_poisson_mass(const rx_ptrs *h, int64_t k)
{
    return rx_rough_exp((double)k * h->log_mean - h->mean - rx_log_factorial(k));
}

/* Each `break` is an attempt that rounding could decide either way, which NumPy then redoes. */
RX_INLINE int64_t rx_draw_ptrs(rx_tape *tape, const rx_ptrs *h)
{
    const double margin = rx_ptrs_margin(h->mean);
    int start;
    while (start = tape->at, rx_tape_holds(tape, 0, 2)) {
        const double u = rx_tape_double(tape) - 0.5, v = rx_tape_double(tape);
        /* The division does not involve the hat, so it need not wait for it. In a negative
         * binomial, the hat itself waits for a gamma. */
        const double us = 0.5 - fabs(u), per_us = 1 / us;
        const double x = h->a * (2 * u * per_us) + h->b * u + (h->mean + 0.43);
        const double below_v_r = (RX_PTRS_TOP - v) * (h->b - 2) - RX_PTRS_DROP;
        int64_t k;
        /* Neither difference is negative inside the squeeze: one branch does for both. */
        if (RX_MIN(us - 0.07, below_v_r - margin) >= 0) {
            if (rx_clear_floor(x, margin, &k))
                return k;
            break;
        }
        if (RX_UNLIKELY(us < 0.013)) {
            if (v > us)
                continue;
            break;
        }
        if (RX_UNLIKELY(x < -margin))
            continue;
        if (!rx_clear_floor(x, margin, &k) || fabs(below_v_r) <= 2 * margin)
            break;
        const double height = v * rx_ptrs_inverse_alpha(h->b) / (h->a * (per_us * per_us) + h->b);
        const double mass = rx_poisson_mass(h, k);
        if (!(fabs(mass - height) > margin * mass))
            break;
        if (height < mass)
            return k;
    }
    return rx_numpy.poisson(rx_tape_from(tape, start), h->mean);
}

#endif
