/* Checks src/samplers/ against plain loops over the callbacks. The driver has no NumPy, so a
 * textbook ziggurat with the same fields in its words stands in for NumPy's. */
#include "samplers/kernels.h"

static int is_normal, is_single;
static double edges[RX_LAYERS], widest;

static double density(double x) { return exp(is_normal ? -x * x / 2 : -x); }

/* Layer i reaches to edges[i], and its core to edges[i - 1]; layer 0 is the base. */
static void lay_out_ziggurat(void)
{
    const double tail = is_normal ? 3.6541528853610088 : 7.69711747013105;
    const double area = is_normal ? 0.00492867323399 : 0.0039496598225815572;
    widest = area / density(tail);
    edges[RX_LAYERS - 1] = tail;
    for (int i = RX_LAYERS - 2; i > 0; i--) {
        const double depth = -log(area / edges[i + 1] + density(edges[i + 1]));
        edges[i] = is_normal ? sqrt(2 * depth) : depth;
    }
}

static double textbook_ziggurat(const rx_source *source)
{
    const rx_fields fields = rx_fields_of(is_normal, is_single);
    for (;;) {
        const uint64_t word =
            is_single ? source->next_uint32(source->state) : source->next_uint64(source->state);
        const size_t layer = (word >> fields.layer_at) % RX_LAYERS;
        const double sign = is_normal && word & RX_LAYERS ? -1 : 1;
        const double outer = layer ? edges[layer] : widest, inner = edges[(layer - 1) % RX_LAYERS];
        const double width = ldexp((float)outer, -fields.magnitude_bits);
        const double x = (double)rx_magnitude_of(fields, word) * width;
        if (x < inner)
            return sign * x;
        const double u = is_single ? (source->next_uint32(source->state) >> 8) * 0x1p-24
                                   : source->next_double(source->state);
        if (!layer)
            return sign * (inner - log1p(-u)); /* any tail will do */
        if (density(outer) + u * (density(inner) - density(outer)) < density(x))
            return sign * x;
    }
}

static float textbook_single(const rx_source *source) { return (float)textbook_ziggurat(source); }

/* Two engines at one place: `bulk` fills, and `plain` takes a step at a time. */
typedef struct {
    rx_engine *bulk, *plain;
    const rx_methods *methods;
    const rx_sampler_kernels *kernels;
    void *out;
    size_t n;
} twins;

static int ziggurats_agree(const twins *t)
{
    static rx_ziggurat ziggurat;
    const rx_source source = rx_source_of(t->plain);
    for (int kind = 0; kind < 4; kind++) {
        is_normal = kind % 2, is_single = kind / 2;
        lay_out_ziggurat();
        rx_function *sampler =
            is_single ? (rx_function *)textbook_single : (rx_function *)textbook_ziggurat;
        rx_ziggurat_learn(&ziggurat, sampler, is_normal, is_single);
        rx_fill_ziggurat(t->bulk, t->kernels, &ziggurat, t->out, t->n);
        for (size_t i = 0; i < t->n; i++) {
            const double x = textbook_ziggurat(&source);
            if (is_single ? ((float *)t->out)[i] != (float)x : ((double *)t->out)[i] != x)
                return 0;
        }
    }
    return 1;
}

static int formulas_agree(const twins *t)
{
    for (int kind = 0; kind < 2; kind++) {
        static const double p[] = {1, 2, 5};
        rx_call call = {.kernels = t->kernels};
        for (int j = 0; j < 3; j++)
            call.p[j].data = (const char *)(p + j);
        rx_distribution_named(kind ? "triangular" : "uniform")->fill(t->bulk, &call, t->out, t->n);
        for (size_t i = 0; i < t->n; i++) {
            const double u = t->methods->next_double(t->plain);
            const double triangular = u <= 0.25 ? 1 + sqrt(u * 4) : 5 - sqrt((1 - u) * 12);
            if (((double *)t->out)[i] != (kind ? triangular : 1 + u))
                return 0;
        }
    }
    return 1;
}

static int integers_agree(const twins *t)
{
    const uint32_t size = 500009; /* some batches reject a word */
    for (int wide = 0; wide < 2; wide++) {
        const rx_range range = {t->kernels, 7, size - 1};
        (wide ? rx_fill_integers64 : rx_fill_integers32)(t->bulk, &range, t->out, t->n);
        for (size_t i = 0; i < t->n; i++) {
            uint64_t product;
            do
                product = (uint64_t)t->methods->next_uint32(t->plain) * size;
            while ((uint32_t)product < (UINT64_C(1) << 32) % size);
            if ((wide ? ((uint64_t *)t->out)[i] : ((uint32_t *)t->out)[i]) != 7 + (product >> 32))
                return 0;
        }
    }
    return 1;
}

static int choices_agree(const twins *t)
{
    const double p[] = {0.3, 0, 0.2, 0.5};
    rx_choice *table = rx_choice_new(4, t->n);
    if (!table)
        return 0;
    rx_choice_set(table, p, t->n);
    rx_fill_choices(t->bulk, table, t->out, t->n);
    rx_free(table);
    for (size_t i = 0; i < t->n; i++) {
        const double u = t->methods->next_double(t->plain);
        if (((int64_t *)t->out)[i] != (u < 0.3 ? 0 : u < 0.5 ? 2 : 3))
            return 0;
    }
    return 1;
}

static int shuffles_agree(const twins *t)
{
    uint32_t *ours = t->out, *theirs = ours + t->n;
    for (size_t i = 0; i < t->n; i++)
        ours[i] = theirs[i] = (uint32_t)i;
    const rx_vectors vector = {(char *)ours, t->n, sizeof *ours, sizeof *ours, 0, NULL, NULL};
    rx_shuffle(t->bulk, &vector);
    for (uint32_t i = (uint32_t)t->n - 1; i > 0; i--) {
        uint32_t mask = 1, place, item = theirs[i];
        while (mask < i)
            mask = 2 * mask + 1;
        do
            place = t->methods->next_uint32(t->plain) & mask;
        while (place > i);
        theirs[i] = theirs[place];
        theirs[place] = item;
    }
    return memcmp(ours, theirs, t->n * sizeof *ours) == 0;
}

/* Returns NULL, or the name of the first sampler that differs. out holds n doubles. */
static const char *differing_sampler(const rx_engine *start, void *out, size_t n)
{
    static rx_engine bulk, plain;
    bulk = plain = *start;
    const twins t = {
        &bulk, &plain, start->recurrence->methods, rx_sampler_kernels_of(rx_kernels_for(n)->set),
        out,   n};
    return !ziggurats_agree(&t)                                        ? "ziggurat"
           : !formulas_agree(&t)                                       ? "formula"
           : !integers_agree(&t)                                       ? "integers"
           : !choices_agree(&t)                                        ? "choice"
           : !shuffles_agree(&t)                                       ? "shuffle"
           : t.methods->next_raw(&bulk) != t.methods->next_raw(&plain) ? "final state"
                                                                       : NULL;
}
