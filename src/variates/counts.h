/* The named integer variates, each a check and a formula as in continuous.h. */
#include "modular.h"
#include "shortcuts.h"

RX_INLINE const char *integers_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(p[0].whole < p[1].whole, "low must be below high");
    return NULL;
}

/* floor(u * size). Up to 2^32 the product is rounded first, so that 0.3 * 10 is 3. Beyond, where
 * that would skip integers, it is exact for a uniform of up to 64 bits. */
RX_INLINE uint64_t share_of(uint64_t size, double u)
{
    if (size <= UINT64_C(1) << 32)
        return (uint64_t)(int64_t)(u * (double)(int64_t)size);
    return rx_multiply((uint64_t)(u * 0x1p64), size).high;
}

RX_INLINE void integers_formula(double *values, size_t n, arguments a)
{
    for (size_t i = 0; i < n; i++) {
        const uint64_t low = (uint64_t)argument(a, 0, i).whole;
        const uint64_t size = (uint64_t)argument(a, 1, i).whole - low;
        const double u = a.antithetic ? 1 - values[i] : values[i];
        store_whole(values + i, (int64_t)(low + share_of(size, RX_MIN(u, 1 - RX_LEAST_UNIFORM))));
    }
}

RX_INLINE const char *geometric_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(p[0].real > 0 && p[0].real <= 1, "p must be above 0 and at most 1");
    REQUIRE(p[0].real * LARGEST_MEAN > LARGEST_EXPONENTIAL,
            "p is so small that variates would overflow int64");
    return NULL;
}

/* ceil(ln(1 - u) / ln(1 - p)), and at least 1. */
RX_INLINE void geometric_formula(double *values, size_t n, arguments a)
{
    SCRATCH rates[PIECE];
    const size_t count = a.vary ? n : GROUP;
    /* With p just short of 1 the quotient is at most 1 for every u. */
    EACH_VECTOR(i, count)
        store(rates + i, lesser(reals(a, 0, i), splat(1 - RX_LEAST_UNIFORM)));
    exponentials(rates, count, 1, 0);
    for (size_t i = 0; i < n; i++)
        values[i] = rx_interior(values[i], a.antithetic);
    exponentials(values, n, 1, 0);
    EACH_VECTOR(i, n) {
        const vec trials = load(values + i) / load(rates + (a.vary ? i : 0));
        /* Lowered by its rounding errors, so that u = F(k) gives k and not k + 1. */
        store(values + i, greater(trials - lesser(trials, splat(64)) * 0x1p-50, splat(1)));
    }
    for (size_t i = 0; i < n; i++)
        store_whole(values + i, rx_ceiling(values[i]));
}

RX_INLINE const char *poisson_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(FINITE(p[0].real), "lam must be finite");
    REQUIRE(p[0].real >= 0, "lam must not be negative");
    REQUIRE(p[0].real <= LARGEST_MEAN, "lam is so large that variates would overflow int64");
    return NULL;
}

RX_INLINE void poisson_formula(double *values, size_t n, arguments a)
{
    count_quickly(values, n, a, 0);
}

RX_INLINE void *poisson_table(const rx_value *p, size_t draws)
{
    return table_for(poisson_counts(p[0].real), p[0].real, draws);
}

RX_INLINE const char *binomial_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(p[0].whole >= 0, "n must not be negative");
    REQUIRE(p[1].real >= 0 && p[1].real <= 1, "p must lie between 0 and 1");
    return NULL;
}

RX_INLINE void binomial_formula(double *values, size_t n, arguments a)
{
    count_quickly(values, n, a, 1);
}

RX_INLINE void *binomial_table(const rx_value *p, size_t draws)
{
    const double variance = binomial_variance(p[0].whole, p[1].real);
    return table_for(binomial_counts(p[0].whole, p[1].real), variance, draws);
}
