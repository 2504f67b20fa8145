/* Writing MRG32k3a's lanes in the order of the sequence: as outputs, doubles, words or integers. */
#include "families/mrg32k3a.h"
#include "residues.h"
#include "simd_words.h"

#define VECTORS (RX_LANES / WIDTH)
#define EACH_VECTOR(v) RX_UNROLL for (int v = 0; v < VECTORS; v++)

/* Every lane at one step. */
typedef struct {
    vec x[VECTORS], y[VECTORS];
} row;

/* Where a block goes. The form is a constant, so each kernel keeps only its own code. */
typedef struct {
    enum { OUTPUTS, DOUBLES, WORDS, INTEGERS } form;
    void *out;
    uintptr_t upcoming; /* what will be written after this block */
    uvec size, low; /* INTEGERS: the scaling, and the least low half of a product so far */
    uvec least;
} sink;

/* Lanes write all over a block, in an order that the hardware does not prefetch. Fetching the next
 * block a cache line at a time, evenly through the steps, hides even main memory's latency. */
RX_INLINE void prefetch(const sink *to, int index)
{
    RX_PREFETCH((const void *)(to->upcoming + index * sizeof(double)));
}

RX_INLINE int lines_a_step(const sink *to) { return to->form == DOUBLES ? 2 : 1; }

/* Writes vector v of steps t to t + 3. */
RX_INLINE void write_four(const row four[4], int t, int v, sink *to)
{
    /* Adding ROUNDER leaves an output in the low bits. A word needs its digit, which is 1 less. */
    const double offset = to->form == DOUBLES ? 0 : to->form == OUTPUTS ? ROUNDER : ROUNDER - 1;
    const int first = v * WIDTH * RX_STRETCH + t;
    vec z[4];
    RX_UNROLL
    for (int i = 0; i < 4; i++) {
        const vec gap = four[i].y[v] - four[i].x[v]; /* +0 where they are equal */
        z[i] = by_sign(gap, splat(offset), splat(offset + RX_M1)) - gap;
    }
    const uvec early = times_lows(bits_of(z[0]), splat_word(RX_M1)) + bits_of(z[1]);
    const uvec late = times_lows(bits_of(z[2]), splat_word(RX_M1)) + bits_of(z[3]);
    if (to->form == DOUBLES) {
        const vec u[4] = {z[0] * RX_NORM, z[1] * RX_NORM, z[2] * RX_NORM, z[3] * RX_NORM};
        store_fours((double *)to->out + first, RX_STRETCH, u);
    } else if (to->form == OUTPUTS) {
        store_pairs((uint32_t *)to->out + first, RX_STRETCH * sizeof(uint32_t),
                    join_lows(z[0], z[1]), join_lows(z[2], z[3]));
    } else if (to->form == WORDS) {
        store_apart((uint32_t *)to->out + first / 2, RX_STRETCH / 2 * sizeof(uint32_t),
                    join_lows(from_bits(early), from_bits(late)));
    } else {
        const uvec products[2] = {times_lows(early, to->size), times_lows(late, to->size)};
        to->least = least_lows(to->least, least_lows(products[0], products[1]));
        store_pairs((uint64_t *)to->out + first / 2, RX_STRETCH / 2 * sizeof(uint64_t),
                    from_bits((products[0] >> 32) + to->low),
                    from_bits((products[1] >> 32) + to->low));
    }
}

/* z * scale for z < 2^52. z goes into the low bits of 2^52's mantissa, and the fused multiply-add
 * takes 2^52 away again exactly, so the product is rounded only once. */
RX_INLINE vec scaled(uvec z, double scale)
{
    return fused(from_bits(z | bits_of(splat(0x1p52))), splat(scale), splat(-0x1p52 * scale));
}

static size_t pairs_to_doubles(const uint32_t *z, size_t n, double *out)
{
    size_t i = 0;
    RX_UNROLL_BY_4
    for (; i + WIDTH <= n; i += WIDTH) {
        const uvec pairs = load_twos(z + 2 * i);
        const vec u = scaled(pairs & UINT32_MAX, RX_NORM) + scaled(pairs >> 32, RX_NORM * 0x1p-24);
        store(out + i, by_sign(u - 1, u, u - 1));
    }
    return i;
}
