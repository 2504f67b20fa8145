/* choice without replacement. Its indices are below 2^32 - 1. */
#include "samplers.h"
#include "word_buffer.h"

#define BATCH 256

/* Writes n indices by Lemire's method. The first is below size, which then changes by step for
 * each. The caller is sure to use `later` more words. */
static void draw_indices(rx_word_buffer *words, uint32_t *restrict indices, size_t n, size_t later,
                         uint32_t size, int step)
{
    for (size_t i = 0; i < n; i++, size += (uint32_t)step) {
        uint64_t product;
        do
            product = (uint64_t)rx_next_word(words, n - i + later) * size;
        while (RX_UNLIKELY((uint32_t)product < size) && (uint32_t)product < (0 - size) % size);
        indices[i] = (uint32_t)(product >> 32);
    }
}

/* Swaps each of the last `swaps` of count items, from the top, with one at or before it. */
RX_INLINE void shuffle_tail(rx_engine *engine, void *items, size_t count, size_t swaps,
                            const size_t width)
{
    rx_word_buffer words;
    uint32_t indices[BATCH];
    char *bytes = items, own[8];
    rx_open_words(&words, engine);
    for (size_t n; (n = RX_MIN(swaps, BATCH)); swaps -= n) {
        draw_indices(&words, indices, n, swaps - n, (uint32_t)count, -1);
        for (size_t i = 0; i < n; i++)
            RX_PREFETCH(bytes + indices[i] * width);
        for (size_t i = 0; i < n; i++) {
            memcpy(own, bytes + --count * width, width);
            memmove(bytes + count * width, bytes + indices[i] * width, width);
            memcpy(bytes + indices[i] * width, own, width);
        }
    }
}

static int by_shuffling(rx_engine *engine, size_t population, int64_t *out, size_t n)
{
    uint32_t *items = population < SIZE_MAX / 4 ? malloc(population * sizeof *items) : NULL;
    if (!items)
        return 0;
    for (size_t i = 0; i < population; i++)
        items[i] = (uint32_t)i;
    shuffle_tail(engine, items, population, RX_MIN(n, population - 1), sizeof *items);
    for (size_t i = 0; i < n; i++)
        out[i] = items[population - n + i];
    free(items);
    return 1;
}

/* Adds an index to a hash set of 2^bits slots, and returns 0 if it was there already. */
RX_INLINE int insert(uint32_t *slots, int bits, uint32_t index)
{
    size_t at = (size_t)(index * UINT64_C(0x9e3779b97f4a7c15) >> (64 - bits));
    for (; slots[at]; at = (at + 1) & (((size_t)1 << bits) - 1))
        if (slots[at] == index + 1)
            return 0;
    slots[at] = index + 1;
    return 1;
}

/* Floyd's method: for each j of the n highest indices, in rising order, draw an index up to j. Take
 * it if it is new, and otherwise take j. */
static int by_floyd(rx_engine *engine, size_t population, int64_t *out, size_t n)
{
    int bits = 2;
    while (((size_t)1 << bits) / 3 < n)
        bits++;
    uint32_t *slots = calloc((size_t)1 << bits, sizeof *slots), indices[BATCH];
    if (!slots)
        return 0;
    rx_word_buffer words;
    rx_open_words(&words, engine);
    size_t done = 0;
    if (n == population) /* a choice from one index takes no word */
        insert(slots, bits, (uint32_t)(out[done++] = 0));
    for (size_t count; (count = RX_MIN(n - done, BATCH));) {
        draw_indices(&words, indices, count, n - done - count,
                     (uint32_t)(population - n + done + 1), 1);
        for (size_t i = 0; i < count; i++, done++)
            if (!insert(slots, bits, (uint32_t)(out[done] = indices[i])))
                insert(slots, bits, (uint32_t)(out[done] = (int64_t)(population - n + done)));
    }
    free(slots);
    return 1;
}

int rx_draw_subset(rx_engine *engine, size_t population, int shuffled, int64_t *out, size_t n)
{
    if (population > 10000 && n > population / (shuffled ? 50 : 20))
        return by_shuffling(engine, population, out, n);
    if (!by_floyd(engine, population, out, n))
        return 0;
    if (shuffled)
        shuffle_tail(engine, out, n, n - 1, sizeof *out);
    return 1;
}

/* As in NumPy, each round draws the missing indices with replacement, and drops the repeats. */
int rx_draw_weighted_subset(rx_engine *engine, const double *p, size_t population, int64_t *out,
                            size_t n)
{
    rx_choice *table = rx_choice_new(population, n);
    double *weights = table ? malloc(population * sizeof *p) : NULL;
    size_t possible = 0;
    /* Another thread could have spoilt p since it was checked, and the table must stay finite. */
    for (size_t i = 0; weights && i < population; i++)
        possible += (weights[i] = p[i] > 0 && p[i] < 2 ? p[i] : 0) > 0;
    for (size_t done = 0; possible >= n && done < n;) {
        rx_choice_set(table, weights, n - done);
        rx_fill_choices(engine, table, out + done, n - done);
        for (size_t i = done; i < n; i++) {
            const int64_t index = out[done] = out[i];
            done += weights[index] > 0;
            weights[index] = 0;
        }
    }
    free(weights);
    rx_free(table);
    return possible >= n;
}
