/* What the formulas share: loops over vectors, their parameters, and the form of a check.
 *
 * A formula is cut into several short loops over an array. In one long loop, the chain of dependent
 * operations would keep the processor from overlapping one vector with the next. */
#ifndef RX_LANES_H
#define RX_LANES_H

/* For single draws, the same formulas are compiled on plain doubles, with the fused
 * multiply-add of the instruction set. */
#if defined(RX_SINGLE)
#undef RX_BUILD_AVX2
#undef RX_BUILD_AVX512
#undef RX_BUILD_NEON
#if defined(__FMA__) || defined(__ARM_FEATURE_FMA)
#include <math.h>
#undef FP_FAST_FMA
#define FP_FAST_FMA 1 /* Clang does not announce it */
#endif
#endif

#include "inversion.h"
#include "vector/simd_words.h"

/* Functions on arrays take at most PIECE values, a whole number of GROUPs. */
#if defined(RX_SINGLE)
#define PIECE 1
#define KERNEL RX_INLINE
#else
#define PIECE 512
#define KERNEL RX_OUT_OF_LINE
#endif
#define VECTORS (WIDTH == 1 ? 1 : 2)
#define GROUP (VECTORS * WIDTH)
/* The last condition lets a compiler drop the loops of a single draw. */
#define EACH_VECTOR(i, n) for (size_t i = 0; i < (n) && (PIECE > 1 || i == 0); i += WIDTH)
#define EACH_GROUP(i, n) for (size_t i = 0; i < (n); i += GROUP)
#define ALL(v) RX_UNROLL for (int v = 0; v < VECTORS; v++)
#if WIDTH == 1
#define SCRATCH double
#else
#define SCRATCH RX_ALIGNED double
#endif

/* The coefficients are in rising order. */
RX_INLINE void polynomial(const double *coefficients, const int count, const vec *x, vec *sum)
{
    ALL(v)
        sum[v] = splat(coefficients[count - 1]);
    RX_UNROLL
    for (int i = count - 2; i >= 0; i--)
        ALL(v)
            sum[v] = fused(sum[v], x[v], splat(coefficients[i]));
}

/* The minimum and the maximum. A tie gives a, so all sets agree on the sign of a zero. */
#if defined(RX_BUILD_AVX512)
RX_INLINE vec lesser(vec a, vec b) { return _mm512_min_pd(b, a); }
RX_INLINE vec greater(vec a, vec b) { return _mm512_max_pd(b, a); }
#elif defined(RX_BUILD_AVX2)
RX_INLINE vec lesser(vec a, vec b) { return _mm256_min_pd(b, a); }
RX_INLINE vec greater(vec a, vec b) { return _mm256_max_pd(b, a); }
#elif defined(RX_BUILD_NEON)
RX_INLINE vec lesser(vec a, vec b) { return vbslq_f64(vcltq_f64(b, a), b, a); }
RX_INLINE vec greater(vec a, vec b) { return vbslq_f64(vcgtq_f64(b, a), b, a); }
#else
RX_INLINE vec lesser(vec a, vec b) { return b < a ? b : a; }
RX_INLINE vec greater(vec a, vec b) { return b > a ? b : a; }
#endif

/* Rounds x to 49 bits. Neighbouring results then move a quantile by more than its rounding errors
 * can, which keeps it monotone to the last bit. That adds an error of under 3e-15. */
RX_INLINE vec coarse(vec x) { return from_bits((bits_of(x) + 8) & ~UINT64_C(15)); }

/* What a formula is given. Whether the parameters vary from value to value is a constant in
 * each copy of it, so the compiler moves work on fixed parameters out of the loops. */
typedef struct {
    int vary, antithetic;
    rx_value fixed[RX_MAX_PARAMETERS];
    const rx_value *columns[RX_MAX_PARAMETERS];
} arguments;

/* Parameter j of value i. */
RX_INLINE rx_value argument(arguments a, int j, size_t i)
{
    return a.vary ? a.columns[j][i] : a.fixed[j];
}

/* Parameter j of the vector that starts at value i. */
RX_INLINE vec reals(arguments a, int j, size_t i)
{
    return a.vary ? load(a.columns[j] + i) : splat(a.fixed[j].real);
}

RX_INLINE void store_whole(double *to, int64_t whole) { memcpy(to, &whole, sizeof whole); }

/* A condition of a check. If `failed` is NULL, the check returns the first cause. Otherwise it only
 * sets *failed, with no branch, so that a loop over an array runs on vectors. */
#define REQUIRE(condition, cause)           \
    do {                                    \
        if (failed)                         \
            *failed |= (condition) ? 0 : 1; \
        else if (RX_UNLIKELY(!(condition))) \
            return cause;                   \
    } while (0)
#define FINITE(x) (fabs(x) <= DBL_MAX)

#endif
