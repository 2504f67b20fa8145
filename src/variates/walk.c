#include "walk.h"

/* Weights are proportional to probabilities. The mode's is so large that none underflows. */
#define MODE_WEIGHT 0x1p500
/* What lies beyond a weight this small is under 2^-55 of the least 53-bit uniform. */
#define NEGLIGIBLE (MODE_WEIGHT * 0x1p-110)
#define NEGLIGIBLE_FOR_ANY_DOUBLE 0x1p-640
/* A sum that misses u by rounding errors alone has reached it, so that u = F(k) gives k. */
#define SLACK 0x1p-49

typedef struct {
    int64_t k;
    double weight;
} point;

typedef struct {
    point first, last;
    double total;
} span;

/* P(k + 1) / P(k), apart from the rate. */
static double factor(rx_counts counts, int64_t k)
{
    return (counts.trials == RX_NO_TRIALS ? 1 : (double)(counts.trials - k)) / (double)(k + 1);
}

static point next(rx_counts counts, point at)
{
    return (point){at.k + 1, at.weight * (counts.rate * factor(counts, at.k))};
}

static point previous(rx_counts counts, point at)
{
    return (point){at.k - 1, at.weight * (1 / (counts.rate * factor(counts, at.k - 1)))};
}

/* Walks both ways from the mode until the weights are negligible, and adds them up. */
static span explore(rx_counts counts, double least_on_the_left)
{
    const point mode = {counts.mode, MODE_WEIGHT};
    span found = {mode, mode, 0};
    double left = 0, right = 0;
    for (point at = mode; at.k > 0 && (at = previous(counts, at)).weight > least_on_the_left;)
        found.first = at, left += at.weight;
    for (point at = mode; at.k != counts.trials && (at = next(counts, at)).weight > NEGLIGIBLE;)
        found.last = at, right += at.weight;
    found.total = left + right + MODE_WEIGHT;
    return found;
}

/* Each tail is summed from its own end, so that it keeps its relative precision. */
int64_t rx_walk(rx_counts counts, double u)
{
    const span s = explore(counts, u < RX_LEAST_UNIFORM ? NEGLIGIBLE_FOR_ANY_DOUBLE : NEGLIGIBLE);
    point at = u <= 0.5 ? s.first : s.last;
    double sum = at.weight;
    if (u <= 0.5) {
        for (const double unit = (1 + SLACK) / s.total; at.k < s.last.k && sum * unit < u;)
            sum += (at = next(counts, at)).weight;
    } else {
        for (const double unit = (1 - SLACK) / s.total; at.k > s.first.k && sum * unit <= 1 - u;)
            sum += (at = previous(counts, at)).weight;
    }
    return at.k;
}

/* The greatest double u with tail <= 1 - u, for a tail below 1/2. */
static double complement(double tail)
{
    const double u = 1 - tail;
    return 1 - u < tail ? u - RX_LEAST_UNIFORM : u;
}

/* Writes the greatest u that gives each k, by the same sums and comparisons as rx_walk. Returns 0
 * if rounding makes the two tails overlap at the median, which no list of edges can express. */
static int find_edges(rx_counts counts, span s, double *edges)
{
    double sum = 0, unit = (1 + SLACK) / s.total;
    for (point at = s.first; at.k < s.last.k; at = next(counts, at)) {
        sum += at.weight;
        edges[at.k - s.first.k] = RX_MIN(sum * unit, 0.5);
    }
    edges[s.last.k - s.first.k] = 1;
    sum = 0, unit = (1 - SLACK) / s.total;
    for (point at = s.last; at.k > s.first.k; at = previous(counts, at)) {
        sum += at.weight;
        if (sum * unit >= 0.5)
            break;
        if (edges[at.k - 1 - s.first.k] < 0.5)
            return 0;
        edges[at.k - 1 - s.first.k] = complement(sum * unit);
    }
    return 1;
}

static int64_t walk_unlisted(const void *counts, double u)
{
    return rx_walk(*(const rx_counts *)counts, u);
}

void *rx_tabulate_walk(rx_counts counts)
{
    const span s = explore(counts, NEGLIGIBLE);
    const size_t count = (size_t)(s.last.k - s.first.k) + 1, cells = rx_guide_cells(count);
    struct {
        rx_steps steps;
        rx_counts counts;
        uint16_t slots[RX_SLOTS];
        rx_value room[]; /* for the values, the edges and the guide */
    } *table = malloc(sizeof *table + 2 * count * sizeof(rx_value) + (cells + 1) * 4);
    if (!table)
        return NULL;
    double *edges = &table->room[count].real;
    for (size_t i = 0; i < count; i++)
        table->room[i].whole = s.first.k + (int64_t)i;
    if (!find_edges(counts, s, edges)) {
        free(table);
        return NULL;
    }
    table->counts = counts;
    table->steps = (rx_steps){.count = count,
                              .edges = edges,
                              .values = table->room,
                              .least = RX_LEAST_UNIFORM,
                              .unlisted = walk_unlisted,
                              .rest = &table->counts};
    rx_guide(&table->steps, (uint32_t *)(edges + count), cells);
    rx_slots(&table->steps, table->slots);
    return table;
}
