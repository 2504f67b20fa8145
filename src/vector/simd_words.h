/* Operations on vectors of 64-bit words that C's operators do not give, or give slowly. With
 * simd.h, this holds all that is specific to an instruction set. */
#ifndef RX_SIMD_WORDS_H
#define RX_SIMD_WORDS_H

#include "simd.h"

/* times_lows: the products of the lanes' low 32 bits.
 * least_lows: the lesser of the lanes' low 32 bits, with garbage above them.
 * load_threes: z[3i + k] goes to the low half of lane i of digits[k]; only the last has
 *     its high half cleared.
 * load_pairs: the 16 bytes at addresses[i] go to lane i of first and second. Single
 *     loads, because gathers are slow on Zen and on patched Skylake.
 * greater_bits: bit i is set if lane i of a is the greater; both are within 2^62 of 0.
 * store_floats: the lanes, rounded to single precision.
 * store_low_halves: the lanes' low 32 bits. */

#if defined(RX_BUILD_AVX2) || defined(RX_BUILD_AVX512)

RX_INLINE __m256d two_pairs(uint64_t low, uint64_t high)
{
    const __m256d first = _mm256_castpd128_pd256(_mm_loadu_pd((const double *)(uintptr_t)low));
    return _mm256_insertf128_pd(first, _mm_loadu_pd((const double *)(uintptr_t)high), 1);
}

#endif

#if defined(RX_BUILD_AVX2)

RX_INLINE uvec times_lows(uvec a, uvec b) { return (uvec)_mm256_mul_epu32((__m256i)a, (__m256i)b); }
RX_INLINE uvec least_lows(uvec a, uvec b) { return (uvec)_mm256_min_epu32((__m256i)a, (__m256i)b); }

RX_INLINE void load_threes(const uint32_t *z, uvec digits[3])
{
    const __m256i early = (__m256i)load(z), late = (__m256i)load(z + 4);
    const __m256i first = _mm256_blend_epi32(early, late, 0x24); /* 0 1 6 3 4 9 6 7 */
    const __m256i last = _mm256_blend_epi32(early, late, 0xd9); /* 4 1 2 7 8 5 10 11 */
    digits[0] = (uvec)_mm256_permutevar8x32_epi32(first, (__m256i)(uvec){0, 3, 2, 5});
    digits[1] = (uvec)_mm256_permutevar8x32_epi32(last, (__m256i)(uvec){1, 0, 3, 6});
    digits[2] = (uvec)_mm256_permutevar8x32_epi32(last, (__m256i)(uvec){2, 5, 4, 7}) & UINT32_MAX;
}

RX_INLINE void load_pairs(const uint64_t *addresses, vec *first, vec *second)
{
    const vec even = two_pairs(addresses[0], addresses[2]);
    const vec odd = two_pairs(addresses[1], addresses[3]);
    *first = _mm256_unpacklo_pd(even, odd);
    *second = _mm256_unpackhi_pd(even, odd);
}

RX_INLINE unsigned greater_bits(uvec a, uvec b) { return sign_bits((vec)(b - a)); }
RX_INLINE void store_floats(float *out, vec v) { _mm_storeu_ps(out, _mm256_cvtpd_ps(v)); }

RX_INLINE void store_low_halves(uint32_t *out, uvec v)
{
    const __m128 upper = _mm256_extractf128_ps((__m256)v, 1);
    _mm_storeu_ps((float *)out, _mm_shuffle_ps(_mm256_castps256_ps128((__m256)v), upper, 0x88));
}

#elif defined(RX_BUILD_AVX512)

RX_INLINE uvec times_lows(uvec a, uvec b) { return (uvec)_mm512_mul_epu32((__m512i)a, (__m512i)b); }
RX_INLINE uvec least_lows(uvec a, uvec b) { return (uvec)_mm512_min_epu32((__m512i)a, (__m512i)b); }

RX_INLINE void load_threes(const uint32_t *z, uvec digits[3])
{
    const __m512i early = _mm512_loadu_si512(z), firsts = {0, 3, 6, 9, 12, 15, 18, 21};
    const __m512i late = _mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)(z + 16)));
    digits[0] = (uvec)_mm512_permutex2var_epi32(early, firsts, late);
    digits[1] = (uvec)_mm512_permutex2var_epi32(early, firsts + 1, late);
    digits[2] = (uvec)_mm512_maskz_permutex2var_epi32(0x5555, early, firsts + 2, late);
}

RX_INLINE void load_pairs(const uint64_t *addresses, vec *first, vec *second)
{
    vec halves[2];
    RX_UNROLL
    for (int odd = 0; odd < 2; odd++) {
        const uint64_t *at = addresses + odd;
        halves[odd] = _mm512_insertf64x4(_mm512_castpd256_pd512(two_pairs(at[0], at[2])),
                                         two_pairs(at[4], at[6]), 1);
    }
    *first = _mm512_unpacklo_pd(halves[0], halves[1]);
    *second = _mm512_unpackhi_pd(halves[0], halves[1]);
}

RX_INLINE unsigned greater_bits(uvec a, uvec b)
{
    return _mm512_cmpgt_epi64_mask((__m512i)a, (__m512i)b);
}

RX_INLINE void store_floats(float *out, vec v) { _mm256_storeu_ps(out, _mm512_cvtpd_ps(v)); }

RX_INLINE void store_low_halves(uint32_t *out, uvec v)
{
    _mm256_storeu_si256((__m256i *)out, _mm512_cvtepi64_epi32((__m512i)v));
}

