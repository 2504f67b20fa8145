#include "chunk.h"

uint64_t rx_clock;

rx_chunk *rx_current_chunk(void)
{
    static _Thread_local rx_chunk current;
    return &current;
}
