#include "plan.h"

void rx_plan_move(const rx_plan *plan, uint64_t i, uint64_t j, uint64_t *cell)
{
    const rx_layout *layout = &plan->layout;
    for (int level = 0; level < 2; level++) {
        int place = 0;
        for (uint64_t index = level ? j : i; index; index /= RX_BASE, place++)
            if (index % RX_BASE) {
                const uint64_t *table = plan->tables[level];
                rx_cell_leap(layout, rx_leap_at(layout, table, place, index % RX_BASE), cell, cell);
            }
    }
}
