/* Vectors of parameters, which R recycles. */
#include <string.h>

#include "r_distributions.h"

RX_INLINE size_t next_index(size_t index, size_t count)
{
    return index + 1 == count ? 0 : index + 1;
}

const char *rx_r_check(const rx_r_distribution *distribution, const rx_r_parameters *given,
                       size_t n, size_t *where)
{
    size_t a_index = 0, b_index = 0;
    for (size_t i = 0; i < n; i++) {
        const char *rule = distribution->fault(given->a[a_index], given->b[b_index]);
        if (rule) {
            *where = i;
            return rule;
        }
        a_index = next_index(a_index, given->a_count);
        b_index = next_index(b_index, given->b_count);
        if (a_index == 0 && b_index == 0)
            break; /* the pairs repeat from here */
    }
    return NULL;
}

void rx_r_fill(const rx_r_source *source, const rx_r_distribution *distribution,
               const rx_r_parameters *given, double *out, size_t first, size_t end)
{
    const bool scalars = given->a_count == 1 && given->b_count == 1;
    size_t a_index = first % given->a_count, b_index = first % given->b_count;
    while (first < end) {
        /* Neighbours with equal parameters share one set-up. */
        const double a = given->a[a_index], b = given->b[b_index];
        size_t run = 0;
        do {
            a_index = next_index(a_index, given->a_count);
            b_index = next_index(b_index, given->b_count);
            run += scalars ? end - first : 1;
        } while (first + run < end && given->a[a_index] == a && given->b[b_index] == b);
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
