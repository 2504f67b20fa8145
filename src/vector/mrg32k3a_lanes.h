/* MRG32k3a in vectors. Each of 16 lanes jumps to its own stretch of the block and steps through it;
 * outputs are transposed on the way out.
 *
 * Lanes hold X - CENTRE and Y - CENTRE, each reduced to within half its modulus of 0 (residues.h).
 * For Y that is the true difference, as 0 <= Y < m2; for X it is congruent to it. So their
 * difference is congruent to X - Y mod m1 and smaller than m1, and one correction gives Z. */
#include "mrg32k3a_outputs.h"

#define CENTRE ((RX_M2 - 1) / 2)
#define ROLLED _Pragma("GCC unroll 1") /* unrolled, these loops spill registers */

/* One row of each lane's matrix times the state, less CENTRE. Sums stay below 2^51. */
RX_INLINE vec jump_lanes(const rx_lane_entries entries[3], int v, const halves state[3], double m)
{
    vec high = splat(0), low = splat(-CENTRE);
    RX_UNROLL
    for (int j = 0; j < 3; j++) {
        high = fused(load(entries[j].times_high + v * WIDTH), state[j].high, high);
        low = fused(load(entries[j].times_low + v * WIDTH), state[j].low, low);
    }
    return reduce(high + low, modulus_of(m));
}

typedef struct {
    vec newer, oldest, recentre;
    modulus m;
} step_rule;

RX_INLINE step_rule step_rule_of(int64_t newer, int64_t oldest, int64_t m)
{
    const int64_t recentre = (newer + oldest - 1) * CENTRE % m;
    return (step_rule){held(newer),
                       held(oldest),
                       held(recentre),
                       {.negated = held(-m), .inverse = held(1.0 / m), .rounder = held(ROUNDER)}};
}

/* The sum is below 2^51.9 for Y. For X it reaches 2^52.1, which reduce() still takes
 * exactly, because 1/m1 as a double errs by only 2^-53.5 of itself. */
RX_INLINE vec step_lanes(step_rule rule, vec newer, vec oldest)
{
    return reduce(fused(newer, rule.newer, fused(oldest, rule.oldest, rule.recentre)), rule.m);
}

#if VECTORS <= 2

RX_INLINE void copy_three(row *to, const row *from)
{
    RX_UNROLL
    for (int i = 0; i < 3; i++)
        EACH_VECTOR(v)
            to[i].x[v] = from[i].x[v], to[i].y[v] = from[i].y[v];
}

/* Every lane's state fits in registers, so one pass does, and only the last rows are stored. */
RX_INLINE void step_and_write(row *rows, sink *to)
{
    const step_rule x = step_rule_of(RX_A12, -RX_A13, RX_M1);
    const step_rule y = step_rule_of(RX_A21, -RX_A23, RX_M2);
    row recent[3 + 4];
    copy_three(recent, rows - 3);
    ROLLED
    for (int t = 0; t < RX_STRETCH; t += 4) {
        RX_UNROLL
        for (int i = 0; i < 4; i++) {
            row *at = recent + 3 + i;
            EACH_VECTOR(v)
                at->y[v] = step_lanes(y, at[-1].y[v], at[-3].y[v]);
            EACH_VECTOR(v)
                at->x[v] = step_lanes(x, at[-2].x[v], at[-3].x[v]);
            for (int line = 0; line < lines_a_step(to); line++)
                prefetch(to, lines_a_step(to) * 8 * (t + i) + 8 * line);
        }
        EACH_VECTOR(v)
            write_four(recent + 3, t, v, to);
        copy_three(recent, recent + 4);
    }
    copy_three(rows + RX_STRETCH - 3, recent);
}

#else

/* X does not use its newest value, so two steps run side by side. */
RX_INLINE void step_all_x(row *rows, const sink *to)
{
    const step_rule rule = step_rule_of(RX_A12, -RX_A13, RX_M1);
    vec even[VECTORS], odd[VECTORS];
    EACH_VECTOR(v)
        even[v] = rows[-2].x[v], odd[v] = rows[-1].x[v];
    ROLLED
    for (int t = 0; t < RX_STRETCH; t += 2) {
        if (to->form == DOUBLES)
            prefetch(to, 4 * t);
        EACH_VECTOR(v) {
            rows[t + 1].x[v] = odd[v] = step_lanes(rule, odd[v], even[v]);
            rows[t].x[v] = even[v] = step_lanes(rule, even[v], rows[t - 3].x[v]);
        }
        KEEP_IN_MEMORY(rows);
    }
}

RX_INLINE void step_y(row *at, step_rule rule, vec newest[VECTORS])
{
    EACH_VECTOR(v)
        at->y[v] = newest[v] = step_lanes(rule, newest[v], at[-3].y[v]);
    KEEP_IN_MEMORY(at);
}

