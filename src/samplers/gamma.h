/* Standard gamma variates: one from a tape of words and doubles, or a batch from an engine. */
#ifndef RX_GAMMA_H
#define RX_GAMMA_H

#include "distributions.h"
#include "masses.h"
#include "tape.h"

/* The shapes that we draw. Others go to NumPy, which could change its method for extreme shapes
 * without the comparison in rngext/generator/trials.py seeing it. */
#define RX_LEAST_SHAPE 1e-8
#define RX_MOST_SHAPE 1e12
#define RX_SHAPE RX_REALS(RX_LEAST_SHAPE, RX_MOST_SHAPE)

typedef struct {
    double shape;
    double d, c; /* for a shape above 1, whose variate is d (1 + c x)^3 for a normal x */
    int fused;
} rx_gamma;

RX_INLINE rx_gamma rx_gamma_of(double shape, int fused)
{
    const double d = shape - 1.0 / 3;
    return (rx_gamma){shape, d, 1 / sqrt(9 * fabs(d)), fused};
}

/* Whether the uniform u, known to within u_error, accepts the normal x in Marsaglia and Tsang's
 * method, where base = 1 + c x is positive. They accept if ln u < -3d R, where R is the integral of
 * s^3/(1 + s) from 0 to c x. */
RX_INLINE rx_verdict rx_judge_gamma(double d, double x, double base, double u, double u_error)
{
    const double cube = base * base * base, margin = 0x1p-20 + d * 0x1p-46 + u_error;
    const double above = u - rx_rough_exp(0.5 * x * x + d * (1 - cube + log(cube)));
    const double above_their_squeeze = u - 1 + 0.0331 * (x * x) * (x * x);
    const int is_rejected = (above > margin) & (above_their_squeeze > margin);
    return (rx_verdict){(above < -margin) | is_rejected, above < 0};
}

/* Marsaglia and Tsang's method, with a tighter squeeze than theirs: for t = c x, the R of
 * rx_judge_gamma is at most t^4/4 over min(1, 1 + t). */
RX_INLINE double rx_gamma_above_one(rx_tape *tape, rx_gamma g)
{
    int start;
    for (double x; start = tape->at, rx_tape_ziggurat(tape, 1, &x);) {
        const double t = g.c * x, base = rx_multiply_add_as(g.fused, g.c, x, 1);
        if (RX_UNLIKELY(base <= 0))
            continue;
        const double u = rx_tape_double(tape), variate = g.d * (base * base * base);
        const double bound = g.d * (0.75 * ((t * t) * (t * t)) + 0x1p-46) + 0x1p-30;
        if (!RX_UNLIKELY((1 - u) * (1 + 0.5 * (t - fabs(t))) <= bound))
            return variate;
        const rx_verdict verdict = rx_judge_gamma(g.d, x, base, u, 0);
        if (!verdict.is_clear)
            break;
        if (verdict.accepted)
            return variate;
    }
    return rx_numpy.standard_gamma(rx_tape_from(tape, start), g.shape);
}

/* NumPy's method for a shape below 1. A uniform u gives the candidate x = base^(1/shape). Up to
 * 1 - shape, base is u and lift is 0; above it, these two functions give them. An exponential of at
 * least x - lift accepts x. That needs no margin, because both sides are rounded as NumPy's are. */
RX_INLINE double rx_gamma_lift(double u, double shape) { return -log((1 - u) / shape); }

RX_INLINE double rx_gamma_lifted_base(rx_gamma g, double lift)
{
    return rx_multiply_add_as(g.fused, g.shape, lift, 1 - g.shape);
}

static inline double rx_gamma_below_one(rx_tape *tape, rx_gamma g)
{
    int start;
    while (start = tape->at, rx_tape_holds(tape, 0, 1)) {
        double base = rx_tape_double(tape), lift = 0, e;
        if (!rx_tape_ziggurat(tape, 0, &e))
            break;
        if (base > 1 - g.shape)
            base = rx_gamma_lifted_base(g, lift = rx_gamma_lift(base, g.shape));
        const double x = pow(base, 1 / g.shape);
        if (x <= e + lift)
            return x;
    }
    return rx_numpy.standard_gamma(rx_tape_from(tape, start), g.shape);
}

RX_INLINE double rx_draw_gamma(rx_tape *tape, rx_gamma g)
{
    if (!RX_UNLIKELY(!(g.shape > 1 && g.shape <= RX_MOST_SHAPE)))
        return rx_gamma_above_one(tape, g);
    if (g.shape == 0)
        return 0;
    if (g.shape == 1)
        return rx_tape_variate(tape, 0);
    if (g.shape >= RX_LEAST_SHAPE && g.shape < 1)
        return rx_gamma_below_one(tape, g);
    return rx_numpy.standard_gamma(&tape->source, g.shape);
}

#define RX_GAMMA_BATCH 256
/* Stands for d where Marsaglia and Tsang's method does not apply. It makes the squeeze fail. */
#define RX_OTHER_SHAPE 1e300

/* The set-ups of many shapes, as in rx_gamma. */
typedef struct {
    RX_ALIGNED double shapes[RX_GAMMA_BATCH], d[RX_GAMMA_BATCH], c[RX_GAMMA_BATCH];
    int fused;
    int is_mostly_above_one, is_one_shape_below_one;
} rx_gamma_batch;

RX_INLINE rx_gamma rx_gamma_at(const rx_gamma_batch *batch, size_t i)
{
    return (rx_gamma){batch->shapes[i], batch->d[i], batch->c[i], batch->fused};
}

/* Makes a batch ready for its first n shapes. */
void rx_prepare_gammas(rx_gamma_batch *batch, const rx_call *call, size_t n);

/* Writes the values from i up to n. If there are normals, one is drawn before each gamma. */
void rx_draw_gammas(rx_engine *engine, const rx_call *call, const rx_gamma_batch *batch,
                    double *out, double *normals, size_t i, size_t n);

#endif
