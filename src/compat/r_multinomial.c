/* R's multinomial: a binomial for each category in turn, of the trials that are left.
 *
 * R sums the probabilities in a long double, which has a 64-bit mantissa on x86-64. The last bit
 * matters, because a binomial changes which outcome it counts at a probability of 1/2. So that
 * every platform gives those numbers, the others imitate that type with a pair of doubles. */
#include <string.h>

#include "r_distributions.h"
#include "r_variates.h"
#include "vector/soft_fma.h"

/* Windows sets the processor to round long doubles to 53 bits. The build without 128-bit
 * integers takes the pairs too, so that they are tested on x86-64. */
#if LDBL_MANT_DIG == 64 && !defined(_WIN32) && !defined(RX_NO_INT128)

typedef long double extended;

static extended add(extended x, double y) { return x + y; }
static double nearest(extended x) { return (double)x; }
static double quotient(double x, extended y) { return (double)(x / y); }

#else

typedef two_doubles extended;

/* a + b to 64 bits, with ties to even. */
static extended rounded_sum(double a, double b)
{
    const extended x = exact_sum(a, b);
    /* The power of two below the sum: high may be one itself, with the sum just under it. */
    const double below = x.high * ((x.low < 0) == (x.high > 0) ? 1 - 0x1p-53 : 1);
    uint64_t bits;
    double power;
    memcpy(&bits, &below, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52;
    memcpy(&power, &bits, sizeof power);
    const double rounder = power * 0x1.8p-11; /* its ulp is the 64th bit of the sum */
    return exact_sum(x.high, x.low + rounder - rounder);
}

static extended add(extended x, double y)
{
    const extended sum = exact_sum(x.high, y);
    return rounded_sum(sum.high, sum.low + x.low);
}

static double nearest(extended x) { return x.high; }

/* x/y, rounded to 64 bits and then to a double. */
static double quotient(double x, extended y)
{
    const double first = x / y.high;
    const two_doubles product = exact_product(first, y.high);
    const double rest = x - product.high - product.low - first * y.low;
    return rounded_sum(first, rest / y.high).high;
}

#endif

const char *rx_r_chances(const double *weights, size_t count, double *chances, size_t *where)
{
    double sum = 0;
    for (*where = 0; *where < count; ++*where) {
        if (!(weights[*where] >= 0 && isfinite(weights[*where])))
            return "prob must be finite and 0 or more";
        sum += weights[*where];
    }
    if (!(sum > 0 && isfinite(sum)))
        return "the sum of prob must be positive and finite";
    extended rest = {0};
    for (size_t k = 0; k < count; k++)
        rest = add(rest, chances[k] = weights[k] / sum);
    for (size_t k = 0; k < count; k++) {
        const double p = chances[k];
        /* Rounding can use up the total early. The category then takes all that is left. */
        chances[k] = p == 0 ? 0 : p < 2 * nearest(rest) ? quotient(p, rest) : 1;
        chances[k] = RX_MIN(chances[k], 1);
        rest = add(rest, -p);
    }
    return NULL;
}

void rx_r_multinomials(const rx_r_source *source, double size, const double *chances, size_t count,
                       int64_t *out, size_t n)
{
    for (size_t i = 0; i < n; i++, out += count) {
        double left = size, drawn;
        for (size_t k = 0; k + 1 < count; k++, left -= drawn) {
            rx_r_any_binomials(source, left, chances[k], &drawn, 1);
            out[k] = (int64_t)drawn;
        }
        out[count - 1] = (int64_t)left;
    }
}
