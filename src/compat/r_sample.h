/* R's sample.int. Items count from 1, and the caller allocates all memory. */
#ifndef RX_R_SAMPLE_H
#define RX_R_SAMPLE_H

#include <math.h>

#include "r_source.h"

/* The bits of a random index below n. This is not the bit length of n - 1: just above 2^49 and
 * higher powers, R's logarithm rounds down to a whole number. */
RX_INLINE int rx_r_index_bits(int64_t n) { return (int)ceil(log2((double)n)); }

/* Joins 16 bits from each of bits / 16 + 1 uniforms, and keeps the low ones. */
RX_INLINE int64_t rx_r_candidate(const rx_r_source *source, int bits)
{
    uint64_t joined = 0;
    for (int had = 0; had <= bits; had += 16)
        joined = joined << 16 | (uint32_t)(65536 * rx_r_uniform(source));
    return (int64_t)(joined & (((uint64_t)1 << bits) - 1));
}

/* Draws count indices from 1 to n. If shrinking, n falls by one after each. */
void rx_r_indices(const rx_r_source *source, int64_t n, bool shrinking, int64_t *out, size_t count);

/* Replaces each index by the pool's item there, and moves the last of the pool's n items into the
 * hole. A pool starts as zeros, which stand for items that never moved, so that a small sample of a
 * large pool touches little memory. */
void rx_r_take_from_pool(int64_t *pool, int64_t n, int64_t *indices, size_t count);

/* Moves the values not seen before to the front, in order, and returns their number. seen is a
 * hash set: a power of two of slots, zero where free, and never full. */
size_t rx_r_keep_unseen(int64_t *seen, size_t slots, int64_t *values, size_t count);

typedef struct {
    double weight;
    int64_t item;
} rx_r_entry;

typedef enum { RX_R_WITHOUT_REPLACEMENT, RX_R_BY_SEARCH, RX_R_BY_ALIAS } rx_r_method;

/* Weighted items, set up for drawing by one of those methods. */
typedef struct {
    rx_r_entry *entries;
    void *scratch; /* 8 bytes for each entry */
    size_t count;
    rx_r_method method;
    size_t first, last; /* the entries outside these are taken */
    double remaining; /* the probability of those not yet taken */
} rx_r_urn;

/* Sets up an urn whose entries, scratch and count are given. The weights are not negative, and
 * their sum is positive and finite. */
void rx_r_prepare_urn(rx_r_urn *urn, const double *weights, bool replace);
void rx_r_draw_from_urn(const rx_r_source *source, rx_r_urn *urn, int64_t *out, size_t count);

#endif
