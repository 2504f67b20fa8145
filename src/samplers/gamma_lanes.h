/* Gammas of shapes above 1 in vectors, straight from the engine's block of outputs.
 *
 * An attempt takes a normal and a uniform. Each lane assumes that the lanes before it took no more
 * than that: that every normal is in its ziggurat layer's core (ziggurat.h), and that the squeeze
 * accepts every attempt. The first value for which that fails is redone in scalar code, and the
 * vectors start again after it. */
#include "gamma.h"
#include "kernels.h"
#include "vector/digits.h"
#include "ziggurat_lanes.h"

static void prepare_gammas(rx_gamma_batch *batch, size_t n)
{
    for (size_t i = 0; i < n; i += WIDTH) {
        const vec shape = load(batch->shapes + i);
        const uvec outside = (bits_of(shape) - bits_of(splat(1)) - 1) |
                             (bits_of(splat(RX_MOST_SHAPE)) - bits_of(shape));
        const vec d = by_sign(from_bits(outside), splat(RX_OTHER_SHAPE), shape - 1.0 / 3);
        store(batch->d + i, d);
        store(batch->c + i, 1 / root(9 * d));
    }
}

#if WIDTH > 1

/* A uniform is taken from its first output alone, which is right to within this. On MRG32k3a53 the
 * second output can wrap it past 1, so one that near 1 is left to NumPy. */
#define ROUGH 0x1p-22

typedef struct {
    const rx_recurrence *rule;
    digit_weights weights;
    double per_output;
    size_t stride; /* the outputs that a value uses if its first attempt is accepted */
    int fused;
} gamma_reader;

/* The normals whose words start at z and at each stride after it. *next gets the outputs that
 * follow the words, and *misses a negative sign where a word is outside its core. */
RX_INLINE vec strided_normals(const gamma_reader *r, const uint32_t *z, uvec *next, uvec *misses)
{
    const rx_fields fields = rx_fields_of(1, 0);
    uint64_t addresses[WIDTH], layers[WIDTH];
    RX_UNROLL
    for (size_t lane = 0; lane < WIDTH; lane++)
        addresses[lane] = (uintptr_t)(z + lane * r->stride);
    vec early, late, widths, last_cores;
    load_pairs(addresses, &early, &late);
    const uvec digits[3] = {bits_of(early), bits_of(early) >> 32, bits_of(late) & UINT32_MAX};
    const uvec words = join_threes(digits, r->weights);
    store_for_reading(layers, layer_addresses(&rx_numpy.normal, fields, words));
    load_pairs(layers, &widths, &last_cores);
    const uvec magnitudes = words >> fields.magnitude_at & fields.magnitude_mask;
    *next = bits_of(late) >> 32;
    *misses |= bits_of(last_cores) - magnitudes;
    return widths * to_doubles(magnitudes, fields.magnitude_bits);
}

/* Writes whole vectors from value `done` on, and returns the first value that it did not accept. */
RX_INLINE size_t run_of_gammas(const gamma_reader *r, const uint32_t *z,
                               const rx_gamma_batch *batch, double *out, double *normals,
                               size_t done, size_t end)
{
    for (; done + WIDTH <= end; done += WIDTH, z += WIDTH * r->stride) {
        uvec outputs, misses = {0};
        if (normals)
            store(normals + done, strided_normals(r, z, &outputs, &misses));
        const vec x = strided_normals(r, z + (normals ? 3 : 0), &outputs, &misses);
        const vec d = load(batch->d + done), c = load(batch->c + done), t = c * x;
        const vec base = RX_UNLIKELY(r->fused) ? fused(c, x, splat(1)) : 1 + t;
        const vec rest = fused(to_doubles(outputs, 32), splat(-r->per_output), splat(1));
        const vec bound =
            fused(d, fused((t * t) * (t * t), splat(0.75), splat(0x1p-46)), splat(4 * ROUGH));
        misses |= bits_of(fused(rest, by_sign(t, base, splat(1)), -bound)) | bits_of(base);
        store(out + done, d * (base * base * base));
        const unsigned missed = sign_bits(from_bits(misses));
        if (RX_UNLIKELY(missed))
            return done + rx_trailing_zeros(missed);
    }
    return done;
}

/* Reads a normal at *z and moves *z past it, with room left for a uniform before last. Returns 0 if
 * NumPy must draw it. */
RX_INLINE int one_normal(const gamma_reader *r, const uint32_t **z, const uint32_t *last, double *x)
{
    const rx_fields fields = rx_fields_of(1, 0);
    const int steps = r->rule->steps_per_double;
    while (*z + 3 + 2 * steps <= last) {
        const uint64_t word = rx_three_digits(r->rule, *z);
        const rx_layer *layer = rx_layer_of(&rx_numpy.normal, fields, word);
        const double u = (*z)[3] * r->per_output;
        *x = (double)rx_magnitude_of(fields, word) * layer->width;
        *z += 3;
        if (rx_magnitude_of(fields, word) <= layer->last_core)
            return 1;
        const rx_verdict verdict = rx_judge_wedge(&rx_numpy.normal, fields, word, u);
        *z += steps;
        if (!verdict.is_clear || u > 1 - ROUGH)
            break;
        if (verdict.accepted)
            return 1;
    }
    return 0;
}

/* Reads one value at z, and returns where it ends; or NULL if NumPy must draw it. */
RX_INLINE const uint32_t *one_gamma(const gamma_reader *r, const uint32_t *z, const uint32_t *last,
                                    double d, double c, double *out, double *normal)
{
    double x;
    if (d == RX_OTHER_SHAPE || (normal && !one_normal(r, &z, last, normal)))
        return NULL;
    while (one_normal(r, &z, last, &x)) {
        const double base = rx_multiply_add_as(r->fused, c, x, 1), u = *z * r->per_output;
        if (base <= 0)
            continue;
        z += r->rule->steps_per_double;
        const rx_verdict verdict = rx_judge_gamma(d, x, base, u, ROUGH);
        if (!verdict.is_clear || u > 1 - ROUGH)
            break;
        *out = d * (base * base * base);
        if (verdict.accepted)
            return z;
    }
    return NULL;
}

RX_INLINE size_t gamma_lanes(rx_engine *engine, const rx_gamma_batch *batch, double *out,
                             double *normals, size_t done, size_t n)
{
    const rx_recurrence *rule = engine->recurrence;
    const gamma_reader r = {rule, weights_of(rule), 1 / (double)(int64_t)rule->radix,
                            (normals ? 6 : 3) + (size_t)rule->steps_per_double, batch->fused};
    const uint32_t *z = engine->block + engine->cursor, *last = engine->block + RX_BLOCK, *next;
    while (done < n) {
        const size_t room = (uint32_t)(last - z) / (uint32_t)r.stride;
        const size_t end = run_of_gammas(&r, z, batch, out, normals, done, RX_MIN(n, done + room));
        z += (end - done) * r.stride;
        done = end;
        if (done == n || !(next = one_gamma(&r, z, last, batch->d[done], batch->c[done], out + done,
                                            normals ? normals + done : NULL)))
            break;
        z = next;
        done++;
    }
    engine->cursor = (size_t)(z - engine->block);
    return done;
}

static size_t gammas_from_block(rx_engine *engine, const rx_gamma_batch *batch, double *out,
                                double *normals, size_t done, size_t n)
{
    return normals ? gamma_lanes(engine, batch, out, normals, done, n)
                   : gamma_lanes(engine, batch, out, NULL, done, n);
}

#else
#define gammas_from_block NULL
#endif
