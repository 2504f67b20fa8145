/* Uniforms to variates, in place. Only +, -, *, / and square roots are used, and nothing is
 * fused, so that every instruction set and every platform gives the same bits. */
#include "dispatch.h"
#include "simd.h"

RX_INLINE vec magnitude(vec x)
{
    return from_bits(bits_of(x) & (UINT64_MAX >> 1));
}

/* The coefficients are in rising order. */
RX_INLINE vec polynomial(const double *coefficients, const int count, vec x)
{
    vec sum = splat(coefficients[count - 1]);
    RX_UNROLL
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + coefficients[i];
    return sum;
}

/* A logarithm needs something positive: 0 is read as RX_LEAST_UNIFORM. */
RX_INLINE vec positive(vec u)
{
    return by_sign(u - DBL_MIN, splat(RX_LEAST_UNIFORM), u);
}

/* -ln(base + u), base being 0 or 1, without rounding the sum. With base + u = 2^k (1 + f)
 * and s = f/(2 + f), ln(1 + f) = 2 atanh(s) = f - s (f - s^2 P(s^2)). */
RX_INLINE vec minus_log(const double base, vec u)
{
    /* A Chebyshev fit for |s| <= 0.1716; it adds under 1e-17 relative. */
    static const double series[] = {
        0.666666666666667,   0.3999999999989945,  0.28571428626001427, 0.22222211130560726,
        0.18182889433757515, 0.15331711346672997, 0.14616576421644387};
    const double ln2_high = 0x1.62e42fefp-1, ln2_low = 0x1.473de6af278edp-34;
    const uint64_t one = UINT64_C(0x3ff) << 52, root_half = UINT64_C(0x3fe6a09e667f3bcd);

    const uvec biased_k = (bits_of(base ? base + u : u) + (one - root_half)) >> 52;
    const vec k = from_bits(biased_k | bits_of(splat(0x1p52))) - (0x1p52 + 1023);
    const vec unscale = from_bits(2 * one - (biased_k << 52));
    const vec f = base ? (unscale - 1) + u * unscale : u * unscale - 1; /* exact */
    const vec s = f / (2 + f), square = s * s;
    const vec small = s * (f - square * polynomial(series, 7, square)) - k * ln2_low;
    return (small - f) - k * ln2_high;
}

/* Rounded to 49 bits. One step of the result then moves a quantile by more than rounding
 * errors can, which keeps the normal monotone to the last bit. It costs under 3e-15. */
RX_INLINE vec coarse(vec x)
{
    return from_bits((bits_of(x) + 8) & ~UINT64_C(15));
}

RX_INLINE vec ratio(const double coefficients[2][8], vec x)
{
    return polynomial(coefficients[0], 8, x) / polynomial(coefficients[1], 8, x);
}

/* The three rational functions are those of Wichura's algorithm AS 241 (1988). */
#define CENTRAL_REACH 0.425

RX_INLINE vec central_quantile(vec from_half)
{
    static const double central[2][8] = {
        {3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
         45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227},
        {1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751, 21213.794301586597,
         39307.89580009271, 28729.085735721943, 5226.495278852854}};
    return from_half * ratio(central, 0.180625 - from_half * from_half);
}

RX_INLINE vec tail_depth(vec u)
{
    return coarse(root(minus_log(0, by_sign(u - 0.5, positive(u), 1 - u))));
}

RX_INLINE vec tail_quantile(vec u, vec depth)
{
    static const double near[2][8] = {
        {1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
         1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 0.0007745450142783414},
        {1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851, 0.14810397642748008,
         0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-09}};
    static const double far[2][8] = {
        {6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
         0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-05,
         2.0103343992922881e-07},
        {1.0, 0.599832206555888, 0.1369298809227358, 0.014875361290850615,
         0.0007868691311456133, 1.8463183175100548e-05, 1.421511758316446e-07,
         2.0442631033899397e-15}};
    vec x = ratio(near, depth - 1.6);
    if (RX_UNLIKELY(sign_bits(5 - depth)))
        x = by_sign(5 - depth, ratio(far, depth - 5), x);
    return by_sign(u - 0.5, -x, x);
}

/* Each of these takes at most PIECE values, in a whole number of vectors. */
#define PIECE 512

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
        for (size_t i = 0; i < n; i += WIDTH)
            store(values + i, shape.scale * minus_log(0, positive(load(values + i))));
    else
        for (size_t i = 0; i < n; i += WIDTH)
            store(values + i, shape.scale * minus_log(1, -load(values + i)));
}

/* Every value gets the central formula. The 15% that lie in the tails are noted on the way,
 * packed into vectors of their own and put right afterwards. */
RX_INLINE void normal_piece(double *values, size_t n, rx_shape shape)
{
    const double scale = shape.antithetic ? -shape.scale : shape.scale;
    double uniforms[PIECE], tails[PIECE + WIDTH], depths[PIECE];
    uint32_t places[PIECE + 1];
    size_t count = 0;
    for (size_t i = 0; i < n; i += WIDTH) {
        const vec u = load(values + i), from_half = coarse(u - 0.5);
        const unsigned in_tail = sign_bits(CENTRAL_REACH - magnitude(from_half));
        store(uniforms + i, u);
        store(values + i, shape.offset + scale * central_quantile(from_half));
        RX_UNROLL
        for (int lane = 0; lane < WIDTH; lane++) {
            places[count] = (uint32_t)i + lane;
            count += in_tail >> lane & 1;
        }
    }
    for (size_t i = 0; i < count; i++)
        tails[i] = uniforms[places[i]];
    store(tails + count, splat(0.01));
    for (size_t i = 0; i < count; i += WIDTH)
        store(depths + i, tail_depth(load(tails + i)));
    for (size_t i = 0; i < count; i += WIDTH)
        store(tails + i, shape.offset + scale * tail_quantile(load(tails + i), load(depths + i)));
    for (size_t i = 0; i < count; i++)
        values[places[i]] = tails[i];
}

RX_INLINE void by_pieces(double *values, size_t n, const rx_shape *shape,
                         void (*piece)(double *, size_t, rx_shape))
{
    for (size_t done; n >= WIDTH; values += done, n -= done) {
        done = RX_MIN(n - n % WIDTH, PIECE);
        piece(values, done, *shape);
    }
    if (n) {
        double padded[WIDTH];
        for (size_t i = 0; i < WIDTH; i++)
            padded[i] = i < n ? values[i] : 0.5;
        piece(padded, WIDTH, *shape);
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
