/* Inverts uniforms by an rx_curve, the table of a smooth quantile function. */
#include "elementary.h"
#include "tables.h"

/* Terms j to j + 3 of WIDTH rows, a row in each lane. The rows are loaded in parts and
 * transposed, because a gather is slow on Zen. The widest vectors take larger parts. */
#if defined(RX_BUILD_AVX512)

RX_INLINE void four_terms(const char *rows, const uint64_t *at, int j, vec *terms)
{
    const char *from = rows + j * sizeof(double);
    vec two[4];
    RX_UNROLL
    for (int i = 0; i < 4; i++) {
        const int lane = i / 2 * 4 + i % 2;
        const __m256d first = _mm256_load_pd((const double *)(from + at[lane]));
        const __m256d second = _mm256_load_pd((const double *)(from + at[lane + 2]));
        two[i] = _mm512_insertf64x4(_mm512_castpd256_pd512(first), second, 1);
    }
    const vec even[2] = {_mm512_unpacklo_pd(two[0], two[1]), _mm512_unpacklo_pd(two[2], two[3])};
    const vec odd[2] = {_mm512_unpackhi_pd(two[0], two[1]), _mm512_unpackhi_pd(two[2], two[3])};
    terms[0] = _mm512_shuffle_f64x2(even[0], even[1], 0x88);
    terms[1] = _mm512_shuffle_f64x2(odd[0], odd[1], 0x88);
    terms[2] = _mm512_shuffle_f64x2(even[0], even[1], 0xdd);
    terms[3] = _mm512_shuffle_f64x2(odd[0], odd[1], 0xdd);
}

RX_INLINE int any_nan(vec x) { return _mm512_cmp_pd_mask(x, x, _CMP_UNORD_Q); }

#else

RX_INLINE void four_terms(const char *rows, const uint64_t *at, int j, vec *terms)
{
    RX_UNROLL
    for (int i = 0; i < 4; i += 2) {
        uint64_t addresses[WIDTH];
        RX_UNROLL
        for (int lane = 0; lane < WIDTH; lane++)
            addresses[lane] = (uintptr_t)rows + at[lane] + (j + i) * sizeof(double);
        load_pairs(addresses, terms + i, terms + i + 1);
    }
}

#if WIDTH > 1
RX_INLINE int any_nan(vec x) { return sign_bits((vec)(x != x)); }
#else
RX_INLINE int any_nan(vec x) { return x != x; }
#endif

#endif

RX_INLINE void curve_formula(double *values, size_t n, arguments a)
{
    const rx_curve *curve = a.fixed[0].table;
    const char *rows = (const char *)curve->rows;
    const int bits = curve->row_bits;
    const uint64_t row_bytes = RX_TERMS * sizeof(double);
    const uint64_t tail_bytes = row_bytes * RX_OCTAVES << bits;
    const uint64_t fraction = UINT64_MAX >> (12 + bits), flip = a.antithetic ? tail_bytes : 0;
    const double stretch = (double)(1 << bits);
    uint64_t offsets[PIECE];
    SCRATCH variables[PIECE];

    EACH_VECTOR(i, n) {
        const vec u = load(values + i), side = 0.5 - u;
        const uvec p = bits_of(greater(lesser(u, 1 - u), splat(0x1p-15)));
        /* The row's offset in bytes is the low 4 bits of p's exponent, which are 0 for 2^-15, and
         * its leading bits. The mask keeps any input inside the table. */
        const uvec row = p >> (52 - 6 - bits) & (tail_bytes - row_bytes);
        store_for_reading(offsets + i, (row | (tail_bytes & (0 - (bits_of(side) >> 63)))) ^ flip);
        store(variables + i, (from_bits((p & fraction) | bits_of(splat(1))) - 1) * stretch);
    }
    EACH_VECTOR(i, n) {
        const vec s = load(variables + i);
        vec terms[RX_TERMS];
        four_terms(rows, offsets + i, 4, terms + 4);
        four_terms(rows, offsets + i, 0, terms);
        /* Estrin's scheme. The constant comes last, so that only one rounding is of its size. */
        const vec square = s * s, top = fused(terms[7], square, fused(terms[6], s, terms[5]));
        const vec middle = fused(top, square, fused(terms[4], s, terms[3]));
        const vec x = fused(fused(middle, square, fused(terms[2], s, terms[1])), s, terms[0]);
        if (RX_UNLIKELY(any_nan(x))) {
            double lanes[WIDTH], *at = values + i;
            store(lanes, x);
            for (int j = 0; j < WIDTH; j++)
                at[j] = isnan(lanes[j]) ? rx_by_pieces(curve, at[j], a.antithetic) : lanes[j];
        } else {
            store(values + i, x);
        }
    }
}
