/* Where R's algorithms get their uniforms. */
#ifndef RX_R_SOURCE_H
#define RX_R_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

#include "../compiler.h"

typedef struct {
    void *state;
    double (*next_double)(void *state);
    uint32_t (*next_word)(void *state); /* if not NULL, a uniform is one word over 2^32 */
    bool rounding; /* R's sample.kind = "Rounding" */
} rx_r_source;

/* A value strictly between 0 and 1. The stand-in for the word 0 is the one that R returns. */
RX_INLINE double rx_r_uniform(const rx_r_source *source)
{
    if (!source->next_word)
        return source->next_double(source->state);
    const uint32_t word = source->next_word(source->state);
    return RX_UNLIKELY(word == 0) ? 0x1.00000000fffffp-33 : word * 0x1p-32;
}

#endif
