/* NumPy's Fisher-Yates shuffle: from the last item down, item i is swapped with one at a random
 * index up to i. That index is a word, masked to the bit length of i, and drawn again while it
 * exceeds i. */
#include "samplers.h"
#include "word_buffer.h"

/* Below this index the mask changes too often for each mask to have a loop of its own. */
#define LOW_INDICES 64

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

/* Swaps an item with the one at index, and returns the next item to do. An index beyond the item is
 * rejected, as up to half are. To avoid a branch, the item is then swapped with itself and
 * returned. */
RX_INLINE size_t use_index(const layout items, size_t item, size_t index)
{
    char *own = items.first + (ptrdiff_t)item * items.stride;
    char *chosen = items.first + (ptrdiff_t)RX_MIN(index, item) * items.stride;
    for (size_t at = 0; at < items.pieces * items.piece; at += items.piece)
        swap(own + at, chosen + at, items.piece);
    return item + (size_t)(item < index) - 1;
}

/* Shuffles the items up to `item`. Later vectors are sure to use `later` more words. */
RX_INLINE void shuffle(rx_word_buffer *buffer, const layout items, size_t item, size_t mask,
                       size_t later)
{
    while (item) {
        rx_want_words(buffer, item + later);
        const uint32_t *word = buffer->next, *end = buffer->end;
        if (item < LOW_INDICES) {
            for (; item && word < end; mask >>= item <= mask / 2)
                item = use_index(items, item, *word++ & mask);
        } else {
            const size_t top = item;
            for (end = word + RX_MIN((size_t)(end - word), item - mask / 2); word < end; word++) {
                const size_t soon = RX_MIN(word[RX_WORDS_AHEAD] & mask, top);
                RX_PREFETCH(items.first + (ptrdiff_t)soon * items.stride);
                item = use_index(items, item, *word & mask);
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
