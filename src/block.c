/* Refilling the block buffer of block.h, and reading words of 32 and 64 bits from it. */
#include "block.h"

#include "dispatch.h"
#include "words.h"

void rx_block_load(rx_engine *engine, const uint64_t *state)
{
    rx_plain_load(engine, state);
    engine->cursor = RX_BLOCK;
}

/* engine->x is the state at the end of the block. The state at the cursor is found by stepping from
 * the block's start over the outputs that have been read. */
void rx_block_store(const rx_engine *engine, uint64_t *state)
{
    const rx_blocked *blocked = (const rx_blocked *)engine->recurrence;
    uint32_t unused[RX_BLOCK];
    if (engine->cursor == RX_BLOCK) {
        rx_plain_store(engine, state);
        return;
    }
    memcpy(state, engine->block_start, blocked->base.state_words * sizeof *state);
    blocked->run(&blocked->base, state, unused, engine->cursor);
}

uint32_t rx_block_refill_and_take(rx_engine *engine)
{
    const rx_blocked *blocked = (const rx_blocked *)engine->recurrence;
    memcpy(engine->block_start, engine->x, sizeof engine->block_start);
    blocked->refill(engine);
    engine->cursor = 1;
    return engine->block[0];
}

/* A word joins several outputs as digits (words.h): for any modulus from 2^30 to 2^32, two for a
 * uint32 and three for a uint64. Those get straight-line code. Other words, and those that span two
 * blocks, take this loop. */
RX_OUT_OF_LINE uint64_t any_digits(rx_engine *engine, int steps)
{
    return rx_digits_word(engine, steps, rx_block_raw);
}

uint32_t rx_block_uint32(void *state)
{
    rx_engine *engine = state;
    const rx_recurrence *rule = engine->recurrence;
    const size_t at = engine->cursor;
    if (RX_UNLIKELY(rule->steps32 != 2 || at > RX_BLOCK - 2))
        return (uint32_t)any_digits(engine, rule->steps32);
    engine->cursor = at + 2;
    return rx_two_digits(rule, engine->block + at);
}

uint64_t rx_block_uint64(void *state)
{
    rx_engine *engine = state;
    const rx_recurrence *rule = engine->recurrence;
    const size_t at = engine->cursor;
    if (RX_UNLIKELY(rule->steps64 != 3 || at > RX_BLOCK - 3))
        return any_digits(engine, rule->steps64);
    engine->cursor = at + 3;
    return rx_three_digits(rule, engine->block + at);
}

void rx_block_fill_uint32(rx_engine *engine, uint32_t *restrict out, size_t n)
{
    const rx_recurrence *rule = engine->recurrence;
    if (rule->steps32 != 2) {
        rx_joined_fill_uint32(engine, out, n);
        return;
    }
    for (size_t done; n; out += done, n -= done) {
        done = n;
        const uint32_t *z = rx_block_take_many(engine, 2, &done);
        if (done) {
            rx_kernels_for(engine->filling)->join_digits(z, done, rule, out);
        } else if (engine->cursor == RX_BLOCK - 1) {
            /* One scalar step completes this word. The buffer is then empty, so that later words
             * can bypass it. */
            uint32_t last[2] = {engine->block[engine->cursor++]};
            ((const rx_blocked *)rule)->run(rule, engine->x, last + 1, 1);
            out[done++] = rx_two_digits(rule, last);
        } else if (!(done = rx_block_bypass(engine, NULL, out, n))) {
            out[done++] = rx_block_uint32(engine);
        }
    }
}

void rx_block_fill_uint64(rx_engine *engine, uint64_t *restrict out, size_t n)
{
    const rx_recurrence rule = *engine->recurrence;
    if (rule.steps64 != 3) {
        rx_joined_fill_uint64(engine, out, n);
        return;
    }
    for (size_t done; n; out += done, n -= done) {
        done = n;
        const uint32_t *z = rx_block_take_many(engine, 3, &done);
        for (size_t i = 0; i < done; i++)
            out[i] = rx_three_digits(&rule, z + 3 * i);
        if (!done)
            out[done++] = rx_block_uint64(engine);
    }
}