#elif defined(RX_BUILD_NEON)

RX_INLINE uvec times_lows(uvec a, uvec b) { return vmull_u32(vmovn_u64(a), vmovn_u64(b)); }
RX_INLINE uvec least_lows(uvec a, uvec b) { return (uvec)vminq_u32((uint32x4_t)a, (uint32x4_t)b); }

RX_INLINE void load_threes(const uint32_t *z, uvec digits[3])
{
    const uint32x2x3_t threes = vld3_u32(z);
    RX_UNROLL
    for (int k = 0; k < 3; k++)
        digits[k] = vmovl_u32(threes.val[k]);
}

RX_INLINE void load_pairs(const uint64_t *addresses, vec *first, vec *second)
{
    const vec even = load((const void *)(uintptr_t)addresses[0]);
    const vec odd = load((const void *)(uintptr_t)addresses[1]);
    *first = vzip1q_f64(even, odd);
    *second = vzip2q_f64(even, odd);
}

RX_INLINE unsigned greater_bits(uvec a, uvec b) { return sign_bits((vec)(b - a)); }
RX_INLINE void store_floats(float *out, vec v) { vst1_f32(out, vcvt_f32_f64(v)); }
RX_INLINE void store_low_halves(uint32_t *out, uvec v) { vst1_u32(out, vmovn_u64(v)); }

#else

RX_INLINE uvec times_lows(uvec a, uvec b) { return (uint32_t)a * (uint64_t)(uint32_t)b; }
RX_INLINE uvec least_lows(uvec a, uvec b) { return RX_MIN((uint32_t)a, (uint32_t)b); }

RX_INLINE void load_threes(const uint32_t *z, uvec digits[3])
{
    digits[0] = z[0], digits[1] = z[1], digits[2] = z[2];
}

RX_INLINE void load_pairs(const uint64_t *addresses, vec *first, vec *second)
{
    *first = load((const void *)(uintptr_t)*addresses);
    *second = load((const char *)(uintptr_t)*addresses + sizeof(vec));
}

RX_INLINE unsigned greater_bits(uvec a, uvec b) { return (int64_t)a > (int64_t)b; }
RX_INLINE void store_floats(float *out, vec v) { *out = (float)v; }
RX_INLINE void store_low_halves(uint32_t *out, uvec v) { *out = (uint32_t)v; }

#endif

/* Makes the compiler finish computing v before the loads that follow, and not put it off. */
#if defined(RX_BUILD_AVX2) || defined(RX_BUILD_AVX512)
#define PIN(v) __asm__ volatile("" : "+v"(v) : : "memory")
#else
#define PIN(v) ((void)0)
#endif

RX_INLINE uvec splat_word(uint64_t word) { return (uvec){0} + word; }

/* Stores lanes that are about to be read one by one. Skylake forwards only the lower half of a
 * 64-byte store to such loads, and stalls on the rest. */
RX_INLINE void store_for_reading(uint64_t *to, uvec v)
{
#if defined(RX_BUILD_AVX512)
    _mm256_storeu_si256((__m256i *)to, _mm512_castsi512_si256((__m512i)v));
    _mm256_storeu_si256((__m256i *)(to + 4), _mm512_extracti64x4_epi64((__m512i)v, 1));
#else
    memcpy(to, &v, sizeof v);
#endif
#if WIDTH > 1
    KEEP_IN_MEMORY(to);
#endif
}

#if WIDTH > 1
/* Lane i goes to out + i*stride bytes. */
RX_INLINE void store_apart(void *out, size_t stride, vec v)
{
    RX_UNROLL
    for (int i = 0; i < WIDTH; i += 2) {
#if defined(RX_BUILD_NEON)
        const vec two = v;
#elif defined(RX_BUILD_AVX2)
        const __m128d two = i ? _mm256_extractf128_pd(v, 1) : _mm256_castpd256_pd128(v);
#else
        const __m256d four = i & 4 ? _mm512_extractf64x4_pd(v, 1) : _mm512_castpd512_pd256(v);
        const __m128d two = i & 2 ? _mm256_extractf128_pd(four, 1) : _mm256_castpd256_pd128(four);
#endif
        const double first = two[0], second = two[1];
        memcpy((char *)out + i * stride, &first, sizeof first);
        memcpy((char *)out + (i + 1) * stride, &second, sizeof second);
    }
}
#endif

/* z[2i] in the low half of lane i, and z[2i + 1] in the high half. */
RX_INLINE uvec load_twos(const uint32_t *z)
{
#if WIDTH > 1
    return bits_of(load(z));
#else
    return z[0] | (uint64_t)z[1] << 32;
#endif
}

/* Words of up to 53 bits as doubles. AVX2 has no such conversion, so a word goes into the low bits
 * of 2^52's mantissa, or its high half into 2^84's and its low half into 2^52's. Subtracting the
 * powers again is exact. */
RX_INLINE vec to_doubles(uvec words, const int bits)
{
#if defined(RX_BUILD_AVX2)
    if (bits <= 52)
        return from_bits(words | bits_of(splat(0x1p52))) - 0x1p52;
    const vec high = from_bits(words >> 32 | bits_of(splat(0x1p84)));
    const vec low = (vec)_mm256_blend_epi32((__m256i)words, (__m256i)splat(0x1p52), 0xaa);
    return high - (0x1p84 + 0x1p52) + low;
#elif WIDTH > 1
    (void)bits;
    return __builtin_convertvector(words, vec);
#else
    (void)bits;
    return (double)(int64_t)words;
#endif
}

#endif
