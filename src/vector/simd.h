/* Vectors of WIDTH doubles (vec) or 64-bit words (uvec), and the few operations on them
 * that C's operators do not give. Everything specific to an instruction set is here. */
#ifndef RX_SIMD_H
#define RX_SIMD_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "compiler.h"

#if defined(RX_BUILD_AVX2)

#include <immintrin.h>
#define WIDTH 4
typedef double vec __attribute__((vector_size(32)));
typedef uint64_t uvec __attribute__((vector_size(32)));

RX_INLINE vec splat(double x) { return _mm256_set1_pd(x); }
RX_INLINE vec fused(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
RX_INLINE vec root(vec x) { return _mm256_sqrt_pd(x); }
RX_INLINE unsigned sign_bits(vec x) { return (unsigned)_mm256_movemask_pd(x); }

RX_INLINE vec by_sign(vec test, vec if_negative, vec otherwise)
{
    return _mm256_blendv_pd(otherwise, if_negative, test);
}

/* A constant that stays in a register: left alone, compilers load it at every use. */
RX_INLINE vec held(double constant)
{
    vec v = splat(constant);
    __asm__ volatile("" : "+x"(v));
    return v;
}

/* In each lane, the low 32 bits of first and then those of second. */
RX_INLINE vec join_lows(vec first, vec second)
{
    return (vec)_mm256_blend_epi32((__m256i)first, (__m256i)((uvec)second << 32), 0xaa);
}

/* Lane i's (first, second) goes to out + i*stride bytes. */
RX_INLINE void store_pairs(void *out, size_t stride, vec first, vec second)
{
    const vec even = _mm256_unpacklo_pd(first, second), odd = _mm256_unpackhi_pd(first, second);
    char *bytes = out;
    _mm_storeu_pd((double *)bytes, _mm256_castpd256_pd128(even));
    _mm_storeu_pd((double *)(bytes + stride), _mm256_castpd256_pd128(odd));
    _mm_storeu_pd((double *)(bytes + 2 * stride), _mm256_extractf128_pd(even, 1));
    _mm_storeu_pd((double *)(bytes + 3 * stride), _mm256_extractf128_pd(odd, 1));
}

/* The low 32 bits of every lane of first, then of second. */
RX_INLINE void store_lows(uint32_t *out, vec first, vec second)
{
    const __m256 mixed = _mm256_shuffle_ps((__m256)first, (__m256)second, 0x88);
    _mm256_storeu_pd((double *)out, _mm256_permute4x64_pd((__m256d)mixed, 0xd8));
}

#elif defined(RX_BUILD_AVX512)

#include <immintrin.h>
#define WIDTH 8
typedef double vec __attribute__((vector_size(64)));
typedef uint64_t uvec __attribute__((vector_size(64)));

RX_INLINE vec splat(double x) { return _mm512_set1_pd(x); }
RX_INLINE vec fused(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
RX_INLINE vec root(vec x) { return _mm512_sqrt_pd(x); }
RX_INLINE unsigned sign_bits(vec x) { return _mm512_movepi64_mask((__m512i)x); }

RX_INLINE vec by_sign(vec test, vec if_negative, vec otherwise)
{
    return _mm512_mask_blend_pd(_mm512_movepi64_mask((__m512i)test), otherwise, if_negative);
}

RX_INLINE vec held(double constant)
{
    vec v = splat(constant);
    __asm__ volatile("" : "+v"(v));
    return v;
}

RX_INLINE vec join_lows(vec first, vec second)
{
    return (vec)_mm512_mask_moveldup_ps((__m512)first, 0xaaaa, (__m512)second);
}

RX_INLINE void store_pairs(void *out, size_t stride, vec first, vec second)
{
    const vec halves[2] = {_mm512_unpacklo_pd(first, second), _mm512_unpackhi_pd(first, second)};
    RX_UNROLL
    for (int odd = 0; odd < 2; odd++) {
        char *bytes = (char *)out + odd * stride;
        _mm_storeu_pd((double *)bytes, _mm512_castpd512_pd128(halves[odd]));
        _mm_storeu_pd((double *)(bytes + 2 * stride), _mm512_extractf64x2_pd(halves[odd], 1));
        _mm_storeu_pd((double *)(bytes + 4 * stride), _mm512_extractf64x2_pd(halves[odd], 2));
        _mm_storeu_pd((double *)(bytes + 6 * stride), _mm512_extractf64x2_pd(halves[odd], 3));
    }
}

#define HAS_PACK

/* Writes the flagged lanes side by side, then rubbish up to WIDTH, and returns how many. */
RX_INLINE size_t pack(double *packed, unsigned flags, vec v)
{
    _mm512_storeu_pd(packed, _mm512_mask_compress_pd(v, flags, v));
    return __builtin_popcount(flags);
}

/* Puts such lanes back in their places. It reads WIDTH packed values. */
RX_INLINE size_t unpack(double *values, unsigned flags, const double *packed)
{
    const vec kept = _mm512_loadu_pd(values);
    _mm512_storeu_pd(values, _mm512_mask_expand_pd(kept, flags, _mm512_loadu_pd(packed)));
    return __builtin_popcount(flags);
}

RX_INLINE void store_fours(double *out, size_t stride, const vec v[4])
{
    const __m512i first = {0, 1, 8, 9, 2, 3, 10, 11}, last = first + 4;
    const vec early[2] = {_mm512_unpacklo_pd(v[0], v[1]), _mm512_unpackhi_pd(v[0], v[1])};
    const vec late[2] = {_mm512_unpacklo_pd(v[2], v[3]), _mm512_unpackhi_pd(v[2], v[3])};
    RX_UNROLL
    for (int i = 0; i < 4; i++) {
        const int odd = i % 2, lane = i / 2 * 4 + odd;
        const vec two = _mm512_permutex2var_pd(early[odd], i < 2 ? first : last, late[odd]);
        _mm256_storeu_pd(out + lane * stride, _mm512_castpd512_pd256(two));
        _mm256_storeu_pd(out + (lane + 2) * stride, _mm512_extractf64x4_pd(two, 1));
    }
}

RX_INLINE void store_lows(uint32_t *out, vec first, vec second)
{
    const __m512i lows =
        _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    _mm512_storeu_si512(out, _mm512_permutex2var_epi32((__m512i)first, lows, (__m512i)second));
}

#elif defined(RX_BUILD_NEON)

#include <arm_neon.h>
#define WIDTH 2
typedef float64x2_t vec;
typedef uint64x2_t uvec;

RX_INLINE vec splat(double x) { return vdupq_n_f64(x); }
RX_INLINE vec fused(vec a, vec b, vec c) { return vfmaq_f64(c, a, b); }
RX_INLINE vec root(vec x) { return vsqrtq_f64(x); }
RX_INLINE unsigned sign_bits(vec x) { return ((uvec)x)[0] >> 63 | ((uvec)x)[1] >> 63 << 1; }

RX_INLINE vec by_sign(vec test, vec if_negative, vec otherwise)
{
    return vbslq_f64(vcltzq_s64((int64x2_t)test), if_negative, otherwise);
}

RX_INLINE vec held(double constant) { return splat(constant); }

RX_INLINE vec join_lows(vec first, vec second)
{
    return (vec)vtrn1q_u32((uint32x4_t)first, (uint32x4_t)second);
}

RX_INLINE void store_pairs(void *out, size_t stride, vec first, vec second)
{
    vst1q_u8(out, (uint8x16_t)vzip1q_f64(first, second));
    vst1q_u8((uint8_t *)out + stride, (uint8x16_t)vzip2q_f64(first, second));
}

RX_INLINE void store_lows(uint32_t *out, vec first, vec second)
{
    vst1q_u32(out, vuzp1q_u32((uint32x4_t)first, (uint32x4_t)second));
}

#else

#include "soft_fma.h"
#define WIDTH 1
typedef double vec;
typedef uint64_t uvec;

RX_INLINE vec splat(double x) { return x; }
#if defined(FP_FAST_FMA)
RX_INLINE vec fused(vec a, vec b, vec c) { return fma(a, b, c); }
#else
RX_INLINE vec fused(vec a, vec b, vec c) { return soft_fma(a, b, c); }
#endif
RX_INLINE vec root(vec x) { return sqrt(x); }
RX_INLINE unsigned sign_bits(vec x) { return signbit(x) != 0; }

RX_INLINE vec by_sign(vec test, vec if_negative, vec otherwise)
{
    return signbit(test) ? if_negative : otherwise;
}

#endif

#if WIDTH == 2 || WIDTH == 4
/* Lane i of the four vectors goes to out + i*stride. */
RX_INLINE void store_fours(double *out, size_t stride, const vec v[4])
{
    store_pairs(out, stride * sizeof *out, v[0], v[1]);
    store_pairs(out + 2, stride * sizeof *out, v[2], v[3]);
}
#endif

/* Stops the compiler from carrying what was just stored in registers that it does not have. */
#define KEEP_IN_MEMORY(pointer) __asm__ volatile("" : : "r"(pointer) : "memory")

RX_INLINE vec load(const void *from)
{
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

RX_INLINE void store(double *to, vec v) { memcpy(to, &v, sizeof v); }

RX_INLINE uvec bits_of(vec v)
{
    uvec bits;
    memcpy(&bits, &v, sizeof v);
    return bits;
}

RX_INLINE vec from_bits(uvec bits) { return load(&bits); }
RX_INLINE vec magnitude(vec x) { return from_bits(bits_of(x) & (uint64_t)INT64_MAX); }

#endif
