/* NumPy's formulas, with its operations in its order, so that every rounding is the same. */
#include "kernels.h"
#include "vector/simd.h"

RX_INLINE void affine_lanes(double *values, size_t n, double offset, double scale,
                            const int is_fused)
{
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH) {
        const vec x = load(values + i);
        store(values + i, is_fused ? fused(splat(scale), x, splat(offset)) : offset + scale * x);
    }
    for (; i < n; i++)
        values[i] = rx_multiply_add_as(is_fused, scale, values[i], offset);
}

static void affine(double *values, size_t n, double offset, double scale, int is_fused)
{
    if (is_fused)
        affine_lanes(values, n, offset, scale, 1);
    else
        affine_lanes(values, n, offset, scale, 0);
}

RX_INLINE vec triangular_of(vec u, vec left, vec mode, vec right)
{
    const vec base = right - left;
    const vec short_of_mode = (mode - left) / base + 0.0 - u; /* +0 at the mode, never -0 */
    const vec reach =
        root(by_sign(short_of_mode, (1 - u) * ((right - mode) * base), u * ((mode - left) * base)));
    return by_sign(short_of_mode, right - reach, left + reach);
}

RX_INLINE vec lanes_at(rx_column column, size_t i)
{
    double each[WIDTH];
    RX_UNROLL
    for (size_t lane = 0; lane < WIDTH; lane++)
        each[lane] = rx_real_at(column, i + lane);
    return load(each);
}

static void triangular(double *u, size_t n, const rx_column columns[3])
{
    const rx_column p[3] = {columns[0], columns[1], columns[2]};
    const vec left = splat(rx_real_at(p[0], 0)), mode = splat(rx_real_at(p[1], 0));
    const vec right = splat(rx_real_at(p[2], 0));
    size_t i = 0;
    if (p[0].stride | p[1].stride | p[2].stride)
        for (; i + WIDTH <= n; i += WIDTH)
            store(u + i, triangular_of(load(u + i), lanes_at(p[0], i), lanes_at(p[1], i),
                                       lanes_at(p[2], i)));
    else
        for (; i + WIDTH <= n; i += WIDTH)
            store(u + i, triangular_of(load(u + i), left, mode, right));
    for (; i < n; i++) {
        const vec same = triangular_of(splat(u[i]), splat(rx_real_at(p[0], i)),
                                       splat(rx_real_at(p[1], i)), splat(rx_real_at(p[2], i)));
        memcpy(u + i, &same, sizeof *u);
    }
}
