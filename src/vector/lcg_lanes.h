/* LCGs, their combinations and MRGs in vectors. RX_SPAN successive states come from one state
 * and a table of the j-fold maps, so no vector waits for another and none is transposed. */
#include "families/lcg.h"
#include "families/lcg32.h"
#include "families/lcg_pow2.h"
#include "families/mrg.h"
#include "families/wichmann_hill.h"
#include "residues.h"
#include "simd_words.h"

/* Vectors that go through each operation together, to cover its latency. */
#define GROUP 4
#define EACH_OF_GROUP(v) RX_UNROLL for (int v = 0; v < GROUP; v++)

/* Vectors of a whole cache line outrun the hardware's prefetching, which stops at each page. */
RX_INLINE void store_output(double *to, vec v)
{
    if (sizeof v == 64)
        __builtin_prefetch((const void *)((uintptr_t)to + 4096), 1);
    store(to, v);
}

typedef struct {
    const rx_component *part;
    modulus m;
    halves from;
} component_lanes;

RX_INLINE component_lanes lanes_of(const rx_component *part)
{
    return (component_lanes){.part = part, .m = modulus_of((double)(int64_t)part->m)};
}

RX_INLINE void start_span(component_lanes *lanes, uint64_t *x)
{
    lanes->from = split(*x);
    *x = rx_map32_apply(&lanes->part->span, *x, lanes->part->m);
}

/* The GROUP vectors of states that follow state j of the span, less the centre. This is
 * reduce() of a sum below 2^50, taken a stage at a time. */
RX_INLINE void centred_states(const component_lanes *lanes, int j, vec states[GROUP])
{
    const rx_component *part = lanes->part;
    const modulus m = lanes->m;
    vec quotients[GROUP];
    EACH_OF_GROUP(v) {
        const int at = j + v * WIDTH;
        states[v] = fused(load(part->times_low + at), lanes->from.low, load(part->plus + at));
    }
    EACH_OF_GROUP(v)
        states[v] = fused(load(part->times_high + j + v * WIDTH), lanes->from.high, states[v]);
    EACH_OF_GROUP(v)
        quotients[v] = fused(states[v], m.inverse, m.rounder);
    EACH_OF_GROUP(v)
        quotients[v] -= m.rounder;
    EACH_OF_GROUP(v)
        states[v] = fused(quotients[v], m.negated, states[v]);
}

/* n outputs, as doubles or as raw outputs. With one_wrap, X1 - X2 needs no reduction: adding
 * m1 - 1 once at most makes it positive. */
RX_INLINE void lcg32_lanes(const rx_lcg32 *lcg, uint64_t *restrict x, void *restrict out, size_t n,
                           const int count, const int one_wrap, const int as_doubles)
{
    component_lanes lanes[RX_MAX_COMPONENTS];
    const double wrap = lcg->divisor - 1, offset = as_doubles ? 0 : ROUNDER;
    const modulus combining = modulus_of(wrap), divisor = modulus_of(lcg->divisor);
    /* The centre of the outputs: X is in [0, m - 1], Z in [1, m1 - 1]. */
    const double centre = count == 1 ? lcg->parts[0].centre : lcg->divisor / 2;
    double lift = 0; /* what the sum of centred states lacks */
    for (int k = 0; k < count; k++) {
        lanes[k] = lanes_of(&lcg->parts[k]);
        lift += k % 2 ? -lcg->parts[k].centre : lcg->parts[k].centre;
    }
    for (size_t done = 0; done < n; done += RX_SPAN) {
        for (int k = 0; k < count; k++)
            start_span(&lanes[k], &x[k]);
        for (int j = 0; j < RX_SPAN; j += GROUP * WIDTH) {
            vec z[GROUP], states[GROUP];
            centred_states(&lanes[0], j, z);
            for (int k = 1; k < count; k++) {
                centred_states(&lanes[k], j, states);
                EACH_OF_GROUP(v)
                    z[v] = k % 2 ? z[v] - states[v] : z[v] + states[v];
            }
            EACH_OF_GROUP(v) {
                if (one_wrap) {
                    const vec unwrapped = splat(lift + offset);
                    z[v] += by_sign(z[v] + (lift - 1), unwrapped + wrap, unwrapped);
                } else {
                    z[v] = (count > 1 ? reduce(z[v] + (lift - centre), combining) : z[v]) + centre;
                    z[v] = as_doubles ? z[v] : z[v] + ROUNDER;
                }
                if (as_doubles)
                    store_output((double *)out + done + j + v * WIDTH, divide(z[v], divisor));
                else if (v % 2)
                    store_lows((uint32_t *)out + done + j + (v - 1) * WIDTH, z[v - 1], z[v]);
            }
        }
    }
}

