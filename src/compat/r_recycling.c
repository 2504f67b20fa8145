/* Vectors of parameters, which R recycles. */
#include <string.h>

#include "r_distributions.h"

RX_INLINE size_t next_place(size_t place, size_t count)
{
    return place + 1 == count ? 0 : place + 1;
}

const char *rx_r_check(const rx_r_distribution *distribution, const rx_r_parameters *given,
                       size_t n, size_t *where)
{
    size_t a_place = 0, b_place = 0;
    for (size_t i = 0; i < n; i++) {
        const char *rule = distribution->fault(given->a[a_place], given->b[b_place]);
        if (rule) {
            *where = i;
            return rule;
        }
        a_place = next_place(a_place, given->a_count);
        b_place = next_place(b_place, given->b_count);
        if (a_place == 0 && b_place == 0)
            break; /* the pairs repeat from here */
    }
    return NULL;
}

void rx_r_fill(const rx_r_source *source, const rx_r_distribution *distribution,
               const rx_r_parameters *given, double *out, size_t first, size_t end)
{
    const bool scalars = given->a_count == 1 && given->b_count == 1;
    size_t a_place = first % given->a_count, b_place = first % given->b_count;
    while (first < end) {
        /* Neighbours with equal parameters share one set-up. */
        const double a = given->a[a_place], b = given->b[b_place];
        size_t run = 0;
        do {
            a_place = next_place(a_place, given->a_count);
            b_place = next_place(b_place, given->b_count);
            run += scalars ? end - first : 1;
        } while (first + run < end && given->a[a_place] == a && given->b[b_place] == b);
        distribution->fill(source, a, b, out + first, run);
        first += run;
    }
}

bool rx_r_to_integers(void *values, size_t n)
{
    double *reals = values;
    bool fit = true;
    for (size_t i = 0; i < n; i++)
        fit &= reals[i] < 0x1p63;
    for (size_t i = 0; fit && i < n; i++) {
        const int64_t whole = (int64_t)reals[i];
        memcpy(&reals[i], &whole, sizeof whole);
    }
    return fit;
}
