/* Linear algebra modulo 2 for the rank and linear complexity tests. */
#ifndef RNGEXT_GF2_H
#define RNGEXT_GF2_H

#include <stddef.h>
#include <stdint.h>

static inline size_t gf2_words(size_t bits) { return (bits + 63) / 64; }

/* The rank of a rows x cols matrix. A row is ceil(cols / bits) fields of 0 < bits < 64 bits, of
 * which the last gives only its leading bits. `work` holds rows * gf2_words(cols) words. */
size_t gf2_rank(const uint64_t *fields, size_t rows, size_t cols, unsigned bits, uint64_t *work);

/* The length of the shortest linear feedback shift register that gives n bits, one a byte.
 * `work` holds 2 * (gf2_words(n) + 1) words. */
size_t gf2_linear_complexity(const uint8_t *bits, size_t n, uint64_t *work);

#endif