/* Each Y needs the one just before. That latency is filled by writing out the four earlier
 * steps. */
RX_INLINE void step_all_y_and_write(row *rows, sink *to)
{
    const step_rule rule = step_rule_of(RX_A21, -RX_A23, RX_M2);
    vec newest[VECTORS];
    EACH_VECTOR(v)
        newest[v] = rows[-1].y[v];
    ROLLED
    for (int t = 0; t < 4; t++)
        step_y(rows + t, rule, newest);
    for (int t = 4; t < RX_STRETCH; t += 4)
        EACH_VECTOR(v) {
            if (v % (VECTORS / 4) == 0) {
                const int step = t + v / (VECTORS / 4);
                step_y(rows + step, rule, newest);
                /* X's pass prefetched 240 doubles of the next block. The other 720 take 56
                 * steps. */
                for (int line = 0; to->form == DOUBLES && line < 2; line++)
                    prefetch(to, 4 * RX_STRETCH + 13 * (step - 4) + 7 * line);
                if (to->form != DOUBLES)
                    prefetch(to, 8 * step);
            }
            write_four(rows + t - 4, t - 4, v, to);
        }
    EACH_VECTOR(v)
        write_four(rows + RX_STRETCH - 4, RX_STRETCH - 4, v, to);
}

/* X and Y take a pass each, because the constants of both do not fit in 16 registers. */
RX_INLINE void step_and_write(row *rows, sink *to)
{
    step_all_x(rows, to);
    step_all_y_and_write(rows, to);
}

#endif

RX_INLINE void mrg32k3a_lanes(const rx_recurrence *recurrence, uint64_t *state, sink *to)
{
    const rx_mrg32k3a *mrg = (const rx_mrg32k3a *)recurrence;
    const halves x[3] = {split(state[0]), split(state[1]), split(state[2])};
    const halves y[3] = {split(state[3]), split(state[4]), split(state[5])};
    row rows[3 + RX_STRETCH];
    ROLLED
    for (int i = 0; i < 3; i++)
        EACH_VECTOR(v)
            rows[i].x[v] = jump_lanes(mrg->to_lane[0][i], v, x, RX_M1);
    ROLLED
    for (int i = 0; i < 3; i++)
        EACH_VECTOR(v)
            rows[i].y[v] = jump_lanes(mrg->to_lane[1][i], v, y, RX_M2);

    step_and_write(rows + 3, to);

    for (int i = 0; i < 3; i++) {
        const row *last = &rows[RX_STRETCH + i];
        const int64_t last_x = (int64_t)last->x[VECTORS - 1][WIDTH - 1] + CENTRE;
        state[i] = last_x < 0 ? last_x + RX_M1 : last_x;
        state[3 + i] = (int64_t)last->y[VECTORS - 1][WIDTH - 1] + CENTRE;
    }
}

static void mrg32k3a_block(const rx_recurrence *recurrence, uint64_t *x, uint32_t *out,
                           const void *upcoming)
{
    sink to = {.form = OUTPUTS, .out = out, .upcoming = (uintptr_t)(upcoming ? upcoming : out)};
    mrg32k3a_lanes(recurrence, x, &to);
}

static void mrg32k3a_doubles(const rx_recurrence *recurrence, uint64_t *x, double *out,
                             size_t blocks)
{
    for (; blocks--; out += RX_BLOCK) {
        sink to = {.form = DOUBLES, .out = out, .upcoming = (uintptr_t)(out + RX_BLOCK)};
        mrg32k3a_lanes(recurrence, x, &to);
    }
}

static size_t mrg32k3a_words(const rx_recurrence *recurrence, uint64_t *x,
                             const rx_scaling *scaling, void *out, size_t n)
{
    const size_t each = RX_BLOCK / 2;
    size_t done = 0;
    for (; !scaling && done + each <= n; done += each) {
        uint32_t *words = (uint32_t *)out + done;
        sink to = {.form = WORDS, .out = words, .upcoming = (uintptr_t)(words + each)};
        mrg32k3a_lanes(recurrence, x, &to);
    }
    for (; scaling && done + each <= n; done += each) {
        uint64_t *integers = (uint64_t *)out + done, after[6];
        sink to = {.form = INTEGERS,
                   .out = integers,
                   .upcoming = (uintptr_t)(integers + each),
                   .size = splat_word(scaling->size),
                   .low = splat_word(scaling->low),
                   .least = splat_word(UINT32_MAX)};
        memcpy(after, x, sizeof after);
        mrg32k3a_lanes(recurrence, after, &to);
        if (greater_bits(splat_word(scaling->threshold), to.least & UINT32_MAX))
            break;
        memcpy(x, after, sizeof after);
    }
    return done;
}
