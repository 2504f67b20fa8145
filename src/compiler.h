/* The few compiler hints that the kernels use. */
#ifndef RX_COMPILER_H
#define RX_COMPILER_H

#include <float.h>
#include <stdint.h>

#if FLT_EVAL_METHOD != 0
#error "rngext needs doubles evaluated as doubles: on 32-bit x86, use -msse2 -mfpmath=sse"
#endif

#if defined(__GNUC__)
#define RX_INLINE static inline __attribute__((always_inline))
#define RX_OUT_OF_LINE static __attribute__((noinline))
#define RX_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define RX_UNROLL _Pragma("GCC unroll 16")
#define RX_UNROLL_BY_4 _Pragma("GCC unroll 4")
#define RX_PREFETCH(address) __builtin_prefetch(address, 1)
#else
#define RX_INLINE static inline
#define RX_OUT_OF_LINE static
#define RX_UNLIKELY(condition) (condition)
#define RX_UNROLL
#define RX_UNROLL_BY_4
#define RX_PREFETCH(address) ((void)0)
#endif

/* Loads a value that was just stored, such as a state. Zen processors forward a store to a plain
 * load at once, but not to the memory operand of a multiplication, which GCC would otherwise
 * use. */
RX_INLINE uint64_t rx_forwarded(const uint64_t *stored)
{
    uint64_t value = *stored;
#if defined(__GNUC__)
    __asm__("" : "+r"(value));
#endif
    return value;
}

/* bits is not 0. */
RX_INLINE unsigned rx_trailing_zeros(unsigned bits)
{
#if defined(__GNUC__)
    return (unsigned)__builtin_ctz(bits);
#else
    unsigned count = 0;
    while (!(bits >> count & 1))
        count++;
    return count;
#endif
}

#define RX_MIN(a, b) ((a) < (b) ? (a) : (b))

#endif
