/* Vector kernels for small counts: the running products of uniforms that give a Poisson, and the
 * binomial of one trial. kernels.h says what each returns. */
#include "kernels.h"
#include "vector/simd_words.h"

/* Single precision halves the work. Each of up to 20 factors and products errs by 2^-24. */
#define PRODUCT_MARGIN 0x1p-17

/* EXCEEDS gives -1 in each lane where it is true. */
#if WIDTH > 1
typedef float floats __attribute__((vector_size(sizeof(vec))));
typedef int32_t ints __attribute__((vector_size(sizeof(vec))));
#define EXCEEDS(a, b) ((a) > (b))
#else
typedef float floats;
typedef int32_t ints;
#define EXCEEDS(a, b) (-((a) > (b)))
#endif

#define FLOATS (sizeof(floats) / sizeof(float))
#define ABREAST 3 /* vectors, to cover the latency of a product */

/* Counts the running products that exceed a limit just above the true one, and those that exceed
 * one just below. Where the two counts differ, the result is UINT32_MAX. */
RX_INLINE void count_strip(const float *u, int depth, float above, float below, uint32_t *counts)
{
    floats products[ABREAST], factors;
    ints least[ABREAST], most[ABREAST];
    RX_UNROLL
    for (size_t v = 0; v < ABREAST; v++)
        products[v] = (floats){0} + 1, least[v] = most[v] = (ints){0};
    for (int k = 0; k < depth; k++) {
        RX_UNROLL
        for (size_t v = 0; v < ABREAST; v++) {
            memcpy(&factors, u + k + v * FLOATS, sizeof factors);
            products[v] *= factors;
            least[v] -= EXCEEDS(products[v], above);
            most[v] -= EXCEEDS(products[v], below);
        }
    }
    RX_UNROLL
    for (size_t v = 0; v < ABREAST; v++) {
        least[v] |= EXCEEDS(most[v], least[v]);
        memcpy(counts + v * FLOATS, least + v, sizeof *least);
    }
}

static void count_products(const double *u, size_t n, int depth, double limit, uint32_t *counts)
{
    float singles[RX_BLOCK + ABREAST * FLOATS];
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH)
        store_floats(singles + i, load(u + i));
    for (; i < n + ABREAST * FLOATS; i++)
        singles[i] = i < n ? (float)u[i] : 1;
    for (i = 0; i + (size_t)depth <= n; i += ABREAST * FLOATS)
        count_strip(singles + i, depth, (float)(limit * (1 + PRODUCT_MARGIN)),
                    (float)(limit * (1 - PRODUCT_MARGIN)), counts + i);
}

static size_t single_trials(const double *u, size_t n, double step, int64_t below, int64_t *out)
{
    size_t i = 0;
    RX_UNROLL_BY_4
    for (; i + WIDTH <= n; i += WIDTH) {
        const vec x = load(u + i), beyond = x - step;
        const uvec counts = (bits_of(beyond) >> 63) ^ (uint64_t)(1 - below);
        memcpy(out + i, &counts, sizeof counts);
        if (RX_UNLIKELY(sign_bits(beyond * beyond * (1 - x) - 0x1p-40)))
            break;
    }
    return i;
}
