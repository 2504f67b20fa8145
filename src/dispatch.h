/* The one place where an instruction set is chosen. Every set gives the same bits. */
#ifndef RX_DISPATCH_H
#define RX_DISPATCH_H

#include "block.h"

/* The least positive 53-bit uniform. It stands in for 0 where 0 would give an infinity. */
#define RX_LEAST_UNIFORM 0x1p-53

/* A variate is offset + scale * (the standard one); the exponential takes no offset. */
typedef struct {
    double offset, scale;
    int antithetic; /* invert at 1 - u */
} rx_shape;

typedef void rx_transform(double *values, size_t n, const rx_shape *shape);

/* The generator kernels are NULL in the scalar set, where each family takes its own steps.
 * The _doubles kernels write whole blocks of RX_BLOCK values. */
typedef struct {
    const char *name;
    void (*mrg32k3a_block)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out);
    void (*lcg32_block)(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out);
    rx_doubles_kernel *mrg32k3a_doubles, *lcg32_doubles, *lcg_pow2_doubles;
    rx_doubles_kernel *wichmann_hill_doubles;
    rx_transform *uniform, *exponential, *normal;
} rx_kernels;

extern const rx_kernels *rx_active;

/* The sets that this processor runs, fastest first; NULL past the last. */
const rx_kernels *rx_available(int index);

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
