"""The C side of compiled streams: its addresses, its layout, and the wording of errors."""

import numpy as np

cimport numpy as cnp
from cpython.object cimport PyTypeObject
from cpython.pycapsule cimport PyCapsule_GetPointer
from cpython.ref cimport Py_DECREF, Py_INCREF, Py_XDECREF, PyObject
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport int64_t, uint64_t, uintptr_t

from rngext.bitgen._engine cimport Engine
from rngext.bitgen._library cimport rx_engine
from rngext.bitgen._numpy cimport BitGenerator, bitgen_t
from rngext.streams._cells cimport Selection, Store
from rngext.streams._library cimport rx_callbacks, rx_cell_callbacks, rx_selection

from threading import get_ident

from rngext.bitgen.access import move_to
from rngext.streams._cells import out_of_range
from rngext.streams.names import name_hash, too_few_streams

cnp.import_array()

cdef extern from "jit/stream.h" nogil:
    enum: RX_MAX_COMPONENTS, RX_MAX_PARAMETERS, RX_WINDOW, RX_STREAM_BYTES

    ctypedef struct rx_stream:
        uint64_t stream, substream
        bint is_substream
        void *generator

    rx_stream *rx_stream_in(void *memory)
    void rx_stream_position(rx_stream *s, uint64_t *state)
    void rx_stream_share(rx_stream *s, void *generator, rx_engine *engine, uint64_t *claim)
    # Only their addresses are taken here.
    void rx_stream_start()
    void rx_stream_double()
    void rx_stream_uint32()
    void rx_stream_uint64()
    void rx_stream_variate()
    void rx_callback_variate()
    void rx_quantile()

    size_t AT "offsetof(rx_stream, at)", DRAWN "offsetof(rx_stream, drawn)"
    size_t CLAIM "offsetof(rx_stream, claim)", READER "offsetof(rx_stream, reader)"
    size_t SLOTS "offsetof(rx_stream, slots)", UNIFORMS "offsetof(rx_stream, uniforms)"
    size_t INVERTED "offsetof(rx_slot, inverted)", INVERSE "offsetof(rx_slot, inverse)"
    size_t ANTITHETIC "offsetof(rx_slot, antithetic)", PARAMETERS "offsetof(rx_slot, parameters)"
    size_t VARIATES "offsetof(rx_slot, variates)", SLOT "sizeof(rx_slot)"

cdef extern from "jit/chunk.h":
    uint64_t rx_clock
    void rx_current_chunk()
    void rx_stand_in_double()
    void rx_stand_in_uint32()
    void rx_stand_in_uint64()

cdef extern from "Python.h":
    void PyErr_Fetch(PyObject **kind, PyObject **value, PyObject **traceback)
    void PyErr_NormalizeException(PyObject **kind, PyObject **value, PyObject **traceback)
    void PyErr_SetObject(object kind, object value)
    int PyException_SetTraceback(PyObject *error, PyObject *traceback)
    bint PyObject_TypeCheck(PyObject *given, PyTypeObject *kind) nogil

cdef PyTypeObject *ENGINE = <PyTypeObject *>Engine

WINDOW, STREAM_BYTES, SLOT_BYTES = RX_WINDOW, RX_STREAM_BYTES, SLOT
MOST_PARAMETERS = RX_MAX_PARAMETERS
OFFSETS = {
    "at": AT, "drawn": DRAWN, "claim": CLAIM, "reader": READER, "slots": SLOTS,
    "uniforms": UNIFORMS, "inverted": INVERTED, "inverse": INVERSE, "antithetic": ANTITHETIC,
    "parameters": PARAMETERS, "variates": VARIATES,
}


def generator_of(tuple held, uintptr_t address):
    """Return the Generator of a stream that compiled code made. The two then move as one."""
    cdef rx_stream *s = <rx_stream *>address
    cdef uint64_t words[RX_MAX_COMPONENTS]
    cdef Engine bg
    if s.generator == NULL:
        streams, plan = held
        rng = streams[s.stream, s.substream] if s.is_substream else streams[s.stream]
        bg = rng.bit_generator
        rx_stream_position(s, words)
        move_to(bg, plan.layout.state([words[k] for k in range(bg.engine.recurrence.state_words)]))
        if s.generator == NULL:  # another thread may have come first meanwhile
            Py_INCREF(rng)
            rx_stream_share(s, <void *>rng, &bg.engine, &bg.claim)
    return <object>s.generator


