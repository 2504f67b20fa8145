/* Makes an rx_inverse_cdf of each check and formula. The build compiles this file twice for each
 * instruction set: with RX_SINGLE for the functions on one value, and without for those on
 * arrays. */
#include "continuous.h"
#include "counts.h"
#include "curve.h"
#include "gamma_beta.h"
#include "negative_binomial.h"
#include "steps.h"
#include "truncated_normal.h"

/* Each line gives a name, its parameters, their kinds and the kind of the result.
 *
 * A FORMULA has the functions name_check and name_formula. So has a SOLVED, but its formula takes
 * only a SLICE of values at a time. A COUNT has a name_table as well, for long fills. A TABLE has
 * no check, because its table was checked when it was made. */
#define DISTRIBUTIONS(FORMULA, SOLVED, COUNT, TABLE)            \
    FORMULA(uniform, "low high", "dd", "d")                     \
    FORMULA(exponential, "scale", "d", "d")                     \
    FORMULA(normal, "loc scale", "dd", "d")                     \
    FORMULA(lognormal, "mean sigma", "dd", "d")                 \
    FORMULA(weibull, "a scale", "dd", "d")                      \
    FORMULA(triangular, "left mode right", "ddd", "d")          \
    SOLVED(gamma, "shape scale", "dd", "d")                     \
    SOLVED(beta, "a b", "dd", "d")                              \
    SOLVED(truncated_normal, "loc scale low high", "dddd", "d") \
    FORMULA(integers, "low high", "qq", "q")                    \
    FORMULA(geometric, "p", "d", "q")                           \
    SOLVED(negative_binomial, "n p", "dd", "q")                 \
    COUNT(poisson, "lam", "d", "q")                             \
    COUNT(binomial, "n p", "qd", "q")                           \
    TABLE(curve, "table", "P", "d")                             \
    TABLE(listed, "table", "P", "q")                            \
    TABLE(choice, "table", "P", "q")                            \
    TABLE(real_choice, "table", "P", "d")                       \
    TABLE(groups, "table", "P", "d")                            \
    TABLE(sample, "table", "P", "d")

#define real_choice_formula choice_formula

#define JOIN(name, set) rx_##name##_##set
#define IN_SET(name, set) JOIN(name, set)
#define SINGLE(name) IN_SET(one_##name, RX_SET)
#define ARITY(kinds) ((int)sizeof kinds - 1)
#define EACH_PARAMETER(j, arity) RX_UNROLL for (int j = 0; j < (arity); j++)

RX_INLINE arguments fixed_arguments(const rx_value *p, int arity, int antithetic)
{
    arguments a = {.antithetic = antithetic != 0};
    EACH_PARAMETER(j, arity)
        a.fixed[j] = p[j];
    return a;
}

#if defined(RX_SINGLE)

#define DEFINE(name, parameters, kinds, result)                              \
    rx_value SINGLE(name)(double u, const rx_value *p, int antithetic)       \
    {                                                                        \
        name##_formula(&u, 1, fixed_arguments(p, ARITY(kinds), antithetic)); \
        return (rx_value){.real = u};                                        \
    }

DISTRIBUTIONS(DEFINE, DEFINE, DEFINE, DEFINE)

#else

typedef const char *checker(const rx_value *p, int64_t *failed);
typedef void formula(double *values, size_t n, arguments a);
typedef rx_value single(double u, const rx_value *p, int antithetic);

RX_INLINE arguments varying_arguments(const rx_value *const *columns, int arity, int antithetic)
{
    arguments a = {.vary = 1, .antithetic = antithetic != 0};
    EACH_PARAMETER(j, arity)
        a.columns[j] = columns[j];
    return a;
}

/* Inverts whole GROUPs by the formula, at most `piece` values at a time, and the rest singly. */
RX_INLINE void run(formula *on_groups, single *one, double *values, size_t n, arguments a,
                   int arity, size_t piece)
{
    for (size_t count; n >= GROUP; values += count, n -= count) {
        count = RX_MIN(n - n % GROUP, piece);
        on_groups(values, count, a);
        if (a.vary)
            EACH_PARAMETER(j, arity)
                a.columns[j] += count;
    }
    for (size_t i = 0; i < n; i++) {
        rx_value p[RX_MAX_PARAMETERS];
        EACH_PARAMETER(j, arity)
            p[j] = argument(a, j, i);
        store_whole(values + i, one(values[i], p, a.antithetic).whole);
    }
}

