/* Words of 32 bits that were made ahead in bulk. The reader says how many it is sure to use, so
 * none is ever left over. */
#ifndef RX_WORD_BUFFER_H
#define RX_WORD_BUFFER_H

#include "compiler.h"
#include "engine.h"

/* A reader may look this far past the end. It finds zeros. */
#define RX_WORDS_AHEAD 48

typedef struct {
    rx_engine *engine;
    const uint32_t *next, *end;
    uint32_t words[RX_BLOCK + RX_WORDS_AHEAD];
} rx_word_buffer;

RX_INLINE void rx_open_words(rx_word_buffer *buffer, rx_engine *engine)
{
    buffer->engine = engine;
    buffer->next = buffer->end = buffer->words;
}

/* Makes sure of at least one word. */
RX_INLINE void rx_want_words(rx_word_buffer *buffer, size_t sure_to_use)
{
    if (RX_UNLIKELY(buffer->next == buffer->end)) {
        /* sure_to_use is 0 only if another thread changes the parameters during a draw. */
        const size_t count = sure_to_use ? RX_MIN(sure_to_use, RX_BLOCK) : 1;
        buffer->engine->recurrence->methods->fill_uint32(buffer->engine, buffer->words, count);
        memset(buffer->words + count, 0, RX_WORDS_AHEAD * sizeof *buffer->words);
        buffer->next = buffer->words;
        buffer->end = buffer->words + count;
    }
}

RX_INLINE uint32_t rx_next_word(rx_word_buffer *buffer, size_t sure_to_use)
{
    rx_want_words(buffer, sure_to_use);
    return *buffer->next++;
}

#endif
