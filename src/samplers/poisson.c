/* The Poisson distribution, and the negative binomial, which is a Poisson of a gamma. */
#include "gamma.h"
#include "kernels.h"

#define LEAST_FOR_REJECTION 10
#define FEW 32 /* for fewer values, no kernel is worth its set-up */
#define MOST_MEAN 0x1p36 /* beyond it the margins would leave most values to NumPy anyway */

/* Knuth's method for a small mean: the number of running products of uniforms that exceed limit,
 * which is about e^-mean. NumPy draws the value if a product is near limit or the tape runs out. */
RX_INLINE int64_t by_products(rx_tape *tape, double mean, double limit)
{
    const double above = limit * (1 + 0x1p-22), below = limit * (1 - 0x1p-22);
    const double *const first = tape->doubles + tape->at, *u = first;
    const int steps = tape->double_steps;
    double product = 1;
    if (RX_UNLIKELY(mean == 0)) /* which takes no uniform */
        return 0;
    if (RX_UNLIKELY(steps == 2))
        for (; u + 1 < tape->doubles + tape->end && product > above; u += 2)
            product *= rx_double_of_two(u[0], u[1]);
    else
        while (u < tape->doubles + tape->end && (product *= *u++) > above)
            continue;
    if (RX_UNLIKELY(!(product < below)))
        return rx_numpy.poisson(&tape->source, mean);
    tape->at += (int)(u - first);
    return ((u - first) >> (steps - 1)) - 1;
}

static int64_t draw_ptrs(rx_tape *tape, void *hat) { return rx_draw_ptrs(tape, hat); }

RX_OUT_OF_LINE void fill_by_rejection(rx_tape *tape, const rx_sampler_kernels *kernels, double mean,
                                      int64_t *out, size_t n)
{
    rx_ptrs hat = rx_ptrs_of(mean);
    rx_masses table;
    if (!rx_span_masses(&table, mean - 6.5 * sqrt(mean), mean + 6.5 * sqrt(mean), n)) {
        for (size_t i = 0; i < n; i++)
            out[i] = rx_draw_ptrs(tape, &hat);
        return;
    }
    table.margin = rx_ptrs_margin(mean);
    for (int i = 0; i < table.count; i++)
        table.masses[i] = (float)rx_poisson_mass(&hat, table.first + i);
    rx_fill_by_attempts(tape, kernels->ptrs_attempts, &hat, &table, draw_ptrs, out, n);
}

/* For a fixed small mean. A kernel finds the count that would start at each index of the tape, from
 * up to `depth` uniforms. The walk from one count to the next then has no branch to mispredict. */
RX_OUT_OF_LINE void fill_by_products(rx_tape *tape, const rx_sampler_kernels *kernels, double mean,
                                     int64_t *out, size_t n)
{
    const double limit = exp(-mean);
    const int depth = (int)(mean + 2.3 * sqrt(mean) + 2.5); /* for 99% of counts */
    uint32_t counts[RX_BLOCK + 64];
    for (size_t done = 0; done < n;) {
        out[done++] = by_products(tape, mean, limit);
        const int last = tape->end - depth, recording = tape->recordings;
        if (tape->at + depth > last)
            continue;
        kernels->count_products(tape->doubles + tape->at, (size_t)(tape->end - tape->at), depth,
                                limit, counts + tape->at);
        while (done < n && tape->at <= last && tape->recordings == recording) {
            size_t at = (size_t)tape->at;
            for (; done < n && at <= (size_t)last && counts[at] < (uint32_t)depth; done++) {
                out[done] = counts[at];
                at += (size_t)counts[at] + 1;
            }
            tape->at = (int)at;
            if (done < n)
                out[done++] = by_products(tape, mean, limit);
        }
    }
}

/* Values that have their own means are set up a batch at a time. Those loops have no branch to
 * mispredict, so their exponentials, roots and logarithms overlap. */
#define BATCH 64

RX_OUT_OF_LINE void fill_batch(rx_tape *tape, rx_column column, size_t first, int64_t *out,
                               size_t n)
{
    double means[BATCH], limits[BATCH];
    rx_ptrs hats[BATCH];
    int large[BATCH], count = 0;
    for (size_t i = 0; i < n; i++) {
        means[i] = rx_real_at(column, first + i);
        limits[i] = rx_rough_exp(-means[i]);
        large[count] = (int)i;
        count += means[i] >= LEAST_FOR_REJECTION;
    }
    for (int k = 0; k < count; k++)
        hats[large[k]] = rx_ptrs_of(means[large[k]]);
    for (size_t i = 0; i < n; i++)
        out[i] = means[i] < LEAST_FOR_REJECTION ? by_products(tape, means[i], limits[i])
                 : means[i] <= MOST_MEAN        ? rx_draw_ptrs(tape, hats + i)
                                                : rx_numpy.poisson(&tape->source, means[i]);
}

static void fill_poisson(rx_engine *engine, const void *settings, void *result, size_t n)
{
    const rx_call *call = settings;
    const rx_column means = call->p[0];
    const double mean = rx_real_at(means, 0);
    int64_t *out = result;
    rx_tape tape;
    rx_tape_open(&tape, engine, 0, n * (mean < LEAST_FOR_REJECTION ? (size_t)fabs(mean) + 2 : 3));
    if (means.stride || n < FEW || mean == 0 || !(mean <= MOST_MEAN)) {
        for (size_t i = 0; i < n; i += BATCH)
            fill_batch(&tape, means, i, out + i, RX_MIN(n - i, BATCH));
    } else if (mean < LEAST_FOR_REJECTION) {
        fill_by_products(&tape, call->kernels, mean, out, n);
    } else {
        fill_by_rejection(&tape, call->kernels, mean, out, n);
    }
    rx_tape_close(&tape);
}

const rx_distribution rx_poisson_distribution = {
    "poisson", 'q', fill_poisson, {RX_REALS(0, 1e18)}, NULL};

RX_INLINE int64_t draw_poisson(rx_tape *tape, double mean)
{
    if (mean < LEAST_FOR_REJECTION)
        return by_products(tape, mean, rx_rough_exp(-mean));
    if (!(mean <= MOST_MEAN))
        return rx_numpy.poisson(&tape->source, mean);
    const rx_ptrs hat = rx_ptrs_of(mean);
    return rx_draw_ptrs(tape, &hat);
}

static void fill_negative_binomial(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_call call = *(const rx_call *)settings;
    rx_tape tape;
    rx_gamma g = {0};
    rx_tape_open(&tape, engine, n, 5 * n);
    for (size_t i = 0; i < n; i++) {
        const double p = rx_real_at(call.p[1], i);
        if (i == 0 || call.p[0].stride)
            g = rx_gamma_of(rx_real_at(call.p[0], i), call.fused);
        ((int64_t *)out)[i] = draw_poisson(&tape, (1 - p) / p * rx_draw_gamma(&tape, g));
    }
    rx_tape_close(&tape);
}

/* NumPy refuses parameters whose Poisson mean could come near 2^63. */
static int has_small_means(const rx_call *call, size_t n)
{
    int fits = 1;
    for (size_t i = 0; i < n; i++)
        fits &= rx_real_at(call->p[0], i) + 100 < rx_real_at(call->p[1], i) * 1e17;
    return fits;
}

const rx_distribution rx_negative_binomial_distribution = {
    "negative_binomial", 'q', fill_negative_binomial, {RX_SHAPE, RX_REALS(0, 1)}, has_small_means};
