/* The variates of a row of probabilities: bernoulli, categorical and multinomial. Each is a check
 * and an inversion for an rx_row_inverse_cdf. distributions.c includes this file after it has
 * defined the binomial, which the multinomial calls. */
#ifndef RX_ROWS_H
#define RX_ROWS_H

#include "lanes.h"

/* How far from 1 a row's sum may be, as for `discrete`. Rows of float32 are within it. */
#define SUM_TOLERANCE 1e-6

RX_INLINE const double *row_at(const rx_rows *rows, size_t i) { return rows->p + i * rows->step; }

RX_INLINE double sum_of(const double *row, size_t count)
{
    double sum = 0;
    for (size_t j = 0; j < count; j++)
        sum += row[j];
    return sum;
}

/* Whether every number of n rows lies from 0 to `most`. */
RX_INLINE int are_within(const rx_rows *rows, size_t n, double most)
{
    int64_t failed = 0;
    for (size_t j = 0; j < n * rows->width; j++)
        failed |= ((rows->p[j] >= 0) & (rows->p[j] <= most)) ? 0 : 1;
    return !failed;
}

static const char *bernoulli_check(const rx_rows *rows, size_t n)
{
    return are_within(rows, n, 1) ? NULL : "p must lie between 0 and 1";
}

static void bernoulli_invert(const rx_rows *rows, const double *u, size_t n, void *out)
{
    /* Byte i of entry f is bit i of f. Only sets that are little-endian have vectors. */
    static const uint32_t bytes[16] = {
        0x0,       0x1,       0x100,     0x101,     0x10000,   0x10001,   0x10100,   0x10101,
        0x1000000, 0x1000001, 0x1000100, 0x1000101, 0x1010000, 0x1010001, 0x1010100, 0x1010101};
    const rx_rows r = *rows;
    uint8_t *const successes = out;
    size_t i = 0;
    for (; WIDTH > 1 && i + WIDTH <= n; i += WIDTH) {
        /* This is rx_interior(). A uniform between 0 and 2^-53 gives the same either way. */
        const vec v = r.antithetic ? lesser(1 - load(u + i), splat(1 - RX_LEAST_UNIFORM))
                                   : greater(load(u + i), splat(RX_LEAST_UNIFORM));
        const unsigned flags = sign_bits(1 - (r.step ? load(r.p + i) : splat(*r.p)) - v);
        const uint64_t lanes = bytes[flags & 15] | (uint64_t)bytes[flags >> 4 & 15] << 32;
        memcpy(successes + i, &lanes, WIDTH);
    }
    for (; i < n; i++)
        successes[i] = rx_interior(u[i], r.antithetic) > 1 - *row_at(&r, i);
}

static const char *categorical_check(const rx_rows *rows, size_t n)
{
    /* A few rows at a time, so that the second pass finds them in the cache. */
    for (size_t first = 0; first < n; first += PIECE) {
        const rx_rows some = {.p = row_at(rows, first), .width = rows->width, .step = rows->step};
        const size_t count = RX_MIN(n - first, PIECE);
        if (!are_within(&some, count, DBL_MAX))
            return "p must be finite and not negative";
        for (size_t i = 0; i < count; i++)
            if (fabs(sum_of(row_at(&some, i), some.width) - 1) > SUM_TOLERANCE)
                return "p must sum to 1 along its last axis";
    }
    return NULL;
}

/* Lane i is from[i * step]. */
RX_INLINE vec load_apart(const double *from, size_t step)
{
#if WIDTH > 1
    vec v = splat(0);
    RX_UNROLL
    for (int i = 0; i < WIDTH; i++)
        v[i] = from[i * step];
    return v;
#else
    (void)step;
    return *from;
#endif
}

/* The category of each lane: the number of cumulative probabilities that u has passed. Rounding and
 * ties are as in step_of() of steps.h, so that `categorical` and `discrete` agree. */
RX_INLINE uvec categories_of(const double *p, size_t width, size_t step, vec u, int antithetic)
{
    vec total = splat(0), sum = splat(0);
    uvec passed = splat_word(0);
    for (size_t j = 0; j < width; j++)
        total += load_apart(p + j, step);
    for (size_t j = 0; j + 1 < width; j++) {
        sum += load_apart(p + j, step);
        passed += (antithetic ? bits_of(sum / total - (1 - u)) : ~bits_of(u - sum / total)) >> 63;
    }
    return passed;
}

static void categorical_invert(const rx_rows *rows, const double *u, size_t n, void *out)
{
    const rx_rows r = *rows;
    int64_t *const indices = out;
    size_t i = 0;
    for (; i + WIDTH <= n; i += WIDTH) {
        const uvec found = categories_of(row_at(&r, i), r.width, r.step, load(u + i), r.antithetic);
        memcpy(indices + i, &found, sizeof found);
    }
    for (; i < n; i++) {
        const uvec found = categories_of(row_at(&r, i), r.width, 0, splat(u[i]), r.antithetic);
        memcpy(indices + i, &found, sizeof *indices);
    }
}

static const char *multinomial_check(const rx_rows *rows, size_t n)
{
    if (!rows->width)
        return "pvals must not be empty";
    if (!are_within(rows, n, 1 + SUM_TOLERANCE))
        return "pvals must lie between 0 and 1";
    for (size_t i = 0; i < n; i++)
        if (sum_of(row_at(rows, i), rows->width - 1) > 1 + SUM_TOLERANCE)
            return "the sum of pvals[..., :-1] must not exceed 1";
    return NULL;
}

/* Writes the probability of each category, given that a trial is in none before it. As in NumPy,
 * the last has what the others leave. But if the row sums to 1, the last number itself is used,
 * which is more accurate and can be exactly 0. */
RX_INLINE void find_chances(const double *row, size_t last, rx_value *chances)
{
    const double others = sum_of(row, last);
    double rest = fabs(others + row[last] - 1) <= SUM_TOLERANCE ? row[last] : 1 - RX_MIN(others, 1);
    for (size_t j = last; j-- > 0;) {
        rest += row[j];
        chances[j].real = row[j] > 0 ? row[j] / rest : 0;
    }
}

/* Each count but the last is a binomial of the trials that are left. */
static void multinomial_invert(const rx_rows *rows, const double *u, size_t n, void *out)
{
    const size_t width = rows->width, last = width - 1;
    rx_value left[PIECE], chances[PIECE];
    const rx_value *const columns[] = {left, chances};
    SCRATCH drawn[PIECE];
    for (size_t first = 0; first < n; first += PIECE) {
        const size_t count = RX_MIN(n - first, PIECE);
        /* Each count's room holds its conditional probability until the count is drawn. */
        rx_value *const counts = (rx_value *)out + first * width;
        for (size_t i = 0; i < count; i++) {
            left[i].whole = rows->trials[(first + i) * rows->trials_step];
            find_chances(row_at(rows, first + i), last, counts + i * width);
        }
        for (size_t j = 0; j < last; j++) {
            for (size_t i = 0; i < count; i++)
                chances[i] = counts[i * width + j], drawn[i] = u[(first + i) * last + j];
            binomial_many_each(drawn, count, columns, rows->antithetic);
            for (size_t i = 0; i < count; i++) {
                memcpy(counts + i * width + j, drawn + i, sizeof *drawn);
                left[i].whole -= counts[i * width + j].whole;
            }
        }
        for (size_t i = 0; i < count; i++)
            counts[i * width + last] = left[i];
    }
}

#endif
