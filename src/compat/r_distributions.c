/* For each of R's distributions: which parameters R refuses, which draw nothing, and which
 * algorithm takes the rest. A _fault function returns the rule that is broken, or NULL, and is
 * written so that NaN breaks one. A distribution of one parameter is given it twice, the second
 * time as `same`. */
#include "r_distributions.h"

#include "r_variates.h"

RX_INLINE void repeat(double value, double *out, size_t n)
{
    for (size_t i = 0; i < n; i++)
        out[i] = value;
}

RX_INLINE bool is_finite_from_0(double x) { return x >= 0 && isfinite(x); }

static const char *uniform_fault(double low, double high)
{
    if (!isfinite(low) || !isfinite(high))
        return isfinite(low) ? "max must be finite" : "min must be finite";
    return is_finite_from_0(high - low) ? NULL : "max - min must be finite and 0 or more";
}

static void uniforms(const rx_r_source *source, double low, double high, double *out, size_t n)
{
    if (low == high)
        repeat(low, out, n);
    else
        for (size_t i = 0; i < n; i++)
            out[i] = low + (high - low) * rx_r_uniform(source);
}

/* ---- A location and a scale ---- */

#define NOT_NAN " must be finite or infinite, but not NaN"

RX_INLINE void located(const rx_r_source *source, double location, double scale, double *out,
                       size_t n, double standard(const rx_r_source *))
{
    if (scale == 0 || isinf(location))
        repeat(location, out, n);
    else
        for (size_t i = 0; i < n; i++)
            out[i] = location + scale * standard(source);
}

static const char *normal_fault(double mean, double sd)
{
    if (isnan(mean))
        return "mean" NOT_NAN;
    return !isfinite(sd) ? "sd must be finite" : sd < 0 ? "sd must be 0 or more" : NULL;
}

static void normals(const rx_r_source *source, double mean, double sd, double *out, size_t n)
{
    located(source, mean, sd, out, n, rx_r_standard_normal);
}

static const char *lognormal_fault(double mean, double sd)
{
    if (isnan(mean))
        return "meanlog" NOT_NAN;
    return is_finite_from_0(sd) ? NULL : "sdlog must be finite and 0 or more";
}

static void lognormals(const rx_r_source *source, double mean, double sd, double *out, size_t n)
{
    normals(source, mean, sd, out, n);
    for (size_t i = 0; i < n; i++)
        out[i] = exp(out[i]);
}

/* R takes a negative scale here. */
static const char *logistic_fault(double location, double scale)
{
    return isnan(location) ? "location" NOT_NAN : isfinite(scale) ? NULL : "scale must be finite";
}

static double standard_logistic(const rx_r_source *source)
{
    const double u = rx_r_uniform(source);
    return log(u / (1 - u));
}

static void logistics(const rx_r_source *source, double location, double scale, double *out,
                      size_t n)
{
    located(source, location, scale, out, n, standard_logistic);
}

static const char *cauchy_fault(double location, double scale)
{
    return scale < 0 ? "scale must be 0 or more" : logistic_fault(location, scale);
}

static double standard_cauchy(const rx_r_source *source)
{
    return tan(3.141592653589793 * rx_r_uniform(source));
}

static void cauchys(const rx_r_source *source, double location, double scale, double *out, size_t n)
{
    located(source, location, scale, out, n, standard_cauchy);
}

/* ---- Lifetimes ---- */

static const char *exponential_fault(double rate, double same)
{
    (void)same;
    return is_finite_from_0(1 / rate) ? NULL : "rate must be positive, with 1/rate finite";
}

static void exponentials(const rx_r_source *source, double rate, double same, double *out, size_t n)
{
    const double scale = 1 / rate;
    (void)same;
    if (scale == 0)
        repeat(0, out, n);
    else
        for (size_t i = 0; i < n; i++)
            out[i] = scale * rx_r_standard_exponential(source);
}

static const char *weibull_fault(double shape, double scale)
{
    if (!is_finite_from_0(scale))
        return "scale must be finite and 0 or more";
    const bool is_valid = scale == 0 || (shape > 0 && isfinite(shape));
    return is_valid ? NULL : "shape must be finite and positive";
}

static void weibulls(const rx_r_source *source, double shape, double scale, double *out, size_t n)
{
    if (scale == 0) {
        repeat(0, out, n);
        return;
    }
    for (size_t i = 0; i < n; i++) /* in two passes, so that the C library's calls overlap */
        out[i] = -log(rx_r_uniform(source));
    for (size_t i = 0; i < n; i++)
        out[i] = scale * pow(out[i], 1 / shape);
}

/* ---- The gamma and its kin ---- */

RX_INLINE const char *gamma_fault(double shape, double scale, const char *bad_scale)
{
    if (isnan(scale))
        return bad_scale;
    if (isnan(shape) || (shape < 0 && scale != 0))
        return "shape must be 0 or more";
    return scale < 0 && shape != 0 ? bad_scale : NULL;
}

static const char *gamma_scale_fault(double shape, double scale)
{
    return gamma_fault(shape, scale, "scale must be 0 or more");
}

static void gammas(const rx_r_source *source, double shape, double scale, double *out, size_t n)
{
    if (shape == 0 || scale == 0)
        repeat(0, out, n);
    else if (isinf(shape) || isinf(scale))
        repeat(INFINITY, out, n);
    else
        rx_r_gammas(source, shape, scale, out, n);
}

static const char *gamma_rate_fault(double shape, double rate)
{
    return gamma_fault(shape, 1 / rate, "rate must be 0 or more");
}

static void gammas_by_rate(const rx_r_source *source, double shape, double rate, double *out,
                           size_t n)
{
    gammas(source, shape, 1 / rate, out, n);
}

