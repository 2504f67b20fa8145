/* The binomial distribution, and the multinomial, which is a binomial for each category. NumPy
 * counts the rarer outcome, whose probability is r: by sequential search if the mean is at most 30,
 * and otherwise by rejection (btpe.h). Where rounding could matter, NumPy draws the value
 * itself. */
#include "guide.h"
#include "kernels.h"

#define MOST_FOR_SEARCH 30
#define MOST_TRIALS (INT64_C(1) << 36) /* beyond it the margins would leave most values to NumPy */

typedef struct {
    rx_tape tape;
    rx_binomial_memo memo;
    int has_asked;
} source;

static void open_source(source *s, rx_engine *engine, size_t values)
{
    s->has_asked = 0;
    rx_tape_open(&s->tape, engine, 0, 2 * values);
}

static int64_t ask_numpy(source *s, int64_t n, double p)
{
    if (!s->has_asked)
        memset(&s->memo, 0, sizeof s->memo);
    s->has_asked = 1;
    return rx_numpy.binomial(&s->tape.source, p, n, &s->memo);
}

RX_INLINE double rarer(double p) { return RX_MIN(p, 1 - p); }

/* Turns a count of the rarer outcome into one of successes. A count of -1 has NumPy draw. */
RX_INLINE int64_t successes(source *s, int64_t n, double p, int64_t count)
{
    if (RX_UNLIKELY(count < 0))
        return ask_numpy(s, n, p);
    return count + ((n - 2 * count) & -(int64_t)(p > 0.5)); /* without a branch */
}

/* Returns the least count whose CDF exceeds the next uniform, or -1 if that is within the margin of
 * a step. mass_at_0 is (1 - r)^n, which NumPy's versions round differently, by up to n ulps. The
 * margin also keeps the count below the bound at which NumPy restarts its search. */
RX_INLINE int64_t by_search(rx_tape *tape, int64_t n, double odds, double mass_at_0)
{
    if (RX_UNLIKELY(!rx_tape_holds(tape, 0, 1)))
        return -1;
    const double margin = 0x1p-22 + (double)n * 0x1p-48, scale = (double)(n + 1) * odds;
    double rest = tape->doubles[tape->at] - margin, mass = mass_at_0;
    int64_t count = 0;
    while (rest > mass && count < RX_RECIPROCALS - 1) {
        rest -= mass;
        mass *= scale * rx_tables.reciprocals[++count] - odds;
    }
    if (RX_UNLIKELY(!(rest < mass - 2 * margin)))
        return -1;
    tape->at++;
    return count;
}

RX_OUT_OF_LINE void fill_by_guide(source *s, int64_t n, double p, int64_t *out, size_t values)
{
    const double r = rarer(p);
    double mass = exp((double)n * log1p(-r)), cdf = mass;
    rx_guide guide;
    guide.filled = 0;
    for (int64_t k = 0; rx_guide_step(&guide, k < n ? cdf : 1, p > 0.5 ? n - k : k); k++)
        cdf += mass *= (double)(n - k) * r / ((double)(k + 1) * (1 - r));
    for (size_t i = 0; (i += rx_guided(&guide, &s->tape, out + i, values - i)) < values;)
        out[i++] = ask_numpy(s, n, p);
}

static void fill_single_trials(source *s, const rx_sampler_kernels *kernels, double p, int64_t *out,
                               size_t values)
{
    rx_tape *tape = &s->tape;
    for (size_t done = 0; done < values; done++) {
        const size_t most = RX_MIN(values - done - 1, (size_t)(tape->end - tape->at));
        const size_t count = kernels->single_trials(tape->doubles + tape->at, most, 1 - rarer(p),
                                                    p > 0.5, out + done);
        tape->at += (int)count;
        out[done += count] = ask_numpy(s, 1, p);
    }
}

/* The state of draw_by_btpe. The hat comes first, because the kernel reads this as an rx_btpe. */
typedef struct {
    rx_btpe hat;
    source *s;
} btpe_sampler;

static int64_t draw_by_btpe(rx_tape *tape, void *state)
{
    btpe_sampler *w = state;
    const int64_t count = rx_draw_btpe(tape, &w->hat);
    return count < 0 ? ask_numpy(w->s, w->hat.n, w->hat.r) : count;
}

