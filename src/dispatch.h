/* The one place where an instruction set is chosen. Every set gives the same bits. */
#ifndef RX_DISPATCH_H
#define RX_DISPATCH_H

#include "block.h"
#include "words.h"

/* The least positive 53-bit uniform. It stands in for 0 where 0 would give an infinity. */
#define RX_LEAST_UNIFORM 0x1p-53

/* A set's number, by which other parts of the library find their own kernels for it. */
enum { RX_SET_scalar, RX_SET_avx2, RX_SET_avx512, RX_SET_neon, RX_SETS };

/* The generators' kernels for one instruction set. Those above kiss99_block are NULL in the scalar
 * set, where each family steps by itself. A _doubles kernel writes whole blocks of RX_BLOCK
 * values. */
typedef struct {
    const char *name;
    int set;
    void (*mrg32k3a_block)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out,
                           const void *upcoming);
    void (*lcg32_block)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out);
    rx_words_kernel *mrg32k3a_words;
    rx_doubles_kernel *mrg32k3a_doubles, *lcg32_doubles, *lcg_pow2_doubles;
    rx_doubles_kernel *lcg48_doubles, *mrg_doubles, *wichmann_hill_doubles;
    /* Writes the low 32 bits of the RX_SPAN digits that follow the state x. Returns 0 if a quotient
     * was too near an integer to be sure of them. */
    int (*lcg_low_halves)(const rx_recurrence *recurrence, uint64_t x, uint32_t *out);
    /* Writes MRG32k3a53's doubles for as many of n pairs of outputs as fill whole vectors, and
     * returns how many. */
    size_t (*pairs_to_doubles)(const uint32_t *z, size_t n, double *out);
    /* These are in every set. */
    void (*kiss99_block)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out);
    void (*join_digits)(const uint32_t *z, size_t n, const rx_recurrence *rule, uint32_t *out);
    void (*join_wide_digits)(const uint64_t *digits, size_t n, rx_joining rule, int bits,
                             void *out);
    void (*join_parts)(const double *doubles, size_t n, const rx_recurrence *rule, uint32_t *out);
    void (*digits_of_doubles)(const double *doubles, size_t n, const rx_recurrence *rule,
                              uint64_t *digits);
} rx_kernels;

/* The sets that this processor runs, widest first; NULL past the last. */
const rx_kernels *rx_available(int index);

/* Uses one set for everything, or with NULL the best for each size of job. */
void rx_use_kernels(const rx_kernels *kernels);

/* The set for a job of so many values. */
const rx_kernels *rx_kernels_for(size_t values);

/* For a family without a buffer: whole blocks by the kernel (it may be NULL), the rest
 * by steps. */
RX_INLINE void rx_fill_by_kernel(rx_engine *engine, double *restrict out, size_t n,
                                 double (*next)(void *), rx_doubles_kernel *kernel)
{
    size_t done = 0;
    if (kernel) {
        kernel(engine->recurrence, engine->x, out, n / RX_BLOCK);
        done = n - n % RX_BLOCK;
    }
    for (; done < n; done++)
        out[done] = next(engine);
}

#endif
