/* Distributions that are a formula of uniforms, normals or exponentials. A batch of those is
 * drawn, and then changed in place by NumPy's operations in NumPy's order. */
#include "distributions.h"
#include "kernels.h"

typedef void standard_filler(rx_engine *engine, const rx_call *call, double *out, size_t n);
typedef void formula(const rx_call *call, double *values, size_t n);

static void fill_by_formula(rx_engine *engine, const rx_call *given, double *values, size_t n,
                            standard_filler *draw, formula *apply)
{
    rx_call call = *given;
    for (size_t count; n; values += count, n -= count) {
        count = rx_next_batch(engine, n);
        draw(engine, &call, values, count);
        apply(&call, values, count);
        for (int j = 0; j < RX_MOST_PARAMETERS; j++)
            if (call.p[j].stride)
                call.p[j].data += (ptrdiff_t)count * call.p[j].stride;
    }
}

/* Defines the distribution whose values are the function `name` of what `draw` gives. */
#define FORMULA(name, draw, fit, ...)                                                      \
    static void fill_##name(rx_engine *engine, const void *call, void *out, size_t n)      \
    {                                                                                      \
        fill_by_formula(engine, call, out, n, draw, name);                                 \
    }                                                                                      \
    const rx_distribution rx_##name##_distribution = {#name, 'd', fill_##name, {__VA_ARGS__}, fit}

#define P(j) rx_real_at(call->p[j], i)

RX_INLINE int is_fixed(const rx_call *call)
{
    return !(call->p[0].stride | call->p[1].stride | call->p[2].stride);
}

/* Replaces each x by p[0] + p[1]*x. */
static void locate_and_scale(const rx_call *call, double *restrict x, size_t n)
{
    if (is_fixed(call))
        call->kernels->affine(x, n, rx_real_at(call->p[0], 0), rx_real_at(call->p[1], 0),
                              call->fused);
    else
        for (size_t i = 0; i < n; i++)
            x[i] = rx_multiply_add_as(call->fused, P(1), x[i], P(0));
}

/* ---- Of a uniform ---- */

static void uniforms(rx_engine *engine, const rx_call *call, double *out, size_t n)
{
    (void)call;
    engine->recurrence->methods->fill_doubles(engine, out, n);
}

static void uniform(const rx_call *call, double *restrict u, size_t n)
{
    if (is_fixed(call)) {
        const double low = rx_real_at(call->p[0], 0);
        call->kernels->affine(u, n, low, rx_real_at(call->p[1], 0) - low, call->fused);
    } else {
        for (size_t i = 0; i < n; i++)
            u[i] = rx_multiply_add_as(call->fused, P(1) - P(0), u[i], P(0));
    }
}

static int has_finite_width(const rx_call *call, size_t n)
{
    int fits = 1;
    for (size_t i = 0; i < n; i++)
        fits &= !signbit(P(1) - P(0)) && P(1) - P(0) <= DBL_MAX;
    return fits;
}

FORMULA(uniform, uniforms, has_finite_width, RX_ANY_REAL, RX_ANY_REAL);

static void triangular(const rx_call *call, double *u, size_t n)
{
    call->kernels->triangular(u, n, call->p);
}

static int is_triangle(const rx_call *call, size_t n)
{
    int fits = 1;
    for (size_t i = 0; i < n; i++)
        fits &= P(0) <= P(1) && P(1) <= P(2) && P(0) < P(2) && P(2) - P(0) < 0x1p511;
    return fits;
}

FORMULA(triangular, uniforms, is_triangle, RX_ANY_REAL, RX_ANY_REAL, RX_ANY_REAL);

/* Writes n uniforms above least. As in NumPy, one whose logarithm would be infinite is skipped. */
static void uniforms_above(rx_engine *engine, double *out, size_t n, double least)
{
    for (size_t done = 0; done < n;) {
        engine->recurrence->methods->fill_doubles(engine, out + done, n - done);
        while (done < n && out[done] > least)
            done++;
        for (size_t i = done; i < n; i++)
            if (out[i] > least)
                out[done++] = out[i];
    }
}

static void positive_uniforms(rx_engine *engine, const rx_call *call, double *out, size_t n)
{
    (void)call;
    uniforms_above(engine, out, n, 0);
}

/* Uniforms large enough that 1 - u is not rounded to 1. */
static void visible_uniforms(rx_engine *engine, const rx_call *call, double *out, size_t n)
{
    (void)call;
    uniforms_above(engine, out, n, 0x1p-54);
}

static void laplace(const rx_call *call, double *u, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        /* An index, because a branch would be mispredicted half the time. */
        const double sides[2] = {u[i] + u[i], 2 - u[i] - u[i]}, signs[2] = {1, -1};
        const int upper = u[i] >= 0.5;
        u[i] = signs[upper] * log(sides[upper]);
    }
    locate_and_scale(call, u, n);
}

FORMULA(laplace, positive_uniforms, NULL, RX_ANY_REAL, RX_SCALE);

