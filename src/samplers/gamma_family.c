/* The gamma distribution, and the continuous ones that are made of it. Each lists the shapes of a
 * batch in the order in which NumPy draws them, and then combines the standard gammas. */
#include "gamma.h"

#define BATCH RX_GAMMA_BATCH

/* Prepares a batch for the n values from `first` on. Each value needs `each` gammas, whose shapes
 * are its first parameters times `multiple`. If those are fixed, the first batch is used again. */
RX_INLINE void follow_shapes(rx_gamma_batch *batch, const rx_call *call, size_t first, size_t n,
                             const size_t each, double multiple)
{
    if (first && !(call->p[0].stride | call->p[each - 1].stride))
        return;
    for (size_t j = 0; j < each; j++)
        for (size_t i = 0; i < n; i++)
            batch->shapes[each * i + j] = multiple * rx_real_at(call->p[j], first + i);
    rx_prepare_gammas(batch, call, each * n);
}

/* For shapes that vary. A shape of 0 gives 0 and draws nothing. Such shapes are common in a sum of
 * random length, and each would stop the vector kernel, so they are left out of the batch. */
static void draw_each_shape(rx_engine *engine, const rx_call *call, rx_gamma_batch *batch,
                            size_t first, double *out, size_t n, double multiple)
{
    double gammas[BATCH + 1];
    uint16_t indices[BATCH];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        const double shape = batch->shapes[count] = multiple * rx_real_at(call->p[0], first + i);
        const size_t is_drawn = shape > 0;
        count += is_drawn;
        indices[i] = (uint16_t)(count & -is_drawn);
    }
    gammas[0] = 0;
    rx_prepare_gammas(batch, call, count);
    rx_draw_gammas(engine, call, batch, gammas + 1, NULL, 0, count);
    for (size_t i = 0; i < n; i++)
        out[i] = gammas[indices[i]];
}

static void fill_scaled(rx_engine *engine, const rx_call *call, double *restrict out, size_t n,
                        double multiple, rx_column scales)
{
    rx_gamma_batch batch;
    for (size_t first = 0, count; (count = RX_MIN(n - first, BATCH)); first += count) {
        if (call->p[0].stride) {
            draw_each_shape(engine, call, &batch, first, out + first, count, multiple);
        } else {
            follow_shapes(&batch, call, first, count, 1, multiple);
            rx_draw_gammas(engine, call, &batch, out + first, NULL, 0, count);
        }
        if (scales.stride)
            for (size_t i = first; i < first + count; i++)
                out[i] *= rx_real_at(scales, i);
        else
            for (size_t i = first; i < first + count; i++)
                out[i] *= rx_real_at(scales, 0);
    }
}

static void fill_gamma(rx_engine *engine, const void *call, void *out, size_t n)
{
    fill_scaled(engine, call, out, n, 1, ((const rx_call *)call)->p[1]);
}

const rx_distribution rx_gamma_distribution = {
    "gamma", 'd', fill_gamma, {RX_REALS(0, DBL_MAX), RX_SCALE}, NULL};

static void fill_standard_gamma(rx_engine *engine, const void *call, void *out, size_t n)
{
    fill_scaled(engine, call, out, n, 1, (rx_column){(const char *)&(double){1}, 0});
}

const rx_distribution rx_standard_gamma_distribution = {
    "standard_gamma", 'd', fill_standard_gamma, {RX_REALS(0, DBL_MAX)}, NULL};

static void fill_chisquare(rx_engine *engine, const void *call, void *out, size_t n)
{
    fill_scaled(engine, call, out, n, 0.5, (rx_column){(const char *)&(double){2}, 0});
}

const rx_distribution rx_chisquare_distribution = {
    "chisquare", 'd', fill_chisquare, {RX_SHAPE}, NULL};

/* Johnk's method, for two shapes of 1 or less. A power that underflows is left to NumPy. */
static double small_beta(rx_tape *tape, double a, double b)
{
    int start;
    while (start = tape->at, rx_tape_holds(tape, 0, 2)) {
        const double x = pow(rx_tape_double(tape), 1 / a), y = pow(rx_tape_double(tape), 1 / b);
        if (x < DBL_MIN || y < DBL_MIN)
            break;
        if (x + y <= 1)
            return x / (x + y);
    }
    return rx_numpy.beta(rx_tape_from(tape, start), a, b);
}

RX_INLINE int is_small(const rx_gamma_batch *batch, size_t i)
{
    return (batch->shapes[2 * i] <= 1) & (batch->shapes[2 * i + 1] <= 1);
}

/* For a batch with many shapes of 1 or less, where the method may change at each value. */
RX_OUT_OF_LINE void draw_betas_in_turn(rx_engine *engine, const rx_gamma_batch *batch, double *out,
                                       size_t n)
{
    rx_tape tape;
    rx_tape_open(&tape, engine, 2 * n, 2 * n);
    for (size_t i = 0; i < n; i++) {
        if (is_small(batch, i)) {
            out[i] = small_beta(&tape, batch->shapes[2 * i], batch->shapes[2 * i + 1]);
        } else {
            const double x = rx_draw_gamma(&tape, rx_gamma_at(batch, 2 * i));
            out[i] = x / (x + rx_draw_gamma(&tape, rx_gamma_at(batch, 2 * i + 1)));
        }
    }
    rx_tape_close(&tape);
}