RX_OUT_OF_LINE void fill_by_rejection(source *s, const rx_sampler_kernels *kernels, int64_t n,
                                      double p, int64_t *out, size_t values)
{
    btpe_sampler w = {rx_btpe_of(n, rarer(p)), s};
    rx_masses table;
    if (w.hat.m && rx_span_masses(&table, w.hat.x_m - w.hat.p1, w.hat.x_m + w.hat.p1, values / 2)) {
        table.margin = rx_btpe_margin(&w.hat);
        for (int i = 0; i < table.count; i++)
            table.masses[i] = (float)rx_btpe_mass(&w.hat, table.first + i);
        rx_fill_by_attempts(&s->tape, kernels->btpe_attempts, &w, &table, draw_by_btpe, out,
                            values);
    } else {
        for (size_t i = 0; i < values; i++)
            out[i] = draw_by_btpe(&s->tape, &w);
    }
    for (size_t i = 0; p > 0.5 && i < values; i++)
        out[i] = n - out[i];
}

/* Values that have their own parameters are set up a batch at a time. Those loops have no branch
 * to mispredict, so their logarithms, roots and divisions overlap. */
#define BATCH 32

RX_OUT_OF_LINE void fill_batch(source *s, const rx_call *call, size_t first, int64_t *out,
                               size_t values)
{
    struct {
        int64_t n;
        double p, r, odds, mass_at_0;
        int is_ours, is_btpe;
    } each[BATCH];
    rx_btpe hats[BATCH];
    int searches[BATCH], rejections[BATCH], searched = 0, rejected = 0;
    for (size_t i = 0; i < values; i++) {
        const int64_t n = each[i].n = rx_whole_at(call->p[0], first + i);
        const double r = each[i].r = rarer(each[i].p = rx_real_at(call->p[1], first + i));
        const int is_ours = each[i].is_ours = (n > 0) & (n <= MOST_TRIALS) & (r > 0);
        const int is_btpe = each[i].is_btpe = r * (double)n > MOST_FOR_SEARCH;
        searches[searched] = rejections[rejected] = (int)i;
        searched += is_ours & !is_btpe;
        rejected += is_ours & is_btpe;
    }
    for (int k = 0; k < searched; k++) {
        const int i = searches[k];
        const double q = 1 - each[i].r;
        each[i].odds = each[i].r / q;
        each[i].mass_at_0 = each[i].n == 1 ? q : rx_rough_exp((double)each[i].n * log(q));
    }
    for (int k = 0; k < rejected; k++)
        hats[rejections[k]] = rx_btpe_of(each[rejections[k]].n, each[rejections[k]].r);
    for (size_t i = 0; i < values; i++) {
        int64_t count = -1;
        if (each[i].is_ours)
            count = each[i].is_btpe
                        ? rx_draw_btpe(&s->tape, hats + i)
                        : by_search(&s->tape, each[i].n, each[i].odds, each[i].mass_at_0);
        out[i] = successes(s, each[i].n, each[i].p, count);
    }
}

static void fill_binomial(rx_engine *engine, const void *settings, void *result, size_t values)
{
    const rx_call call = *(const rx_call *)settings;
    const int64_t n = rx_whole_at(call.p[0], 0);
    const double p = rx_real_at(call.p[1], 0), r = rarer(p);
    const int is_fixed = !(call.p[0].stride | call.p[1].stride) && n > 0 && r > 0 && values > 1;
    const int is_btpe = r * (double)n > MOST_FOR_SEARCH;
    int64_t *out = result;
    source s;
    open_source(&s, engine, values);
    if (is_fixed && is_btpe && n <= MOST_TRIALS) {
        fill_by_rejection(&s, call.kernels, n, p, out, values);
    } else if (is_fixed && n == 1) {
        fill_single_trials(&s, call.kernels, p, out, values);
    } else if (is_fixed && !is_btpe && n <= INT32_MAX && values >= RX_GUIDED_VALUES) {
        fill_by_guide(&s, n, p, out, values);
    } else if (is_fixed && !is_btpe && n <= MOST_TRIALS) {
        const double mass_at_0 = rx_rough_exp((double)n * log(1 - r));
        for (size_t i = 0; i < values; i++)
            out[i] = successes(&s, n, p, by_search(&s.tape, n, r / (1 - r), mass_at_0));
    } else {
        for (size_t i = 0; i < values; i += BATCH)
            fill_batch(&s, &call, i, out + i, RX_MIN(values - i, BATCH));
    }
    rx_tape_close(&s.tape);
}

