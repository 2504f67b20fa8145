/* Poisson variates by Ahrens and Dieter (1982), algorithm PD: inversion for means below 10, and
 * a corrected normal from there on. The constants have few digits, and more would change R's
 * decisions. */
#include "r_variates.h"

enum { LAST_SUMMED = 35, GUIDE_CELLS = 256, WORTH_A_TABLE = 64 };

/* A uniform beyond the sum up to LAST_SUMMED is drawn again, here and in the table. */
static double by_summing(const rx_r_source *source, double mean, double mass_at_0)
{
    for (;;) {
        const double u = rx_r_uniform(source);
        double mass = mass_at_0, sum = mass;
        for (int k = 0; k <= LAST_SUMMED; k++) {
            if (u <= sum)
                return k;
            mass *= mean / (k + 1);
            sum += mass;
        }
    }
}

/* The same sums, made once. A guide says where the search for a uniform can start. */
static void by_table(const rx_r_source *source, double mean, double *out, size_t n)
{
    double sums[LAST_SUMMED + 2], mass = sums[0] = exp(-mean);
    for (int k = 1; k <= LAST_SUMMED; k++) {
        mass *= mean / k;
        sums[k] = sums[k - 1] + mass;
    }
    sums[LAST_SUMMED + 1] = 1;
    uint8_t guide[GUIDE_CELLS], start = 0;
    for (int cell = 0; cell < GUIDE_CELLS; cell++) {
        while (sums[start] < (double)cell / GUIDE_CELLS)
            start++;
        guide[cell] = start;
    }
    for (size_t done = 0; done < n;) {
        const double u = rx_r_uniform(source);
        int k = guide[(int)(u * GUIDE_CELLS)];
        while (u > sums[k])
            k++;
        out[done] = k;
        done += k <= LAST_SUMMED;
    }
}

static const double normal_peak = 0.3989422804014327; /* 1 / sqrt(2 pi) */

/* factor * exp(exponent), kept apart so that a test can add to the exponent. */
typedef struct {
    double factor, exponent;
} probability;

static probability poisson_mass(double mean, double k)
{
    static const double series[] = {-0.5,       0.3333333, -0.2500068, 0.2000118,
                                    -0.1661269, 0.1421878, -0.1384794, 0.125006};
    if (k < 10) {
        double factorial = 1;
        for (int j = 2; j <= k; j++)
            factorial *= j;
        return (probability){pow(mean, k) / factorial, -mean};
    }
    const double first_term = 1.0 / 12 / k;
    const double stirling = first_term - 4.8 * first_term * first_term * first_term;
    const double v = (mean - k) / k;
    const double exponent =
        fabs(v) <= 0.25 ? k * v * v * RX_POLYNOMIAL(series, v) : k * log(1 + v) - (mean - k);
    return (probability){normal_peak / sqrt(k), exponent - stirling};
}

/* The chance that the normal rounds down to k, by its expansion about k + 1/2. */
static probability normal_mass(double mean, double sd, double k)
{
    const double b1 = 1.0 / 24 / mean, b2 = 0.3 * b1 * b1, b3 = 1.0 / 7 * b1 * b2;
    const double series[] = {1 - b1 + 3 * b2 - 15 * b3, b1 - 6 * b2 + 45 * b3, b2 - 15 * b3, b3};
    const double z = (0.5 - (mean - k)) / sd;
    return (probability){normal_peak / sd * RX_POLYNOMIAL(series, z * z), -0.5 * (z * z)};
}

/* Draws from the part of the Poisson's mass that lies above the normal's. */
static double from_excess(const rx_r_source *source, double mean, double sd)
{
    for (;;) {
        const rx_r_laplace step = rx_r_draw_laplace(source);
        const double t = 1.8 + copysign(step.distance, step.side);
        if (t <= -0.6744) /* there is no excess below here, for any mean */
            continue;
        const double k = floor(mean + sd * t);
        const probability wanted = poisson_mass(mean, k), had = normal_mass(mean, sd, k);
        const double excess = wanted.factor * exp(wanted.exponent + step.distance) -
                              had.factor * exp(had.exponent + step.distance);
        if (0.1069 / mean * fabs(step.side) <= excess)
            return k;
    }
}

static double by_normal(const rx_r_source *source, double mean, double sd, double sure_from)
{
    const double k = floor(mean + sd * rx_r_standard_normal(source));
    if (k >= sure_from)
        return k;
    if (k >= 0) {
        const double u = rx_r_uniform(source), gap = mean - k;
        if (6 * mean * mean * u >= gap * gap * gap)
            return k;
        const probability wanted = poisson_mass(mean, k), had = normal_mass(mean, sd, k);
        if (had.factor - u * had.factor <= wanted.factor * exp(wanted.exponent - had.exponent))
            return k;
    }
    return from_excess(source, mean, sd);
}

void rx_r_poissons(const rx_r_source *source, double mean, double *out, size_t n)
{
    if (mean >= 10) {
        const double sd = sqrt(mean), sure_from = floor(mean - 1.1484);
        for (size_t i = 0; i < n; i++)
            out[i] = by_normal(source, mean, sd, sure_from);
    } else if (n >= WORTH_A_TABLE) {
        by_table(source, mean, out, n);
    } else {
        const double mass_at_0 = exp(-mean);
        for (size_t i = 0; i < n; i++)
            out[i] = by_summing(source, mean, mass_at_0);
    }
}
