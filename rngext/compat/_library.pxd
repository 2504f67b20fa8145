# The declarations of src/compat/, whose headers say what each does.

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t


cdef extern from "r_distributions.h" nogil:
    ctypedef struct rx_r_source:
        void *state
        double (*next_double)(void *) nogil
        uint32_t (*next_word)(void *) nogil
        bint rounding

    ctypedef struct rx_r_distribution:
        const char *name

    const rx_r_distribution rx_r_distributions[]

    ctypedef struct rx_r_parameters:
        const double *a
        const double *b
        size_t a_count, b_count

    const char *rx_r_check(const rx_r_distribution *, const rx_r_parameters *, size_t, size_t *)
    void rx_r_fill(
        const rx_r_source *, const rx_r_distribution *, const rx_r_parameters *, double *out,
        size_t first, size_t end,
    )
    const char *rx_r_chances(const double *weights, size_t count, double *chances, size_t *where)
    void rx_r_multinomials(
        const rx_r_source *, double size, const double *chances, size_t count, int64_t *out, size_t
    )
    bint rx_r_to_integers(void *values, size_t n)


cdef extern from "r_sample.h" nogil:
    ctypedef struct rx_r_entry:
        pass

    ctypedef struct rx_r_urn:
        rx_r_entry *entries
        void *scratch
        size_t count

    void rx_r_indices(const rx_r_source *, int64_t n, bint shrinking, int64_t *out, size_t count)
    void rx_r_take_from_pool(int64_t *pool, int64_t n, int64_t *indices, size_t count)
    size_t rx_r_keep_unseen(int64_t *seen, size_t slots, int64_t *values, size_t count)
    void rx_r_prepare_urn(rx_r_urn *, const double *weights, bint replace)
    void rx_r_draw_from_urn(const rx_r_source *, rx_r_urn *, int64_t *out, size_t count)


cdef extern from "java.h" nogil:
    ctypedef struct rx_java_source:
        void *state
        uint64_t (*next_state)(void *) nogil

    int32_t rx_java_below(const rx_java_source *, int32_t bound)
    void rx_java_gaussians(const rx_java_source *, double *pair)
    void rx_java_shuffle(const rx_java_source *, int64_t *items, size_t count)
    double rx_java_log(double x)