/* A beta is x/(x + y) for two gammas, unless both shapes are 1 or less. Runs of the first kind are
 * drawn in bulk, and NumPy draws the few values between them. */
static void draw_betas_in_runs(rx_engine *engine, const rx_call *call, const rx_gamma_batch *batch,
                               double *restrict out, size_t n)
{
    const rx_source source = rx_source_of(engine);
    double gammas[BATCH];
    for (size_t i = 0; i < n; i++) {
        size_t end = i;
        while (end < n && !is_small(batch, end))
            end++;
        rx_draw_gammas(engine, call, batch, gammas, NULL, 2 * i, 2 * end);
        for (; i < end; i++)
            out[i] = gammas[2 * i] / (gammas[2 * i] + gammas[2 * i + 1]);
        if (i < n)
            out[i] = rx_numpy.beta(&source, batch->shapes[2 * i], batch->shapes[2 * i + 1]);
    }
}

static void fill_beta(rx_engine *engine, const void *call, void *out, size_t n)
{
    rx_gamma_batch batch;
    for (size_t first = 0, count; (count = RX_MIN(n - first, BATCH / 2)); first += count) {
        follow_shapes(&batch, call, first, count, 2, 1);
        if (batch.is_mostly_above_one)
            draw_betas_in_runs(engine, call, &batch, (double *)out + first, count);
        else
            draw_betas_in_turn(engine, &batch, (double *)out + first, count);
    }
}

const rx_distribution rx_beta_distribution = {"beta", 'd', fill_beta, {RX_SHAPE, RX_SHAPE}, NULL};

static void fill_standard_t(rx_engine *engine, const void *call, void *result, size_t n)
{
    rx_gamma_batch batch;
    double gammas[BATCH], normals[BATCH], *out = result;
    for (size_t first = 0, count; (count = RX_MIN(n - first, BATCH)); first += count) {
        follow_shapes(&batch, call, first, count, 1, 0.5);
        rx_draw_gammas(engine, call, &batch, gammas, normals, 0, count);
        const double root = sqrt(batch.shapes[0]);
        if (((const rx_call *)call)->p[0].stride)
            for (size_t i = 0; i < count; i++)
                out[first + i] = sqrt(batch.shapes[i]) * normals[i] / sqrt(gammas[i]);
        else
            for (size_t i = 0; i < count; i++)
                out[first + i] = root * normals[i] / sqrt(gammas[i]);
    }
}

const rx_distribution rx_standard_t_distribution = {
    "standard_t", 'd', fill_standard_t, {RX_SHAPE}, NULL};

static void fill_f(rx_engine *engine, const void *call, void *result, size_t n)
{
    rx_gamma_batch batch;
    double gammas[BATCH], *out = result;
    for (size_t first = 0, count; (count = RX_MIN(n - first, BATCH / 2)); first += count) {
        follow_shapes(&batch, call, first, count, 2, 0.5);
        rx_draw_gammas(engine, call, &batch, gammas, NULL, 0, 2 * count);
        for (size_t i = 0; i < count; i++)
            out[first + i] = 2 * gammas[2 * i] * (2 * batch.shapes[2 * i + 1]) /
                             (2 * gammas[2 * i + 1] * (2 * batch.shapes[2 * i]));
    }
}

const rx_distribution rx_f_distribution = {"f", 'd', fill_f, {RX_SHAPE, RX_SHAPE}, NULL};

static void normalise(double *row, size_t categories)
{
    double sum = 0;
    for (size_t j = 0; j < categories; j++)
        sum += row[j];
    for (size_t j = 0; j < categories; j++)
        row[j] *= 1 / sum;
}

/* A batch holds whole rows, and is then prepared only once, or else a part of one long row. */
static void fill_dirichlet(rx_engine *engine, const void *settings, void *result, size_t n)
{
    const rx_call *call = settings;
    const size_t categories = call->categories, part = RX_MIN(categories, BATCH);
    const double *alpha = rx_row_at(call->p[0], 0);
    rx_gamma_batch batch;
    double *out = result;
    for (size_t rows; (rows = RX_MIN(n, BATCH / part)); n -= rows) {
        for (size_t j = 0, count; (count = RX_MIN(categories - j, part)); j += count) {
            if (out == result || part < categories) {
                for (size_t row = 0; row < rows; row++)
                    memcpy(batch.shapes + row * count, alpha + j, count * sizeof *alpha);
                rx_prepare_gammas(&batch, call, rows * count);
            }
            rx_draw_gammas(engine, call, &batch, out + j, NULL, 0, rows * count);
        }
        for (size_t row = 0; row < rows; row++, out += categories)
            normalise(out, categories);
    }
}

/* If every alpha is below 0.1, NumPy uses stick-breaking with betas, which is left to it. */
static int has_a_large_alpha(const rx_call *call, size_t n)
{
    (void)n;
    for (size_t j = 0; j < call->categories; j++)
        if (rx_row_at(call->p[0], 0)[j] >= 0.1)
            return !call->p[0].stride;
    return 0;
}

const rx_distribution rx_dirichlet_distribution = {"dirichlet",
                                                   'd',
                                                   fill_dirichlet,
                                                   {{'r', {.real = 0}, {.real = RX_MOST_SHAPE}}},
                                                   has_a_large_alpha};
