/* The interface of the C library. A recurrence is immutable and shared; an engine is a
 * position in one. Parameters and states must be valid: the caller checks them. */
#ifndef RX_ENGINE_H
#define RX_ENGINE_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define RX_MAX_ORDER 32
#define RX_MAX_COMPONENTS 8
#define RX_BLOCK 960 /* the outputs in the buffer of block.h */
#define RX_BLOCK_PADDING 48 /* vector code may read this far past a block, and ignores it */
/* Values made at a time where a second pass follows: they stay in the first-level cache. */
#define RX_BATCH (2 * RX_BLOCK)

typedef struct rx_engine rx_engine;

/* The next_ functions are NumPy's callbacks; each takes an rx_engine. */
typedef struct {
    uint64_t (*next_raw)(void *engine);
    uint32_t (*next_uint32)(void *engine);
    uint64_t (*next_uint64)(void *engine);
    double (*next_double)(void *engine);
    void (*fill_uint32)(rx_engine *engine, uint32_t *out, size_t n);
    void (*fill_uint64)(rx_engine *engine, uint64_t *out, size_t n);
    void (*fill_doubles)(rx_engine *engine, double *out, size_t n);
    /* n steps, each as its digit in a word (see words.h) and as the double of that step. */
    void (*fill_digits)(rx_engine *engine, uint64_t *digits, double *doubles, size_t n);
    void (*load)(rx_engine *engine, const uint64_t *state);
    void (*store)(const rx_engine *engine, uint64_t *state);
} rx_methods;

/* The first member of each family's parameters. */
typedef struct {
    const rx_methods *methods;
    int state_words;
    int steps_per_double; /* of a family that uses the block; otherwise 0 */
    int steps32, steps64; /* steps that one word takes */
    int part_bits; /* for the leading-part rule of words.h: the bits that a step gives */
    uint64_t radix; /* for the digit rule: raw - lowest is uniform on [0, radix) */
    uint64_t lowest;
    uint64_t radix_squared, three_lowest; /* three_lowest = lowest * (radix^2 + radix + 1) */
} rx_recurrence;

struct rx_engine {
    const rx_recurrence *recurrence;
    size_t cursor; /* the index of the next output in block, or of an MRG's oldest value in x */
    uint64_t x[RX_MAX_ORDER]; /* with a block: the state after its last output */
    uint64_t block_start[RX_MAX_COMPONENTS]; /* the state before the block's first output */
    uint32_t block[RX_BLOCK + RX_BLOCK_PADDING];
    size_t filling; /* the size of the fill under way, or 0: it chooses the kernels */
    const void *upcoming; /* where a fill is about to write, or NULL: a hint for prefetching */
};

/* Tables are aligned, because a vector load across two cache lines costs double. */
#define RX_ALIGNMENT 64
#define RX_ALIGNED _Alignas(RX_ALIGNMENT)

/* Zeroed, aligned memory for rx_free, or NULL. Windows and older macOS have no aligned_alloc,
 * so this skips 1 to RX_ALIGNMENT bytes, and the last of them says how many. */
static inline void *rx_allocate(size_t size)
{
    unsigned char *memory = size < SIZE_MAX / 2 ? calloc(1, size + RX_ALIGNMENT) : NULL;
    if (!memory)
        return NULL;
    const size_t skipped = RX_ALIGNMENT - (uintptr_t)memory % RX_ALIGNMENT;
    memory[skipped - 1] = (unsigned char)skipped;
    return memory + skipped;
}

static inline void rx_free(void *memory)
{
    unsigned char *bytes = memory;
    if (bytes)
        free(bytes - bytes[-1]);
}

/* load and store for a family that keeps its state in x as it is. */
static inline void rx_plain_load(rx_engine *engine, const uint64_t *state)
{
    memcpy(engine->x, state, engine->recurrence->state_words * sizeof *state);
}

static inline void rx_plain_store(const rx_engine *engine, uint64_t *state)
{
    memcpy(state, engine->x, engine->recurrence->state_words * sizeof *state);
}

/* Each returns memory for rx_free, or NULL if there is none. */
rx_recurrence *rx_lcg_new(uint64_t a, uint64_t c, uint64_t m, int m_is_prime); /* m not 2^e */
rx_recurrence *rx_lcg_pow2_new(uint64_t a, uint64_t c, int exponent); /* to 2^64 */
rx_recurrence *rx_lcg128_new(const uint64_t a[2], const uint64_t c[2], int exponent);
rx_recurrence *rx_combined_new(const uint64_t *a, const uint64_t *m, int count);
rx_recurrence *rx_mrg_new(const uint64_t *a, uint64_t m, int order); /* 0 <= a[i] < m */
rx_recurrence *rx_mrg32k3a_new(int steps_per_double);
rx_recurrence *rx_wichmann_hill_new(void);
rx_recurrence *rx_kiss99_new(void);

/* Moves an MRG32k3a state ahead. Numbers of several words have the highest first. */
void rx_mrg32k3a_jump(const rx_recurrence *recurrence, uint64_t state[6], const uint64_t steps[3]);

#endif
