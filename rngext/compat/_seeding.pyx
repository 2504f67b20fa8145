"""R's ``set.seed``. Microsimulations call it for every person, so it takes a microsecond or two."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int32_t, uint32_t, uint64_t

from rngext.bitgen._numpy cimport bitgen_t

cdef enum:
    WORDS = 624  # of a Mersenne Twister
    DISCARDED = 50


cdef inline uint32_t scrambled(uint32_t x) noexcept:
    return 69069 * x + 1


cdef inline uint32_t start_of(int32_t seed) noexcept:
    cdef uint32_t x = <uint32_t>seed
    for _ in range(DISCARDED):
        x = scrambled(x)
    return x


def words_of(int32_t seed, Py_ssize_t count, uint64_t bound=2**32):
    """Return the words with which R fills a state. It skips any that is not below bound."""
    cdef uint32_t x = start_of(seed)
    cdef list words = []
    while len(words) < count:
        x = scrambled(x)
        if x < bound:
            words.append(x)
    return words


# NumPy's MT19937 keeps this behind its capsule. Its `state` takes thirty times as long to set.
ctypedef struct Twister:
    uint32_t key[WORDS]
    int pos


cdef Twister *memory_of(twister) except NULL:
    return <Twister *>(<bitgen_t *>PyCapsule_GetPointer(twister.capsule, "BitGenerator")).state


cdef bint has_that_layout() except -1:
    """Whether MT19937's memory is a Twister. NumPy does not promise that, so it is checked."""
    twister = np.random.MT19937(1)
    twister.random_raw(5)
    cdef Twister *memory = memory_of(twister)
    state = twister.state["state"]
    key = [memory.key[i] for i in range(WORDS)]
    return key == state["key"].tolist() and memory.pos == state["pos"]


cdef bint IS_KNOWN = has_that_layout()


def seed_twister(twister, int32_t seed):
    """Move an MT19937 to where ``set.seed`` leaves it, or return False if that cannot be done."""
    if not IS_KNOWN:
        return False
    cdef Twister *memory = memory_of(twister)
    cdef uint32_t x = scrambled(start_of(seed))  # R overwrites its first word with pos
    cdef int i
    with twister.lock:
        for i in range(WORDS):
            memory.key[i] = x = scrambled(x)
        memory.pos = WORDS
    return True
