# The C library in src/samplers/.

from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int64_t, intptr_t, uint64_t

from rngext.bitgen._library cimport rx_engine, rx_filler

cdef extern from "samplers/samplers.h" nogil:
    ctypedef void rx_function() noexcept nogil

    enum: RX_NUMPY_FUNCTIONS

    const char *rx_numpy_names[RX_NUMPY_FUNCTIONS]
    bint rx_prepare_samplers(rx_function **functions)

    ctypedef struct rx_sampler_kernels:
        pass

    const rx_sampler_kernels *rx_sampler_kernels_of(int set)

    ctypedef struct rx_range:
        const rx_sampler_kernels *kernels
        uint64_t low, span

    ctypedef struct rx_integer_type:
        int bits, pieces_left
        int64_t least, most
        bint endpoint

    ctypedef struct rx_choice:
        pass

    bint rx_are_probabilities(const double *p, size_t count, double tolerance)
    rx_choice *rx_choice_new(size_t count, size_t draws)
    void rx_choice_set(rx_choice *table, const double *weights, size_t draws)

    void rx_fill_integers32(rx_engine *engine, const void *settings, void *out, size_t n)
    void rx_fill_integers64(rx_engine *engine, const void *settings, void *out, size_t n)
    void rx_fill_bytes(rx_engine *engine, const void *settings, void *out, size_t n)
    void rx_fill_choices(rx_engine *engine, const void *settings, void *out, size_t n)

    bint rx_draw_subset(rx_engine *engine, size_t population, bint shuffled, int64_t *out, size_t n)
    bint rx_draw_weighted_subset(
        rx_engine *engine, const double *p, size_t population, int64_t *out, size_t n
    )

    ctypedef struct rx_vectors:
        char *first
        size_t count, width
        ptrdiff_t stride
        int dimensions
        const intptr_t *shape
        const intptr_t *strides

    void rx_shuffle(rx_engine *engine, const rx_vectors *vectors)

cdef extern from "samplers/distributions.h" nogil:
    enum: RX_MOST_PARAMETERS

    ctypedef union rx_number:
        double real
        int64_t whole

    ctypedef struct rx_column:
        const char *data
        ptrdiff_t stride

    ctypedef struct rx_call:
        const rx_sampler_kernels *kernels
        bint fused
        rx_column p[RX_MOST_PARAMETERS]
        size_t categories
        rx_integer_type *integers

    ctypedef struct rx_domain:
        char kind

    ctypedef struct rx_distribution:
        char result
        rx_filler *fill
        rx_domain domains[RX_MOST_PARAMETERS]

    const rx_distribution *rx_distribution_named(const char *name)
    bint rx_takes(const rx_distribution *distribution, const rx_call *call, size_t n)

    void rx_fill_normal_floats(rx_engine *engine, const void *settings, void *out, size_t n)
    void rx_fill_exponential_floats(rx_engine *engine, const void *settings, void *out, size_t n)
