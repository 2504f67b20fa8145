/* Inverts uniforms by an rx_steps, the table of a CDF with steps.
 *
 * Doubles that are not negative have the order of their bits. So the search compares integers, and
 * "above u" is "at least the bits of u, plus 1". */
#include "lanes.h"
#include "tables.h"

RX_INLINE uint64_t order_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof x);
    return bits;
}

/* The first step whose edge is at least u or, if strictly, above it. There must be one. `copy` is
 * the caller's local copy of *steps, which stays in registers. */
RX_INLINE size_t step_at(const rx_steps *steps, const rx_steps *copy, double u, int strictly)
{
    const size_t cell = (size_t)(int64_t)(u * copy->cells);
    const uint64_t bits = order_of(u) + (uint64_t)strictly;
    size_t i = copy->guide[cell];
    i += order_of(copy->edges[i]) < bits;
    return RX_UNLIKELY(order_of(copy->edges[i]) < bits) ? rx_search_cell(steps, cell, bits) : i;
}

/* u can be 0 and 1 - u can be 1. So a step includes its lower edge for u and its upper edge for
 * 1 - u, and a step of probability 0 is never chosen. */
RX_INLINE size_t step_of(const rx_steps *steps, const rx_steps *copy, double u, int antithetic)
{
    const double v = antithetic ? 1 - u : u;
    if (RX_UNLIKELY(order_of(v) >= order_of(1)))
        return rx_search_cell(steps, (size_t)copy->cells - 1, order_of(1));
    return step_at(steps, copy, v, !antithetic);
}

/* The value of the step. */
RX_INLINE int64_t chosen(const rx_steps *steps, const rx_steps *copy, double u, int antithetic)
{
    return copy->values[step_of(steps, copy, u, antithetic)].whole;
}

/* The least integer whose edge is at least u. */
RX_INLINE int64_t listed(const rx_steps *steps, const rx_steps *copy, double u, int antithetic)
{
    const double v = rx_interior(u, antithetic);
    if (RX_UNLIKELY(v < copy->least || v > copy->edges[copy->count - 1]))
        return steps->unlisted(steps->rest, v);
    return copy->values[step_at(steps, copy, v, 0)].whole;
}

/* Inverts an array. A uniform's slot usually names its step, and otherwise it is searched for. */
RX_INLINE void look_up(double *values, size_t n, arguments a,
                       int64_t (*search)(const rx_steps *, const rx_steps *, double, int))
{
    /* A copy, which no store into values can alias, stays in registers. */
    const rx_steps *steps = a.fixed[0].table, copy = *steps;
    uint64_t slots[PIECE];
    if (!copy.slots) {
        for (size_t i = 0; i < n; i++)
            store_whole(values + i, search(steps, &copy, values[i], a.antithetic));
        return;
    }
    EACH_VECTOR(i, n) {
        const vec u = load(values + i);
        const vec shifted = a.antithetic ? 2 - u : 1 + u;
        store_for_reading(slots + i, bits_of(shifted) >> (52 - RX_SLOT_BITS) & (RX_SLOTS - 1));
    }
    for (size_t first = 0; first < n; first += RX_MIN(GROUP, 4)) {
        RX_UNROLL
        for (size_t j = 0; j < RX_MIN(GROUP, 4); j++) {
            const size_t i = first + j, step = copy.slots[slots[i]];
            store_whole(values + i, RX_UNLIKELY(step == RX_MIXED)
                                        ? search(steps, steps, values[i], a.antithetic)
                                        : copy.values[step].whole);
        }
    }
}

RX_INLINE void choice_formula(double *values, size_t n, arguments a)
{
    look_up(values, n, a, chosen);
}

RX_INLINE void listed_formula(double *values, size_t n, arguments a)
{
    look_up(values, n, a, listed);
}

RX_INLINE double between(const rx_value *ends, double within)
{
    const double x = ends[0].real + within * (ends[1].real - ends[0].real);
    return ends[1].real < x ? ends[1].real : x;
}

/* Linear within each step, from values[i] to values[i + 1]. */
RX_INLINE void groups_formula(double *values, size_t n, arguments a)
{
    const rx_steps *steps = a.fixed[0].table, copy = *steps;
    for (size_t i = 0; i < n; i++) {
        const size_t j = step_of(steps, &copy, values[i], a.antithetic);
        const double u = a.antithetic ? 1 - values[i] : values[i];
        const double below = j ? copy.edges[j - 1] : 0;
        values[i] = between(copy.values + j, (u - below) / (copy.edges[j] - below));
    }
}

/* The same for steps that are equally likely, and so need neither edges nor a guide. */
RX_INLINE void sample_formula(double *values, size_t n, arguments a)
{
    const rx_steps copy = *(const rx_steps *)a.fixed[0].table;
    const double count = (double)(int64_t)copy.count;
    for (size_t i = 0; i < n; i++) {
        const double position = (a.antithetic ? 1 - values[i] : values[i]) * count;
        const int64_t j = position > 0 ? (int64_t)RX_MIN(position, count - 1) : 0;
        values[i] = between(copy.values + j, position - (double)j);
    }
}
