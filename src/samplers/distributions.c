#include "distributions.h"

#include "kernels.h"

#define DISTRIBUTIONS(X)                                                                         \
    X(uniform) X(triangular) X(standard_normal) X(normal) X(lognormal) X(standard_exponential)   \
    X(exponential) X(weibull) X(pareto) X(rayleigh) X(power) X(standard_cauchy) X(laplace)       \
    X(gumbel) X(logistic) X(standard_gamma) X(gamma) X(chisquare) X(beta) X(standard_t) X(f)     \
    X(dirichlet) X(poisson) X(negative_binomial) X(binomial) X(multinomial) X(geometric)         \
    X(integers)

#define DECLARE(name) extern const rx_distribution rx_##name##_distribution;
#define ADDRESS(name) &rx_##name##_distribution,
DISTRIBUTIONS(DECLARE)

const rx_distribution *rx_distribution_named(const char *name)
{
    static const rx_distribution *const all[] = {DISTRIBUTIONS(ADDRESS)};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (!strcmp(all[i]->name, name))
            return all[i];
    return NULL;
}

/* Whether n values lie in a domain. Doubles from +0 up are ordered as their bits are, so one
 * integer test serves both kinds. It refuses a NaN and -0. */
RX_INLINE int within(rx_domain domain, const char *data, const ptrdiff_t stride, size_t n)
{
    const uint64_t least = (uint64_t)domain.least.whole, most = (uint64_t)domain.most.whole;
    uint64_t bits, signs = 0;
    for (size_t i = 0; i < n; i++) {
        memcpy(&bits, data + (ptrdiff_t)i * stride, sizeof bits);
        signs |= bits | (bits - least) | (most - bits);
    }
    return !(signs >> 63);
}

static int is_in_domain(rx_domain domain, rx_column column, size_t n, size_t categories)
{
    if (domain.kind != 'r')
        return column.stride == 8 ? within(domain, column.data, 8, n)
                                  : within(domain, column.data, column.stride, n);
    for (size_t i = 0; i < n; i++)
        if (!within(domain, (const char *)rx_row_at(column, i), 8, categories))
            return 0;
    return 1;
}

int rx_takes(const rx_distribution *distribution, const rx_call *call, size_t n)
{
    int varies = 0;
    for (int j = 0; j < RX_MOST_PARAMETERS && distribution->domains[j].kind; j++) {
        const rx_domain domain = distribution->domains[j];
        const rx_column column = call->p[j];
        varies |= column.stride != 0;
        if (domain.most.whole &&
            !is_in_domain(domain, column, column.stride ? n : 1, call->categories))
            return 0;
    }
    return !distribution->fit || distribution->fit(call, varies ? n : 1);
}

extern const rx_sampler_kernels rx_sampler_kernels_scalar, rx_sampler_kernels_avx2,
    rx_sampler_kernels_avx512, rx_sampler_kernels_neon;

const rx_sampler_kernels *rx_sampler_kernels_of(int set)
{
    static const rx_sampler_kernels *const sets[RX_SETS] = {
        [RX_SET_scalar] = &rx_sampler_kernels_scalar,
#if defined(RX_HAVE_AVX2)
        [RX_SET_avx2] = &rx_sampler_kernels_avx2,
#endif
#if defined(RX_HAVE_AVX512)
        [RX_SET_avx512] = &rx_sampler_kernels_avx512,
#endif
#if defined(RX_HAVE_NEON)
        [RX_SET_neon] = &rx_sampler_kernels_neon,
#endif
    };
    return sets[set];
}
