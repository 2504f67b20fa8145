# Integers, bytes, samples and shuffles. A function here returns None or False, having drawn
# nothing, if it leaves the call to NumPy.

cdef extern from "Python.h":
    PyThreadState *PyEval_SaveThread()
    void PyEval_RestoreThread(PyThreadState *state)

# The bits, and the least and the greatest value, by type number.
cdef dict INTEGER_TYPES = {np.dtype(bool).num: (1, 0, 1)} | {
    np.dtype(kind).num: (np.iinfo(kind).bits, np.iinfo(kind).min, np.iinfo(kind).max)
    for kind in (np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64)
}


cdef draw_integers(rng, low, high, size, dtype, endpoint):
    cdef Method method = <Method>METHODS["integers"]
    cdef Engine engine = engine_for(rng, method)
    cdef int number = type_number(dtype)
    found = INTEGER_TYPES.get(number)
    if engine is None or found is None or type(endpoint) is not bool:
        return None
    bits, least, most = <tuple>found
    first, end = integer(low), integer(high)
    cdef Job job
    cdef s.rx_integer_type kind
    if bits >= 32 and first is not None and end is not None:
        last = end if endpoint else end - 1
        if not least <= first < last <= most:
            return None
        out = fill_range(engine, first, last, new_array(size, number))
    else:
        kind.bits, kind.least, kind.most = bits, least, min(most, INT64_MAX)
        kind.endpoint, kind.pieces_left = endpoint, 0
        start_job(&job, rng, method)
        job.call.integers = &kind
        arrays = read_parameters(&job, (low, high))
        if arrays is None:
            return None
        # For this dtype, NumPy reads bounds in the order of their memory.
        for bounds in arrays if number == cnp.NPY_UINT64 else ():
            if bounds is not None and not cnp.PyArray_IS_C_CONTIGUOUS(bounds):
                return None
        out = fill(engine, &job, arrays, result_for(arrays, size, number))
    if out is None or size is not None or cnp.PyArray_NDIM(out):
        return out
    if dtype is int or dtype is bool:
        return out.item()
    return cnp.PyArray_ToScalar(cnp.PyArray_DATA(out), out)


cdef fill_range(Engine engine, first, last, cnp.ndarray out):
    if out is None:
        return None
    cdef s.rx_range bounds
    bounds.kernels = sampler_kernels(cnp.PyArray_SIZE(out))
    bounds.low, bounds.span = PyLong_AsUnsignedLongLongMask(first), last - first
    if cnp.PyArray_ITEMSIZE(out) == 4:
        return engine.fill(s.rx_fill_integers32, &bounds, out)
    return engine.fill(s.rx_fill_integers64, &bounds, out)


cdef draw_bytes(Engine engine, length):
    if length is None or not 0 < length <= PY_SSIZE_T_MAX // 2:
        return None
    drawn = PyBytes_FromStringAndSize(NULL, length)
    engine.fill_memory(s.rx_fill_bytes, NULL, PyBytes_AS_STRING(drawn), length, 1)
    return drawn


cdef tuple draw_choice(Engine engine, a, size, bint replace, p, bint shuffle):
    """Return the result in a tuple, as an item of a may itself be None."""
    population = integer(a)
    items = np.asarray(a) if population is None else None
    if items is not None:
        population = len(items) if items.ndim else 0
    indices = draw_indices(engine, population, size, replace, p, shuffle)
    if indices is None:
        return None
    if items is None:
        return (indices.item() if size is None else indices,)
    return (items.take(indices.astype(np.intp, copy=False), 0),)


cdef cnp.ndarray probabilities(p, population):
    # NumPy lets the sum differ from 1 by the square root of the epsilon of p's dtype.
    cdef bint single = cnp.PyArray_Check(p) and cnp.PyArray_TYPE(p) == cnp.NPY_FLOAT32
    cdef cnp.ndarray weights = reals(p) if hasattr(p, "__len__") else None
    if weights is None or weights.ndim != 1 or not weights.shape[0] == population < 2**31:
        return None
    if not s.rx_are_probabilities(doubles_of(weights), population, 3.45e-4 if single else 1.49e-8):
        return None
    return weights


cdef cnp.ndarray draw_indices(Engine engine, population, size, bint replace, p, bint shuffle):
    """Return choice's indices, in an array of no dimensions if size is None."""
    cdef cnp.ndarray weights = None if p is None else probabilities(p, population)
    if (p is not None and weights is None) or not 0 < population < UINT32_MAX:
        return None
    cdef cnp.ndarray out = new_array(size, cnp.NPY_INT64)
    if out is None or (size is not None and out.ndim == 0):
        return None
    cdef size_t count = cnp.PyArray_SIZE(out)
    if not replace:
        fits = 0 < count <= population
        return out if fits and fill_subset(engine, population, weights, shuffle, out) else None
    cdef s.rx_choice *table = s.rx_choice_new(population, count)
    if table == NULL:
        return None
    try:
        s.rx_choice_set(table, doubles_of(weights), count)
        return engine.fill(s.rx_fill_choices, table, out)
    finally:
        c.rx_free(table)


