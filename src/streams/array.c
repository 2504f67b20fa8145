/* Arrays of streams. A cell is one stream's state, and a leap a jump of a fixed length (cell.h). A
 * stream is reached by one leap for each digit of its index in base RX_BASE (plan.h). */
#include "array.h"

#include "dispatch.h"

/* Streams are made and moved in batches of this many. An index within a batch fits a byte. */
#define BATCH RX_BASE
/* From this many draws a stream, it pays to load each into an engine and draw in bulk. */
#define LONG_COLUMN 128

extern const rx_array_kernels rx_array_scalar, rx_array_avx2, rx_array_avx512, rx_array_neon;

static const rx_array_kernels *kernels_of(const rx_layout *layout, int set)
{
    static const rx_array_kernels *const sets[RX_SETS] = {
        [RX_SET_scalar] = &rx_array_scalar,
#if defined(RX_HAVE_AVX2)
        [RX_SET_avx2] = &rx_array_avx2,
#endif
#if defined(RX_HAVE_AVX512)
        [RX_SET_avx512] = &rx_array_avx512,
#endif
#if defined(RX_HAVE_NEON)
        [RX_SET_neon] = &rx_array_neon,
#endif
    };
    return sets[layout->kind == RX_MATRICES ? set : RX_SET_scalar];
}

/* The arguments of a batch of calls of rx_cell_leap. */
typedef struct {
    uint64_t leaps[BATCH], from[BATCH], to[BATCH];
} leap_batch;

static void leap_all(const rx_layout *layout, int set, const leap_batch *batch, size_t n)
{
    const rx_array_kernels *kernels = kernels_of(layout, set);
    size_t k = kernels->leap_each ? kernels->leap_each(batch->leaps, batch->from, batch->to, n) : 0;
    for (; k < n; k++)
        rx_cell_leap(layout, (const uint64_t *)(uintptr_t)batch->leaps[k],
                     (const uint64_t *)(uintptr_t)batch->from[k],
                     (uint64_t *)(uintptr_t)batch->to[k]);
}

/* A batch's indices form a tree, with a tier for each digit that varies. Node k of a tier is its
 * parent, moved by the leap of its digit. Neighbours that agree in all higher digits share a
 * parent, so consecutive indices cost little more than one leap each. */
typedef struct {
    const uint64_t *leaps; /* the table's leaps for this digit */
    size_t count;
    uint8_t digits[BATCH], parents[BATCH];
} tier;

/* Makes the tier of one digit of keys. It clears that digit, merges neighbours whose keys and
 * other_keys are then equal, and returns how many are left, which are the parents. */
static size_t split_off(uint64_t *keys, uint64_t *other_keys, size_t n, int place, tier *into)
{
    const int shift = RX_DIGIT_BITS * place;
    const uint64_t rest = ~((uint64_t)(RX_BASE - 1) << shift);
    uint64_t previous = keys[0] & rest, other_previous = other_keys[0];
    size_t parent = 0;
    for (size_t k = 0; k < n; k++) {
        const uint64_t key = keys[k] & rest, other = other_keys[k];
        into->digits[k] = (uint8_t)((keys[k] >> shift) % RX_BASE);
        parent += ((key ^ previous) | (other ^ other_previous)) != 0;
        into->parents[k] = (uint8_t)parent;
        keys[parent] = previous = key;
        other_keys[parent] = other_previous = other;
    }
    into->count = n;
    return parent + 1;
}

