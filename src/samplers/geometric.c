/* The geometric distribution. NumPy searches the CDF with one uniform if p is at least 1/3, and
 * otherwise rounds a scaled exponential up. */
#include "guide.h"
#include "kernels.h"

#define LEAST_FOR_SEARCH (1.0 / 3)
#define LEAST_CHANCE 1e-15 /* below it a count could reach 2^63 */

RX_INLINE int64_t of_exponential(double e, double log_failure)
{
    const double trials = -e / log_failure;
    const int64_t whole = (int64_t)trials;
    return whole + ((double)whole < trials);
}

RX_OUT_OF_LINE void fill_by_guide(rx_engine *engine, double p, int64_t *out, size_t n)
{
    rx_guide guide;
    rx_tape tape;
    double failures = 1 - p;
    guide.filled = 0;
    for (int trials = 1; rx_guide_step(&guide, 1 - failures, trials); trials++)
        failures *= 1 - p;
    rx_tape_open(&tape, engine, 0, n);
    for (size_t done = 0; (done += rx_guided(&guide, &tape, out + done, n - done)) < n;)
        out[done++] = rx_numpy.geometric(&tape.source, p);
    rx_tape_close(&tape);
}

RX_OUT_OF_LINE void fill_by_exponentials(rx_engine *engine, const rx_call *call, double p,
                                         int64_t *out, size_t n)
{
    const double log_failure = log1p(-p);
    double e[RX_BATCH];
    for (size_t count; n; out += count, n -= count) {
        count = RX_MIN(n, RX_BATCH);
        rx_fill_ziggurat(engine, call->kernels, &rx_numpy.exponential, e, count);
        for (size_t i = 0; i < count; i++)
            out[i] = of_exponential(e[i], log_failure);
    }
}

static void fill_each(rx_engine *engine, rx_column chances, int64_t *out, size_t n)
{
    rx_tape tape;
    rx_tape_open(&tape, engine, n, 0);
    for (size_t i = 0; i < n; i++) {
        const double p = rx_real_at(chances, i);
        out[i] = p < LEAST_FOR_SEARCH && p >= LEAST_CHANCE
                     ? of_exponential(rx_tape_variate(&tape, 0), log1p(-p))
                     : rx_numpy.geometric(&tape.source, p);
    }
    rx_tape_close(&tape);
}

static void fill_geometric(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_call *call = settings;
    const double p = rx_real_at(call->p[0], 0);
    if (call->p[0].stride || n < RX_GUIDED_VALUES || !(p >= LEAST_CHANCE && p <= 1))
        fill_each(engine, call->p[0], out, n);
    else if (p < LEAST_FOR_SEARCH)
        fill_by_exponentials(engine, call, p, out, n);
    else
        fill_by_guide(engine, p, out, n);
}

const rx_distribution rx_geometric_distribution = {
    "geometric", 'q', fill_geometric, {RX_REALS(DBL_MIN, 1)}, NULL};
