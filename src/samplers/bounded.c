/* Integers of any dtype whose bounds may change from value to value, by Lemire's method. As in
 * NumPy, a dtype of 1, 8 or 16 bits cuts each 32-bit word into pieces of that size, lowest first,
 * and a range of one value draws nothing. */
#include "distributions.h"
#include "word_buffer.h"

RX_INLINE void put(void *out, size_t i, uint64_t value, const int bytes)
{
    if (bytes == 1)
        ((uint8_t *)out)[i] = (uint8_t)value;
    else if (bytes == 2)
        ((uint16_t *)out)[i] = (uint16_t)value;
    else if (bytes == 4)
        ((uint32_t *)out)[i] = (uint32_t)value;
    else
        ((uint64_t *)out)[i] = value;
}

/* How many integers value i is chosen from, modulo 2^64. */
RX_INLINE uint64_t size_at(const rx_call *call, size_t i)
{
    return (uint64_t)rx_whole_at(call->p[1], i) - (uint64_t)rx_whole_at(call->p[0], i) +
           (uint64_t)call->integers->endpoint;
}

RX_INLINE uint64_t next_piece(rx_word_buffer *words, rx_integer_type *type, size_t missing,
                              const int bits)
{
    if (bits == 32)
        return rx_next_word(words, missing);
    if (!type->pieces_left) {
        type->word = rx_next_word(words, (missing * (size_t)bits + 31) / 32);
        type->pieces_left = 32 / bits;
    }
    const uint32_t piece = type->word & ((UINT32_C(1) << bits % 32) - 1);
    type->word >>= bits % 32;
    type->pieces_left--;
    return piece;
}

RX_INLINE void fill_each(rx_engine *engine, const rx_call *given, void *out, size_t first, size_t n,
                         const int bits, const int bytes)
{
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
    rx_integer_type type = *given->integers;
    const rx_call call = {.p = {given->p[0], given->p[1]}, .integers = &type};
    rx_word_buffer words;
    size_t missing = 0;
    rx_open_words(&words, engine);
    for (size_t i = first; i < n; i++)
        missing += size_at(&call, i) > 1;
    for (size_t i = first; i < n; i++) {
        const uint64_t size = size_at(&call, i);
        uint64_t product = 0;
        if (size > 1) {
            do
                product = next_piece(&words, &type, missing, bits) * size;
            while (RX_UNLIKELY((product & mask) < size) && (product & mask) < (mask + 1) % size);
            missing--;
        }
        put(out, i, (uint64_t)rx_whole_at(call.p[0], i) + (product >> bits), bytes);
    }
    *given->integers = type;
}

/* Uses every piece of n words, for fixed bounds, and returns how many values it wrote. */
RX_INLINE size_t use_pieces(const uint32_t *restrict words, size_t n, uint32_t low, uint32_t size,
                            void *restrict out, const int bits, const int bytes)
{
    const uint32_t mask = (UINT32_C(1) << bits) - 1, threshold = (mask + 1) % size;
    size_t done = 0;
    if (bits == 1) { /* this spreads four bits over four bytes */
        for (; done < 32 * n; done += 4) {
            const uint32_t spread = (words[done / 32] >> done % 32 & 15) * 0x204081 & 0x1010101;
            for (int k = 0; k < 4; k++)
                put(out, done + (size_t)k, spread >> 8 * k, 1);
        }
        return done;
    }
    for (size_t i = 0; i < n; i++) {
        const uint32_t word = words[i];
        RX_UNROLL
        for (int shift = 0; shift < 32; shift += bits) {
            const uint32_t product = (word >> shift & mask) * size;
            put(out, done, low + (product >> bits), bytes);
            done += (product & mask) >= threshold;
        }
    }
    return done;
}

RX_INLINE void fill_narrow(rx_engine *engine, const rx_call *call, void *out, size_t n,
                           const int bits, const int bytes)
{
    const size_t pieces = 32 / (size_t)bits;
    const uint32_t low = (uint32_t)rx_whole_at(call->p[0], 0), size = (uint32_t)size_at(call, 0);
    size_t done = 0;
    if (!(call->p[0].stride | call->p[1].stride) && size > 1) {
        uint32_t words[RX_BATCH];
        for (; done < n && call->integers->pieces_left; done++)
            fill_each(engine, call, out, done, done + 1, bits, bytes);
        for (size_t count; (count = RX_MIN((n - done) / pieces, RX_BATCH));) {
            engine->recurrence->methods->fill_uint32(engine, words, count);
            done += use_pieces(words, count, low, size, (char *)out + done * bytes, bits, bytes);
        }
    }
    fill_each(engine, call, out, done, n, bits, bytes);
}

static void fill_integers(rx_engine *engine, const void *settings, void *out, size_t n)
{
    const rx_call *call = settings;
    const int bits = call->integers->bits;
    if (bits == 1)
        fill_narrow(engine, call, out, n, 1, 1);
    else if (bits == 8)
        fill_narrow(engine, call, out, n, 8, 1);
    else if (bits == 16)
        fill_narrow(engine, call, out, n, 16, 2);
    else if (bits == 32)
        fill_each(engine, call, out, 0, n, 32, 4);
    else
        fill_each(engine, call, out, 0, n, 32, 8);
}

/* A range of over 2^32 values takes words of 64 bits, and is left to NumPy. */
static int fit_the_dtype(const rx_call *call, size_t n)
{
    const rx_integer_type type = *call->integers;
    int fits = 1;
    for (size_t i = 0; i < n; i++) {
        const int64_t low = rx_whole_at(call->p[0], i), high = rx_whole_at(call->p[1], i);
        const uint64_t span = size_at(call, i) - 1;
        fits &= (low >= type.least) & (low <= high) & (span <= UINT32_MAX) &
                ((int64_t)((uint64_t)low + span) <= type.most);
    }
    return fits;
}

const rx_distribution rx_integers_distribution = {
    "integers", 'q', fill_integers, {{.kind = 'q'}, {.kind = 'q'}}, fit_the_dtype};