static void logistic(const rx_call *call, double *u, size_t n)
{
    for (size_t i = 0; i < n; i++)
        u[i] = u[i] / (1 - u[i]);
    for (size_t i = 0; i < n; i++)
        u[i] = log(u[i]);
    locate_and_scale(call, u, n);
}

FORMULA(logistic, positive_uniforms, NULL, RX_ANY_REAL, RX_SCALE);

/* Here and below, each call of the C library has a loop of its own, so that the calls overlap. */
static void gumbel(const rx_call *call, double *u, size_t n)
{
    for (size_t i = 0; i < n; i++)
        u[i] = -log(1 - u[i]);
    for (size_t i = 0; i < n; i++)
        u[i] = -log(u[i]);
    locate_and_scale(call, u, n);
}

FORMULA(gumbel, visible_uniforms, NULL, RX_ANY_REAL, RX_SCALE);

/* ---- Of a normal ---- */

static void fill_normals(rx_engine *engine, const void *call, void *out, size_t n)
{
    rx_fill_ziggurat(engine, ((const rx_call *)call)->kernels, &rx_numpy.normal, out, n);
}

void rx_fill_normal_floats(rx_engine *engine, const void *call, void *out, size_t n)
{
    rx_fill_ziggurat(engine, ((const rx_call *)call)->kernels, &rx_numpy.normal_single, out, n);
}

const rx_distribution rx_standard_normal_distribution = {
    "standard_normal", 'd', fill_normals, {{0}}, NULL};

static void normals(rx_engine *engine, const rx_call *call, double *out, size_t n)
{
    fill_normals(engine, call, out, n);
}

static void normal(const rx_call *call, double *x, size_t n) { locate_and_scale(call, x, n); }

FORMULA(normal, normals, NULL, RX_ANY_REAL, RX_SCALE);

static void lognormal(const rx_call *call, double *x, size_t n)
{
    locate_and_scale(call, x, n);
    call->kernels->exp(x, n);
}

FORMULA(lognormal, normals, NULL, RX_ANY_REAL, RX_SCALE);

static void fill_standard_cauchy(rx_engine *engine, const void *call, void *out, size_t n)
{
    double pairs[RX_BATCH], *values = out;
    for (size_t count; n; values += count, n -= count) {
        count = RX_MIN(n, RX_BATCH / 2);
        fill_normals(engine, call, pairs, 2 * count);
        for (size_t i = 0; i < count; i++)
            values[i] = pairs[2 * i] / pairs[2 * i + 1];
    }
}

const rx_distribution rx_standard_cauchy_distribution = {
    "standard_cauchy", 'd', fill_standard_cauchy, {{0}}, NULL};

/* ---- Of an exponential ---- */

static void fill_exponentials(rx_engine *engine, const void *call, void *out, size_t n)
{
    rx_fill_ziggurat(engine, ((const rx_call *)call)->kernels, &rx_numpy.exponential, out, n);
}

void rx_fill_exponential_floats(rx_engine *engine, const void *call, void *out, size_t n)
{
    rx_fill_ziggurat(engine, ((const rx_call *)call)->kernels, &rx_numpy.exponential_single, out,
                     n);
}

const rx_distribution rx_standard_exponential_distribution = {
    "standard_exponential", 'd', fill_exponentials, {{0}}, NULL};

static void exponentials(rx_engine *engine, const rx_call *call, double *out, size_t n)
{
    fill_exponentials(engine, call, out, n);
}

static void exponential(const rx_call *call, double *restrict e, size_t n)
{
    if (is_fixed(call)) /* adding -0 changes nothing */
        call->kernels->affine(e, n, -0.0, rx_real_at(call->p[0], 0), 0);
    else
        for (size_t i = 0; i < n; i++)
            e[i] *= P(0);
}

FORMULA(exponential, exponentials, NULL, RX_SCALE);

static void rayleigh(const rx_call *call, double *restrict e, size_t n)
{
    for (size_t i = 0; i < n; i++)
        e[i] = sqrt(2 * e[i]);
    exponential(call, e, n);
}

FORMULA(rayleigh, exponentials, NULL, RX_SCALE);

static void weibull(const rx_call *call, double *restrict e, size_t n)
{
    double exponent = 0;
    for (size_t i = 0; i < n; i++) {
        if (i == 0 || call->p[0].stride)
            exponent = 1 / P(0);
        e[i] = pow(e[i], exponent);
    }
}

FORMULA(weibull, exponentials, NULL, RX_POSITIVE);

static void pareto(const rx_call *call, double *restrict e, size_t n)
{
    for (size_t i = 0; i < n; i++)
        e[i] /= P(0);
    for (size_t i = 0; i < n; i++)
        e[i] = expm1(e[i]);
}

FORMULA(pareto, exponentials, NULL, RX_POSITIVE);

static void power(const rx_call *call, double *e, size_t n)
{
    for (size_t i = 0; i < n; i++)
        e[i] = -expm1(-e[i]);
    weibull(call, e, n);
}

FORMULA(power, exponentials, NULL, RX_POSITIVE);
