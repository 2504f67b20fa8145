/* The kernels of one instruction set for arrays of MRG32k3a's streams, one stream to a lane. The
 * build compiles this file once for each set, which it names in RX_SET. cell.h gives the layouts of
 * a cell, which is a stream's state, and of a leap, which is a jump's matrices. */
#include "array.h"
#include "vector/simd_words.h"

#define JOIN(prefix, set) prefix##set
#define KERNELS_OF(set) JOIN(rx_array_, set)

#if WIDTH == 1

const rx_array_kernels KERNELS_OF(RX_SET) = {NULL, NULL, NULL};

#else

#include "families/mrg32k3a.h"

#define EACH_LANE(lane) RX_UNROLL for (int lane = 0; lane < WIDTH; lane++)
/* Streams that take several steps together. Their states stay in the first-level cache. */
#define TILE 256
/* How many streams ahead a scattered selection is fetched. */
#define AHEAD 64

/* A number congruent to p modulo m, with the high half of p folded into the low half. */
RX_INLINE uvec fold(uvec p, const int64_t m) { return p - times_lows(p >> 32, splat_word(m)); }

/* p mod m1 for p < 2^56, or p mod m2 for p < 2^49: folding leaves less than twice the modulus. */
RX_INLINE uvec modulo(uvec p, const int64_t m)
{
    const uvec r = fold(p, m);
    return bits_of(by_sign(from_bits(r - m), from_bits(r), from_bits(r - m)));
}

/* The words of a cell in each lane. */
typedef struct {
    uvec oldest, middle, newest;
} lanes;

/* Takes a step, and returns its output times a scale. */
RX_INLINE vec step(lanes *s, const double scale)
{
    const uvec x_sum = times_lows(s->middle, splat_word(RX_A12)) + RX_A13 * RX_M1 -
                       times_lows(s->oldest, splat_word(RX_A13));
    const uvec y_sum = times_lows(s->newest >> 32, splat_word(RX_A21)) + RX_A23 * RX_M2 -
                       times_lows(s->oldest >> 32, splat_word(RX_A23));
    const uvec x = modulo(x_sum, RX_M1), y = modulo(fold(y_sum, RX_M2), RX_M2), gap = y - x;
    *s = (lanes){s->middle, s->newest, x | y << 32};
    /* The output goes into the low bits of 2^52's mantissa. The fused multiply-add takes 2^52 away
     * again exactly, so the product is rounded only once. */
    const vec base = by_sign(from_bits(gap), splat(0x1p52), splat(0x1p52 + RX_M1));
    return fused(from_bits(bits_of(base) - gap), splat(scale), splat(-0x1p52 * scale));
}

RX_INLINE vec next_uniforms(lanes *s, const int steps)
{
    const vec first = step(s, RX_NORM);
    if (steps == 1)
        return first;
    const vec u = first + step(s, RX_NORM * 0x1p-24);
    return by_sign(u - 1, u, u - 1);
}

/* The two words at an offset from each lane's address. */
RX_INLINE void load_words(const uint64_t *addresses, int offset, uvec *first, uvec *second)
{
    uint64_t moved[WIDTH];
    vec pair[2];
    EACH_LANE(lane)
        moved[lane] = addresses[lane] + offset * sizeof(uint64_t);
    load_pairs(moved, &pair[0], &pair[1]);
    *first = bits_of(pair[0]), *second = bits_of(pair[1]);
}

RX_INLINE lanes load_cells(const uint64_t *addresses)
{
    lanes s;
    load_words(addresses, 0, &s.oldest, &s.middle);
    load_words(addresses, 1, &s.middle, &s.newest);
    return s;
}

RX_INLINE void store_cells(const uint64_t *addresses, lanes s)
{
    RX_ALIGNED double pairs[2 * WIDTH];
    store_pairs(pairs, 2 * sizeof *pairs, from_bits(s.oldest), from_bits(s.middle));
    EACH_LANE(lane) {
        double *cell = (double *)(uintptr_t)addresses[lane];
        const double newest = from_bits(s.newest)[lane];
        memcpy(cell, pairs + 2 * lane, 2 * sizeof *pairs);
        memcpy(cell + 2, &newest, sizeof newest);
    }
}

RX_INLINE void find_cells(const rx_selection *streams, size_t first, uint64_t *addresses)
{
    EACH_LANE(lane)
        addresses[lane] = (uintptr_t)rx_selected(streams, 3, first + lane);
    if (streams->positions && first + AHEAD + WIDTH <= streams->count)
        EACH_LANE(lane) {
            const uint64_t *cell = rx_selected(streams, 3, first + AHEAD + lane);
            RX_PREFETCH(cell);
            RX_PREFETCH(cell + 2);
        }
}