cdef void stream_end(void *memory, size_t size, void *unused) noexcept nogil:
    """Numba calls this before it frees a stream's memory."""
    cdef void *generator = rx_stream_in(memory).generator
    if generator != NULL:
        with gil:
            Py_DECREF(<object>generator)


cdef uint64_t *claim_of(PyObject *bg) noexcept nogil:
    """Return a bit generator's claim (see jit/chunk.h), or NULL if it is not one of ours."""
    if bg == NULL or not PyObject_TypeCheck(bg, ENGINE):
        return NULL
    return &(<Engine>bg).claim


def callbacks_of(BitGenerator bg not None):
    """Return the addresses of a state, its three callbacks and its claim, which only ours have."""
    cdef bitgen_t *bits = <bitgen_t *>PyCapsule_GetPointer(bg.capsule, "BitGenerator")
    return (
        <uintptr_t>bits.state, <uintptr_t>bits.next_uint64, <uintptr_t>bits.next_uint32,
        <uintptr_t>bits.next_double, <uintptr_t>claim_of(<PyObject *>bg),
    )


def callbacks_of_cell(stream):
    """Return the addresses that `callbacks_of` does, for a StreamArray of shape ()."""
    if not isinstance(stream, Selection) or stream.shape:
        raise TypeError(f"one stream is needed here, as streams[i] or array[k], not {stream!r}")
    cell, _, claim, _, *callbacks = cells_of(stream)
    return cell, *callbacks, claim


def cells_of(Selection array not None):
    """Return the integers that `_arrays._WORDS` names, and then the array's shape."""
    cdef Store store = array._store
    cdef rx_selection streams = array.part(0, 0)
    cdef const rx_callbacks *callbacks = rx_cell_callbacks(&store.layout.c)
    if store.claims is None:
        claims = np.zeros(len(store.cells), np.uint64)  # it takes memory only once it is used
        store.claims = claims if store.claims is None else store.claims
    return (
        <uintptr_t>streams.cells, <uintptr_t>streams.positions,
        <uintptr_t>(<uint64_t *>cnp.PyArray_DATA(store.claims) + array._first),
        8 * store.layout.c.cell_words, <uintptr_t>callbacks.next_uint64,
        <uintptr_t>callbacks.next_uint32, <uintptr_t>callbacks.next_double, *array._shape,
    )


