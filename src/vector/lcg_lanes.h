/* LCGs and their combinations in vectors. RX_SPAN successive states come from one state
 * and a table of the j-fold maps, so no vector waits for another and none is transposed. */
#include "families/lcg32.h"
#include "families/lcg_pow2.h"
#include "families/wichmann_hill.h"
#include "residues.h"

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

/* States j + 1 to j + WIDTH of the span, less the centre. The sum is below 2^50. */
RX_INLINE vec centred_states(const component_lanes *lanes, int j)
{
    const rx_component *part = lanes->part;
    const vec low = fused(load(part->times_low + j), lanes->from.low, load(part->plus + j));
    return reduce(fused(load(part->times_high + j), lanes->from.high, low), lanes->m);
}

/* n outputs, as doubles or as raw outputs. With one_wrap, X1 - X2 needs no reduction: adding
 * m1 - 1 once at most makes it positive. */
RX_INLINE void lcg32_lanes(const rx_lcg32 *lcg, uint64_t *restrict x, void *restrict out, size_t n,
                           const int count, const int one_wrap, const int as_doubles)
{
    component_lanes lanes[RX_MAX_COMPONENTS];
    const double wrap = lcg->divisor - 1;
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
        for (int j = 0; j < RX_SPAN; j += 2 * WIDTH) {
            vec z[2];
            RX_UNROLL
            for (int v = 0; v < 2; v++) {
                z[v] = centred_states(&lanes[0], j + v * WIDTH);
                for (int k = 1; k < count; k++) {
                    const vec state = centred_states(&lanes[k], j + v * WIDTH);
                    z[v] = k % 2 ? z[v] - state : z[v] + state;
                }
                if (one_wrap)
                    z[v] += by_sign(z[v] + (lift - 1), splat(lift + wrap), splat(lift));
                else
                    z[v] = (count > 1 ? reduce(z[v] + (lift - centre), combining) : z[v]) + centre;
                if (as_doubles)
                    store((double *)out + done + j + v * WIDTH, divide(z[v], divisor));
            }
            if (!as_doubles)
                store_lows((uint32_t *)out + done + j, z[0] + ROUNDER, z[1] + ROUNDER);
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
        for (int j = 0; j < RX_SPAN; j += WIDTH) {
            vec u[3];
            RX_UNROLL
            for (int k = 0; k < 3; k++)
                u[k] = divide(centred_states(&lanes[k], j) + parts[k].centre, lanes[k].m);
            /* The sum is 1/(m1*m2*m3) or more from an integer, so this rounds it down. */
            const vec sum = u[0] + u[1] + u[2];
            store(out + done + j, sum - (sum - 0.5 + ROUNDER - ROUNDER));
        }
    }
}

/* rx_truncate without a 64-bit conversion: the leading 32 bits become the end of 2^20's
 * mantissa and the next 21 join 2^-12's. Taking both powers away again is exact. */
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
            store(out + done + j, truncate_lanes(states));
        }
        from = lcg->a[RX_SPAN - 1] * from + lcg->c[RX_SPAN - 1];
    }
    *x = from;
}
