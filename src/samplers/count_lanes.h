/* Small counts in vectors: a Poisson's running products, and a single trial. */
#include "kernels.h"
#include "vector/simd.h"

/* Single precision halves the work. Each of up to 20 factors and products errs by 2^-24. */
#define PRODUCT_DOUBT (1 << 7) /* in last places, on either side of the limit */
#define STRIP (8 * WIDTH)

RX_INLINE int32_t bits_of_float(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* The compiler puts a strip in vectors. Positive floats are in the order of their bits. */
RX_INLINE void count_strip(const float *u, int depth, int32_t above, uint32_t *counts)
{
    float products[STRIP];
    uint32_t found[STRIP], nearest[STRIP];
    for (int lane = 0; lane < STRIP; lane++)
        products[lane] = 1, found[lane] = 0, nearest[lane] = UINT32_MAX;
    for (int k = 0; k < depth; k++)
        for (int lane = 0; lane < STRIP; lane++) {
            products[lane] *= u[k + lane];
            const uint32_t below = (uint32_t)(above - bits_of_float(products[lane]));
            found[lane] += below >> 31;
            nearest[lane] = RX_MIN(nearest[lane], below);
        }
    for (int lane = 0; lane < STRIP; lane++)
        counts[lane] = nearest[lane] <= 2 * PRODUCT_DOUBT ? UINT32_MAX : found[lane];
}

static void count_products(const double *u, size_t n, int depth, double limit, uint32_t *counts)
{
    float singles[RX_BLOCK + STRIP];
    for (size_t i = 0; i < n; i++)
        singles[i] = (float)u[i];
    for (size_t i = n; i < n + STRIP; i++)
        singles[i] = 1;
    for (size_t i = 0; i + (size_t)depth <= n; i += STRIP)
        count_strip(singles + i, depth, bits_of_float((float)limit) + PRODUCT_DOUBT, counts + i);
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