cdef bint fill_subset(
    Engine engine, size_t population, cnp.ndarray weights, bint shuffle, cnp.ndarray out
) except -1:
    cdef const double *p = NULL if weights is None else doubles_of(weights)
    cdef int64_t *indices = <int64_t *>cnp.PyArray_DATA(out)
    cdef size_t count = cnp.PyArray_SIZE(out)
    cdef PyThreadState *released = NULL
    cdef bint done
    with engine.lock:
        if (count if p == NULL else population) >= BRIEF:
            released = PyEval_SaveThread()
        if p == NULL:
            done = s.rx_draw_subset(&engine.engine, population, shuffle, indices, count)
        else:
            done = s.rx_draw_weighted_subset(&engine.engine, p, population, indices, count)
        if released != NULL:
            PyEval_RestoreThread(released)
    return done


cdef bint shuffled(Engine engine, x, axis) except -1:
    """Shuffle a list, a vector or the rows of a contiguous array; or return False."""
    cdef s.rx_vectors vector
    if type(axis) is not int or axis != 0 or not (type(x) is list or cnp.PyArray_CheckExact(x)):
        return False
    vector.dimensions = 0
    cdef Lock lock = <Lock?>engine.lock
    lock.take()  # first, because the thread that holds it may still change x
    try:
        if type(x) is list:
            vector.first, vector.count = <char *>PySequence_Fast_ITEMS(x), len(<list>x)
            vector.width = vector.stride = sizeof(PyObject *)
            return shuffle_vectors(engine, &vector, vector.count, True)
        if not (cnp.PyArray_NDIM(x) and cnp.PyArray_SIZE(x) and cnp.PyArray_ISWRITEABLE(x)):
            return False
        if not (x.ndim == 1 or cnp.PyArray_IS_C_CONTIGUOUS(x)):
            return False
        vector.first, vector.count = cnp.PyArray_BYTES(x), cnp.PyArray_DIM(x, 0)
        vector.width = cnp.PyArray_NBYTES(x) // vector.count
        vector.stride = cnp.PyArray_STRIDE(x, 0)
        return shuffle_vectors(engine, &vector, vector.count, x.dtype.hasobject)
    finally:
        lock.give_back()


cdef bint shuffle_vectors(
    Engine engine, const s.rx_vectors *vectors, size_t items, bint holds_objects
) except -1:
    """The caller holds the engine's lock."""
    if <size_t>abs(vectors.stride) < vectors.width or <uint64_t>vectors.count > UINT32_MAX:
        return False
    engine.engine.filling = items
    if holds_objects or items * vectors.width < 4096:
        s.rx_shuffle(&engine.engine, vectors)
    else:
        with nogil:
            s.rx_shuffle(&engine.engine, vectors)
    engine.engine.filling = 0
    return True


cdef draw_permuted(Engine engine, x, axis, out):
    """Shuffle each vector along an axis: of a copy of x, or of x itself if that is out."""
    if type(axis) is not int or not (out is None or out is x) or not cnp.PyArray_CheckExact(x):
        return None
    if not (-x.ndim <= axis < x.ndim and x.size and x.itemsize) or x.dtype.kind == "T":
        return None
    if x.ndim > MOST_DIMENSIONS:
        return None
    cdef cnp.ndarray array = x.copy("K") if out is None else x
    if not cnp.PyArray_ISWRITEABLE(array):
        return None
    cdef s.rx_vectors vectors
    cdef intptr_t shape[MOST_DIMENSIONS]
    cdef intptr_t strides[MOST_DIMENSIONS]
    cdef int other, along = axis % x.ndim
    for other in range(array.ndim - 1):
        shape[other] = array.shape[other + (other >= along)]
        strides[other] = array.strides[other + (other >= along)]
    vectors.first, vectors.width = cnp.PyArray_BYTES(array), cnp.PyArray_ITEMSIZE(array)
    vectors.count, vectors.stride = array.shape[along], array.strides[along]
    vectors.dimensions, vectors.shape, vectors.strides = array.ndim - 1, shape, strides
    with engine.lock:
        return array if shuffle_vectors(engine, &vectors, x.size, x.dtype.hasobject) else None
