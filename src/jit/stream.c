/* Threads that share a stream by mistake repeat numbers, but must not crash. So an index is read
 * once and compared before use, and uniforms are inverted in a copy on the stack. */
#include "stream.h"

#include "compiler.h"

/* Vector code pays from this many values on. */
#define FEW 16
/* Going back costs about as much as drawing ahead saves on this many doubles. */
#define LONGEST_BACKOFF 4096

static void begin_block(rx_stream *s)
{
    s->at = s->drawn = 0;
    for (int k = 0; k < RX_SLOTS; k++)
        s->slots[k].inverted = s->slots[k].served = 0;
}

rx_stream *rx_stream_start(void *memory, const rx_plan *plan, uint64_t i, uint64_t j,
                           int is_substream)
{
    rx_stream *s = rx_stream_in(memory);
    for (int k = 0; k < RX_SLOTS; k++)
        memset(&s->slots[k], 0, offsetof(rx_slot, variates));
    s->at = s->drawn = s->wait = s->reader = s->own_claim = 0;
    s->generator = NULL, s->engine = &s->own_engine, s->claim = &s->own_claim;
    s->backoff = FEW;
    s->methods = plan->layout.recurrence->methods;
    s->stream = i, s->substream = j, s->is_substream = is_substream;
    uint64_t cell[RX_MAX_CELL_WORDS];
    memcpy(cell, plan->origin, sizeof cell);
    rx_plan_move(plan, i, j, cell);
    rx_cell_load(&plan->layout, cell, s->engine);
    return s;
}

void rx_stream_share(rx_stream *s, void *generator, rx_engine *engine, uint64_t *claim)
{
    begin_block(s);
    s->wait = s->backoff = UINT64_MAX;
    s->generator = generator, s->engine = engine, s->claim = claim;
}

/* Many streams are short, so the first block is drawn in growing pieces. */
RX_OUT_OF_LINE void draw_ahead(rx_stream *s)
{
    uint64_t first = s->drawn;
    const uint64_t end = first ? RX_MIN(8 * first, RX_BLOCK) : FEW;
    if (first == 0 || first >= RX_BLOCK) {
        s->methods->store(s->engine, s->anchor);
        if (first == 0) /* align the engine's blocks with ours: store is free between them */
            s->methods->load(s->engine, s->anchor);
        begin_block(s);
        first = 0;
    }
    s->methods->fill_doubles(s->engine, s->uniforms + first, (size_t)(end - first));
    s->drawn = end;
}

/* Takes the engine back to the last uniform that was used, and drops those drawn ahead. */
RX_OUT_OF_LINE void go_back(rx_stream *s)
{
    const uint64_t used = s->at;
    if (used < RX_MIN(s->drawn, RX_BLOCK)) {
        s->methods->load(s->engine, s->anchor);
        s->methods->fill_doubles(s->engine, s->uniforms, (size_t)used);
    }
    begin_block(s);
    s->backoff = RX_MIN(4 * s->backoff, LONGEST_BACKOFF);
}

RX_INLINE rx_engine *engine_for_a_word(rx_stream *s)
{
    if (RX_UNLIKELY(s->drawn))
        go_back(s);
    s->wait = s->backoff;
    return s->engine;
}

uint32_t rx_stream_uint32(rx_stream *s) { return s->methods->next_uint32(engine_for_a_word(s)); }

uint64_t rx_stream_uint64(rx_stream *s) { return s->methods->next_uint64(engine_for_a_word(s)); }

void rx_stream_position(rx_stream *s, uint64_t *state)
{
    s->methods->store(engine_for_a_word(s), state);
}

RX_INLINE double next_uniform(rx_stream *s)
{
    uint64_t at = s->at;
    if (RX_UNLIKELY(at >= s->drawn)) {
        if (s->wait) {
            s->wait--;
            return s->methods->next_double(s->engine);
        }
        draw_ahead(s);
        at = s->at % RX_BLOCK;
    }
    s->at = at + 1;
    return s->uniforms[at];
}

double rx_stream_double(rx_stream *s) { return next_uniform(s); }

/* Inverts the uniforms ahead and writes the first variate, or returns 0 if none are drawn ahead. It
 * inverts no more than the request's streak so far, which bounds the work that can be wasted. */
static int invert_ahead(rx_stream *s, rx_slot *slot, const rx_inverse *inverse, const rx_value *p,
                        int antithetic, rx_value *out)
{
    if (s->at >= s->drawn && !s->wait)
        draw_ahead(s);
    const uint64_t at = s->at, drawn = s->drawn, streak = slot->streak;
    if (at >= drawn)
        return 0;
    const uint64_t room = RX_MIN(drawn - at, RX_WINDOW - at % RX_WINDOW);
    const size_t n = (size_t)RX_MIN(room, streak);
    RX_ALIGNED double variates[RX_WINDOW];
    memcpy(variates, s->uniforms + at, n * sizeof *variates);
    inverse->many(variates, n, p, antithetic);
    memcpy(slot->variates + at % RX_WINDOW, variates, n * sizeof *variates);
    memcpy(out, variates, sizeof *out);
    slot->streak = streak + n;
    slot->inverted = slot->served = at + n;
    s->at = at + 1;
    return 1;
}

const char *rx_stream_variate(rx_stream *s, rx_slot *slot, const rx_inverse *inverse,
                              const rx_value *p, int64_t antithetic, rx_value *out)
{
    rx_value *last = slot->parameters;
    int is_new = inverse != slot->inverse || antithetic != slot->antithetic;
    for (int k = 0; k < RX_MAX_PARAMETERS; k++)
        is_new = is_new || p[k].whole != last[k].whole;
    if (is_new) {
        const char *refusal = inverse->check(p);
        if (refusal)
            return refusal;
        slot->inverse = inverse;
        slot->antithetic = antithetic;
        for (int k = 0; k < RX_MAX_PARAMETERS; k++) /* word by word, as they were just stored */
            last[k].whole = (int64_t)rx_forwarded((const uint64_t *)&p[k].whole);
        slot->streak = slot->inverted = 0;
    } else if (s->at > slot->served + inverse->widest_gap) {
        slot->streak = 0;
    }
    if (slot->streak >= FEW && invert_ahead(s, slot, inverse, p, (int)antithetic, out))
        return NULL;
    const double u = next_uniform(s);
    slot->streak++;
    slot->served = s->at;
    *out = inverse->one(u, p, (int)antithetic);
    return NULL;
}

const char *rx_callback_variate(void *state, double (*next_double)(void *),
                                const rx_inverse *inverse, const rx_value *p, int64_t antithetic,
                                rx_value *out)
{
    const char *refusal = inverse->check(p);
    if (!refusal)
        *out = inverse->one(next_double(state), p, (int)antithetic);
    return refusal;
}

int64_t rx_quantile(const rx_inverse *inverse, const void *table, double u)
{
    const rx_value p[RX_MAX_PARAMETERS] = {{.table = table}};
    return inverse->one(u, p, 0).whole;
}
