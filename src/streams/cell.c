/* Drawing from one cell and moving it. cell.h says what cells and leaps are. */
#include "cell.h"

#include "families/mrg32k3a.h"
#include "modular.h"

RX_INLINE uint32_t mrg32k3a_step(uint64_t *cell)
{
    /* Separate loads, because one wide load would stall on the previous step's two stores. */
    const uint64_t oldest = cell[0], middle = rx_forwarded(cell + 1);
    const uint64_t newest = rx_forwarded(cell + 2);
    const uint64_t x = rx_mrg32k3a_x((uint32_t)middle, (uint32_t)oldest);
    const uint64_t y = rx_mrg32k3a_y(newest >> 32, oldest >> 32);
    cell[0] = middle, cell[1] = newest, cell[2] = x | y << 32;
    return rx_mrg32k3a_output(x, y);
}

/* A word is the low bits of a number whose digits, in base m1, are the outputs less 1. */
RX_INLINE uint64_t mrg32k3a_word(uint64_t *cell, const int steps)
{
    uint64_t word = 0;
    for (int i = 0; i < steps; i++)
        word = word * RX_M1 + (mrg32k3a_step(cell) - 1);
    return word;
}

static uint64_t mrg32k3a_uint64(void *cell) { return mrg32k3a_word(cell, 3); }
static uint32_t mrg32k3a_uint32(void *cell) { return (uint32_t)mrg32k3a_word(cell, 2); }

static double mrg32k3a_double(void *cell)
{
    return rx_one_to_double(mrg32k3a_step(cell)) * RX_NORM;
}

static double mrg32k3a_double53(void *cell)
{
    const uint32_t first = mrg32k3a_step(cell);
    return rx_mrg32k3a_double53(first, mrg32k3a_step(cell));
}

RX_INLINE const rx_recurrence *recurrence_of(const uint64_t *cell)
{
    return (const rx_recurrence *)(uintptr_t)cell[0];
}

/* Loads a cell into an engine that will take just so many steps. A buffered engine would make a
 * whole block at its first draw, so those steps are put at the end of its block beforehand. */
RX_INLINE const rx_methods *load_for_steps(const uint64_t *cell, rx_engine *engine, size_t steps)
{
    const rx_recurrence *recurrence = engine->recurrence = recurrence_of(cell);
    recurrence->methods->load(engine, cell + 1);
    if (recurrence->steps_per_double) {
        engine->cursor = RX_BLOCK - steps;
        ((const rx_blocked *)recurrence)
            ->run(recurrence, engine->x, engine->block + engine->cursor, steps);
    }
    return recurrence->methods;
}

/* Any other family draws by loading the cell into an engine, and storing it again. */
#define ENGINE_CALLBACK(type, name, steps)                                                        \
    static type engine_##name(void *state)                                                        \
    {                                                                                             \
        uint64_t *cell = state;                                                                   \
        rx_engine engine;                                                                         \
        const rx_methods *methods =                                                               \
            load_for_steps(cell, &engine, (size_t)recurrence_of(cell)->steps);                    \
        const type value = methods->next_##name(&engine);                                         \
        methods->store(&engine, cell + 1);                                                        \
        return value;                                                                             \
    }

ENGINE_CALLBACK(uint64_t, uint64, steps64)
ENGINE_CALLBACK(uint32_t, uint32, steps32)
ENGINE_CALLBACK(double, double, steps_per_double)

const rx_callbacks *rx_cell_callbacks(const rx_layout *layout)
{
    static const rx_callbacks by_steps_per_double[] = {
        {mrg32k3a_uint64, mrg32k3a_uint32, mrg32k3a_double},
        {mrg32k3a_uint64, mrg32k3a_uint32, mrg32k3a_double53},
    };
    static const rx_callbacks by_engine = {engine_uint64, engine_uint32, engine_double};
    if (layout->kind == RX_MATRICES)
        return &by_steps_per_double[layout->recurrence->steps_per_double - 1];
    return &by_engine;
}

RX_INLINE uint64_t row_times(const uint64_t *row, const uint64_t *cell, const int shift,
                             const uint64_t m)
{
    uint64_t products[3];
    for (int k = 0; k < 3; k++)
        products[k] = (uint64_t)(uint32_t)(row[k] >> shift) * (uint32_t)(cell[k] >> shift);
    return (products[0] % m + products[1] % m + products[2]) % m; /* < m*m + 2m < 2^64 */
}

void rx_cell_leap(const rx_layout *layout, const uint64_t *leap, const uint64_t *from, uint64_t *to)
{
    const size_t last = layout->cell_words - 1;
    if (layout->kind == RX_MATRICES) {
        const uint64_t cell[3] = {from[0], from[1], from[2]};
        for (int i = 0; i < 3; i++, leap += 3)
            to[i] = row_times(leap, cell, 0, RX_M1) | row_times(leap, cell, 32, RX_M2) << 32;
        return;
    }
    to[0] = from[0];
    if (layout->kind == RX_FRACTIONS) {
        for (size_t k = 0; k < last; k++, leap += 4) {
            const rx_map64 map = {{leap[0], leap[1]}, {leap[2], leap[3]}};
            to[1 + k] = rx_map64_apply(&map, from[1 + k], layout->moduli[k]);
        }
    } else {
        const rx_u128 a = {leap[0], leap[1]}, c = {leap[2], leap[3]};
        const rx_u128 sum = rx_multiply_add(a, from[last], c);
        if (last == 2)
            to[1] = (sum.high + a.low * from[1]) & layout->moduli[0];
        to[last] = sum.low & layout->moduli[last - 1];
    }
}

void rx_cell_load(const rx_layout *layout, const uint64_t *cell, rx_engine *engine)
{
    uint64_t state[6];
    for (int k = 0; k < 3 && layout->kind == RX_MATRICES; k++)
        state[k] = (uint32_t)cell[k], state[3 + k] = cell[k] >> 32;
    engine->recurrence = layout->recurrence;
    engine->filling = 0;
    engine->upcoming = NULL;
    layout->recurrence->methods->load(engine, layout->kind == RX_MATRICES ? state : cell + 1);
}

void rx_cell_store(const rx_layout *layout, const rx_engine *engine, uint64_t *cell)
{
    uint64_t state[6];
    layout->recurrence->methods->store(engine, layout->kind == RX_MATRICES ? state : cell + 1);
    for (int k = 0; k < 3 && layout->kind == RX_MATRICES; k++)
        cell[k] = state[k] | state[3 + k] << 32;
}
