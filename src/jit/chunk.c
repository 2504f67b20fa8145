#include "chunk.h"

#include "modular.h"

uint64_t rx_clock;

rx_chunk *rx_current_chunk(void)
{
    static _Thread_local rx_chunk current;
    return &current;
}

/* A hash of the count. The multiplier is 2^64 over the golden ratio. */
uint64_t rx_stand_in_uint64(void *chunk)
{
    uint64_t word = ++((rx_chunk *)chunk)->stand_ins;
    for (int round = 0; round < 3; round++) {
        word *= UINT64_C(0x9e3779b97f4a7c15);
        word ^= word >> 32;
    }
    return word;
}

uint32_t rx_stand_in_uint32(void *chunk) { return (uint32_t)rx_stand_in_uint64(chunk); }
double rx_stand_in_double(void *chunk) { return rx_truncate(rx_stand_in_uint64(chunk)); }
