/* Uniforms to variates, in place. Every operation is one that IEEE 754 defines exactly, so
 * every instruction set and every platform gives the same bits. */
#include "logarithm.h"
#include "normal.h"

RX_INLINE void uniform_piece(double *values, size_t n, rx_shape shape)
{
    for (size_t i = 0; i < n; i += WIDTH) {
        const vec u = load(values + i);
        store(values + i, shape.offset + shape.scale * (shape.antithetic ? 1 - u : u));
    }
}

RX_INLINE void exponential_piece(double *values, size_t n, rx_shape shape)
{
    if (shape.antithetic)
        minus_logs(values, n, shape.scale, 0);
    else
        minus_logs(values, n, shape.scale, 1);
}

RX_INLINE void by_pieces(double *values, size_t n, const rx_shape *shape,
                         void (*piece)(double *, size_t, rx_shape))
{
    for (size_t done; n >= PAIR; values += done, n -= done) {
        done = RX_MIN(n - n % PAIR, PIECE);
        piece(values, done, *shape);
    }
    if (n) {
        double padded[PAIR];
        /* Whole stores, so that the loads that follow need not wait for single ones. */
        BOTH(v) store(padded + v * WIDTH, splat(values[0]));
        for (size_t i = 1; i < n; i++)
            padded[i] = values[i];
        piece(padded, PAIR, *shape);
        for (size_t i = 0; i < n; i++)
            values[i] = padded[i];
    }
}

static void uniform(double *values, size_t n, const rx_shape *shape)
{
    by_pieces(values, n, shape, uniform_piece);
}

static void exponential(double *values, size_t n, const rx_shape *shape)
{
    by_pieces(values, n, shape, exponential_piece);
}

static void normal(double *values, size_t n, const rx_shape *shape)
{
    by_pieces(values, n, shape, normal_piece);
}
