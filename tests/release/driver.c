/* Runs the C kernels without Python, so that they can be checked on an emulated processor.
 *
 *   driver
 *   driver SET OUTPUT COUNT KIND NUMBERS...
 *
 * Alone, it lists the kernel sets that the processor runs. NUMBERS are the kernel's arguments and
 * then the state. The values go to stdout in binary: COUNT by the bulk path, then the same again
 * by the callbacks where the output has one. The output "samplers" is a check that writes nothing,
 * and fails if a sampler's fill differs from its plain loop. */
#include <stdio.h>
#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#endif

#include "driver_samplers.h"
#include "variates/inversion.h"

#define IS(text, word) (strcmp(text, word) == 0)

static rx_recurrence *make(const char *kind, const uint64_t *v, int count)
{
    if (IS(kind, "lcg"))
        return rx_lcg_new(v[0], v[1], v[2], (int)v[3]);
    if (IS(kind, "lcg_pow2"))
        return rx_lcg_pow2_new(v[0], v[1], (int)v[2]);
    if (IS(kind, "lcg128"))
        return rx_lcg128_new(v, v + 2, (int)v[4]);
    if (IS(kind, "combined"))
        return rx_combined_new(v, v + count / 3, count / 3);
    if (IS(kind, "mrg"))
        return rx_mrg_new(v, v[count / 2], count / 2);
    if (IS(kind, "mrg32k3a"))
        return rx_mrg32k3a_new((int)v[0]);
    return IS(kind, "kiss99") ? rx_kiss99_new() : rx_wichmann_hill_new();
}

/* A variate is written as its name and its parameters, with commas between. */
static void fill_variates(rx_engine *engine, const char *variate, void *out, size_t n)
{
    rx_inversion inversion = {0};
    const size_t length = strcspn(variate, ",");
    for (int i = 0; (inversion.distribution = rx_inverse_cdf_at(rx_kernels_for(n)->set, i)); i++)
        if (strlen(inversion.distribution->name) == length &&
            !memcmp(inversion.distribution->name, variate, length))
            break;
    if (!inversion.distribution)
        exit(2);
    char *next = (char *)variate + length;
    for (int j = 0; inversion.distribution->kinds[j] && *next; j++)
        if (inversion.distribution->kinds[j] == 'q')
            inversion.p[j].whole = strtoll(next + 1, &next, 10);
        else
            inversion.p[j].real = strtod(next + 1, &next);
    if (inversion.distribution->check(inversion.p))
        exit(2);
    rx_fill_inverted(engine, &inversion, out, n);
}

static void fill(rx_engine *engine, const char *output, void *out, size_t n)
{
    const rx_sampler_kernels *samplers = rx_sampler_kernels_of(rx_kernels_for(n)->set);
    if (IS(output, "raw"))
        rx_fill_raw(engine, NULL, out, n);
    else if (IS(output, "doubles"))
        rx_fill_doubles(engine, NULL, out, n);
    else if (IS(output, "floats"))
        rx_fill_floats(engine, NULL, out, n);
    else if (IS(output, "uint32"))
        rx_fill_integers32(engine, &(rx_range){samplers, 0, UINT32_MAX}, out, n);
    else if (IS(output, "uint64"))
        rx_fill_integers64(engine, &(rx_range){samplers, 0, UINT64_MAX}, out, n);
    else
        fill_variates(engine, output, out, n);
}

static void call_back(rx_engine *engine, const char *output, void *out, size_t n)
{
    const rx_methods *methods = engine->recurrence->methods;
    for (size_t i = 0; i < n; i++)
        if (IS(output, "doubles"))
            ((double *)out)[i] = methods->next_double(engine);
        else if (IS(output, "uint32"))
            ((uint32_t *)out)[i] = methods->next_uint32(engine);
        else if (IS(output, "uint64"))
            ((uint64_t *)out)[i] = methods->next_uint64(engine);
}

int main(int argc, char **argv)
{
    uint64_t numbers[2 * RX_MAX_ORDER + 1] = {0};
    const int count = argc - 5;
    if (argc == 1) {
        for (int i = 0; rx_available(i); i++)
            puts(rx_available(i)->name);
        return 0;
    }
#if defined(_WIN32)
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    if (count < 1 || count > 2 * RX_MAX_ORDER + 1)
        return 2;
    for (int i = 0; i < count; i++)
        numbers[i] = strtoull(argv[5 + i], NULL, 10);
    const rx_kernels *kernels;
    for (int i = 0; (kernels = rx_available(i)) && !IS(kernels->name, argv[1]); i++)
        ;
    rx_use_kernels(kernels);
    const char *output = argv[2];
    const size_t n = strtoul(argv[3], NULL, 10);
    const size_t width = IS(output, "floats") || IS(output, "uint32") ? 4 : 8;
    static rx_engine engine;
    void *out = malloc(n * width);
    engine.recurrence = make(argv[4], numbers, count);
    if (!kernels || !out || !engine.recurrence)
        return 1;

    const uint64_t *state = numbers + count - engine.recurrence->state_words;
    if (IS(output, "samplers")) {
        engine.recurrence->methods->load(&engine, state);
        const char *differing = differing_sampler(&engine, out, n);
        if (differing)
            fprintf(stderr, "%s differs\n", differing);
        return differing != NULL;
    }
    for (int pass = 0; pass < 2; pass++) {
        engine.recurrence->methods->load(&engine, state);
        (pass ? call_back : fill)(&engine, output, out, n);
        fwrite(out, width, n, stdout);
    }
    return 0;
}
