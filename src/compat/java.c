#include "java.h"

#include <math.h>

#include "../compiler.h"

RX_INLINE uint32_t leading(const rx_java_source *source, int bits)
{
    return (uint32_t)(source->next_state(source->state) >> (48 - bits));
}

int32_t rx_java_below(const rx_java_source *source, int32_t bound)
{
    const uint32_t span = (uint32_t)bound;
    if ((span & (span - 1)) == 0)
        return (int32_t)((uint64_t)span * leading(source, 31) >> 31);
    for (;;) {
        const uint32_t value = leading(source, 31), rest = value % span;
        if (value - rest + span <= 0x80000000) /* rejects a last, partial run of span values */
            return (int32_t)rest;
    }
}

void rx_java_shuffle(const rx_java_source *source, int64_t *items, size_t count)
{
    for (; count > 1; count--) {
        int64_t *chosen = items + rx_java_below(source, (int32_t)count);
        const int64_t item = *chosen;
        *chosen = items[count - 1];
        items[count - 1] = item;
    }
}

/* Java defines this logarithm as the results of fdlibm's, which is not always correctly rounded.
 * So the coefficients, the cuts between regions and the order of rounding are that method's:
 * x = 2^k (1 + f), and log(1 + f) = 2 atanh(s) for s = f / (2 + f). */
double rx_java_log(double x)
{
    int k;
    double mantissa = frexp(x, &k);
    if (mantissa < 0x1.6a09cp-1) {
        mantissa *= 2;
        k--;
    }
    const double f = mantissa - 1;
    /* k ln 2 in two parts. The first factor has 32 bits, so its product is exact. */
    const double head = k * 0x1.62e42feep-1, tail = k * 0x1.a39ef35793c76p-33;
    if (-0x1p-20 <= f && f < 0x1p-20)
        return head - ((f * f * (0.5 - 1.0 / 3 * f) - tail) - f);

    const double s = f / (2 + f), s2 = s * s, s4 = s2 * s2;
    const double odd =
        0x1.5555555555593p-1 +
        s4 * (0x1.2492494229359p-2 + s4 * (0x1.7466496cb03dep-3 + s4 * 0x1.2f112df3e5244p-3));
    const double even =
        0x1.999999997fa04p-2 + s4 * (0x1.c71c51d8e78afp-3 + s4 * 0x1.39a09d078c69fp-3);
    const double series = s2 * odd + s4 * even;
    if (0x1.6b852p-1 <= mantissa && mantissa < 0x1.6147ap0)
        return head - ((s * (f - series) - tail) - f);
    const double half_square = 0.5 * f * f;
    return head - ((half_square - (s * (half_square + series) + tail)) - f);
}

/* 2 nextDouble() - 1 */
static double coordinate(const rx_java_source *source)
{
    const int64_t high = leading(source, 26);
    return (double)(high << 27 | leading(source, 27)) * 0x1p-52 - 1;
}

/* The polar method of Box, Muller and Marsaglia. */
void rx_java_gaussians(const rx_java_source *source, double pair[2])
{
    for (;;) {
        const double x = coordinate(source), y = coordinate(source), square = x * x + y * y;
        if (square > 0 && square < 1) {
            const double stretch = sqrt(-2 * rx_java_log(square) / square);
            pair[0] = x * stretch;
            pair[1] = y * stretch;
            return;
        }
    }
}