static const char *chi_square_fault(double df, double same)
{
    (void)same;
    return is_finite_from_0(df) ? NULL : "df must be finite and 0 or more";
}

static void chi_squares(const rx_r_source *source, double df, double same, double *out, size_t n)
{
    (void)same;
    gammas(source, df / 2, 2, out, n);
}

static const char *t_fault(double df, double same)
{
    (void)same;
    return df > 0 ? NULL : "df must be positive";
}

static void ts(const rx_r_source *source, double df, double same, double *out, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        const double normal = rx_r_standard_normal(source);
        if (isfinite(df))
            chi_squares(source, df, same, out + i, 1);
        out[i] = isfinite(df) ? normal / sqrt(out[i] / df) : normal;
    }
}

static const char *beta_fault(double a, double b)
{
    return !(a >= 0) ? "shape1 must be 0 or more" : !(b >= 0) ? "shape2 must be 0 or more" : NULL;
}

static void betas(const rx_r_source *source, double a, double b, double *out, size_t n)
{
    if (a == 0 && b == 0)
        for (size_t i = 0; i < n; i++)
            out[i] = rx_r_uniform(source) >= 0.5;
    else if (isinf(a) || b == 0)
        repeat(isinf(b) ? 0.5 : 1, out, n);
    else if (isinf(b) || a == 0)
        repeat(0, out, n);
    else
        rx_r_betas(source, a, b, out, n);
}

/* ---- Counts ---- */

static const char *poisson_fault(double mean, double same)
{
    (void)same;
    return is_finite_from_0(mean) ? NULL : "lam must be finite and 0 or more";
}

static void poissons(const rx_r_source *source, double mean, double same, double *out, size_t n)
{
    (void)same;
    if (mean == 0)
        repeat(0, out, n);
    else
        rx_r_poissons(source, mean, out, n);
}

static const char *binomial_fault(double size, double prob)
{
    if (!(is_finite_from_0(size) && size == floor(size)))
        return "size must be a whole number, 0 or more";
    return prob >= 0 && prob <= 1 ? NULL : "prob must be from 0 to 1";
}

void rx_r_any_binomials(const rx_r_source *source, double size, double prob, double *out, size_t n)
{
    if (size == 0 || prob == 0 || prob == 1)
        repeat(size * prob, out, n);
    else if (size < INT32_MAX)
        rx_r_binomials(source, size, prob, out, n);
    else
        rx_r_huge_binomials(source, size, prob, out, n);
}

/* The geometric and the negative binomial are Poissons whose mean is a gamma. R gives NA where that
 * gamma overflows. Here the parameters are refused beforehand, if a gamma 20 standard deviations
 * above its mean would overflow. */
RX_INLINE const char *mixture_fault(double shape, double scale)
{
    const double most = shape + 20 * sqrt(shape) + 100;
    return isfinite(most * scale) ? NULL : "the mean, and the mean over size, must be below 1e306";
}

RX_INLINE const char *chance_fault(double size, double prob)
{
    if (!(prob > 0 && prob <= 1))
        return "prob must be above 0 and at most 1";
    return mixture_fault(size, (1 - prob) / prob);
}

static const char *geometric_fault(double prob, double same)
{
    (void)same;
    return chance_fault(1, prob);
}

static void geometrics(const rx_r_source *source, double prob, double same, double *out, size_t n)
{
    for (size_t i = 0; i < n; i++)
        poissons(source, rx_r_standard_exponential(source) * ((1 - prob) / prob), same, out + i, 1);
}

RX_INLINE double finite_size(double size) { return size == INFINITY ? DBL_MAX / 2 : size; }

static void mixtures(const rx_r_source *source, double size, double scale, double *out, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        gammas(source, size, scale, out + i, 1);
        poissons(source, out[i], 0, out + i, 1);
    }
}

static const char *failures_fault(double size, double prob)
{
    return size > 0 ? chance_fault(finite_size(size), prob) : "size must be positive";
}

static void failures(const rx_r_source *source, double size, double prob, double *out, size_t n)
{
    mixtures(source, finite_size(size), (1 - prob) / prob, out, n);
}

static const char *failures_by_mean_fault(double size, double mean)
{
    if (!is_finite_from_0(mean))
        return "mu must be finite and 0 or more";
    size = finite_size(size);
    return size > 0 ? mixture_fault(size, mean / size) : "size must be positive";
}

static void failures_by_mean(const rx_r_source *source, double size, double mean, double *out,
                             size_t n)
{
    mixtures(source, finite_size(size), mean / finite_size(size), out, n);
}

const rx_r_distribution rx_r_distributions[] = {
    {"runif", uniform_fault, uniforms},
    {"rnorm", normal_fault, normals},
    {"rlnorm", lognormal_fault, lognormals},
    {"rlogis", logistic_fault, logistics},
    {"rcauchy", cauchy_fault, cauchys},
    {"rexp", exponential_fault, exponentials},
    {"rweibull", weibull_fault, weibulls},
    {"rgamma rate", gamma_rate_fault, gammas_by_rate},
    {"rgamma scale", gamma_scale_fault, gammas},
    {"rchisq", chi_square_fault, chi_squares},
    {"rt", t_fault, ts},
    {"rbeta", beta_fault, betas},
    {"rpois", poisson_fault, poissons},
    {"rbinom", binomial_fault, rx_r_any_binomials},
    {"rgeom", geometric_fault, geometrics},
    {"rnbinom prob", failures_fault, failures},
    {"rnbinom mu", failures_by_mean_fault, failures_by_mean},
    {NULL, NULL, NULL},
};
