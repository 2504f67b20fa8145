#include "bulk.h"

#include "modular.h"

/* Values made at a time where a second pass follows: they stay in the first-level cache. */
#define BATCH (2 * RX_BLOCK)

#define METHODS(engine) ((engine)->recurrence->methods)

void rx_fill_raw(rx_engine *engine, const void *settings, void *out, size_t n)
{
    uint64_t (*const next_raw)(void *) = METHODS(engine)->next_raw;
    (void)settings;
    for (size_t i = 0; i < n; i++)
        ((uint64_t *)out)[i] = next_raw(engine);
}

void rx_fill_doubles(rx_engine *engine, const void *settings, void *out, size_t n)
{
    (void)settings;
    METHODS(engine)->fill_doubles(engine, out, n);
}

void rx_fill_floats(rx_engine *engine, const void *settings, void *out, size_t n)
{
    uint32_t words[BATCH];
    (void)settings;
    for (size_t done = 0; done < n; done += BATCH) {
        const size_t count = RX_MIN(n - done, BATCH);
        METHODS(engine)->fill_uint32(engine, words, count);
        for (size_t i = 0; i < count; i++)
            ((float *)out)[done + i] = (float)(int32_t)(words[i] >> 8) * 0x1p-24f;
    }
}

void rx_fill_variates(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_variate *variate = settings;
    double *values = out;
    /* Emptying the buffer first lets every later batch bypass it. */
    size_t count = BATCH + RX_BLOCK - engine->cursor;
    if (METHODS(engine)->load != rx_block_load)
        count = BATCH;
    for (; n; values += count, n -= count, count = BATCH) {
        count = RX_MIN(n, count);
        METHODS(engine)->fill_doubles(engine, values, count);
        variate->transform(values, count, &variate->shape);
    }
}

/* Lemire's method, as NumPy has it: the high half of word * size, unless the low half is
 * below 2^bits mod size. No more words are drawn than values are missing, so none is wasted. */
RX_INLINE void fill_from_words32(rx_engine *engine, rx_range range, void *out, size_t n,
                                 const int wide)
{
    const uint64_t size = range.span + 1;
    const uint32_t threshold = (uint32_t)((UINT64_C(1) << 32) % size);
    /* Where most batches hold no rejected word, the kernel tries each batch first. */
    const int try_kernel = size <= UINT32_MAX && threshold < UINT32_MAX / (4 * BATCH);
    const rx_scaling scaling = {range.low, (uint32_t)size, threshold};
    const rx_kernels *kernels = rx_kernels_for(n);
    uint32_t words[BATCH];
    for (size_t done = 0; done < n;) {
        const size_t count = RX_MIN(n - done, BATCH);
        void *next = (char *)out + done * (wide ? 8 : 4);
        METHODS(engine)->fill_uint32(engine, words, count);
        if (try_kernel && kernels->scale_words(words, count, scaling, next, wide)) {
            done += count;
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            const uint64_t product = words[i] * size;
            if (wide)
                ((uint64_t *)out)[done] = range.low + (product >> 32);
            else
                ((uint32_t *)out)[done] = (uint32_t)(range.low + (product >> 32));
            done += (uint32_t)product >= threshold;
        }
    }
}

static void fill_from_words64(rx_engine *engine, rx_range range, uint64_t *out, size_t n)
{
    const uint64_t size = range.span + 1, threshold = -size % size;
    for (size_t done = 0; done < n;) {
        const size_t end = RX_MIN(n, done + BATCH);
        METHODS(engine)->fill_uint64(engine, out + done, end - done);
        for (size_t i = done; i < end; i++) {
            const rx_u128 product = rx_multiply(out[i], size);
            out[done] = range.low + product.high;
            done += product.low >= threshold;
        }
    }
}

void rx_fill_integers32(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_range range = *(const rx_range *)settings;
    if (range.low == 0 && range.span == UINT32_MAX)
        METHODS(engine)->fill_uint32(engine, out, n);
    else
        fill_from_words32(engine, range, out, n, 0);
}

void rx_fill_integers64(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_range range = *(const rx_range *)settings;
    if (range.span <= UINT32_MAX) {
        fill_from_words32(engine, range, out, n, 1);
    } else if (range.span < UINT64_MAX) {
        fill_from_words64(engine, range, out, n);
    } else {
        METHODS(engine)->fill_uint64(engine, out, n);
        for (size_t i = 0; range.low && i < n; i++)
            ((uint64_t *)out)[i] += range.low;
    }
}
