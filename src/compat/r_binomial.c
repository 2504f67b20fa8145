/* Binomial variates by Kachitvichyanukul and Schmeiser (1988), for sizes below 2^31 - 1:
 * inversion for means below 30, and algorithm BTPE from there on. Both count the rarer outcome. */
#include "r_variates.h"

typedef struct {
    double size, p, q; /* p <= q */
    double odds, all_odds;
} trials;

/* The probability of k over that of k - 1. */
RX_INLINE double mass_ratio(const trials *of, double k) { return of->all_odds / k - of->odds; }

/* R's power, whose rounding errors grow with the exponent and so show in the variates. */
static double power_by_squaring(double base, uint32_t exponent)
{
    double result = 1;
    for (; exponent; exponent >>= 1, base *= base)
        result *= exponent & 1 ? base : 1;
    return result;
}

enum { LAST_INVERTED = 111 };

/* Sequential search. A uniform beyond the sum of the masses up to LAST_INVERTED is drawn again. */
static void by_inversion(const rx_r_source *source, const trials *of, double *out, size_t n)
{
    double mass[LAST_INVERTED + 1];
    mass[0] = power_by_squaring(of->q, (uint32_t)of->size);
    int known = 0;
    for (size_t done = 0; done < n;) {
        double u = rx_r_uniform(source);
        int k = 0;
        for (; k < known && u >= mass[k]; k++)
            u -= mass[k];
        for (; k < LAST_INVERTED && u >= mass[k]; known = ++k) {
            u -= mass[k];
            mass[k + 1] = mass[k] * mass_ratio(of, k + 1);
        }
        out[done] = k;
        done += u < mass[k];
    }
}

/* BTPE's hat has height 1 at the mode: a triangle, a band above it, and two exponential tails. */
typedef struct {
    double mode, variance;
    double left, middle, right, radius; /* the triangle's base */
    double band, left_decay, right_decay;
    double up_to_band, up_to_left_tail, area; /* cumulative areas; the triangle's is radius */
} hat;

static double decay(double slope) { return slope * (1 + 0.5 * slope); }

static hat hat_for(const trials *of)
{
    const double mean = of->size * of->p, peak = mean + of->p;
    hat h;
    h.mode = (int32_t)peak;
    h.variance = mean * of->q;
    h.radius = (int32_t)(2.195 * sqrt(h.variance) - 4.6 * of->q) + 0.5;
    h.middle = h.mode + 0.5;
    h.left = h.middle - h.radius;
    h.right = h.middle + h.radius;
    h.band = 0.134 + 20.5 / (15.3 + h.mode);
    h.left_decay = decay((peak - h.left) / (peak - h.left * of->p));
    h.right_decay = decay((h.right - peak) / (h.right * of->q));
    h.up_to_band = h.radius * (1 + h.band + h.band);
    h.up_to_left_tail = h.up_to_band + h.band / h.left_decay;
    h.area = h.up_to_left_tail + h.band / h.right_decay;
    return h;
}

/* The probability of k over that of the mode, as a product. */
static double relative_mass(const trials *of, double mode, double k)
{
    double ratio = 1;
    for (double j = mode + 1; j <= k; j++)
        ratio *= mass_ratio(of, j);
    for (double j = k + 1; j <= mode; j++)
        ratio /= mass_ratio(of, j);
    return ratio;
}

static double stirling_remainder(double x)
{
    const double square = x * x;
    return (13860 - (462 - (132 - (99 - 140 / square) / square) / square) / square) / x / 166320;
}

/* Its logarithm by Stirling's formula, except that R adds the last two remainders too. */
static double log_relative_mass(const trials *of, const hat *h, double k)
{
    const double hits = k + 1, misses = of->size - k + 1;
    const double mode_hits = h->mode + 1, mode_misses = of->size - h->mode + 1;
    return h->middle * log(mode_hits / hits) +
           (of->size - h->mode + 0.5) * log(mode_misses / misses) +
           (k - h->mode) * log(misses * of->p / (hits * of->q)) + stirling_remainder(mode_hits) +
           stirling_remainder(mode_misses) + stirling_remainder(hits) + stirling_remainder(misses);
}

/* R 4.2 negates and squares in 32 bits, which wrap beyond a distance of 46,340. That widens the
 * distribution where the variance is above about 10^8, and to give R's numbers is to follow it. */
static double wrapped_negative_square(double distance)
{
    const uint32_t word = (uint32_t)distance, wrapped = 0 - word * word;
    return wrapped < 0x80000000 ? wrapped : wrapped - 0x1p32;
}

static bool is_under_mass(const trials *of, const hat *h, double k, double height)
{
    const double distance = fabs(k - h->mode);
    if (distance <= 20 || distance >= h->variance / 2 - 1)
        return height <= relative_mass(of, h->mode, k);
    const double log_height = log(height);
    const double normal = wrapped_negative_square(distance) / (2 * h->variance);
    const double bend = (distance * (distance / 3 + 0.625) + 1.0 / 6) / h->variance;
    const double slack = distance / h->variance * (bend + 0.5);
    if (log_height < normal - slack)
        return true;
    return log_height <= normal + slack && log_height <= log_relative_mass(of, h, k);
}

static double by_rejection(const rx_r_source *source, const trials *of, const hat *h)
{
    for (;;) {
        const double at = rx_r_uniform(source) * h->area, v = rx_r_uniform(source);
        if (at <= h->radius)
            return (int32_t)(h->middle - h->radius * v + at);
        double x, height;
        if (at <= h->up_to_band) {
            x = h->left + (at - h->radius) / h->band;
            height = v * h->band + 1 - fabs(h->middle - x) / h->radius;
            if (height > 1 || height <= 0)
                continue;
        } else if (at <= h->up_to_left_tail) {
            x = h->left + log(v) / h->left_decay;
            height = v * (at - h->up_to_band) * h->left_decay;
        } else {
            x = h->right - log(v) / h->right_decay;
            height = v * (at - h->up_to_left_tail) * h->right_decay;
        }
        const double k = (double)(int64_t)x; /* toward 0, so that (-1, 0) counts as 0 */
        if (k >= 0 && k <= of->size && is_under_mass(of, h, k, height))
            return k;
    }
}

void rx_r_binomials(const rx_r_source *source, double size, double prob, double *out, size_t n)
{
    const double p = RX_MIN(prob, 1 - prob), q = 1 - p;
    const trials of = {size, p, q, p / q, p / q * (size + 1)};
    if (size * p < 30) {
        by_inversion(source, &of, out, n);
    } else {
        const hat h = hat_for(&of);
        for (size_t i = 0; i < n; i++)
            out[i] = by_rejection(source, &of, &h);
    }
    if (prob > 0.5)
        for (size_t i = 0; i < n; i++)
            out[i] = size - out[i];
}