RX_INLINE void draw_row(const rx_selection streams, size_t n, const int steps, double *out)
{
    for (size_t k = 0; k < n; k += WIDTH) {
        uint64_t addresses[WIDTH];
        find_cells(&streams, k, addresses);
        lanes s = load_cells(addresses);
        store(out + k, next_uniforms(&s, steps));
        store_cells(addresses, s);
    }
}

RX_INLINE void draw_rows(const rx_selection *streams, size_t n, const int steps, size_t rows,
                         double *out, size_t stride)
{
    for (size_t first = 0; first < n; first += TILE) {
        const size_t vectors = RX_MIN(n - first, TILE) / WIDTH;
        uint64_t addresses[TILE];
        lanes tile[TILE / WIDTH];
        for (size_t v = 0; v < vectors; v++) {
            find_cells(streams, first + WIDTH * v, addresses + WIDTH * v);
            tile[v] = load_cells(addresses + WIDTH * v);
        }
        for (size_t row = 0; row < rows; row++) {
            double *to = out + row * stride + first;
            for (size_t v = 0; v < vectors; v++, to += WIDTH) {
                RX_PREFETCH((const void *)((uintptr_t)to + stride * sizeof *to));
                store(to, next_uniforms(&tile[v], steps));
            }
        }
        for (size_t v = 0; v < vectors; v++)
            store_cells(addresses + WIDTH * v, tile[v]);
    }
}

RX_INLINE void draw_by_steps(const rx_selection *streams, size_t n, const int steps, size_t rows,
                             double *out, size_t stride)
{
    if (rows > 1)
        draw_rows(streams, n, steps, rows, out, stride);
    else if (streams->positions)
        draw_row(*streams, n, steps, out);
    else
        draw_row((rx_selection){.cells = streams->cells}, n, steps, out);
}

static size_t draw(const rx_selection *streams, int steps, size_t rows, double *out, size_t stride)
{
    const size_t n = streams->count - streams->count % WIDTH;
    if (steps == 1)
        draw_by_steps(streams, n, 1, rows, out, stride);
    else
        draw_by_steps(streams, n, 2, rows, out, stride);
    return n;
}

/* One row of a matrix times a state, folded: below 2^42 for X and 2^49 for Y. */
RX_INLINE uvec row_times(const uvec row[3], const uvec state[3], const int shift, const int64_t m)
{
    uvec sum = splat_word(0);
    RX_UNROLL
    for (int k = 0; k < 3; k++)
        sum += fold(times_lows(row[k] >> shift, state[k] >> shift), m);
    return sum;
}

RX_INLINE lanes times(const uvec matrix[9], lanes s)
{
    const uvec state[3] = {s.oldest, s.middle, s.newest};
    uvec words[3];
    RX_UNROLL
    for (int i = 0; i < 3; i++) {
        const uvec x = row_times(matrix + 3 * i, state, 0, RX_M1);
        const uvec y = row_times(matrix + 3 * i, state, 32, RX_M2);
        words[i] = modulo(x, RX_M1) | modulo(y, RX_M2) << 32;
    }
    return (lanes){words[0], words[1], words[2]};
}

static size_t leap_each(const uint64_t *leaps, const uint64_t *from, const uint64_t *to, size_t n)
{
    n -= n % WIDTH;
    for (size_t k = 0; k < n; k += WIDTH) {
        uvec matrix[10];
        RX_UNROLL
        for (int i = 0; i < 10; i += 2)
            load_words(leaps + k, i, &matrix[i], &matrix[i + 1]);
        store_cells(to + k, times(matrix, load_cells(from + k)));
    }
    return n;
}

static size_t leap_alike(const uint64_t *leap, const uint64_t *from, uint64_t *to, size_t n)
{
    uvec matrix[9];
    for (int i = 0; i < 9; i++)
        matrix[i] = splat_word(leap[i]);
    n -= n % WIDTH;
    for (size_t k = 0; k < n; k += WIDTH) {
        uint64_t sources[WIDTH], targets[WIDTH];
        EACH_LANE(lane)
            sources[lane] = (uintptr_t)(from + 3 * (k + lane));
        EACH_LANE(lane)
            targets[lane] = (uintptr_t)(to + 3 * (k + lane));
        store_cells(targets, times(matrix, load_cells(sources)));
    }
    return n;
}

const rx_array_kernels KERNELS_OF(RX_SET) = {draw, leap_each, leap_alike};

#endif
