"""The C side of arrays of streams.

A cell is one stream's state, and a leap a jump of a fixed length: see src/streams/cell.h.
"""

cimport cython
cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t, uint64_t, uintptr_t

from rngext.bitgen._engine cimport Kernel, Lock, is_free, kernels_for
from rngext.streams cimport _library as c

cnp.import_array()

cdef extern from "numpy/arrayobject.h":
    cnp.npy_intp PyArray_CountNonzero(cnp.ndarray array) except -1

MATRICES, FRACTIONS, POWER_OF_TWO = c.RX_MATRICES, c.RX_FRACTIONS, c.RX_POWER_OF_TWO
BASE, PLACES = c.RX_BASE, c.RX_PLACES

# A draw of fewer values keeps the GIL: it ends sooner than another thread could wake.
cdef size_t BRIEF = 2048


cdef void *data_of(cnp.ndarray array, int type_number, size_t least) except NULL:
    if not (
        cnp.PyArray_ISCARRAY_RO(array)
        and cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(array), type_number)
        and <size_t>cnp.PyArray_SIZE(array) >= least
    ):
        raise ValueError("an array has the wrong dtype, order or size for the C library")
    return cnp.PyArray_DATA(array)


cdef uint64_t *words_of(cnp.ndarray array, size_t least) except NULL:
    return <uint64_t *>data_of(array, cnp.NPY_UINT64, least)


cdef class Layout:
    """An rx_layout, with the kernel that it points to."""

    def __init__(self, Kernel kernel not None, int kind, moduli):
        cdef size_t words = kernel.pointer.state_words
        self.kernel, self.c.recurrence, self.c.kind = kernel, kernel.pointer, <c.rx_leap_kind>kind
        if kind == c.RX_MATRICES:
            self.c.cell_words, self.c.leap_words = 3, 10
        else:
            self.c.cell_words = 1 + words
            self.c.leap_words = 4 * words if kind == c.RX_FRACTIONS else 4
        for k, word in enumerate(moduli[:c.RX_MAX_COMPONENTS]):
            self.c.moduli[k] = word

    @property
    def kind(self):
        return self.c.kind

    @property
    def cell_words(self):
        return self.c.cell_words

    @property
    def recurrence_address(self):
        return <uintptr_t>self.c.recurrence


@cython.final
cdef class Plan:
    """An rx_plan, with the objects that it points into."""

    def __cinit__(self, Layout layout not None, cnp.ndarray origin not None, last, tuple tables):
        self.layout, self.tables, self.c.layout = layout, tables, layout.c
        for k in range(layout.c.cell_words):
            self.c.origin[k] = words_of(origin, layout.c.cell_words)[k]
        for k in range(2):
            self.c.last[k], self.c.tables[k] = last[k], words_of(tables[k], 0)

    @property
    def address(self):
        return <uintptr_t>&self.c

    def locate(self, origin, cnp.ndarray i, cnp.ndarray j, cnp.ndarray cells not None):
        """Fill cells with origin, moved by indices that are in range. None stands for zeros."""
        cdef size_t count = len(cells), words = self.c.layout.cell_words
        cdef uint64_t *start = words_of(origin, words)
        cdef uint64_t *streams = NULL if i is None else words_of(i, count)
        cdef uint64_t *substreams = NULL if j is None else words_of(j, count)
        cdef uint64_t *out = words_of(cells, count * words)
        cdef int kernels = kernels_for(count).set
        with nogil:
            c.rx_array_locate(&self.c, kernels, start, streams, substreams, count, out)


@cython.final
cdef class Store:
    """The cells that an array and its views share, one to a row, and their lock."""

    def __cinit__(self, Layout layout not None, cnp.ndarray cells not None):
        words_of(cells, len(cells) * layout.c.cell_words)
        self.layout, self.cells, self.lock = layout, cells, Lock()