/* A constant count keeps the usual cases in registers. */
RX_INLINE void lcg32_by_count(const rx_recurrence *recurrence, uint64_t *x, void *out, size_t n,
                              const int as_doubles)
{
    const rx_lcg32 *lcg = (const rx_lcg32 *)recurrence;
    if (lcg->count == 1)
        lcg32_lanes(lcg, x, out, n, 1, 0, as_doubles);
    else if (lcg->count == 2 && lcg->parts[1].m <= lcg->parts[0].m)
        lcg32_lanes(lcg, x, out, n, 2, 1, as_doubles);
    else
        lcg32_lanes(lcg, x, out, n, lcg->count, 0, as_doubles);
}

static void lcg32_block(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out)
{
    lcg32_by_count(recurrence, x, out, RX_BLOCK, 0);
}

static void lcg32_doubles(const rx_recurrence *recurrence, uint64_t *x, double *out, size_t blocks)
{
    lcg32_by_count(recurrence, x, out, blocks * RX_BLOCK, 1);
}

static void wichmann_hill_doubles(const rx_recurrence *recurrence, uint64_t *restrict x,
                                  double *restrict out, size_t blocks)
{
    const rx_component *parts = ((const rx_wichmann_hill *)recurrence)->parts;
    component_lanes lanes[3] = {lanes_of(parts), lanes_of(parts + 1), lanes_of(parts + 2)};
    for (size_t done = 0; done < blocks * RX_BLOCK; done += RX_SPAN) {
        for (int k = 0; k < 3; k++)
            start_span(&lanes[k], &x[k]);
        for (int j = 0; j < RX_SPAN; j += GROUP * WIDTH) {
            vec sum[GROUP], states[GROUP];
            RX_UNROLL
            for (int k = 0; k < 3; k++) {
                centred_states(&lanes[k], j, states);
                EACH_OF_GROUP(v) {
                    const vec u = divide(states[v] + parts[k].centre, lanes[k].m);
                    sum[v] = k ? sum[v] + u : u;
                }
            }
            /* The sum is 1/(m1*m2*m3) or more from an integer, so this rounds it down. */
            EACH_OF_GROUP(v)
                store(out + done + j + v * WIDTH, sum[v] - (sum[v] - 0.5 + ROUNDER - ROUNDER));
        }
    }
}

static void mrg_doubles(const rx_recurrence *recurrence, uint64_t *restrict x, double *restrict out,
                        size_t blocks)
{
    const rx_mrg *mrg = (const rx_mrg *)recurrence;
    const int order = recurrence->state_words;
    const double divisor = (double)(int64_t)mrg->divisor.m, centre = (divisor - 1) / 2;
    const modulus m = modulus_of(divisor);
    for (const double *end = out + blocks * RX_BLOCK; out < end; out += RX_SPAN) {
        halves from[RX_MRG_LANES_ORDER];
        for (int k = 0; k < order; k++)
            from[k] = split(x[k]);
        /* Backwards, because the next span waits for the last outputs. */
        for (int j = RX_SPAN - GROUP * WIDTH; j >= 0; j -= GROUP * WIDTH) {
            vec high[GROUP], low[GROUP];
            EACH_OF_GROUP(v)
                high[v] = splat(0), low[v] = splat(-centre);
            for (int k = 0; k < order; k++)
                EACH_OF_GROUP(v) {
                    const int at = j + v * WIDTH;
                    high[v] = fused(load(mrg->times_high[k] + at), from[k].high, high[v]);
                    low[v] = fused(load(mrg->times_low[k] + at), from[k].low, low[v]);
                }
            EACH_OF_GROUP(v)
                store_output(out + j + v * WIDTH, divide(reduce(high[v] + low[v], m) + centre, m));
        }
        for (int k = 0; k < order; k++)
            x[k] = (uint64_t)(int64_t)(out[RX_SPAN - order + k] * divisor + 0.5);
    }
}