RX_INLINE const char *check_at(checker *check, const rx_value *const *columns, size_t i, int arity,
                               int64_t *failed)
{
    rx_value p[RX_MAX_PARAMETERS];
    EACH_PARAMETER(j, arity)
        p[j].whole = columns[j][i].whole;
    return check(p, failed);
}

/* A first pass without branches finds whether any value fails. Only then is the cause sought. */
RX_INLINE const char *check_columns(checker *check, size_t n, const rx_value *const *columns,
                                    int arity)
{
    int64_t failed = 0;
    const char *cause = NULL;
    for (size_t i = 0; i < n; i++)
        check_at(check, columns, i, arity, &failed);
    for (size_t i = 0; failed && i < n && !cause; i++)
        cause = check_at(check, columns, i, arity, NULL);
    return cause;
}

static const char *nothing_to_check(const rx_value *p)
{
    (void)p;
    return NULL;
}

#define DEFINE_MANY(name, kinds, piece)                                                  \
    single SINGLE(name);                                                                 \
    static void name##_many(double *values, size_t n, const rx_value *p, int antithetic) \
    {                                                                                    \
        const arguments a = fixed_arguments(p, ARITY(kinds), antithetic);                \
        run(name##_formula, SINGLE(name), values, n, a, ARITY(kinds), piece);            \
    }

#define DEFINE_NAMED(name, parameters, kinds, result, tabulate, piece)                       \
    DEFINE_MANY(name, kinds, piece)                                                          \
    static void name##_many_each(double *values, size_t n, const rx_value *const *columns,   \
                                 int antithetic)                                             \
    {                                                                                        \
        const arguments a = varying_arguments(columns, ARITY(kinds), antithetic);            \
        run(name##_formula, SINGLE(name), values, n, a, ARITY(kinds), piece);                \
    }                                                                                        \
    static const char *name##_check_one(const rx_value *p) { return name##_check(p, NULL); } \
    static const char *name##_check_each(size_t n, const rx_value *const *columns)           \
    {                                                                                        \
        return check_columns(name##_check, n, columns, ARITY(kinds));                        \
    }                                                                                        \
    static const rx_inverse_cdf name##_functions = {                                         \
        #name, parameters, kinds, result, name##_check_one, name##_check_each,               \
        SINGLE(name), name##_many, name##_many_each, tabulate};

#define DEFINE_FORMULA(name, parameters, kinds, result) \
    DEFINE_NAMED(name, parameters, kinds, result, NULL, PIECE)
#define DEFINE_SOLVED(name, parameters, kinds, result) \
    DEFINE_NAMED(name, parameters, kinds, result, NULL, SLICE)
#define DEFINE_COUNT(name, parameters, kinds, result) \
    DEFINE_NAMED(name, parameters, kinds, result, name##_table, PIECE)
#define DEFINE_TABLE(name, parameters, kinds, result)             \
    DEFINE_MANY(name, kinds, PIECE)                               \
    static const rx_inverse_cdf name##_functions = {              \
        #name, parameters, kinds, result, nothing_to_check, NULL, \
        SINGLE(name), name##_many, NULL, NULL};

DISTRIBUTIONS(DEFINE_FORMULA, DEFINE_SOLVED, DEFINE_COUNT, DEFINE_TABLE)

#define ADDRESS(name, parameters, kinds, result) &name##_functions,
const rx_inverse_cdf *const IN_SET(inverse_cdfs, RX_SET)[] = {
    DISTRIBUTIONS(ADDRESS, ADDRESS, ADDRESS, ADDRESS) NULL};

#include "rows.h"

const rx_row_inverse_cdf IN_SET(row_inverse_cdfs, RX_SET)[] = {
    [RX_BERNOULLI] = {bernoulli_check, bernoulli_invert},
    [RX_CATEGORICAL] = {categorical_check, categorical_invert},
    [RX_MULTINOMIAL] = {multinomial_check, multinomial_invert},
};

#endif
