/* Filling and rewinding the tape of tape.h. Each filling is called a recording. */
#include "tape.h"

/* For fewer numbers than this, an engine without a block is not worth recording and rewinding.
 * The tape then stays empty. */
#define FEW 16

/* How many outputs of the engine's block make one entry of the tape; 0 if it has no block. */
static size_t outputs_per_entry(const rx_tape *tape)
{
    const int steps = tape->engine->recurrence->steps_per_double;
    return (size_t)(steps && tape->word_steps ? 1 : steps);
}

static void take_steps(rx_tape *tape, size_t count)
{
    const rx_methods *methods = tape->engine->recurrence->methods;
    if (tape->word_steps)
        methods->fill_digits(tape->engine, tape->digits, tape->doubles, count);
    else
        methods->fill_doubles(tape->engine, tape->doubles, count);
}

/* Whether a recording of so many entries is sure to come from the engine's block. */
static int is_in_block(const rx_tape *tape, size_t entries)
{
    return outputs_per_entry(tape) && outputs_per_entry(tape) * entries < RX_BLOCK;
}

/* Refills the tape. A recording stays within one block, so that rewinding only moves the engine's
 * cursor. A double that spans two blocks is recorded alone, and only if `least` is 1, which says
 * that it will be read. */
static void record(rx_tape *tape, size_t least)
{
    const rx_engine *engine = tape->engine;
    const size_t outputs = outputs_per_entry(tape);
    size_t count = (size_t)tape->length;
    if (outputs) {
        const size_t left = engine->cursor < RX_BLOCK ? RX_BLOCK - engine->cursor : RX_BLOCK;
        count = left < outputs ? least : RX_MIN(count, left >> (outputs - 1));
    }
    if (!is_in_block(tape, count)) {
        tape->cursor_before = engine->cursor;
        memcpy(tape->x_before, engine->x, sizeof engine->x);
    }
    take_steps(tape, count);
    tape->recordings = (tape->recordings + 1) & INT16_MAX;
    tape->at = 0;
    tape->end = (int)count;
}

void rx_tape_close(rx_tape *tape)
{
    rx_engine *engine = tape->engine;
    if (is_in_block(tape, (size_t)tape->end)) {
        engine->cursor -= (size_t)(tape->end - tape->at) * outputs_per_entry(tape);
    } else if (tape->at < tape->end) {
        engine->cursor = tape->cursor_before;
        memcpy(engine->x, tape->x_before, sizeof engine->x);
        take_steps(tape, (size_t)tape->at);
    }
}

static int next_index(rx_tape *tape)
{
    if (tape->at == tape->end)
        record(tape, 1);
    return tape->at++;
}

static uint64_t next_word(rx_tape *tape, rx_joining rule)
{
    uint64_t digits[RX_MOST_DIGITS];
    for (int k = 0; k < rule.steps; k++)
        digits[k] = tape->digits[next_index(tape)];
    return rx_join(digits, rule, rule.steps);
}

static uint64_t next_uint64(void *tape) { return next_word(tape, ((rx_tape *)tape)->word); }

static uint32_t next_uint32(void *tape)
{
    return (uint32_t)next_word(tape, rx_joining_of(((rx_tape *)tape)->engine->recurrence, 32));
}

static double next_double(void *state)
{
    rx_tape *tape = state;
    const double u = tape->doubles[next_index(tape)];
    return tape->double_steps == 2 ? rx_double_of_two(u, tape->doubles[next_index(tape)]) : u;
}

/* A tape of doubles has no words. If a later NumPy asks it for some, these make them up, so that
 * the method only fails its comparison with NumPy, and nothing crashes or hangs. */
static uint64_t stand_in_uint64(void *tape)
{
    return (uint64_t)(next_double(tape) * 0x1p53) * UINT64_C(0x9e3779b97f4a7c15);
}

static uint32_t stand_in_uint32(void *tape) { return (uint32_t)(stand_in_uint64(tape) >> 32); }

void rx_tape_open(rx_tape *tape, rx_engine *engine, size_t words, size_t doubles)
{
    const rx_recurrence *rule = engine->recurrence;
    tape->engine = engine;
    tape->at = tape->end = tape->recordings = 0;
    tape->word = rx_joining_of(rule, 64);
    tape->word_steps = words ? rule->steps64 : 0;
    tape->double_steps = words && rule->steps_per_double == 2 ? 2 : 1;
    const size_t steps = words * (size_t)tape->word_steps + doubles * (size_t)tape->double_steps;
    tape->length = (int)RX_MIN(steps + steps / 4 + 4, RX_BLOCK);
    if (words + doubles < FEW && !rule->steps_per_double) {
        tape->source = rx_source_of(engine);
        return;
    }
    tape->source = (rx_source){tape, words ? next_uint64 : stand_in_uint64,
                               words ? next_uint32 : stand_in_uint32, next_double, NULL};
    record(tape, 0);
}
