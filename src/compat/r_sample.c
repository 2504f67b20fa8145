/* R's samples with equal probabilities. */
#include "r_sample.h"

static void by_rejection(const rx_r_source *source, int64_t n, bool shrinking, int64_t *out,
                         size_t count)
{
    int bits = rx_r_index_bits(n);
    for (size_t done = 0; done < count;) {
        /* No branch on acceptance, which no processor can predict. */
        const int64_t index = rx_r_candidate(source, bits);
        const bool accepted = index < n;
        out[done] = index + 1;
        done += accepted;
        n -= accepted & shrinking;
        if (2 * n == (int64_t)1 << bits)
            bits--;
    }
}

static void by_rounding(const rx_r_source *source, int64_t n, bool shrinking, int64_t *out,
                        size_t count)
{
    for (size_t i = 0; i < count; i++, n -= shrinking) {
        double u = rx_r_uniform(source);
        if (n > INT32_MAX) /* a second uniform refines the leading 25 bits of the first */
            u = ((int32_t)(0x1p25 * u) + rx_r_uniform(source)) * 0x1p-25;
        /* That sum can round up to 1, once in 10^16 draws, and R then passes the end. */
        out[i] = RX_MIN((int64_t)((double)n * u) + 1, n);
    }
}

void rx_r_indices(const rx_r_source *source, int64_t n, bool shrinking, int64_t *out, size_t count)
{
    (source->rounding ? by_rounding : by_rejection)(source, n, shrinking, out, count);
}

void rx_r_take_from_pool(int64_t *pool, int64_t n, int64_t *indices, size_t count)
{
    for (size_t i = 0; i < count; i++, n--) {
        const int64_t index = indices[i];
        indices[i] = pool[index - 1] ? pool[index - 1] : index;
        pool[index - 1] = pool[n - 1] ? pool[n - 1] : n;
    }
}

size_t rx_r_keep_unseen(int64_t *seen, size_t slots, int64_t *values, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const int64_t value = values[i];
        size_t slot = (size_t)value & (slots - 1); /* random values are their own hashes */
        while (seen[slot] != 0 && seen[slot] != value)
            slot = (slot + 1) & (slots - 1);
        if (seen[slot] == 0)
            values[kept++] = seen[slot] = value;
    }
    return kept;
}
