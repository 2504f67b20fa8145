/* The samplers' loops that are compiled for each instruction set. */
#ifndef RX_SAMPLER_KERNELS_H
#define RX_SAMPLER_KERNELS_H

#include "attempts.h"
#include "distributions.h"
#include "gamma.h"

struct rx_sampler_kernels {
    /* Reads words of two or three digits from the engine's block, and returns how many of n
     * variates it wrote. It stops at a word that NumPy must judge, and near either end. */
    size_t (*ziggurat)(const rx_ziggurat *ziggurat, rx_engine *engine, void *out, size_t n);
    /* These change n values in place: to offset + scale*x, to e^x, and to a triangular variate
     * whose left, mode and right are the columns. */
    void (*affine)(double *values, size_t n, double offset, double scale, int fused);
    void (*exp)(double *values, size_t n);
    void (*triangular)(double *values, size_t n, const rx_column columns[3]);
    /* counts[i] is how many of the products u[i], u[i]*u[i + 1], ... of up to depth factors exceed
     * limit, or UINT32_MAX if one is close to it. That holds for i + depth <= n, and up to 64
     * further counts are garbage. n is at most RX_BLOCK, and depth at most 20. */
    void (*count_products)(const double *u, size_t n, int depth, double limit, uint32_t *counts);
    /* Writes `below`, which is 0 or 1, for each u below step, and else the other. Returns how many
     * of n it wrote: it stops early near a u that is close to step or to 1. */
    size_t (*single_trials)(const double *u, size_t n, double step, int64_t below, int64_t *out);
    /* Sets d and c from the first n shapes. */
    void (*prepare_gammas)(rx_gamma_batch *batch, size_t n);
    /* Reads words of three digits from the engine's block, writes the values from `done` on, and
     * returns the first of n that it leaves to NumPy. If there are normals, one is drawn before
     * each gamma. It is NULL in the scalar set. */
    size_t (*gammas)(rx_engine *engine, const rx_gamma_batch *batch, double *out, double *normals,
                     size_t done, size_t n);
    rx_attempts_kernel *ptrs_attempts, *btpe_attempts;
    /* These write n integers, of 64 bits if wide, and return 0 if a word had to be rejected.
     * The second reads two digits for each. */
    int (*scale_words)(const uint32_t *words, size_t n, rx_scaling scaling, void *out, int wide);
    int (*scale_digits)(const uint32_t *z, size_t n, const rx_recurrence *rule, rx_scaling scaling,
                        void *out, int wide);
};

/* Writes n variates: doubles, or floats if the ziggurat is of single precision. */
void rx_fill_ziggurat(rx_engine *engine, const rx_sampler_kernels *kernels,
                      const rx_ziggurat *ziggurat, void *out, size_t n);

#endif
