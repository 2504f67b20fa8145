/* Normals and exponentials by the ziggurat of ziggurat.h, on any engine: from its block of outputs,
 * from a tape (tape.h), or by its callbacks. */
#include "kernels.h"
#include "tape.h"

/* A source for NumPy that first repeats the numbers that we have drawn, and then draws from
 * rest. */
typedef struct {
    const rx_source *rest;
    uint64_t taken[2]; /* a word, and in single precision a wedge's second word */
    double u; /* in double precision, a wedge's uniform */
    int count, given;
} replay;

static uint64_t replay_uint64(void *state)
{
    replay *r = state;
    return r->given < r->count ? r->taken[r->given++] : r->rest->next_uint64(r->rest->state);
}

static uint32_t replay_uint32(void *state)
{
    replay *r = state;
    return r->given < r->count ? (uint32_t)r->taken[r->given++]
                               : r->rest->next_uint32(r->rest->state);
}

static double replay_double(void *state)
{
    replay *r = state;
    return r->given++ < r->count ? r->u : r->rest->next_double(r->rest->state);
}

RX_INLINE uint64_t next_word(const rx_source *source, int single)
{
    return single ? source->next_uint32(source->state) : source->next_uint64(source->state);
}

/* For a word outside its core, whose variate would be *x. Returns 0 if it is rejected. */
RX_OUT_OF_LINE int settle(const rx_ziggurat *ziggurat, const rx_source *source, uint64_t word,
                          double *x)
{
    const rx_fields fields = rx_fields_of(ziggurat->normal, ziggurat->single);
    replay r = {.rest = source, .taken = {word}, .count = 2};
    if (ziggurat->single) {
        r.taken[1] = source->next_uint32(source->state);
        r.u = (double)(int64_t)r.taken[1] * 0x1p-32;
    } else {
        r.u = source->next_double(source->state);
    }
    const rx_verdict verdict = rx_judge_wedge(ziggurat, fields, word, r.u);
    if (verdict.is_clear)
        return verdict.accepted;
    *x = rx_ask_ziggurat(ziggurat,
                         &(rx_source){&r, replay_uint64, replay_uint32, replay_double, NULL});
    return 1;
}

/* Writes a word's variate to out[at], and returns 1 unless it is rejected. */
RX_INLINE size_t use_word(const rx_ziggurat *ziggurat, const rx_source *source, uint64_t word,
                          void *out, size_t at, const rx_fields fields, const int single)
{
    const rx_layer *layer = rx_layer_of(ziggurat, fields, word);
    const int64_t magnitude = rx_magnitude_of(fields, word);
    double x = (double)magnitude * layer->width;
    size_t accepted = 1;
    if (RX_UNLIKELY(magnitude > layer->last_core)) {
        double settled = x;
        accepted = settle(ziggurat, source, word, &settled);
        x = settled;
    }
    if (single)
        ((float *)out)[at] = (float)x;
    else
        ((double *)out)[at] = x;
    return accepted;
}

/* Writes variates while whole words are left on the tape and lie in their cores. */
RX_INLINE size_t run_of_cores(const rx_ziggurat *ziggurat, rx_tape *t, rx_joining rule, void *out,
                              size_t done, size_t n, const rx_fields fields, const int single,
                              const int steps)
{
    size_t at = (size_t)t->at;
    for (n = RX_MIN(n, done + (size_t)((t->end - t->at) / steps)); done < n; at += steps, done++) {
        const uint64_t word = rx_join(t->digits + at, rule, steps);
        const rx_layer *layer = rx_layer_of(ziggurat, fields, word);
        const int64_t magnitude = rx_magnitude_of(fields, word);
        if (RX_UNLIKELY(magnitude > layer->last_core))
            break;
        if (single)
            ((float *)out)[done] = (float)((double)magnitude * layer->width);
        else
            ((double *)out)[done] = (double)magnitude * layer->width;
    }
    t->at = (int)at;
    return done;
}

RX_OUT_OF_LINE void fill_from_tape(rx_engine *engine, const rx_ziggurat *ziggurat, void *out,
                                   size_t n)
{
    const int single = ziggurat->single;
    const rx_fields fields = rx_fields_of(ziggurat->normal, single);
    const rx_joining rule = rx_joining_of(engine->recurrence, single ? 32 : 64);
    rx_tape t;
    rx_tape_open(&t, engine, n, 0);
    for (size_t done = 0; done < n;) {
        /* A constant number of steps unrolls the usual cases. */
        if (single)
            done = rule.steps == 1 ? run_of_cores(ziggurat, &t, rule, out, done, n, fields, 1, 1)
                   : rule.steps == 2
                       ? run_of_cores(ziggurat, &t, rule, out, done, n, fields, 1, 2)
                       : run_of_cores(ziggurat, &t, rule, out, done, n, fields, 1, rule.steps);
        else
            done = rule.steps == 2   ? run_of_cores(ziggurat, &t, rule, out, done, n, fields, 0, 2)
                   : rule.steps == 3 ? run_of_cores(ziggurat, &t, rule, out, done, n, fields, 0, 3)
                   : rule.steps == 4
                       ? run_of_cores(ziggurat, &t, rule, out, done, n, fields, 0, 4)
                       : run_of_cores(ziggurat, &t, rule, out, done, n, fields, 0, rule.steps);
        if (done < n)
            done += use_word(ziggurat, &t.source, next_word(&t.source, single), out, done, fields,
                             single);
    }
    rx_tape_close(&t);
}

/* With fewer variates than this, the callbacks are quicker than any set-up. */
#define FEW 8

void rx_fill_ziggurat(rx_engine *engine, const rx_sampler_kernels *kernels,
                      const rx_ziggurat *ziggurat, void *out, size_t n)
{
    const rx_recurrence *rule = engine->recurrence;
    const int single = ziggurat->single;
    const size_t width = single ? sizeof(float) : sizeof(double);
    const int from_block = rx_has_block_words(rule, single ? 32 : 64);
    if (n >= FEW && !from_block) {
        fill_from_tape(engine, ziggurat, out, n);
        return;
    }
    const rx_fields fields = rx_fields_of(ziggurat->normal, single);
    const rx_source source = rx_source_of(engine);
    for (size_t done = 0; done < n;) {
        void *next = (char *)out + done * width;
        if (from_block && n - done >= FEW) {
            done += kernels->ziggurat(ziggurat, engine, next, n - done);
            if (done == n)
                break;
        }
        engine->upcoming = (char *)out + done * width;
        done += use_word(ziggurat, &source, next_word(&source, single), out, done, fields, single);
    }
    engine->upcoming = NULL;
}
