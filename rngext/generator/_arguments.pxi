# Arguments that are plainly valid, as C values. For any other these give None, False or -1 and
# raise nothing: NumPy then takes the call, and so every error is NumPy's own.

cdef object float64 = np.float64, int64 = np.int64, empty = np.empty, as_dtype = np.dtype
cdef object numpy_integer = np.integer
cdef object timedelta = np.timedelta64  # a subclass of np.integer


cdef inline bint read_number(value, bint whole, s.rx_number *number) except -1:
    """Take a scalar as an integer or a real, or return False."""
    cdef int overflow = 0
    if (type(value) is float or type(value) is float64) and not whole:
        number.real = PyFloat_AS_DOUBLE(value)
        return True
    value = integer(value)
    if value is None:
        return False
    number.whole = PyLong_AsLongLongAndOverflow(value, &overflow)
    if not whole:
        number.real = <double>number.whole
    return not overflow


cdef integer(value):
    if type(value) is int:
        return value
    return int(value) if isinstance(value, numpy_integer) and type(value) is not timedelta else None


cdef cnp.ndarray reals(values):
    """Return an aligned, contiguous array of doubles. A subclass may have its own arithmetic."""
    try:
        array = cnp.PyArray_FROM_OTF(values, cnp.NPY_FLOAT64, cnp.NPY_ARRAY_CARRAY_RO)
    except Exception:
        return None
    return array if cnp.PyArray_CheckExact(array) else None


cdef cnp.ndarray numbers(values, bint whole):
    """Return values as an array that converts to int64 or to float64, with no copy if it is one."""
    cdef cnp.ndarray array
    try:
        array = values if type(values) is cnp.ndarray else cnp.PyArray_FROM_O(values)
    except Exception:
        return None
    if not cnp.PyArray_CheckExact(array) or (whole and not cnp.PyArray_ISINTEGER(array)):
        return None
    if array.ndim == 0 and array is not values and not isinstance(values, np.generic):
        return None  # NumPy reads a subclass of float in one of two ways
    fits = cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(array), number_type(whole))
    return array if fits else None


cdef inline int number_type(bint whole) noexcept:
    return cnp.NPY_INT64 if whole else cnp.NPY_FLOAT64


cdef inline double *doubles_of(cnp.ndarray array) noexcept:
    return <double *>cnp.PyArray_DATA(array)


cdef int type_number(dtype) except -2:
    """Return the type number of a native dtype, or -1. Integers of one size get one number."""
    if dtype is float64:
        return cnp.NPY_FLOAT64
    if dtype is int64:
        return cnp.NPY_INT64
    cdef cnp.dtype found
    try:
        found = as_dtype(dtype)
    except Exception:
        return -1
    if not cnp.PyArray_ISNBO(found.byteorder):
        return -1
    if cnp.PyTypeNum_ISINTEGER(found.type_num) and found.itemsize == 8:
        return cnp.NPY_INT64 if cnp.PyTypeNum_ISSIGNED(found.type_num) else cnp.NPY_UINT64
    if cnp.PyTypeNum_ISINTEGER(found.type_num) and found.itemsize == 4:
        return cnp.NPY_INT32 if cnp.PyTypeNum_ISSIGNED(found.type_num) else cnp.NPY_UINT32
    return found.type_num


cdef cnp.ndarray new_array(size, int number):
    """Return an empty array of this size. It has no dimensions if size is None."""
    cdef cnp.npy_intp length = 0
    try:
        if size is None or type(size) is int:
            length = size or 0
            return cnp.PyArray_EMPTY(size is not None, &length, number, False)
        return empty(size, cnp.PyArray_DescrFromType(number))
    except Exception:
        return None


cdef cnp.ndarray float_array(size, int number, out):
    """Return the array to fill for a method with the arguments size, dtype and out."""
    if number != cnp.NPY_FLOAT64 and number != cnp.NPY_FLOAT32:
        return None
    if out is None:
        return new_array(size, number)
    if not cnp.PyArray_Check(out) or cnp.PyArray_TYPE(out) != number:
        return None
    if not (cnp.PyArray_ISCARRAY(out) or cnp.PyArray_ISFARRAY(out)):
        return None
    if size is None:
        return out
    lengths = size if type(size) is tuple or type(size) is list else (size,)
    return out if tuple([integer(length) for length in lengths]) == out.shape else None