#define TRIALS {'q', {.whole = 0}, {.whole = INT64_MAX}}

const rx_distribution rx_binomial_distribution = {
    "binomial", 'q', fill_binomial, {TRIALS, RX_REALS(0, 1)}, NULL};

/* A category's probability, given that a trial fell in no earlier one, with its set-ups. */
typedef struct {
    double p, r, odds, log_q;
    rx_btpe *hats; /* NULL, or a cache of hats, indexed by the number of trials modulo HATS */
} category;

#define HATS 128

RX_INLINE category category_of(double p, rx_btpe *hats)
{
    const double r = rarer(p);
    return (category){p, r, r / (1 - r), log(1 - r), hats};
}

RX_INLINE int64_t draw_binomial(source *s, int64_t n, category *c)
{
    if (c->p == 0)
        return 0;
    if (RX_UNLIKELY(!(c->r >= 0) || (uint64_t)n > MOST_TRIALS))
        return ask_numpy(s, n, c->p);
    if (c->r * (double)n > MOST_FOR_SEARCH) {
        rx_btpe own, *hat = c->hats ? c->hats + n % HATS : &own;
        if (!c->hats || hat->n != n)
            *hat = rx_btpe_of(n, c->r);
        return successes(s, n, c->p, rx_draw_btpe(&s->tape, hat));
    }
    const double mass_at_0 = rx_rough_exp((double)n * c->log_q);
    return successes(s, n, c->p, by_search(&s->tape, n, c->odds, mass_at_0));
}

static void fill_multinomial(rx_engine *engine, const void *settings, void *out, size_t values)
{
    enum { KEPT = 64 }; /* fixed probabilities of so many categories are set up only once */
    const rx_call call = *(const rx_call *)settings;
    const size_t last = call.categories - 1;
    category kept[KEPT + 1];
    size_t known = 0;
    source s;
    /* The trials left for a category vary little, so in a long fill its hats recur. */
    const int keeps_hats = !call.p[1].stride && values >= 4 * HATS;
    rx_btpe *hats = keeps_hats ? calloc(RX_MIN(last, KEPT) * HATS, sizeof *hats) : NULL;
    open_source(&s, engine, values * last);
    for (size_t i = 0; i < values; i++) {
        int64_t *counts = (int64_t *)out + i * call.categories, left = rx_whole_at(call.p[0], i);
        const double *p = rx_row_at(call.p[1], i);
        double rest = 1;
        size_t j = 0;
        for (; j < last && left > 0; rest -= p[j++]) {
            category *c = kept + RX_MIN(j, KEPT);
            if (j >= known)
                *c = category_of(p[j] / rest, hats && j < KEPT ? hats + j * HATS : NULL);
            left -= counts[j] = draw_binomial(&s, left, c);
        }
        if (!call.p[1].stride && j > known)
            known = RX_MIN(j, KEPT);
        for (; j < last; j++)
            counts[j] = 0;
        counts[last] = left;
    }
    free(hats);
    rx_tape_close(&s.tape);
}

/* NumPy lets all probabilities but the last sum to 1 + 1e-12. Its sum is more exact than this one,
 * so anything near that limit is left to it. */
static int leave_room_for_the_last(const rx_call *call, size_t n)
{
    for (size_t i = 0; i < (call->p[1].stride ? n : 1); i++) {
        double sum = 0;
        for (size_t j = 0; j + 1 < call->categories; j++)
            sum += rx_row_at(call->p[1], i)[j];
        if (sum > 1 + 0.5e-12 - (double)call->categories * 0x1p-52)
            return 0;
    }
    return 1;
}

const rx_distribution rx_multinomial_distribution = {"multinomial",
                                                     'q',
                                                     fill_multinomial,
                                                     {TRIALS, {'r', {.real = 0}, {.real = 1}}},
                                                     leave_room_for_the_last};
