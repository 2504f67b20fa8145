/* The block buffer. NumPy asks for one number at a time, so vector code reaches it only
 * through RX_BLOCK outputs made ahead. Kernels know nothing of the buffer: they take a
 * state, write whole blocks and leave the state after the last. */
#ifndef RX_BLOCK_H
#define RX_BLOCK_H

#include "compiler.h"
#include "engine.h"

/* Lemire's method for integers from low to low + size - 1. A word gives low plus the high half of
 * word * size, and is rejected if the low half is below threshold. */
typedef struct {
    uint64_t low;
    uint32_t size, threshold;
} rx_scaling;

/* Writes up to n uint32 words or, given a scaling, their uint64 integers, and returns how many. It
 * takes only whole blocks, and stops before a block in which a word is rejected. */
typedef size_t rx_words_kernel(const rx_recurrence *recurrence, uint64_t *x,
                               const rx_scaling *scaling, void *out, size_t n);

/* A recurrence whose outputs go through the buffer. */
typedef struct {
    rx_recurrence base;
    /* n scalar steps: the reference that vector kernels must equal. */
    void (*run)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out, size_t n);
    /* Steps the engine through its next block, by the fastest kernel. */
    void (*refill)(rx_engine *engine);
    /* Returns the kernel by which words bypass an empty buffer, or NULL. It may itself be NULL. */
    rx_words_kernel *(*words_kernel)(const rx_engine *engine);
} rx_blocked;

typedef void rx_doubles_kernel(const rx_recurrence *recurrence, uint64_t *x, double *out,
                               size_t blocks);

void rx_block_load(rx_engine *engine, const uint64_t *state);
void rx_block_store(const rx_engine *engine, uint64_t *state);
uint32_t rx_block_refill_and_take(rx_engine *engine);

/* A uint32 from two outputs, and a uint64 from three, by the digit rule of words.h. */
RX_INLINE uint32_t rx_two_digits(const rx_recurrence *rule, const uint32_t *z)
{
    const uint32_t radix = (uint32_t)rule->radix, lowest = (uint32_t)rule->lowest;
    return (z[0] - lowest) * radix + (z[1] - lowest);
}

RX_INLINE uint64_t rx_three_digits(const rx_recurrence *rule, const uint32_t *z)
{
    /* Horner's rule would chain the products. These run side by side, with less latency. */
    return z[0] * rule->radix_squared + z[1] * rule->radix + (z[2] - rule->three_lowest);
}

/* Whether words are two or three digits from the block, as for moduli from 2^30 to 2^32. */
RX_INLINE int rx_has_block_words(const rx_recurrence *rule, int bits)
{
    const int usual = bits == 32 ? rule->steps32 == 2 : rule->steps64 == 3;
    return rule->steps_per_double && rule->radix && usual;
}

/* Words of digits, read straight from the block. */
uint32_t rx_block_uint32(void *engine);
uint64_t rx_block_uint64(void *engine);
void rx_block_fill_uint32(rx_engine *engine, uint32_t *out, size_t n);
void rx_block_fill_uint64(rx_engine *engine, uint64_t *out, size_t n);

RX_INLINE uint32_t rx_block_take(rx_engine *engine)
{
    if (RX_UNLIKELY(engine->cursor == RX_BLOCK))
        return rx_block_refill_and_take(engine);
    return engine->block[engine->cursor++];
}

static inline uint64_t rx_block_raw(void *engine) { return rx_block_take(engine); }

/* The members of an rx_methods that every buffered family shares. */
#define RX_BLOCK_METHODS .next_raw = rx_block_raw, .load = rx_block_load, .store = rx_block_store

/* If the buffer is empty, writes up to n words or integers without it. Returns how many. */
RX_INLINE size_t rx_block_bypass(rx_engine *engine, const rx_scaling *scaling, void *out, size_t n)
{
    const rx_blocked *blocked = (const rx_blocked *)engine->recurrence;
    if (engine->cursor < RX_BLOCK || n < RX_BLOCK / 2 || !blocked->words_kernel)
        return 0;
    rx_words_kernel *kernel = blocked->words_kernel(engine);
    return kernel ? kernel(&blocked->base, engine->x, scaling, out, n) : 0;
}

/* Consumes up to *n whole values of `steps` outputs each, and sets *n to how many. */
RX_INLINE const uint32_t *rx_block_take_many(rx_engine *engine, size_t steps, size_t *n)
{
    const uint32_t *outputs = engine->block + engine->cursor;
    *n = RX_MIN(*n, (RX_BLOCK - engine->cursor) / steps);
    engine->cursor += *n * steps;
    return outputs;
}

/* Fills out from the buffer. Where there is a kernel (it may be NULL), whole blocks
 * bypass the buffer. convert turns an output into the double that next gives. */
RX_INLINE void rx_block_fill_doubles(rx_engine *engine, double *restrict out, size_t n,
                                     double (*next)(void *),
                                     double (*convert)(const rx_recurrence *, const uint32_t *),
                                     rx_doubles_kernel *kernel)
{
    const rx_recurrence *recurrence = engine->recurrence;
    while (n) {
        size_t done = n;
        const uint32_t *outputs = rx_block_take_many(engine, 1, &done);
        if (done) {
            for (size_t i = 0; i < done; i++)
                out[i] = convert(recurrence, outputs + i);
        } else if (kernel && n >= RX_BLOCK) {
            kernel(recurrence, engine->x, out, n / RX_BLOCK);
            done = n - n % RX_BLOCK;
        } else {
            out[done++] = next(engine);
        }
        out += done;
        n -= done;
    }
}

#endif
