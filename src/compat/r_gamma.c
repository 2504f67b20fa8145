/* Gamma variates by Ahrens and Dieter: algorithm GS (1974) for shapes below 1, and GD (1982) from
 * there on. The constants have few digits, and more would change R's decisions. */
#include "r_variates.h"

/* Proposes from x^(shape - 1) below 1 and from e^-x above. */
static double small_shape(const rx_r_source *source, double shape)
{
    const double area = 1 + 0.36787944117144233 * shape;
    for (;;) {
        const double at = area * rx_r_uniform(source);
        const double x = at < 1 ? exp(log(at) / shape) : -log((area - at) / shape);
        const double cost = at < 1 ? x : (1 - shape) * log(x);
        if (rx_r_standard_exponential(source) >= cost)
            return x;
    }
}

/* GD works on a nearly normal t, and the variate is (root + t/2)^2. */
typedef struct {
    double shape, root, root_squared;
} centre;

/* The logarithm of t's density over the normal density, less its value at t = 0. */
static double log_quotient_change(const centre *at, double t)
{
    static const double series[] = {0.3333333, -0.250003,  0.2000062, -0.1662921,
                                    0.1423657, -0.1367177, 0.1233795};
    const double v = t / (2 * at->root);
    if (fabs(v) <= 0.25)
        return 0.5 * t * t * RX_POLYNOMIAL(series, v) * v;
    return 0.25 * t * t - at->root * t + 2 * at->root_squared * log(1 + v);
}

/* R's values are matched only with a positive sixth term. */
static double log_quotient_at_0(double shape)
{
    static const double series[] = {0.04166669,  0.02083148, 0.00801191, 0.00144121,
                                    -0.00007388, 0.00024511, 0.0002424};
    return RX_POLYNOMIAL(series, 1 / shape) * (1 / shape);
}

/* A two-sided exponential over the part of t's density that lies above the normal's. */
typedef struct {
    double peak, width, height;
} hat;

static hat hat_for(const centre *at)
{
    const double root = at->root, squared = at->root_squared;
    if (at->shape <= 3.686)
        return (hat){0.463 + root + 0.178 * squared, 1.235, 0.195 / root - 0.079 + 0.16 * root};
    if (at->shape <= 13.022)
        return (hat){1.654 + 0.0076 * squared, 1.68 / root + 0.275, 0.062 / root + 0.024};
    return (hat){1.77, 0.75, 0.1515 / root};
}

static double from_excess(const rx_r_source *source, const centre *at)
{
    const double base = log_quotient_at_0(at->shape);
    const hat cover = hat_for(at);
    for (;;) {
        const rx_r_laplace step = rx_r_draw_laplace(source);
        const double t = cover.peak + copysign(cover.width * step.distance, step.side);
        if (t < -0.71874483771719) /* there is no excess below here, for any shape */
            continue;
        const double log_quotient = base + log_quotient_change(at, t);
        if (log_quotient > 0 && cover.height * fabs(step.side) <=
                                    expm1(log_quotient) * exp(step.distance - 0.5 * t * t))
            return t;
    }
}

/* Whether the normal t is accepted. Two quick tests accept most, with no logarithm. */
RX_INLINE bool is_accepted(const rx_r_source *source, const centre *at, double t)
{
    if (t >= 0)
        return true;
    const double u = rx_r_uniform(source);
    if ((5.656854 - 12 * at->root) * u <= t * t * t)
        return true;
    return at->root + 0.5 * t > 0 &&
           log(1 - u) <= log_quotient_at_0(at->shape) + log_quotient_change(at, t);
}

void rx_r_gammas(const rx_r_source *source, double shape, double scale, double *out, size_t n)
{
    if (shape < 1) {
        for (size_t i = 0; i < n; i++)
            out[i] = scale * small_shape(source, shape);
        return;
    }
    const centre at = {shape, sqrt(shape - 0.5), shape - 0.5};
    for (size_t i = 0; i < n; i++) {
        const double t = rx_r_standard_normal(source);
        const bool kept = is_accepted(source, &at, t);
        const double x = at.root + 0.5 * (kept ? t : from_excess(source, &at));
        out[i] = kept ? scale * (x * x) : scale * x * x; /* R rounds the two differently */
    }
}