cdef class Selection:
    """The compiled base of StreamArray: some cells of a store, in a shape.

    In C order they are ``cells[_first:][:_count]``, or ``cells[_first:][_positions]``.
    """

    @classmethod
    def _of(cls, Store store not None, tuple shape):
        """Return all of a store's cells."""
        cdef Selection made = Selection.__new__(cls)
        made._store = store
        return made.view(shape, 0, None)

    cdef Selection view(self, tuple shape, Py_ssize_t first, cnp.ndarray positions):
        cdef Selection made = Selection.__new__(type(self))
        made._store, made._shape, made._count = self._store, shape, 1
        made._first, made._positions = first, positions
        for length in shape:
            made._count *= <Py_ssize_t>length
        return made

    cpdef Selection _run(self, tuple shape, Py_ssize_t start):
        """Return a view of the streams that follow one another from a flat index."""
        if self._positions is None:
            return self.view(shape, self._first + start, None)
        if not shape:
            return self.view(shape, self._first + self._positions[start], None)
        cdef Selection made = self.view(shape, self._first, None)
        made._positions = self._positions[start : start + made._count]
        return made

    cpdef Selection _pick(self, cnp.ndarray indices):
        """Return a view of the streams at these flat indices, in the shape of the indices."""
        cdef cnp.npy_intp count = cnp.PyArray_SIZE(indices)
        cdef size_t culprit = 0
        cdef cnp.ndarray given = cnp.PyArray_FROMANY(
            indices, cnp.NPY_INT64, 0, 0, cnp.NPY_ARRAY_CARRAY_RO
        )
        cdef cnp.ndarray positions = cnp.PyArray_EMPTY(1, &count, cnp.NPY_INT64, 0)
        cdef int64_t *wanted = <int64_t *>cnp.PyArray_DATA(given)
        cdef c.rx_verdict verdict = c.rx_array_select(
            wanted, count, self._count, <int64_t *>cnp.PyArray_DATA(positions), &culprit
        )
        if verdict == c.RX_OUT_OF_RANGE:
            raise out_of_range(wanted[culprit], self._count)
        if verdict == c.RX_REPEATED:
            raise repeated(positions[culprit], self._shape)
        if verdict == c.RX_NO_MEMORY:
            raise MemoryError
        return self.at((<object>indices).shape, positions)

    cdef Selection where(self, cnp.ndarray mask):
        """Return a view of the streams where a mask of the array's shape is true."""
        mask = cnp.PyArray_GETCONTIGUOUS(mask)
        cdef uint8_t *flags = <uint8_t *>data_of(mask, cnp.NPY_BOOL, self._count)
        cdef cnp.npy_intp count = PyArray_CountNonzero(mask)
        cdef cnp.ndarray indices = cnp.PyArray_EMPTY(1, &count, cnp.NPY_INT64, 0)
        count = c.rx_array_find(flags, self._count, <int64_t *>cnp.PyArray_DATA(indices), count)
        return self.at((count,), indices)

    cdef Selection at(self, tuple shape, cnp.ndarray indices):
        """Return a view of the streams at flat indices that have been checked."""
        positions = indices if self._positions is None else self._positions.take(indices)
        if not shape:
            return self.view(shape, self._first + positions[0], None)
        return self.view(shape, self._first, positions)

    def __getitem__(self, index):
        """__getitem__($self, index, /)
--

        Return a view of some of the streams.

        A draw from the view moves those streams in the parent too, and no others.

        Parameters
        ----------
        index : int, slice, array_like of ints or bools, or a tuple of them
            Any index of a NumPy array. It counts along the array's axes, not by the ids.

        Returns
        -------
        StreamArray
            The view. An integer for each axis gives one stream, whose draws are Python numbers.

        Raises
        ------
        IndexError
            If an index is out of range.
        ValueError
            If a stream is selected twice.

        Examples
        --------
        >>> streams = rngext.Streams(rngext.MRG32k3a.from_state([12345] * 6))
        >>> both = streams[[0, 1]]
        >>> both[0].random()
        0.12701112204657714
        >>> both.random()  # the second uniform of stream 0, the first of stream 1
        array([0.31852757, 0.75958186])
        """
        # The indices that a model uses at every step, without the cost of Python.
        if type(index) is cnp.ndarray:
            if cnp.PyArray_ISBOOL(index) and index.shape == self._shape:
                return self.where(index)
            if cnp.PyArray_ISSIGNED(index) and len(self._shape) == 1:
                return self._pick(index)
        if type(index) is int and len(self._shape) == 1 and 0 <= index < self._count:
            return self._run((), index)
        return self._index(index)

    cdef rx_selection part(self, Py_ssize_t start, Py_ssize_t stop) except *:
        """Return the streams from start to stop, in C order."""
        cdef rx_selection streams
        cdef size_t words = self._store.layout.c.cell_words
        if not 0 <= start <= stop <= self._count:
            raise IndexError(f"there are no streams from {start} to {stop}")
        streams.cells = <uint64_t *>cnp.PyArray_DATA(self._store.cells) + words * self._first
        streams.positions, streams.count = NULL, stop - start
        if self._positions is None:
            streams.cells += words * start
        else:
            streams.positions = <int64_t *>cnp.PyArray_DATA(self._positions) + start
        return streams

    def _next(self):
        """Return the next uniform of the first stream."""
        cdef rx_selection streams = self.part(0, 1)
        cdef const c.rx_layout *layout = &self._store.layout.c
        cdef uint64_t *cell = c.rx_selected(&streams, layout.cell_words, 0)
        if is_free(self._store.lock):
            return c.rx_cell_callbacks(layout).next_double(cell)
        with self._store.lock:
            return c.rx_cell_callbacks(layout).next_double(cell)

    def _draw(self, cnp.ndarray out not None, Py_ssize_t start, Py_ssize_t stop, list done=None):
        """Fill some columns of an array that has one for each stream. The caller has the lock.

        The columns are added to ``done`` here, where Ctrl-C cannot come in between.
        """
        cdef rx_selection streams = self.part(start, stop)
        cdef const c.rx_layout *layout = &self._store.layout.c
        cdef size_t stride = self._count, rows = cnp.PyArray_SIZE(out) // max(stride, 1)
        cdef double *first = <double *>data_of(out, cnp.NPY_FLOAT64, 0) + start
        cdef int kernels = kernels_for(rows * streams.count).set
        if done is not None:
            done.append(slice(start, stop))
        if rows * streams.count < BRIEF:
            c.rx_array_draw(layout, kernels, &streams, rows, first, stride)
            return
        with nogil:
            c.rx_array_draw(layout, kernels, &streams, rows, first, stride)

    def _leap(self, table, cnp.ndarray counts not None, Py_ssize_t start):
        """Move the streams from start on by counts of a table's steps. The caller has the lock."""
        cdef rx_selection streams = self.part(start, start + len(counts))
        cdef const c.rx_layout *layout = &self._store.layout.c
        cdef uint64_t *leaps = words_of(table, layout.leap_words * c.RX_BASE * c.RX_PLACES)
        cdef uint64_t *each = words_of(counts, streams.count)
        cdef int kernels = kernels_for(streams.count).set
        with nogil:
            c.rx_array_advance(layout, kernels, &streams, leaps, each)


def out_of_range(index, length):
    """Return the error for an index of a StreamArray."""
    return IndexError(f"index {index} is out of range for an axis of {length} streams")


cdef repeated(position, tuple shape):
    indices = []
    for length in reversed(shape):
        position, index = divmod(position, length)
        indices.insert(0, str(index))
    return ValueError(
        f"the index selects stream [{', '.join(indices)}] twice, but a stream can move only once "
        "in a draw: select it once, and use size for several draws"
    )