/* keys[0] holds the indices of the streams, and keys[1] those of the substreams. */
static void locate_batch(const rx_plan *plan, int set, const uint64_t *origin,
                         uint64_t keys[2][BATCH], size_t n, uint64_t *cells)
{
    const rx_layout *layout = &plan->layout;
    const size_t words = layout->cell_words;
    tier tiers[2 * RX_PLACES];
    int depth = 0;
    for (int level = 1; level >= 0; level--) {
        uint64_t varying = 0;
        for (size_t k = 0; k < n; k++)
            varying |= keys[level][k] ^ keys[level][0];
        for (int place = 0; varying; place++, varying /= RX_BASE)
            if (varying % RX_BASE) {
                tiers[depth].leaps = rx_leap_at(layout, plan->tables[level], place, 0);
                n = split_off(keys[level], keys[!level], n, place, &tiers[depth++]);
            }
    }

    /* The digits that all indices share lead to the root. The tiers then alternate between two
     * arrays, so that the last one lands in cells. */
    uint64_t spare[BATCH * RX_MAX_CELL_WORDS];
    uint64_t *const turns[2] = {cells, spare};
    memcpy(turns[depth % 2], origin, words * sizeof *origin);
    rx_plan_move(plan, keys[0][0], keys[1][0], turns[depth % 2]);
    for (size_t k = 1; k < n; k++) /* only if no digit varies */
        memcpy(cells + words * k, cells, words * sizeof *cells);
    while (depth--) {
        const tier *at = &tiers[depth];
        const uint64_t *parents = turns[!(depth % 2)], *children = turns[depth % 2];
        leap_batch batch;
        for (size_t k = 0; k < at->count; k++) {
            batch.leaps[k] = (uintptr_t)(at->leaps + (uint32_t)layout->leap_words * at->digits[k]);
            batch.from[k] = (uintptr_t)(parents + (uint32_t)words * at->parents[k]);
            batch.to[k] = (uintptr_t)(children + words * k);
        }
        leap_all(layout, set, &batch, at->count);
    }
}

/* Whether each of n indices is the one a batch before it, plus distance. NULL stands for zeros. */
static int repeats_at(const uint64_t *indices, size_t first, size_t n, uint64_t distance)
{
    if (!indices)
        return distance == 0;
    uint64_t differences = 0, wraps = 0;
    for (size_t k = first; k < first + n; k++) {
        differences |= indices[k] - indices[k - BATCH] - distance;
        wraps |= indices[k - BATCH] & ~indices[k];
    }
    return !differences && !(wraps >> 63);
}

static void leap_alike(const rx_layout *layout, int set, const uint64_t *leap, const uint64_t *from,
                       uint64_t *to, size_t n)
{
    const rx_array_kernels *kernels = kernels_of(layout, set);
    for (size_t k = kernels->leap_alike ? kernels->leap_alike(leap, from, to, n) : 0; k < n; k++)
        rx_cell_leap(layout, leap, from + k * layout->cell_words, to + k * layout->cell_words);
}

void rx_array_locate(const rx_plan *plan, int set, const uint64_t *origin, const uint64_t *i,
                     const uint64_t *j, size_t n, uint64_t *cells)
{
    const rx_layout *layout = &plan->layout;
    const uint64_t *const indices[2] = {i, j};
    const size_t words = layout->cell_words;
    for (size_t first = 0; first < n; first += BATCH, cells += BATCH * words) {
        const size_t count = RX_MIN(n - first, BATCH);
        /* Where one index counts upwards, a batch is the one before, moved by a single leap. */
        const uint64_t *leap = NULL;
        for (int level = 0; first && level < 2; level++)
            if (repeats_at(indices[level], first, count, BATCH) &&
                repeats_at(indices[!level], first, count, 0))
                leap = rx_leap_at(layout, plan->tables[level], 1, 1);
        if (leap) {
            leap_alike(layout, set, leap, cells - BATCH * words, cells, count);
            continue;
        }
        uint64_t keys[2][BATCH] = {{0}};
        for (int level = 0; level < 2; level++)
            if (indices[level])
                memcpy(keys[level], indices[level] + first, count * sizeof **keys);
        locate_batch(plan, set, origin, keys, count, cells);
    }
}

void rx_array_advance(const rx_layout *layout, int set, const rx_selection *streams,
                      const uint64_t *table, const uint64_t *counts)
{
    for (size_t first = 0; first < streams->count; first += BATCH) {
        const size_t end = RX_MIN(streams->count, first + BATCH);
        uint64_t any = 0;
        for (size_t k = first; k < end; k++)
            any |= counts[k];
        for (int place = 0; any; place++, any /= RX_BASE) {
            leap_batch batch;
            size_t n = 0;
            for (size_t k = first; k < end && any % RX_BASE; k++) {
                const uint64_t digit = (counts[k] >> RX_DIGIT_BITS * place) % RX_BASE;
                batch.leaps[n] = (uintptr_t)rx_leap_at(layout, table, place, digit);
                batch.from[n] = (uintptr_t)rx_selected(streams, layout->cell_words, k);
                batch.to[n] = batch.from[n];
                n += digit != 0;
            }
            leap_all(layout, set, &batch, n);
        }
    }
}

