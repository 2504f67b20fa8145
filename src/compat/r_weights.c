/* R's samples with given probabilities. Sums are taken in R's order, so that they round alike. */
#include "r_sample.h"

/* With replacement, R takes the alias method when more than this many items have over a tenth
 * of the average probability. */
enum { MOST_SEARCHED = 200 };
/* So many entries at the top of a heap stay in the cache. */
enum { CACHED = 512 };

/* Sifts an entry down from the index `hole`, in a heap whose lightest entry is on top. */
RX_INLINE void sink(rx_r_entry *heap, size_t count, size_t hole, rx_r_entry entry)
{
    for (size_t child; (child = 2 * hole + 1) < count; hole = child) {
        if (hole >= CACHED && 8 * hole + 14 < count) { /* fetch three levels down */
            RX_PREFETCH(heap + 8 * hole + 7);
            RX_PREFETCH(heap + 8 * hole + 11);
            RX_PREFETCH(heap + 8 * hole + 14);
        }
        /* Written twice to get a branch, which unlike a select lets the processor load ahead. */
        if (child + 1 < count && heap[child + 1].weight < heap[child].weight) {
            if (entry.weight <= heap[++child].weight)
                break;
        } else if (entry.weight <= heap[child].weight) {
            break;
        }
        heap[hole] = heap[child];
    }
    heap[hole] = entry;
}

/* Heapsort (Williams, 1964; Floyd, 1964). No other sort leaves equal weights in R's order. */
static void sort_heaviest_first(rx_r_entry *entries, size_t count)
{
    for (size_t parent = count / 2; parent-- > 0;)
        sink(entries, count, parent, entries[parent]);
    while (--count > 0) {
        const rx_r_entry displaced = entries[count];
        entries[count] = entries[0];
        sink(entries, count, 0, displaced);
    }
}

/* Turns the weights into running sums. guide[c] is where the search starts for a uniform in
 * cell c of count. Rounded products never fall as u rises, so no start is too late. */
static void prepare_search(rx_r_urn *urn)
{
    rx_r_entry *entries = urn->entries;
    for (size_t i = 1; i < urn->count; i++)
        entries[i].weight += entries[i - 1].weight;
    entries[urn->count - 1].weight = 1; /* the last item takes what rounding left over */
    int64_t *guide = urn->scratch, start = 0;
    for (size_t cell = 0; cell < urn->count; cell++) {
        while (entries[start].weight * (double)urn->count < (double)cell)
            start++;
        guide[cell] = start;
    }
}

RX_INLINE int64_t search(const rx_r_urn *urn, double u)
{
    const int64_t *guide = urn->scratch;
    const rx_r_entry *entry = urn->entries + guide[(int64_t)(u * (double)urn->count)];
    while (u > entry->weight)
        entry++;
    return entry->item;
}

/* Walker's alias method (1977), set up in linear time. The queue lists the columns below the
 * average by rising index, then the others by falling index. Each in turn is topped up from the
 * first that still has enough, whose item becomes its alias. Column i ends with its threshold plus
 * i as its weight. */
static void prepare_aliases(rx_r_urn *urn)
{
    rx_r_entry *columns = urn->entries;
    int64_t *queue = urn->scratch;
    size_t short_ones = 0, donor = urn->count;
    for (size_t i = 0; i < urn->count; i++) {
        columns[i].weight *= (double)urn->count;
        queue[columns[i].weight < 1 ? short_ones++ : --donor] = (int64_t)i;
    }
    for (size_t turn = 0; turn < donor && donor < urn->count; turn++) {
        rx_r_entry *taker = &columns[queue[turn]], *giver = &columns[queue[donor]];
        taker->item = queue[donor] + 1;
        giver->weight += taker->weight - 1;
        donor += giver->weight < 1;
    }
    for (size_t i = 0; i < urn->count; i++)
        columns[i].weight += (double)i;
}

RX_INLINE int64_t column_or_alias(const rx_r_source *source, const rx_r_urn *urn, int bits)
{
    int64_t index;
    double at;
    if (source->rounding) {
        at = rx_r_uniform(source) * (double)urn->count;
        index = (int64_t)at;
    } else {
        do
            index = rx_r_candidate(source, bits);
        while (index >= (int64_t)urn->count);
        at = (double)index + rx_r_uniform(source);
    }
    const rx_r_entry column = urn->entries[index];
    const int64_t own = -(int64_t)(at < column.weight); /* a mask: a branch would be a coin toss */
    return ((index + 1) & own) | (column.item & ~own);
}