def stream_at(Selection array not None, uintptr_t cell):
    """Return a view of the stream that has this cell, in the store of an array."""
    cdef size_t offset = cell - <uintptr_t>cnp.PyArray_DATA(array._store.cells)
    return array.view((), offset // (8 * array._store.layout.c.cell_words), None)


def run_of(Selection array not None, Py_ssize_t start, *shape):
    """Return a view, of this shape, of an array's streams from index ``start`` in C order."""
    return array if shape == array._shape else array._run(shape, start)


# The error that each thread is about to raise. Not a threading.local: a worker has a new Python
# thread state at each call.
cdef dict noted = {}


def take_error():
    """Return the error that this thread noted."""
    return noted.pop(get_ident())


cdef void note_index(int level, uint64_t index, int is_signed, uint64_t last) noexcept with gil:
    name, whole = ("substream", "a stream") if level else ("stream", "the period")
    shown = <object><int64_t>index if is_signed else <object>index
    count = <object>(last + 1) if last + 1 else "2**64 or more"
    noted[get_ident()] = IndexError(f"there is no {name} {shown}: {whole} holds {count}, from 0")


cdef void note_element(uint64_t index, int is_signed, int64_t length) noexcept with gil:
    shown = <object><int64_t>index if is_signed else <object>index
    noted[get_ident()] = out_of_range(shown, length)


cdef void note_too_few_streams(uint64_t last) noexcept with gil:
    noted[get_ident()] = too_few_streams(last + 1)


cdef void note_refusal(const char *message) noexcept with gil:
    noted[get_ident()] = ValueError(message.decode())


cdef void note_uniform(double u) noexcept with gil:
    noted[get_ident()] = ValueError(f"u must lie in [0, 1], but holds {u}")


cdef int hash_name(int kind, const void *text, Py_ssize_t length, uint64_t *out) noexcept with gil:
    """Hash a string that is known only at run time, or note why not and return 0."""
    try:
        out[0] = name_hash(PyUnicode_FromKindAndData(kind, text, length))
    except Exception as error:
        noted[get_ident()] = error
        return 0
    return 1


cdef void keep_error(PyObject **kept, uintptr_t *kept_order, uintptr_t order) noexcept:
    """Take the exception that a chunk has set, and keep it unless an earlier chunk has one."""
    cdef PyObject *kind
    cdef PyObject *error
    cdef PyObject *traceback
    PyErr_Fetch(&kind, &error, &traceback)
    PyErr_NormalizeException(&kind, &error, &traceback)
    if error != NULL and traceback != NULL:
        PyException_SetTraceback(error, traceback)
    if error != NULL and (kept[0] == NULL or order < kept_order[0]):
        kept[0], kept_order[0], error = error, order, kept[0]
    Py_XDECREF(kind)
    Py_XDECREF(error)
    Py_XDECREF(traceback)


cdef void note_kept(PyObject *kept) noexcept with gil:
    noted[get_ident()] = <object>kept
    Py_XDECREF(kept)


ctypedef void (*ufunc_loop)(char **arrays, void *lengths, void *strides, void *data) noexcept nogil

cdef struct ufunc_call:
    void *data
    PyObject *error
    uintptr_t error_order


cdef void run_ufunc(
    ufunc_loop loop, char **arrays, void *lengths, void *strides, void *data
) noexcept with gil:
    """Run a parallel ufunc, whose chunks get the record of the call as their data."""
    cdef ufunc_call call = ufunc_call(data, NULL, 0)
    loop(arrays, lengths, strides, &call)
    if call.error != NULL:
        PyErr_SetObject(type(<object>call.error), <object>call.error)  # where NumPy looks
        Py_XDECREF(call.error)


cdef void run_chunk(
    ufunc_loop loop, char **arrays, void *lengths, void *strides, ufunc_call *call
) noexcept with gil:
    """Run one chunk. Taking the GIL first gives the thread a Python state to hold its exception."""
    with nogil:
        loop(arrays, lengths, strides, call.data)
    keep_error(&call.error, &call.error_order, <uintptr_t>arrays[0])


SYMBOLS = {
    "stream_start": <uintptr_t>&rx_stream_start,
    "stream_end": <uintptr_t>&stream_end,
    "stream_double": <uintptr_t>&rx_stream_double,
    "stream_uint32": <uintptr_t>&rx_stream_uint32,
    "stream_uint64": <uintptr_t>&rx_stream_uint64,
    "stream_variate": <uintptr_t>&rx_stream_variate,
    "callback_variate": <uintptr_t>&rx_callback_variate,
    "quantile": <uintptr_t>&rx_quantile,
    "claim_of": <uintptr_t>&claim_of,
    "clock": <uintptr_t>&rx_clock,
    "current_chunk": <uintptr_t>&rx_current_chunk,
    "stand_in_double": <uintptr_t>&rx_stand_in_double,
    "stand_in_uint32": <uintptr_t>&rx_stand_in_uint32,
    "stand_in_uint64": <uintptr_t>&rx_stand_in_uint64,
    "hash_name": <uintptr_t>&hash_name,
    "note_index": <uintptr_t>&note_index,
    "note_element": <uintptr_t>&note_element,
    "note_too_few_streams": <uintptr_t>&note_too_few_streams,
    "note_refusal": <uintptr_t>&note_refusal,
    "note_uniform": <uintptr_t>&note_uniform,
    "keep_error": <uintptr_t>&keep_error,
    "run_ufunc": <uintptr_t>&run_ufunc,
    "run_chunk": <uintptr_t>&run_chunk,
    "note_kept": <uintptr_t>&note_kept,
}
