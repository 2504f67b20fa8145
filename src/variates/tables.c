/* The rare paths of the tables, which every instruction set shares. */
#define RX_SINGLE
#include "curve.h"

size_t rx_guide_cells(size_t count)
{
    /* Eight cells a step, until the guide would crowd the steps out of the cache. */
    size_t cells = 64;
    while (cells < count || (cells < 8 * count && cells < 65536))
        cells *= 2;
    return cells;
}

void rx_guide(rx_steps *steps, uint32_t *guide, size_t cells)
{
    size_t cell = 0;
    for (size_t i = 0; i < steps->count; i++) {
        const double edge = i + 1 < steps->count ? steps->edges[i] : 1;
        for (const size_t last = (size_t)(edge * (double)cells); cell <= last;)
            guide[cell++] = (uint32_t)i;
    }
    steps->guide = guide;
    steps->cells = (double)cells;
    steps->slots = NULL;
}

void rx_slots(rx_steps *steps, uint16_t slots[RX_SLOTS])
{
    /* The margin covers the rounding of 1 + u, from which a slot is read. */
    const double margin = 0x1p-30;
    int first = 1, unmixed = 0;
    memset(slots, 0xff, RX_SLOTS * sizeof *slots);
    for (size_t i = 0; i < RX_MIN(steps->count, RX_MIXED); i++) {
        const double edge = steps->edges[i] * RX_SLOTS;
        for (const int end = (int)(edge - margin); first < end; first++, unmixed++)
            slots[first] = (uint16_t)i;
        first = (int)(edge + margin) + 1;
    }
    steps->slots = unmixed > RX_SLOTS - RX_SLOTS / 8 ? slots : NULL;
}

size_t rx_search_cell(const rx_steps *steps, size_t cell, uint64_t bits)
{
    size_t first = steps->guide[cell], last = steps->guide[cell + 1];
    while (first < last) {
        const size_t middle = first + (last - first) / 2;
        if (bits_of(steps->edges[middle]) < bits)
            first = middle + 1;
        else
            last = middle;
    }
    return first;
}

double rx_by_pieces(const rx_curve *curve, double u, int antithetic)
{
    const int upper = (u > 0.5) != (antithetic != 0);
    const double p = u > 0.5 ? 1 - u : u;
    const rx_piece *piece = curve->pieces[upper];
    for (size_t count = curve->piece_count[upper]; count > 1; count -= count / 2)
        piece += piece[count / 2].start <= p ? count / 2 : 0;

    double s = (p - piece->start) * piece->stretch, x = 0;
    if (piece->amplitude != 0) {
        s = piece->start / p;
        minus_logs(&s, 1, piece->stretch, 0);
        s = coarse(s);
    }
    /* Not fused: the terms may be too small or too large for soft_fma. */
    for (int i = RX_TERMS - 1; i >= 0; i--)
        x = x * s + piece->terms[i];
    if (piece->amplitude != 0) {
        powers_of_e(&x, 1);
        x = piece->anchor + piece->amplitude * x;
    }
    return x > piece->least ? RX_MIN(x, piece->most) : piece->least;
}

int64_t rx_in_long_tail(const void *table, double u)
{
    const rx_long_tail *tail = table;
    const int64_t *limits = tail->limits;
    double x = u;
    curve_formula(&x, 1, (arguments){.fixed = {{.table = &tail->curve}}});
    /* Lowered by its rounding errors, so that u = F(k) gives k and not k + 1. */
    x -= RX_MIN(fabs(x), 0x1p32) * 0x1p-50;
    if (!(fabs(x) < 0x1p63))
        return limits[x > 0];
    const int64_t k = rx_ceiling(x);
    return k < limits[0] ? limits[0] : RX_MIN(k, limits[1]);
}