/* Without replacement, R adds up the weights that are left until they reach a target. Here a
 * taken entry stays, with the weight 0 and no item, and a Fenwick tree (1994) holds partial sums:
 * tree[i] is that of the entries from i & (i + 1) to i. */
static void prepare_tree(rx_r_urn *urn)
{
    double *tree = urn->scratch;
    for (size_t i = 0; i < urn->count; i++)
        tree[i] = urn->entries[i].weight;
    for (size_t span = 1; span < urn->count; span *= 2)
        for (size_t i = 2 * span - 1; i < urn->count; i += 2 * span)
            tree[i] += tree[i - span];
    urn->first = 0;
    urn->last = urn->count - 1;
    urn->remaining = 1;
}

static size_t reach_by_adding(rx_r_urn *urn, double target)
{
    const rx_r_entry *entries = urn->entries;
    while (!entries[urn->first].item)
        urn->first++;
    while (!entries[urn->last].item)
        urn->last--;
    size_t index = urn->first;
    for (double sum = entries[index].weight; index < urn->last && target > sum;)
        sum += entries[++index].weight;
    return index;
}

static size_t reach(rx_r_urn *urn, double target, size_t widest_span)
{
    const double *tree = urn->scratch;
    size_t index = 0;
    double rest = target;
    for (size_t span = widest_span; span; span /= 2) {
        if (index + span <= urn->count && tree[index + span - 1] < rest) {
            index += span;
            rest -= tree[index - 1];
        }
    }
    /* No sum is much above 1. So R's sum, the tree's first sums and its updates each err by at
     * most count 2^-53, and the descent by 64 2^-53. Beyond that the tree's answer is R's. */
    const double doubt = ((double)urn->count + 64) * 0x1p-51;
    if (index < urn->count && rest > doubt && urn->entries[index].weight - rest > doubt)
        return index;
    return reach_by_adding(urn, target);
}

static void take(const rx_r_source *source, rx_r_urn *urn, int64_t *out, size_t count)
{
    double *tree = urn->scratch;
    size_t widest_span = 1;
    while (2 * widest_span <= urn->count)
        widest_span *= 2;
    for (size_t i = 0; i < count; i++) {
        const size_t index = reach(urn, urn->remaining * rx_r_uniform(source), widest_span);
        const rx_r_entry taken = urn->entries[index];
        urn->entries[index] = (rx_r_entry){0, 0};
        urn->remaining -= taken.weight;
        for (size_t node = index; node < urn->count; node |= node + 1)
            tree[node] -= taken.weight;
        out[i] = taken.item;
    }
}

void rx_r_prepare_urn(rx_r_urn *urn, const double *weights, bool replace)
{
    double total = 0;
    for (size_t i = 0; i < urn->count; i++)
        total += weights[i];
    size_t sizeable = 0;
    for (size_t i = 0; i < urn->count; i++) {
        urn->entries[i] = (rx_r_entry){weights[i] / total, (int64_t)i + 1};
        sizeable += (double)urn->count * urn->entries[i].weight > 0.1;
    }
    if (replace && sizeable > MOST_SEARCHED) {
        urn->method = RX_R_BY_ALIAS;
        prepare_aliases(urn);
    } else {
        urn->method = replace ? RX_R_BY_SEARCH : RX_R_WITHOUT_REPLACEMENT;
        sort_heaviest_first(urn->entries, urn->count);
        (replace ? prepare_search : prepare_tree)(urn);
    }
}

void rx_r_draw_from_urn(const rx_r_source *source, rx_r_urn *urn, int64_t *out, size_t count)
{
    if (urn->method == RX_R_WITHOUT_REPLACEMENT) {
        take(source, urn, out, count);
    } else if (urn->method == RX_R_BY_SEARCH) {
        for (size_t i = 0; i < count; i++)
            out[i] = search(urn, rx_r_uniform(source));
    } else {
        const int bits = rx_r_index_bits((int64_t)urn->count);
        for (size_t i = 0; i < count; i++)
            out[i] = column_or_alias(source, urn, bits);
    }
}
