/* Kachitvichyanukul and Schmeiser's BTPE, a rejection method for a binomial whose mean is over 30.
 * Its hat function is a triangle, two parallelograms and two exponential tails. The names are the
 * paper's. A comparison that falls within its margin is left to NumPy (installed.h). */
#ifndef RX_BTPE_H
#define RX_BTPE_H

#include "masses.h"
#include "tape.h"

typedef struct {
    int64_t n, m; /* the trials and the mode; m is 0 if rounding could change the hat */
    double r, variance;
    double x_m, c, lambda_l, lambda_r, p1, p2, p3, p4;
    double log_odds, log_at_mode; /* 0 until an attempt leaves the triangle */
} rx_btpe;

/* The hat for n trials of probability r <= 1/2. The mode is floor((n + 1) r), which is often on an
 * integer, as for 999 and 0.1. It is then trusted only if fused arithmetic gives the same. */
RX_INLINE rx_btpe rx_btpe_of(int64_t n, double r)
{
    const double q = 1 - r, mean = (double)n * r, peak = mean + r, variance = mean * q;
    int64_t m, half_width;
    int is_clear = rx_clear_floor(2.195 * sqrt(variance) - 4.6 * q, 0x1p-24, &half_width);
    if (RX_UNLIKELY(!rx_clear_floor(peak, peak * 0x1p-48, &m)))
        is_clear &= m == (int64_t)fma((double)n, r, r);
    const double p1 = (double)half_width + 0.5, x_m = (double)m + 0.5;
    const double c = 0.134 + 20.5 / (15.3 + (double)m), x_l = x_m - p1, x_r = x_m + p1;
    const double a_l = (peak - x_l) / (peak - x_l * r), a_r = (x_r - peak) / (x_r * q);
    const double lambda_l = a_l * (1 + a_l / 2), lambda_r = a_r * (1 + a_r / 2);
    const double p2 = p1 * (1 + 2 * c), p3 = p2 + c / lambda_l;
    return (rx_btpe){n,  is_clear ? m : 0,  r, variance, x_m, c, lambda_l, lambda_r, p1, p2,
                     p3, p3 + c / lambda_r, 0, 0};
}

/* Rounding moves the hat, and so u and x, by about n 2^-50. */
RX_INLINE double rx_btpe_x_margin(const rx_btpe *h) { return 0x1p-30 + (double)h->n * 0x1p-44; }

/* A tail's height is proportional to u's distance from its edge, so u needs a wider margin. */
RX_INLINE double rx_btpe_u_margin(const rx_btpe *h) { return 0x1p8 * rx_btpe_x_margin(h); }

/* The relative margin of a height. Far from the mode of a wide binomial, NumPy uses Stirling's
 * series. Before version 2.5 two of its terms had the wrong sign, which moves the bound by under
 * 1/(3 variance). */
RX_INLINE double rx_btpe_margin(const rx_btpe *h)
{
    return 0x1p-11 + rx_btpe_x_margin(h) + (h->variance > 40 ? 0.4 / h->variance : 0);
}

/* P(y)/P(m), for y from 0 to n. */
RX_INLINE double rx_btpe_mass(rx_btpe *h, int64_t y)
{
    if (h->log_at_mode == 0) {
        h->log_odds = log(h->r / (1 - h->r));
        h->log_at_mode = rx_log_factorial(h->m) + rx_log_factorial(h->n - h->m);
    }
    return rx_rough_exp(h->log_at_mode - rx_log_factorial(y) - rx_log_factorial(h->n - y) +
                        (double)(y - h->m) * h->log_odds);
}

/* Whether the point (y, height) is under the probabilities. Where n is beyond the table of
 * factorials, the paper's squeeze around a normal density is tried first, to save logarithms. */
RX_INLINE rx_verdict rx_judge_btpe(rx_btpe *h, int64_t y, double height)
{
    const double k = fabs((double)(y - h->m)), margin = rx_btpe_margin(h);
    if (h->n >= RX_FACTORIALS && k < h->variance / 2 - 1) {
        const double share = k / h->variance, above = log(height) + k * share / 2;
        if (fabs(above) > share * ((k * (k / 3 + 0.625) + 1.0 / 6) / h->variance + 0.5) + margin)
            return (rx_verdict){1, above < 0};
    }
    const double mass = rx_btpe_mass(h, y);
    return (rx_verdict){fabs(height - mass) > margin * mass, height < mass};
}

/* Returns the count, from a tape of doubles. Or it rewinds the tape to the start of an unclear
 * attempt, for NumPy to redo, and returns -1. */
RX_INLINE int64_t rx_draw_btpe(rx_tape *tape, rx_btpe *h)
{
    const double x_margin = rx_btpe_x_margin(h), u_margin = rx_btpe_u_margin(h);
    int start;
    while (start = tape->at, h->m && rx_tape_holds(tape, 0, 2)) {
        const double u = rx_tape_step(tape) * h->p4;
        double v = rx_tape_step(tape), x;
        int64_t y;
        if (u < h->p1 - u_margin) {
            if (rx_clear_floor(h->x_m - h->p1 * v + u, x_margin, &y))
                return y;
            break;
        }
        if (u < h->p2 - u_margin) {
            x = h->x_m - h->p1 + (u - h->p1) / h->c;
            v = v * h->c + 1 - fabs(h->x_m - x) / h->p1;
            if (u < h->p1 + u_margin)
                break;
        } else {
            const int is_right = u > h->p3;
            const double edges[2] = {h->p2, h->p3}, slopes[2] = {h->lambda_l, -h->lambda_r};
            if (u < h->p2 + u_margin || fabs(u - h->p3) < u_margin || v == 0)
                break;
            x = h->x_m + h->p1 * (2 * is_right - 1) + log(v) / slopes[is_right];
            v *= (u - edges[is_right]) * fabs(slopes[is_right]);
        }
        if (!rx_clear_floor(x, x_margin, &y) || y > h->n)
            break;
        const rx_verdict verdict = rx_judge_btpe(h, y, v);
        if (!verdict.is_clear)
            break;
        if (verdict.accepted)
            return y;
    }
    tape->at = start;
    return -1;
}

#endif
