/* Who may draw from a stream while a parallel loop runs.
 *
 * Numba cuts a loop into chunks of iterations. Each chunk takes a token from a clock that only
 * rises, and leaves it in the claim of every stream that it draws from. A claim of another chunk
 * that is no older than the loop shows that the stream is shared. Compiled code does all this
 * itself, with LLVM's atomic operations; here is only the memory. */
#ifndef RX_CHUNK_H
#define RX_CHUNK_H

#include <stdint.h>

typedef struct {
    uint64_t token; /* 0 outside parallel loops */
    uint64_t loop_start; /* the least token that a chunk of this loop can have */
} rx_chunk;

/* The last token that was given out. */
extern uint64_t rx_clock;

/* The chunk that the calling thread is running. */
rx_chunk *rx_current_chunk(void);

#endif
