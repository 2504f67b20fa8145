/* NumPy's shuffle: from the last item down, each is swapped with one at or before it. That place
 * is the first word, masked to the bits of the item's own place, that is not beyond it. */
#include "samplers.h"
#include "word_buffer.h"

/* Below this place the mask changes too often for a loop to each mask. */
#define LOW_PLACES 64

RX_INLINE void swap(char *one, char *other, const size_t width)
{
    char ones[8], others[8];
    memcpy(ones, one, width);
    memcpy(others, other, width);
    memcpy(one, others, width);
    memcpy(other, ones, width);
}

typedef struct {
    char *first;
    ptrdiff_t stride;
    size_t piece, pieces; /* an item is so many pieces of so many bytes */
} layout;

/* Swaps an item with the one at place, and returns the next item. Up to half of the words are
 * rejected, so that is no branch: the item is swapped with itself. */
RX_INLINE size_t use_place(const layout items, size_t item, size_t place)
{
    char *own = items.first + (ptrdiff_t)item * items.stride;
    char *chosen = items.first + (ptrdiff_t)RX_MIN(place, item) * items.stride;
    for (size_t at = 0; at < items.pieces * items.piece; at += items.piece)
        swap(own + at, chosen + at, items.piece);
    return item + (size_t)(item < place) - 1;
}

/* Shuffles the items up to `item`. Each takes at least one word, and so do `later` others. */
RX_INLINE void shuffle(rx_word_buffer *buffer, const layout items, size_t item, size_t mask,
                       size_t later)
{
    while (item) {
        rx_want_words(buffer, item + later);
        const uint32_t *word = buffer->next, *end = buffer->end;
        if (item < LOW_PLACES) {
            for (; item && word < end; mask >>= item <= mask / 2)
                item = use_place(items, item, *word++ & mask);
        } else {
            const size_t top = item;
            for (end = word + RX_MIN((size_t)(end - word), item - mask / 2); word < end; word++) {
                const size_t soon = RX_MIN(word[RX_WORDS_AHEAD] & mask, top);
                RX_PREFETCH(items.first + (ptrdiff_t)soon * items.stride);
                item = use_place(items, item, *word & mask);
            }
            mask >>= item <= mask / 2;
        }
        buffer->next = word;
    }
}

RX_INLINE void shuffle_each(rx_engine *engine, const rx_vectors *vectors, layout items)
{
    const size_t last = vectors->count - 1;
    intptr_t index[RX_MOST_DIMENSIONS];
    size_t mask = 0, left = 1;
    rx_word_buffer buffer;
    rx_open_words(&buffer, engine);
    while (mask < last)
        mask = 2 * mask + 1;
    for (int axis = 0; axis < vectors->dimensions; axis++)
        left *= (size_t)vectors->shape[axis], index[axis] = 0;
    while (left--) {
        shuffle(&buffer, items, last, mask, left * last);
        for (int axis = vectors->dimensions; axis--; index[axis] = 0) {
            if (++index[axis] < vectors->shape[axis]) {
                items.first += vectors->strides[axis];
                break;
            }
            items.first -= vectors->strides[axis] * (vectors->shape[axis] - 1);
        }
    }
}

void rx_shuffle(rx_engine *engine, const rx_vectors *vectors)
{
    char *const first = vectors->first;
    const size_t width = vectors->width;
    const ptrdiff_t stride = vectors->stride;
    if (vectors->count < 2)
        return;
    if (width == 8 && stride == 8)
        shuffle_each(engine, vectors, (layout){first, 8, 8, 1});
    else if (width == 8)
        shuffle_each(engine, vectors, (layout){first, stride, 8, 1});
    else if (width == 4)
        shuffle_each(engine, vectors, (layout){first, stride, 4, 1});
    else if (width % 8 == 0)
        shuffle_each(engine, vectors, (layout){first, stride, 8, width / 8});
    else if (width % 2 == 0)
        shuffle_each(engine, vectors, (layout){first, stride, 2, width / 2});
    else
        shuffle_each(engine, vectors, (layout){first, stride, 1, width});
}
