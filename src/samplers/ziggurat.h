/* NumPy's ziggurats for the normal and the exponential.
 *
 * A word gives a layer and a magnitude. Nearly every magnitude is within its layer's core, and
 * the variate is then magnitude * width. Otherwise it is in the wedge, where one more uniform
 * accepts or rejects it, or in layer 0 it stands for the tail. The tables are read from NumPy's
 * own sampler, which also draws the tails and judges every close call in a wedge. */
#ifndef RX_ZIGGURAT_H
#define RX_ZIGGURAT_H

#include <math.h>

#include "compiler.h"
#include "engine.h"

/* Where a sampler gets its numbers: this is NumPy's bitgen_t. */
typedef struct {
    void *state;
    uint64_t (*next_uint64)(void *state);
    uint32_t (*next_uint32)(void *state);
    double (*next_double)(void *state);
    uint64_t (*next_raw)(void *state);
} rx_source;

RX_INLINE rx_source rx_source_of(rx_engine *engine)
{
    const rx_methods *methods = engine->recurrence->methods;
    return (rx_source){engine, methods->next_uint64, methods->next_uint32, methods->next_double,
                       methods->next_raw};
}

/* A function of NumPy's, before it is cast to its own type. */
typedef void rx_function(void);

#define RX_LAYERS 256

typedef struct {
    double width; /* negative in the normal's second RX_LAYERS, which give negative variates */
    int64_t last_core; /* the greatest magnitude in the core, or -1 */
} rx_layer;

/* In a wedge scaled to the unit square, the density is within slack of the line y = top - x. */
typedef struct {
    double per_magnitude; /* 1 over the number of magnitudes in the wedge */
    double top, slack;
} rx_wedge;

typedef struct {
    rx_layer layers[2 * RX_LAYERS];
    rx_wedge wedges[RX_LAYERS];
    rx_function *numpys;
    int normal, single; /* else the exponential, and double precision */
} rx_ziggurat;

/* Fills the tables by probing numpys, which is NumPy's sampler of that kind. */
void rx_ziggurat_learn(rx_ziggurat *ziggurat, rx_function *numpys, int normal, int single);

RX_INLINE double rx_ask_ziggurat(const rx_ziggurat *ziggurat, const rx_source *source)
{
    if (ziggurat->single)
        return ((float (*)(const rx_source *))ziggurat->numpys)(source);
    return ((double (*)(const rx_source *))ziggurat->numpys)(source);
}

/* The bit fields of a word. The normal's layer includes its sign bit. Single precision takes words
 * of 32 bits. */
typedef struct {
    int layer_at, magnitude_at, magnitude_bits;
    uint64_t layer_mask, magnitude_mask;
} rx_fields;

RX_INLINE rx_fields rx_fields_of(int normal, int single)
{
    const int bits = single ? 23 : normal ? 52 : 53;
    return (rx_fields){
        .layer_at = normal   ? 0
                    : single ? 1
                             : 3,
        .magnitude_at = normal || single ? 9 : 11,
        .magnitude_bits = bits,
        .layer_mask = (normal ? 2 : 1) * RX_LAYERS - 1,
        .magnitude_mask = (UINT64_C(1) << bits) - 1,
    };
}

RX_INLINE const rx_layer *rx_layer_of(const rx_ziggurat *ziggurat, rx_fields fields, uint64_t word)
{
    return ziggurat->layers + (word >> fields.layer_at & fields.layer_mask);
}

RX_INLINE int64_t rx_magnitude_of(rx_fields fields, uint64_t word)
{
    return (int64_t)(word >> fields.magnitude_at & fields.magnitude_mask);
}

/* The outcome of a test of rejection. Unless it is clear, NumPy must decide. */
typedef struct {
    int is_clear, accepted;
} rx_verdict;

/* Whether the uniform u accepts a word outside its core: the point must be below the density. The
 * line of rx_wedge stands in for the density, so a point within slack of it is not clear. Nor is
 * any in layer 0, the tail. */
RX_INLINE rx_verdict rx_judge_wedge(const rx_ziggurat *ziggurat, rx_fields fields, uint64_t word,
                                    double u)
{
    const rx_wedge *wedge = ziggurat->wedges + (word >> fields.layer_at) % RX_LAYERS;
    const int64_t across =
        rx_magnitude_of(fields, word) - rx_layer_of(ziggurat, fields, word)->last_core;
    const double above_line = (double)across * wedge->per_magnitude + (u - wedge->top);
    return (rx_verdict){fabs(above_line) > wedge->slack, above_line < 0};
}

#endif
