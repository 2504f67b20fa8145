"""The C side of compiled streams: its addresses, its layout, and errors from worker threads."""

from cpython.ref cimport PyObject, Py_XDECREF
from libc.stdint cimport int64_t, uint64_t, uintptr_t

from threading import get_ident

cdef extern from "jit/stream.h":
    enum: RX_MAX_COMPONENTS, RX_MAX_PARAMETERS, RX_WINDOW

    ctypedef struct rx_stream:
        uint64_t stream, substream
        bint is_substream

    void rx_stream_position(rx_stream *s, uint64_t *state)
    # Only their addresses are taken here.
    void rx_stream_start()
    void rx_stream_double()
    void rx_stream_uint32()
    void rx_stream_uint64()
    void rx_stream_variate()
    void rx_callback_variate()

    size_t AT "offsetof(rx_stream, at)", DRAWN "offsetof(rx_stream, drawn)"
    size_t SLOTS "offsetof(rx_stream, slots)", UNIFORMS "offsetof(rx_stream, uniforms)"
    size_t INVERTED "offsetof(rx_slot, inverted)", INVERSE "offsetof(rx_slot, inverse)"
    size_t ANTITHETIC "offsetof(rx_slot, antithetic)", PARAMETERS "offsetof(rx_slot, parameters)"
    size_t VARIATES "offsetof(rx_slot, variates)", SLOT "sizeof(rx_slot)"

cdef extern from "Python.h":
    void PyErr_Fetch(PyObject **kind, PyObject **value, PyObject **traceback)
    void PyErr_NormalizeException(PyObject **kind, PyObject **value, PyObject **traceback)

WINDOW, STREAM_BYTES, SLOT_BYTES = RX_WINDOW, sizeof(rx_stream), SLOT
MOST_PARAMETERS = RX_MAX_PARAMETERS
OFFSETS = {
    "at": AT, "drawn": DRAWN, "slots": SLOTS, "uniforms": UNIFORMS,
    "inverted": INVERTED, "inverse": INVERSE, "antithetic": ANTITHETIC,
    "parameters": PARAMETERS, "variates": VARIATES,
}


def whereabouts(uintptr_t address, int count):
    """Return the index of a compiled stream, and so many words of its state."""
    cdef rx_stream *s = <rx_stream *>address
    cdef uint64_t words[RX_MAX_COMPONENTS]
    rx_stream_position(s, words)
    index = (<object>s.stream, <object>s.substream) if s.is_substream else <object>s.stream
    return index, [words[k] for k in range(min(count, RX_MAX_COMPONENTS))]


# Errors are numbered. A parallel function notes the count as it starts, and looks after each loop.
cdef uint64_t errors = 0, number_of_lost = 0
cdef object lost = None
# By thread, not in a threading.local: a worker has a new Python thread state at each call.
cdef dict noted = {}


cdef void note_index(int level, uint64_t index, int is_signed, uint64_t last) noexcept with gil:
    name, whole = ("substream", "a stream") if level else ("stream", "the period")
    shown = <object><int64_t>index if is_signed else <object>index
    count = <object>(last + 1) if last + 1 else "2**64 or more"
    noted[get_ident()] = IndexError(f"there is no {name} {shown}: {whole} holds {count}, from 0")


cdef void note_refusal(const char *message) noexcept with gil:
    noted[get_ident()] = ValueError(message.decode())


def take_error(bint is_lost):
    """Return the error that this thread noted, and keep it if the thread cannot pass it on."""
    global errors, lost, number_of_lost
    error = noted.pop(get_ident())
    errors += 1
    if is_lost:
        lost, number_of_lost = error, errors
    return error


cdef uint64_t error_count() noexcept nogil:
    return errors


cdef int failed_since(uint64_t count) noexcept nogil:
    return errors != count and find_error(count)


cdef int find_error(uint64_t count) noexcept with gil:
    """Note the exception that this thread has set, or else one lost since the count."""
    cdef PyObject *kind
    cdef PyObject *value
    cdef PyObject *traceback
    PyErr_Fetch(&kind, &value, &traceback)
    if kind != NULL:
        PyErr_NormalizeException(&kind, &value, &traceback)
        noted[get_ident()] = <object>value
        Py_XDECREF(kind)
        Py_XDECREF(value)
        Py_XDECREF(traceback)
        return 1
    if number_of_lost > count:
        noted[get_ident()] = type(lost)(*lost.args)  # a copy: lost must keep no traceback
        return 1
    return 0


SYMBOLS = {
    "stream_start": <uintptr_t>&rx_stream_start,
    "stream_double": <uintptr_t>&rx_stream_double,
    "stream_uint32": <uintptr_t>&rx_stream_uint32,
    "stream_uint64": <uintptr_t>&rx_stream_uint64,
    "stream_variate": <uintptr_t>&rx_stream_variate,
    "callback_variate": <uintptr_t>&rx_callback_variate,
    "note_index": <uintptr_t>&note_index,
    "note_refusal": <uintptr_t>&note_refusal,
    "error_count": <uintptr_t>&error_count,
    "failed_since": <uintptr_t>&failed_since,
}
