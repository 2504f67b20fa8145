/* Finds a stream that two threads of a parallel loop share.
 *
 * Numba cuts a loop into chunks of iterations. At its first chunk, a thread takes a token from a
 * counter that only rises, rx_clock. Each stream has a word, its claim, in which a thread writes
 * its token before it draws. If the claim holds another token from this loop, the stream is shared.
 * Compiled code does all this with LLVM's atomic operations; this file has only the memory.
 *
 * The second thread raises only at the end of its chunk, because Numba would count references
 * around every draw that could raise. Until then it draws from a stand-in generator, and so never
 * touches the shared stream. */
#ifndef RX_CHUNK_H
#define RX_CHUNK_H

#include <stdint.h>

typedef struct {
    uint64_t token; /* 0 outside parallel loops */
    uint64_t loop_start; /* no chunk of this loop has a lesser token */
    uint64_t stand_ins; /* the draws from the stand-in: any at all make the chunk fail */
    uint64_t last_token; /* the last that this thread took */
} rx_chunk;

/* The last token that was given out. */
extern uint64_t rx_clock;

/* The chunk that the calling thread is running. */
rx_chunk *rx_current_chunk(void);

/* The stand-in's callbacks. Their numbers need only be varied enough to end a loop of rejection. */
uint64_t rx_stand_in_uint64(void *chunk);
uint32_t rx_stand_in_uint32(void *chunk);
double rx_stand_in_double(void *chunk);

#endif
