# What we need of numpy.random. A module that cimports NumPy's own declarations looks up every
# class in them when it is loaded, and some of those classes are not in every release.

from libc.stdint cimport uint32_t, uint64_t


cdef extern from "numpy/random/bitgen.h":
    """
    typedef struct {
        PyObject_HEAD
        PyObject *_seed_seq, *lock;
        bitgen_t _bitgen;
        PyObject *_ctypes, *_cffi, *capsule;
    } rx_numpy_bit_generator;
    """
    ctypedef struct bitgen_t:
        void *state
        uint64_t (*next_uint64)(void *state) noexcept nogil
        uint32_t (*next_uint32)(void *state) noexcept nogil
        double (*next_double)(void *state) noexcept nogil
        uint64_t (*next_raw)(void *state) noexcept nogil

    # Engine's fields follow these, so a NumPy that had more of them must fail to load.
    ctypedef class numpy.random.BitGenerator [object rx_numpy_bit_generator, check_size error]:
        cdef object _seed_seq
        cdef object lock
        cdef bitgen_t _bitgen
        cdef object capsule