static void draw_column(const rx_layout *layout, uint64_t *cell, size_t rows, double *out,
                        size_t stride)
{
    rx_engine engine;
    double uniforms[RX_BLOCK];
    rx_cell_load(layout, cell, &engine);
    for (size_t count; rows; rows -= count) {
        count = RX_MIN(rows, RX_BLOCK);
        layout->recurrence->methods->fill_doubles(&engine, uniforms, count);
        for (size_t row = 0; row < count; row++, out += stride)
            *out = uniforms[row];
    }
    rx_cell_store(layout, &engine, cell);
}

void rx_array_draw(const rx_layout *layout, int set, const rx_selection *streams, size_t rows,
                   double *out, size_t stride)
{
    const rx_array_kernels *kernels = kernels_of(layout, set);
    double (*const next_double)(void *) = rx_cell_callbacks(layout)->next_double;
    const int steps = layout->recurrence->steps_per_double;
    size_t first = kernels->draw && rows ? kernels->draw(streams, steps, rows, out, stride) : 0;
    for (; first < streams->count && rows >= LONG_COLUMN; first++)
        draw_column(layout, rx_selected(streams, layout->cell_words, first), rows, out + first,
                    stride);
    for (; first < streams->count; first += BATCH)
        for (size_t row = 0; row < rows; row++)
            for (size_t k = first; k < RX_MIN(streams->count, first + BATCH); k++)
                out[row * stride + k] = next_double(rx_selected(streams, layout->cell_words, k));
}

static rx_verdict find_repeat(const int64_t *positions, size_t n, int64_t length, size_t *culprit)
{
    uint64_t *seen = calloc((size_t)length / 64 + 1, sizeof *seen);
    if (!seen)
        return RX_NO_MEMORY;
    size_t k = 0;
    RX_UNROLL_BY_4
    for (; k < n; k++) {
        const uint64_t position = (uint64_t)positions[k], word = seen[position / 64];
        if (RX_UNLIKELY(word >> position % 64 & 1))
            break;
        seen[position / 64] = word | UINT64_C(1) << position % 64;
    }
    free(seen);
    *culprit = k;
    return k < n ? RX_REPEATED : RX_SELECTED;
}

rx_verdict rx_array_select(const int64_t *restrict indices, size_t n, int64_t length,
                           int64_t *restrict positions, size_t *culprit)
{
    /* The tests collect sign bits and make no comparison, so that even SSE2 vectorises them. */
    uint64_t outside = 0, rises = UINT64_MAX;
    for (size_t k = 0; k < n; k++) {
        const uint64_t index = (uint64_t)(positions[k] = indices[k]);
        outside |= index | ((uint64_t)length - 1 - index);
    }
    for (size_t k = 0; k < n && outside >> 63; k++) {
        if (positions[k] < 0)
            positions[k] += length;
        if ((uint64_t)positions[k] >= (uint64_t)length) {
            *culprit = k;
            return RX_OUT_OF_RANGE;
        }
    }
    /* Rising indices cannot repeat, which spares most calls the search. */
    for (size_t first = 1; first < n && rises >> 63; first += BATCH)
        for (size_t k = first; k < RX_MIN(n, first + BATCH); k++)
            rises &= (uint64_t)(positions[k - 1] - positions[k]);
    return rises >> 63 ? RX_SELECTED : find_repeat(positions, n, length, culprit);
}

size_t rx_array_find(const uint8_t *mask, size_t length, int64_t *positions, size_t count)
{
    size_t found = 0;
    for (size_t k = 0; k < length && found < count;) /* no branch waits for the mask */
        for (const size_t end = RX_MIN(length, k + (count - found)); k < end; k++) {
            positions[found] = (int64_t)k;
            found += mask[k] != 0;
        }
    return found;
}