/* For m < 2^48. The quotient is below 2^48 and errs by under 1/8 before it is rounded, so the
 * remainder is within m of 0. The product is high + low exactly, and every sum is an integer
 * below 2^53. */
static void lcg48_doubles(const rx_recurrence *recurrence, uint64_t *restrict x,
                          double *restrict out, size_t blocks)
{
    const rx_lcg *lcg = (const rx_lcg *)recurrence;
    const modulus m = modulus_of((double)(int64_t)lcg->divisor.m);
    for (size_t done = 0; done < blocks * RX_BLOCK; done += RX_SPAN) {
        const vec from = splat((double)(int64_t)*x);
        *x = rx_map64_apply(&lcg->ahead[RX_SPAN - 1], *x, lcg->divisor.m);
        for (int j = 0; j < RX_SPAN; j += WIDTH) {
            const vec a = load(lcg->a + j), c = load(lcg->c + j);
            const vec high = a * from, low = fused(a, from, -high);
            const vec quotient = fused(high + c, m.inverse, m.rounder) - m.rounder;
            const vec rest = fused(quotient, m.negated, high) + (low + c);
            store_output(out + done + j, divide(by_sign(rest, rest - m.negated, rest), m));
        }
    }
}

/* The low 32 bits of the next RX_SPAN digits, for any m. The quotient by m is below 2^33 + 1, and
 * in doubles errs by under 2^-17. If that could change its floor, this returns 0. Otherwise the
 * remainder follows in wrapping arithmetic. */
static int lcg_low_halves(const rx_recurrence *recurrence, uint64_t x, uint32_t *restrict out)
{
    const rx_lcg *lcg = (const rx_lcg *)recurrence;
    const uvec high = splat_word(x >> 32), low = splat_word(x & UINT32_MAX);
    const uvec m = splat_word(lcg->divisor.m), lowest = splat_word(recurrence->lowest);
    const vec real_high = to_doubles(high, 32), real_low = to_doubles(low, 32);
    uvec close = splat_word(0); /* in the sign bits */
    for (int j = 0; j < RX_SPAN; j += WIDTH) {
        vec quotient = load(lcg->terms_over_m[2] + j) - 0.5;
        quotient = fused(load(lcg->terms_over_m[1] + j), real_low, quotient);
        quotient = fused(load(lcg->terms_over_m[0] + j), real_high, quotient);
        const vec floored = quotient + ROUNDER, off_centre = quotient - (floored - ROUNDER);
        close |= bits_of(fused(off_centre, -off_centre, splat(0.25 - 0x1p-16)));
        const uvec sum = times_lows(bits_of(load(lcg->terms[0] + j)), high) +
                         times_lows(bits_of(load(lcg->terms[1] + j)), low) +
                         bits_of(load(lcg->terms[2] + j));
        store_low_halves(out + j, sum - lowest - times_lows(bits_of(floored), m));
    }
    return !sign_bits(from_bits(close));
}

/* The leading 53 bits of a 64-bit fraction as a double, with no 64-bit conversion. The first 32 go
 * into the low bits of 2^20's mantissa, and the next 21 into 2^-12's. Subtracting both powers again
 * is exact. */
RX_INLINE vec truncate_lanes(uvec fraction)
{
    const vec high = from_bits(fraction >> 32 | bits_of(splat(0x1p20)));
    const vec low = from_bits((fraction & 0xfffff800) | bits_of(splat(0x1p-12)));
    return high - (0x1p20 + 0x1p-12) + low;
}

static void lcg_pow2_doubles(const rx_recurrence *recurrence, uint64_t *x, double *restrict out,
                             size_t blocks)
{
    const rx_lcg_pow2 *lcg = (const rx_lcg_pow2 *)recurrence;
    uint64_t from = *x;
    for (size_t done = 0; done < blocks * RX_BLOCK; done += RX_SPAN) {
        for (int j = 0; j < RX_SPAN; j += WIDTH) {
            const uvec states = bits_of(load(lcg->a + j)) * from + bits_of(load(lcg->c + j));
            store_output(out + done + j, truncate_lanes(states));
        }
        from = lcg->a[RX_SPAN - 1] * from + lcg->c[RX_SPAN - 1];
    }
    *x = from;
}
