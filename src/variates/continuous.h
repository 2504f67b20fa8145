/* The named continuous variates. Each is a check of its parameters, and a formula that replaces
 * uniforms by variates. distributions.c makes an rx_inverse_cdf of the two. */
#include "normal.h"

RX_INLINE const char *uniform_check(const rx_value *p, int64_t *failed)
{
    const double low = p[0].real, high = p[1].real;
    REQUIRE(FINITE(low), "low must be finite");
    REQUIRE(FINITE(high), "high must be finite");
    REQUIRE(low <= high, "low must not exceed high");
    REQUIRE(FINITE(high - low), "high - low overflows a double");
    return NULL;
}

RX_INLINE void uniform_formula(double *values, size_t n, arguments a)
{
    EACH_VECTOR(i, n) {
        const vec u = load(values + i), low = reals(a, 0, i), high = reals(a, 1, i);
        store(values + i, low + (high - low) * (a.antithetic ? 1 - u : u));
    }
}

RX_INLINE const char *scale_check(double scale, double loc, int64_t *failed)
{
    REQUIRE(FINITE(scale), "scale must be finite");
    REQUIRE(scale >= 0, "scale must not be negative");
    REQUIRE(fabs(loc) + LARGEST_EXPONENTIAL * scale <= DBL_MAX,
            "scale is so large that variates would overflow");
    return NULL;
}

RX_INLINE const char *exponential_check(const rx_value *p, int64_t *failed)
{
    const double scale = p[0].real;
    REQUIRE(scale == scale, "scale must be a finite number or infinity, not NaN");
    REQUIRE(scale >= 0, "scale must not be negative");
    return scale_check(scale > DBL_MAX ? 0 : scale, 0, failed);
}

/* An infinite scale, a rate of 0, gives infinity even where u = 0. */
RX_INLINE void exponential_formula(double *values, size_t n, arguments a)
{
    const int is_scaled_later = a.vary || RX_UNLIKELY(a.fixed[0].real > DBL_MAX);
    exponentials(values, n, is_scaled_later ? 1 : a.fixed[0].real, a.antithetic);
    if (is_scaled_later)
        EACH_VECTOR(i, n) {
            const vec scale = reals(a, 0, i);
            store(values + i, by_sign(DBL_MAX - scale, scale, scale * load(values + i)));
        }
}

RX_INLINE const char *normal_check(const rx_value *p, int64_t *failed)
{
    REQUIRE(FINITE(p[0].real), "loc must be finite");
    return scale_check(p[1].real, p[0].real, failed);
}

RX_INLINE void normal_formula(double *values, size_t n, arguments a)
{
    const double scale = a.vary ? 1 : a.fixed[1].real;
    /* Adding -0.0 changes nothing, not even the sign of a zero. */
    normals(values, n, a.vary ? -0.0 : a.fixed[0].real, a.antithetic ? -scale : scale);
    if (a.vary)
        EACH_VECTOR(i, n)
            store(values + i, reals(a, 0, i) + reals(a, 1, i) * load(values + i));
}

RX_INLINE const char *lognormal_check(const rx_value *p, int64_t *failed)
{
    const double mean = p[0].real, sigma = p[1].real;
    REQUIRE(FINITE(mean), "mean must be finite");
    REQUIRE(FINITE(sigma), "sigma must be finite");
    REQUIRE(sigma >= 0, "sigma must not be negative");
    REQUIRE(mean + LARGEST_NORMAL * sigma <= LARGEST_EXPONENT,
            "variates would overflow: mean and sigma are those of the logarithm");
    return NULL;
}

RX_INLINE void lognormal_formula(double *values, size_t n, arguments a)
{
    normal_formula(values, n, a);
    powers_of_e(values, n);
}

RX_INLINE const char *weibull_check(const rx_value *p, int64_t *failed)
{
    const double shape = p[0].real, scale = p[1].real;
    const char *const cause = scale_check(scale, 0, failed);
    REQUIRE(FINITE(shape), "a must be finite");
    REQUIRE(!cause, cause);
    REQUIRE(shape > 0, "the shape a must be positive");
    /* 37^100 < 1e157, which spares the usual parameters a power. */
    REQUIRE((shape > 0.01 && scale < 1e150) || FINITE(scale * pow(LARGEST_EXPONENTIAL, 1 / shape)),
            "the shape a is so small that variates would overflow");
    return NULL;
}

/* The one formula that calls the C library: its released values are those of pow(). */
RX_INLINE void weibull_formula(double *values, size_t n, arguments a)
{
    exponentials(values, n, 1, a.antithetic);
    for (size_t i = 0; i < n; i++)
        values[i] = argument(a, 1, i).real * pow(values[i], 1 / argument(a, 0, i).real);
}

RX_INLINE const char *triangular_check(const rx_value *p, int64_t *failed)
{
    const double left = p[0].real, mode = p[1].real, right = p[2].real;
    REQUIRE(FINITE(left), "left must be finite");
    REQUIRE(FINITE(right), "right must be finite");
    REQUIRE(FINITE(mode), "mode must be finite");
    REQUIRE(left < right, "left must be below right");
    REQUIRE(left <= mode && mode <= right, "mode must lie between left and right");
    REQUIRE(FINITE(right - left), "right - left overflows a double");
    return NULL;
}

RX_INLINE void triangular_formula(double *values, size_t n, arguments a)
{
    EACH_VECTOR(i, n) {
        const vec left = reals(a, 0, i), mode = reals(a, 1, i), right = reals(a, 2, i);
        const vec width = right - left, rising = (mode - left) / width;
        const vec u = load(values + i);
        const vec below = a.antithetic ? 1 - u : u, above = a.antithetic ? u : 1 - u;
        const vec side = below - rising; /* negative on the left of the mode */
        const vec area = by_sign(side, below * rising, above * ((right - mode) / width));
        const vec reach = width * root(area);
        store(values + i, by_sign(side, lesser(left + reach, mode), greater(right - reach, mode)));
    }
}
