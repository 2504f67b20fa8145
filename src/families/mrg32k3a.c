/* MRG32k3a, with one or two steps a double. The state is three X then three Y. */
#include "mrg32k3a.h"

#include "dispatch.h"
#include "words.h"

static void run(const rx_recurrence *recurrence, uint64_t *s, uint32_t *out, size_t n)
{
    uint64_t x0 = s[0], x1 = s[1], x2 = s[2], y0 = s[3], y1 = s[4], y2 = s[5];
    (void)recurrence;
    for (size_t i = 0; i < n; i++) {
        const uint64_t x = rx_mrg32k3a_x(x1, x0), y = rx_mrg32k3a_y(y2, y0);
        x0 = x1, x1 = x2, x2 = x;
        y0 = y1, y1 = y2, y2 = y;
        out[i] = rx_mrg32k3a_output(x, y);
    }
    s[0] = x0, s[1] = x1, s[2] = x2, s[3] = y0, s[4] = y1, s[5] = y2;
}

static void refill(rx_engine *engine)
{
    const rx_recurrence *recurrence = engine->recurrence;
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    if (kernels->mrg32k3a_block)
        kernels->mrg32k3a_block(recurrence, engine->x, engine->block, engine->upcoming);
    else
        run(recurrence, engine->x, engine->block, RX_BLOCK);
}

static rx_words_kernel *words_kernel(const rx_engine *engine)
{
    return rx_kernels_for(engine->filling)->mrg32k3a_words;
}

RX_INLINE double convert(const rx_recurrence *recurrence, const uint32_t *z)
{
    (void)recurrence;
    return rx_uint32_to_double(*z) * RX_NORM;
}

static double next_double(void *engine)
{
    return rx_one_to_double(rx_block_take(engine)) * RX_NORM;
}

static void fill_doubles(rx_engine *engine, double *out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    rx_block_fill_doubles(engine, out, n, next_double, convert, kernels->mrg32k3a_doubles);
}

static void fill_digits(rx_engine *engine, uint64_t *digits, double *doubles, size_t n)
{
    fill_doubles(engine, doubles, n);
    rx_kernels_for(engine->filling)->digits_of_doubles(doubles, n, engine->recurrence, digits);
}

static double next_double53(void *engine)
{
    const uint32_t first = rx_block_take(engine);
    return rx_mrg32k3a_double53(first, rx_block_take(engine));
}

static void fill_doubles53(rx_engine *engine, double *out, size_t n)
{
    const rx_kernels *kernels = rx_kernels_for(engine->filling);
    for (size_t done; n; out += done, n -= done) {
        done = n;
        const uint32_t *z = rx_block_take_many(engine, 2, &done);
        for (size_t i = kernels->pairs_to_doubles ? kernels->pairs_to_doubles(z, done, out) : 0;
             i < done; i++)
            out[i] = rx_mrg32k3a_double53(z[2 * i], z[2 * i + 1]);
        if (!done) {
            engine->upcoming = out;
            out[done++] = next_double53(engine);
            engine->upcoming = NULL;
        }
    }
}

static const rx_methods one_step = {
    RX_BLOCK_METHODS,           RX_WORD_METHODS(rx_block),    .fill_digits = fill_digits,
    .next_double = next_double, .fill_doubles = fill_doubles,
};

static const rx_methods two_steps = {
    RX_BLOCK_METHODS,
    RX_WORD_METHODS(rx_block),
    .fill_digits = fill_digits,
    .next_double = next_double53,
    .fill_doubles = fill_doubles53,
};

RX_INLINE void transform(const rx_matrix *matrix, uint64_t v[3], uint64_t m)
{
    const uint64_t v0 = v[0], v1 = v[1], v2 = v[2];
    for (int i = 0; i < 3; i++) {
        const uint32_t *row = matrix->entry[i];
        v[i] = (row[0] * v0 % m + row[1] * v1 % m + row[2] * v2) % m; /* < m*m + 2m < 2^64 */
    }
}

static void leap(const rx_mrg32k3a *mrg, int exponent, uint64_t state[6])
{
    transform(&mrg->doubling[0][exponent], state, RX_M1);
    transform(&mrg->doubling[1][exponent], state + 3, RX_M2);
}

void rx_mrg32k3a_jump(const rx_recurrence *recurrence, uint64_t state[6], const uint64_t steps[3])
{
    for (int word = 0; word < 3; word++) {
        int exponent = 64 * (2 - word);
        for (uint64_t bits = steps[word]; bits; bits >>= 1, exponent++)
            if (bits & 1)
                leap((const rx_mrg32k3a *)recurrence, exponent, state);
    }
}

/* Column j of a power of the matrix is where that many steps take the j-th unit state. */
static void make_tables(rx_mrg32k3a *mrg)
{
    uint32_t unused[RX_STRETCH];
    for (int exponent = 0; exponent < RX_PERIOD_BITS; exponent++)
        for (int column = 0; column < 3; column++) {
            uint64_t state[6] = {0};
            state[column] = state[3 + column] = 1;
            if (exponent == 0) {
                run(NULL, state, unused, 1);
            } else {
                leap(mrg, exponent - 1, state);
                leap(mrg, exponent - 1, state);
            }
            for (int i = 0; i < 6; i++)
                mrg->doubling[i / 3][exponent].entry[i % 3][column] = (uint32_t)state[i];
        }
    for (int column = 0; column < 3; column++) {
        uint64_t state[6] = {0};
        state[column] = state[3 + column] = 1;
        for (int lane = 0; lane < RX_LANES; lane++) {
            for (int i = 0; i < 6; i++) {
                rx_lane_entries *entries = &mrg->to_lane[i / 3][i % 3][column];
                entries->times_high[lane] = (double)((state[i] << 16) % (i < 3 ? RX_M1 : RX_M2));
                entries->times_low[lane] = (double)state[i];
            }
            run(NULL, state, unused, RX_STRETCH);
        }
    }
}

rx_recurrence *rx_mrg32k3a_new(int steps_per_double)
{
    rx_mrg32k3a *mrg = rx_allocate(sizeof *mrg);
    if (!mrg)
        return NULL;
    mrg->blocked = (rx_blocked){
        .base = {.methods = steps_per_double == 1 ? &one_step : &two_steps, .state_words = 6},
        .run = run,
        .refill = refill,
        .words_kernel = words_kernel,
    };
    mrg->blocked.base.steps_per_double = steps_per_double;
    rx_use_digits(&mrg->blocked.base, 1, RX_M1);
    make_tables(mrg);
    return &mrg->blocked.base;
}
