# The C library in src/streams/.

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from rngext.bitgen._library cimport rx_recurrence

cdef extern from "streams/array.h" nogil:
    enum: RX_MAX_COMPONENTS, RX_MAX_CELL_WORDS, RX_BASE, RX_PLACES

    ctypedef enum rx_leap_kind:
        RX_MATRICES, RX_FRACTIONS, RX_POWER_OF_TWO

    ctypedef struct rx_layout:
        const rx_recurrence *recurrence
        rx_leap_kind kind
        size_t cell_words, leap_words
        uint64_t moduli[RX_MAX_COMPONENTS]

    ctypedef struct rx_callbacks:
        uint64_t (*next_uint64)(void *cell) noexcept nogil
        uint32_t (*next_uint32)(void *cell) noexcept nogil
        double (*next_double)(void *cell) noexcept nogil

    ctypedef struct rx_plan:
        uint64_t last[2]
        const uint64_t *tables[2]
        rx_layout layout
        uint64_t origin[RX_MAX_CELL_WORDS]

    ctypedef struct rx_selection:
        uint64_t *cells
        const int64_t *positions
        size_t count

    ctypedef enum rx_verdict:
        RX_SELECTED, RX_OUT_OF_RANGE, RX_REPEATED, RX_NO_MEMORY

    const rx_callbacks *rx_cell_callbacks(const rx_layout *layout)
    uint64_t *rx_selected(const rx_selection *streams, size_t cell_words, size_t k)
    void rx_array_locate(
        const rx_plan *plan, int set, const uint64_t *origin, const uint64_t *i, const uint64_t *j,
        size_t n, uint64_t *cells,
    )
    void rx_array_advance(
        const rx_layout *layout, int set, const rx_selection *streams, const uint64_t *table,
        const uint64_t *counts,
    )
    void rx_array_draw(
        const rx_layout *layout, int set, const rx_selection *streams, size_t rows, double *out,
        size_t stride,
    )
    size_t rx_array_find(const uint8_t *mask, size_t length, int64_t *positions, size_t count)
    rx_verdict rx_array_select(
        const int64_t *indices, size_t n, int64_t length, int64_t *positions, size_t *culprit
    )
