#include "coincidences.h"

#include "bits.h"

#include <string.h>

enum {
    FEW = 24, /* keys that insertion sorts faster than another pass */
    FINE_BITS = 13, /* a last pass, within the first-level cache */
    COARSE_BITS = 8, /* a pass over memory: more streams than this overflow the TLB */
    FILTER_BITS = 19, /* two bitmaps of this size are the 2^14 extra words of work */
};

/* Odd, so multiplying by it keeps distinct keys distinct while it mixes their leading bits. */
static const uint64_t MIXER = UINT64_C(0x9E3779B97F4A7C15);

/* Copy keys in the order of (key - least) >> shift, which is below `buckets`, and note where each
 * bucket ends. Returns the size of the largest. */
static uint32_t distribute(const uint64_t *keys, size_t n, uint64_t least, unsigned shift,
                           size_t buckets, uint32_t *ends, uint64_t *out)
{
    uint32_t total = 0, largest = 0;
    memset(ends, 0, buckets * sizeof *ends);
    for (size_t i = 0; i < n; i++)
        ends[(keys[i] - least) >> shift]++;
    for (size_t b = 0; b < buckets; b++) {
        uint32_t size = ends[b];
        ends[b] = total;
        total += size;
        largest = size > largest ? size : largest;
    }
    for (size_t i = 0; i < n; i++)
        out[ends[(keys[i] - least) >> shift]++] = keys[i];
    return largest;
}

/* Sort by insertion; `from` may be `to`. The two largest keys so far stay in registers, so that
 * the usual case in nearly sorted keys, a swap of neighbours, takes no branch. */
static void insert(const uint64_t *from, size_t n, uint64_t *to)
{
    uint64_t largest = from[0], second = 0;
    for (size_t i = 1; i < n; i++) {
        uint64_t key = from[i], lesser = key < largest ? key : largest;
        largest = key < largest ? largest : key;
        size_t j = i - 1;
        if (lesser < second) {
            for (; j > 0 && to[j - 1] > lesser; j--)
                to[j] = to[j - 1];
        } else {
            second = lesser;
        }
        to[j] = lesser;
    }
    to[n - 1] = largest;
}

/* Sort keys that spread evenly in one pass. Returns 0, with the keys unchanged, if they do not. */
static int sort_finely(uint64_t *keys, size_t n, uint64_t least, unsigned span, uint64_t *work)
{
    uint32_t ends[1 << FINE_BITS];
    unsigned bits = bit_length(n) < FINE_BITS ? bit_length(n) : FINE_BITS;
    bits = bits < span ? bits : span;
    if (distribute(keys, n, least, span - bits, (size_t)1 << bits, ends, work) > FEW)
        return 0;
    insert(work, n, keys);
    return 1;
}

/* A radix sort from the leading bits. Each level takes 8 bits off the span of the keys, so there
 * are at most 8 levels whatever the keys are. */
static void sort(uint64_t *keys, size_t n, uint64_t *work)
{
    if (n <= FEW) {
        if (n)
            insert(keys, n, keys);
        return;
    }
    uint64_t least = keys[0], most = keys[0];
    for (size_t i = 1; i < n; i++) {
        least = keys[i] < least ? keys[i] : least;
        most = keys[i] > most ? keys[i] : most;
    }
    unsigned span = bit_length(most - least);
    if (!span || (n <= 3 << (FINE_BITS - 1) && sort_finely(keys, n, least, span, work)))
        return;
    uint32_t ends[1 << COARSE_BITS], start = 0;
    unsigned bits = span < COARSE_BITS ? span : COARSE_BITS;
    distribute(keys, n, least, span - bits, (size_t)1 << bits, ends, work);
    for (size_t b = 0; b < (size_t)1 << bits; start = ends[b++]) {
        sort(work + start, ends[b] - start, keys + start);
        memcpy(keys + start, work + start, (ends[b] - start) * sizeof *keys);
    }
}

/* Count repeats by sorting only the keys that share a bit of a sparse bitmap with another. */
static size_t filter(uint64_t *keys, size_t n, uint64_t *work, uint64_t *bitmaps)
{
    unsigned bits = bit_length(n) + 5 < FILTER_BITS ? bit_length(n | 1) + 5 : FILTER_BITS;
    size_t kept = 0, repeats = 0;
    memset(bitmaps, 0, ((size_t)2 << (bits - 6)) * sizeof *bitmaps);
    for (size_t i = 0; i < n; i++) {
        uint64_t hash = keys[i] * MIXER >> (64 - bits), bit = UINT64_C(1) << hash % 64;
        uint64_t *once = bitmaps + hash / 64 * 2, *twice = once + 1;
        *twice |= *once & bit;
        *once |= bit;
    }
    for (size_t i = 0; i < n; i++) {
        uint64_t hash = keys[i] * MIXER >> (64 - bits);
        keys[kept] = keys[i];
        kept += (size_t)(bitmaps[hash / 64 * 2 + 1] >> hash % 64 & 1);
    }
    sort(keys, kept, work);
    for (size_t i = 1; i < kept; i++)
        repeats += keys[i] == keys[i - 1];
    return repeats;
}

size_t repeated_keys(uint64_t *keys, size_t n, uint64_t *work)
{
    if (n <= 1 << (FILTER_BITS - 4))
        return filter(keys, n, work, work + n);
    uint32_t ends[1 << COARSE_BITS], start = 0;
    size_t repeats = 0;
    for (size_t i = 0; i < n; i++)
        keys[i] *= MIXER;
    distribute(keys, n, 0, 64 - COARSE_BITS, 1 << COARSE_BITS, ends, work);
    for (size_t b = 0; b < 1 << COARSE_BITS; start = ends[b++])
        repeats += filter(work + start, ends[b] - start, keys, work + n);
    return repeats;
}

size_t repeated_spacings(uint64_t *keys, size_t n, uint64_t cells, uint64_t *work)
{
    sort(keys, n, work);
    uint64_t around = cells - keys[n - 1] + keys[0];
    for (size_t i = 0; i + 1 < n; i++)
        keys[i] = keys[i + 1] - keys[i];
    keys[n - 1] = around;
    return repeated_keys(keys, n, work);
}
