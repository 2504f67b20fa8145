/* A ziggurat's tables, read from NumPy's sampler by feeding it chosen words. */
#include "ziggurat.h"

/* Covers the roundings in NumPy's wedge test and in ours, as a share of the wedge. In single
 * precision they reach 2^-13, because a wedge has over 2^-10 of its layer's height and width. */
#define MARGIN 0x1p-10

/* A source that gives the chosen word, and then 1/2 twice, which is enough for a wedge or the tail
 * to finish. Later numbers vary, so that the call ends even if NumPy has changed its method. */
typedef struct {
    uint64_t word, draws;
} script;

static uint64_t next_uint64(void *state)
{
    script *s = state;
    if (s->draws++ == 0)
        return s->word;
    return s->draws < 4 ? UINT64_C(1) << 63 : s->draws * UINT64_C(0x9e3779b97f4a7c15);
}

static uint32_t next_uint32(void *state)
{
    const int shift = ((script *)state)->draws ? 32 : 0;
    return (uint32_t)(next_uint64(state) >> shift);
}

static double next_double(void *state)
{
    return (double)(int64_t)(next_uint64(state) >> 11) * 0x1p-53;
}

/* Sets *x to the variate, and returns whether the word alone gave it. */
static int in_core(const rx_ziggurat *ziggurat, uint64_t layer, uint64_t magnitude, double *x)
{
    const rx_fields fields = rx_fields_of(ziggurat->normal, ziggurat->single);
    script s = {layer << fields.layer_at | magnitude << fields.magnitude_at, 0};
    *x = rx_ask_ziggurat(ziggurat, &(rx_source){&s, next_uint64, next_uint32, next_double, NULL});
    return s.draws == 1;
}

static double density(int normal, double x) { return exp(normal ? -x * x / 2 : -x); }

/* A chord is within |f''| (outer - inner)^2 / 8 of a curve f, on the side that the sign of f''
 * gives. For the exponential f'' = f, and for the normal (x^2 - 1) f; f is greatest at inner. */
static rx_wedge wedge_of(int normal, double inner, double outer, int64_t magnitudes)
{
    const double peak = density(normal, inner), height = peak - density(normal, outer);
    const double gap = peak * (outer - inner) * (outer - inner) / 8 / height;
    const double above = normal ? gap * fmax(1 - inner * inner, 0) : 0;
    const double below = normal ? gap * fmax(outer * outer - 1, 0) : gap;
    const double top = 1 + (above - below) / 2, slack = (above + below) / 2 + MARGIN;
    return (rx_wedge){1 / (double)magnitudes, top, slack};
}

void rx_ziggurat_learn(rx_ziggurat *ziggurat, rx_function *numpys, int normal, int single)
{
    const int64_t magnitudes = INT64_C(1) << rx_fields_of(normal, single).magnitude_bits;
    ziggurat->numpys = numpys;
    ziggurat->normal = normal;
    ziggurat->single = single;
    for (int layer = 0; layer < RX_LAYERS; layer++) {
        double width;
        int64_t last_core = -1;
        for (int64_t step = magnitudes / 2; step; step /= 2)
            if (in_core(ziggurat, layer, last_core + step, &width))
                last_core += step;
        in_core(ziggurat, layer, 1, &width); /* with no core, the uniform 1/2 still accepts it */
        ziggurat->layers[layer] = (rx_layer){width, last_core};
        ziggurat->layers[RX_LAYERS + layer] = (rx_layer){-width, last_core};
        const double inner = (double)(last_core + 1) * width, outer = (double)magnitudes * width;
        ziggurat->wedges[layer] = wedge_of(normal, inner, outer, magnitudes - last_core);
    }
    ziggurat->wedges[0].slack = INFINITY;
}
