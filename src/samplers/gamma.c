/* Batches of standard gammas: by the vector kernel where it applies, and otherwise from a tape. */
#include "gamma.h"

#include "kernels.h"

/* With fewer values than this, NumPy is quicker than any set-up. */
#define FEW 4

/* Makes n attempts at a fixed shape below 1 (see rx_gamma_below_one), and returns how many were
 * accepted and written. An attempt uses the same numbers whether or not it is accepted, so the work
 * goes in passes, and no branch waits for a logarithm or a power. */
static size_t batch_below_one(rx_tape *tape, rx_gamma g, double *out, size_t n)
{
    double bases[RX_GAMMA_BATCH], exponentials[RX_GAMMA_BATCH];
    int lifted[RX_GAMMA_BATCH], count = 0, lifts = 0;
    for (; (size_t)count < n; count++) {
        bases[count] = rx_tape_holds(tape, 0, 1) ? rx_tape_double(tape)
                                                 : tape->source.next_double(tape->source.state);
        exponentials[count] = rx_tape_variate(tape, 0);
        lifted[lifts] = count;
        lifts += bases[count] > 1 - g.shape;
    }
    for (int i = 0; i < lifts; i++) {
        const double lift = rx_gamma_lift(bases[lifted[i]], g.shape);
        bases[lifted[i]] = rx_gamma_lifted_base(g, lift);
        exponentials[lifted[i]] += lift;
    }
    for (int i = 0; i < count; i++)
        bases[i] = pow(bases[i], 1 / g.shape);
    size_t done = 0;
    for (int i = 0; i < count; i++) {
        out[done] = bases[i];
        done += bases[i] <= exponentials[i];
    }
    return done;
}

void rx_prepare_gammas(rx_gamma_batch *batch, const rx_call *call, size_t n)
{
    const double first = batch->shapes[0];
    size_t others = 0, same = 0;
    batch->fused = call->fused;
    batch->is_mostly_above_one = 1;
    if (n < FEW)
        return;
    for (size_t i = n; i % 8; i++) /* up to a whole vector */
        batch->shapes[i] = first;
    call->kernels->prepare_gammas(batch, n);
    for (size_t i = 0; i < n; i++)
        others += batch->d[i] == RX_OTHER_SHAPE;
    while (others == n && same < n && batch->shapes[same] == first)
        same++;
    batch->is_mostly_above_one = others <= n / 4;
    batch->is_one_shape_below_one = same == n && first >= RX_LEAST_SHAPE && first < 1;
}

static void ask_numpy(const rx_source *source, const rx_gamma_batch *batch, double *out,
                      double *normals, size_t i)
{
    if (normals)
        normals[i] = rx_ask_ziggurat(&rx_numpy.normal, source);
    out[i] = rx_numpy.standard_gamma(source, batch->shapes[i]);
}

RX_OUT_OF_LINE void draw_from_tape(rx_engine *engine, const rx_gamma_batch *batch, double *out,
                                   double *normals, size_t i, size_t n)
{
    rx_tape tape;
    rx_tape_open(&tape, engine, (normals ? 2 : 1) * (n - i), n - i);
    while (batch->is_one_shape_below_one && !normals && i < n)
        i += batch_below_one(&tape, rx_gamma_of(batch->shapes[0], batch->fused), out + i, n - i);
    for (; i < n; i++) {
        if (normals)
            normals[i] = rx_tape_variate(&tape, 1);
        out[i] = rx_draw_gamma(&tape, rx_gamma_at(batch, i));
    }
    rx_tape_close(&tape);
}

void rx_draw_gammas(rx_engine *engine, const rx_call *call, const rx_gamma_batch *batch,
                    double *out, double *normals, size_t i, size_t n)
{
    const rx_source source = rx_source_of(engine);
    if (n - i < FEW) {
        for (; i < n; i++)
            ask_numpy(&source, batch, out, normals, i);
    } else if (batch->is_mostly_above_one && call->kernels->gammas &&
               rx_has_block_words(engine->recurrence, 64)) {
        for (; (i = call->kernels->gammas(engine, batch, out, normals, i, n)) < n; i++)
            ask_numpy(&source, batch, out, normals, i);
    } else {
        draw_from_tape(engine, batch, out, normals, i, n);
    }
}
