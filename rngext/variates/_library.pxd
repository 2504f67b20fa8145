# The C library in src/variates/.

from libc.stdint cimport int64_t, uint16_t, uint32_t

from rngext.bitgen._library cimport rx_engine

cdef extern from "variates/tables.h" nogil:
    enum: RX_MAX_PARAMETERS, RX_TERMS, RX_OCTAVES, RX_SLOTS

    ctypedef union rx_value:
        double real
        int64_t whole
        const void *table

    ctypedef struct rx_inverse_cdf:
        const char *name
        const char *parameters
        const char *kinds
        const char *result
        const char *(*check)(const rx_value *p) noexcept nogil
        const char *(*check_each)(size_t n, const rx_value **columns) noexcept nogil
        rx_value (*one)(double u, const rx_value *p, int antithetic) noexcept nogil
        void (*many)(double *values, size_t n, const rx_value *p, int antithetic) noexcept nogil
        void (*many_each)(
            double *values, size_t n, const rx_value **columns, int antithetic
        ) noexcept nogil
        void *(*tabulate)(const rx_value *p, size_t draws) noexcept nogil

    const rx_inverse_cdf *rx_inverse_cdf_at(int set, int index)

    ctypedef struct rx_inversion:
        const rx_inverse_cdf *distribution
        rx_value p[RX_MAX_PARAMETERS]
        int antithetic

    void rx_fill_inverted(rx_engine *engine, const void *settings, void *out, size_t n)

    ctypedef struct rx_rows:
        const double *p
        size_t width, step
        const int64_t *trials
        size_t trials_step
        int antithetic

    ctypedef enum rx_row_kind:
        RX_BERNOULLI, RX_CATEGORICAL, RX_MULTINOMIAL

    ctypedef struct rx_row_inverse_cdf:
        const char *(*check)(const rx_rows *rows, size_t n) noexcept nogil
        void (*invert)(const rx_rows *rows, const double *u, size_t n, void *out) noexcept nogil

    const rx_row_inverse_cdf *rx_row_inverse_cdf_at(int set, rx_row_kind kind)

    ctypedef struct rx_row_inversion:
        const rx_row_inverse_cdf *distribution
        rx_rows rows
        const char *start
        size_t value_bytes

    void rx_fill_rows(rx_engine *engine, const void *settings, void *out, size_t n)

    ctypedef struct rx_steps:
        size_t count
        const double *edges
        const rx_value *values
        double least
        int64_t (*unlisted)(const void *rest, double u) noexcept nogil
        const void *rest

    size_t rx_guide_cells(size_t count)
    void rx_guide(rx_steps *steps, uint32_t *guide, size_t cells)
    void rx_slots(rx_steps *steps, uint16_t *slots)

    ctypedef struct rx_piece:
        pass

    ctypedef struct rx_curve:
        const double *rows
        int row_bits
        const rx_piece *pieces[2]
        size_t piece_count[2]

    ctypedef struct rx_long_tail:
        rx_curve curve
        int64_t limits[2]

    int64_t rx_in_long_tail(const void *tail, double u)
