# From a method's arguments to a sampler of src/samplers/distributions.h. Each parameter reaches it
# as a column: a pointer and a stride, which is 0 for a scalar. A function here returns None, having
# drawn nothing, if it leaves the call to NumPy.

cdef extern from "numpy/arrayobject.h":
    ctypedef struct Iterator "NpyIter":
        pass

    ctypedef struct Array "PyArrayObject":
        pass

    ctypedef struct Dtype "PyArray_Descr":
        pass

    ctypedef int (*NextChunk "NpyIter_IterNextFunc *")(Iterator *iterator) noexcept

    enum:
        NPY_ITER_READONLY, NPY_ITER_ALIGNED, NPY_ITER_NO_BROADCAST, NPY_ITER_EXTERNAL_LOOP,
        NPY_ITER_BUFFERED, NPY_ITER_GROWINNER

    Iterator *new_iterator "NpyIter_AdvancedNew" (
        int count, Array **operands, cnp.npy_uint32 flags, cnp.NPY_ORDER order,
        cnp.NPY_CASTING casting, cnp.npy_uint32 *operand_flags, Dtype **dtypes, int dimensions,
        int **axes, cnp.npy_intp *shape, cnp.npy_intp buffer_size,
    ) except NULL
    NextChunk next_chunk_of "NpyIter_GetIterNext" (Iterator *iterator, char **error) except NULL
    char **chunk_data "NpyIter_GetDataPtrArray" (Iterator *iterator)
    cnp.npy_intp *chunk_strides "NpyIter_GetInnerStrideArray" (Iterator *iterator)
    cnp.npy_intp *chunk_length "NpyIter_GetInnerLoopSizePtr" (Iterator *iterator)
    int reset_iterator "NpyIter_Reset" (Iterator *iterator, char **error) except 0
    int free_iterator "NpyIter_Deallocate" (Iterator *iterator)

cdef object INT64 = np.dtype(np.int64), FLOAT64 = np.dtype(np.float64)

cdef enum:
    BRIEF = 512  # a fill of fewer numbers keeps the GIL, as in the engine
    MOST_DIMENSIONS = 32  # that NumPy's methods broadcast
    CONVERTED = 4096  # parameters that are converted or broadcast at a time
    UNINTERRUPTED = 1 << 21  # numbers between two checks for Ctrl-C


cdef inline const s.rx_sampler_kernels *sampler_kernels(size_t values) noexcept:
    return s.rx_sampler_kernels_of(kernels_for(values).set)


ctypedef struct Job:
    const s.rx_distribution *distribution
    int arity
    s.rx_call call
    s.rx_number scalars[s.RX_MOST_PARAMETERS]  # where the columns of fixed parameters point


cdef inline void start_job(Job *job, rng, Method method) noexcept:
    memset(&job.call, 0, sizeof(job.call))
    job.distribution, job.arity = method.distribution, method.arity
    job.call.fused, job.call.categories = fuses(rng, method), 1


cdef inline bint takes_whole(Job *job, int j) noexcept:
    return job.distribution.domains[j].kind == b"q"


cdef inline bint read_scalar(Job *job, int j, value) except -1:
    job.call.p[j].data = <const char *>&job.scalars[j]
    return read_number(value, takes_whole(job, j), &job.scalars[j])


cdef int run(Engine engine, Job *job, char *out, size_t left, size_t width) except -1:
    """Write values of width bytes. An interrupt leaves the state after the last one."""
    cdef size_t count, most = UNINTERRUPTED // job.call.categories + 1
    cdef int j
    job.call.kernels = sampler_kernels(left)
    if left * job.call.categories < BRIEF:
        return engine.fill_memory(job.distribution.fill, &job.call, out, left, width)
    cdef Lock lock = <Lock?>engine.lock
    lock.take()
    try:
        while left:
            count = min(left, most)
            engine.fill_memory(job.distribution.fill, &job.call, out, count, width)
            out, left = out + count * width, left - count
            for j in range(job.arity):
                job.call.p[j].data += <Py_ssize_t>count * job.call.p[j].stride
            if left:
                PyErr_CheckSignals()
    finally:
        lock.give_back()
    return 0


cdef fill_by_columns(Engine engine, Job *job, cnp.ndarray out):
    """Fill out in memory order, from columns that are set."""
    if out is None or cnp.PyArray_SIZE(out) == 0:
        return None
    cdef size_t count = cnp.PyArray_SIZE(out) // job.call.categories
    if not s.rx_takes(job.distribution, &job.call, count):
        return None
    run(engine, job, cnp.PyArray_BYTES(out), count, cnp.PyArray_NBYTES(out) // count)
    return out


cdef bint set_column(Job *job, int j, list arrays, int dimensions, cnp.npy_intp *shape) except -1:
    """Point column j at its array, if that has this shape and is short or needs no conversion."""
    cdef cnp.ndarray array = arrays[j]
    cdef int number = number_type(takes_whole(job, j))
    if array.ndim != dimensions or not cnp.PyArray_CompareLists(array.shape, shape, dimensions):
        return False
    if not (cnp.PyArray_ISCARRAY_RO(array) and cnp.PyArray_TYPE(array) == number):
        if cnp.PyArray_SIZE(array) > CONVERTED:
            return False
        arrays[j] = array = cnp.PyArray_FROM_OTF(array, number, cnp.NPY_ARRAY_CARRAY_RO)
    job.call.p[j].data, job.call.p[j].stride = cnp.PyArray_BYTES(array), 8 if dimensions else 0
    return True


cdef fill_by_chunks(Engine engine, Job *job, list arrays, cnp.ndarray out):
    """Fill out in C order, while NumPy's iterator broadcasts and converts the arrays."""
    cdef Array *operands[s.RX_MOST_PARAMETERS + 1]
    cdef Dtype *dtypes[s.RX_MOST_PARAMETERS + 1]
    cdef cnp.npy_uint32 flags[s.RX_MOST_PARAMETERS + 1]
    cdef int columns[s.RX_MOST_PARAMETERS]
    cdef int j, k, count = 0
    for j in range(job.arity):
        if arrays[j] is not None:
            operands[count], columns[count] = <Array *>arrays[j], j
            dtypes[count] = <Dtype *>INT64 if takes_whole(job, j) else <Dtype *>FLOAT64
            flags[count] = NPY_ITER_READONLY | NPY_ITER_ALIGNED
            count += 1
    # Only the shape of out is of use to the iterator.
    operands[count], dtypes[count] = <Array *>out, NULL
    flags[count] = NPY_ITER_READONLY | NPY_ITER_NO_BROADCAST
    cdef Iterator *iterator
    try:
        iterator = new_iterator(
            count + 1, operands, NPY_ITER_EXTERNAL_LOOP | NPY_ITER_BUFFERED | NPY_ITER_GROWINNER,
            cnp.NPY_CORDER, cnp.NPY_SAFE_CASTING, flags, dtypes, -1, NULL, NULL, CONVERTED,
        )
    except ValueError:  # the shapes do not fit
        return None
    cdef Lock lock = None
    cdef char *written = cnp.PyArray_BYTES(out)
    cdef size_t length, width = cnp.PyArray_ITEMSIZE(out)
    cdef NextChunk next_chunk
    try:
        next_chunk = next_chunk_of(iterator, NULL)
        while True:  # over all chunks twice: to check them, and with the lock to draw
            length = chunk_length(iterator)[0]
            for k in range(count):
                job.call.p[columns[k]].data = chunk_data(iterator)[k]
                job.call.p[columns[k]].stride = chunk_strides(iterator)[k]
            if lock is not None:
                PyErr_CheckSignals()
                run(engine, job, written, length, width)
                written += length * width
            elif not s.rx_takes(job.distribution, &job.call, length):
                return None
            if not next_chunk(iterator):
                if lock is not None:
                    return out
                reset_iterator(iterator, NULL)
                (<Lock?>engine.lock).take()
                lock = engine.lock
    finally:
        free_iterator(iterator)
        if lock is not None:
            lock.give_back()


cdef cnp.ndarray result_for(list arrays, size, int number):
    """Return an array of this size, or else of the shape to which the arrays broadcast."""
    cdef cnp.ndarray array, model = None
    if size is not None:
        return new_array(size, number)
    for array in arrays:
        if array is None:
            continue
        if model is not None and not cnp.PyArray_SAMESHAPE(array, model):
            try:
                shape = np.broadcast(*[each for each in arrays if each is not None]).shape
            except (ValueError, RuntimeError):  # they do not fit, or have too many dimensions
                return None
            return new_array(shape, number)
        model = array
    if model is None:
        return new_array(None, number)
    return cnp.PyArray_EMPTY(model.ndim, model.shape, number, False)


cdef list read_parameters(Job *job, tuple given):
    """Return each parameter as an array, or as None if it is a scalar, whose column is set here."""
    cdef list arrays = [None] * job.arity
    cdef cnp.ndarray array
    cdef int j
    for j in range(job.arity):
        if not read_scalar(job, j, given[j]):
            arrays[j] = array = numbers(given[j], takes_whole(job, j))
            if array is None:
                return None
    return arrays


cdef fill(Engine engine, Job *job, list arrays, cnp.ndarray out):
    cdef int j
    if out is None or cnp.PyArray_SIZE(out) == 0 or out.ndim > MOST_DIMENSIONS:
        return None
    for j in range(job.arity):
        if arrays[j] is not None and not (
            set_column(job, j, arrays, out.ndim, out.shape) or set_column(job, j, arrays, 0, NULL)
        ):
            return fill_by_chunks(engine, job, arrays, out)
    return fill_by_columns(engine, job, out)


cdef draw_values(Engine engine, Job *job, size, first, second, third):
    cdef bint whole = job.distribution.result == b"q"
    cdef s.rx_number value
    if (
        (job.arity < 1 or read_scalar(job, 0, first))
        and (job.arity < 2 or read_scalar(job, 1, second))
        and (job.arity < 3 or read_scalar(job, 2, third))
    ):
        if size is not None:
            return fill_by_columns(engine, job, new_array(size, number_type(whole)))
        if not s.rx_takes(job.distribution, &job.call, 1):
            return None
        run(engine, job, <char *>&value, 1, sizeof(value))
        return <object>value.whole if whole else <object>value.real
    arrays = read_parameters(job, (first, second, third))
    if arrays is None:
        return None
    out = fill(engine, job, arrays, result_for(arrays, size, number_type(whole)))
    return out if out is None or size is not None or cnp.PyArray_NDIM(out) else out.item()


cdef draw_rows(Engine engine, Job *job, size, trials, weights):
    """Draw rows of a multinomial or a Dirichlet. trials is the multinomial's n."""
    cdef int last = job.arity - 1
    cdef cnp.ndarray rows = numbers(weights, False), counts = None, out
    if rows is None or not (rows.ndim == 1 or rows.ndim > 1 and last) or not cnp.PyArray_SIZE(rows):
        return None
    rows = cnp.PyArray_FROM_OTF(rows, cnp.NPY_FLOAT64, cnp.NPY_ARRAY_CARRAY_RO)
    job.call.categories = rows.shape[rows.ndim - 1]
    if last and not read_scalar(job, 0, trials):
        counts = numbers(trials, True)
        if counts is None:
            return None
        counts = cnp.PyArray_FROM_OTF(counts, cnp.NPY_INT64, cnp.NPY_ARRAY_CARRAY_RO)
        if size is None and rows.ndim == 1:
            size = (<object>counts).shape
    if size is None:
        out = cnp.PyArray_EMPTY(rows.ndim, rows.shape, number_type(last), False)
    else:
        shape = size if type(size) is tuple else (size,)
        out = new_array((*shape, job.call.categories), number_type(last))
    if out is None or out.ndim > MOST_DIMENSIONS:
        return None
    if rows.ndim > 1 and not cnp.PyArray_SAMESHAPE(rows, out):
        return None
    if counts is not None and not set_column(job, 0, [counts], out.ndim - 1, out.shape):
        return None
    job.call.p[last].data = cnp.PyArray_BYTES(rows)
    job.call.p[last].stride = 8 * job.call.categories if rows.ndim > 1 else 0
    return fill_by_columns(engine, job, out)


cdef draw(rng, str name, size, first=None, second=None, third=None):
    """Return what NumPy's method gives for its parameters and size, by our path or by its own."""
    cdef Method method = <Method>METHODS[name]
    cdef Engine engine = engine_for(rng, method)
    cdef Job job
    if engine is not None:
        start_job(&job, rng, method)
        if job.arity and job.distribution.domains[job.arity - 1].kind == b"r":
            drawn = draw_rows(engine, &job, size, first, second if job.arity == 2 else first)
        else:
            drawn = draw_values(engine, &job, size, first, second, third)
        if drawn is not None:
            return drawn
    return getattr(super(Generator, rng), name)(*(first, second, third)[: method.arity], size)


cdef draw_standard(rng, str name, c.rx_filler *singles, size, dtype, out, shape=None):
    """Draw for a method that takes dtype and out. singles fills float32, or is NULL."""
    cdef Method method = <Method>METHODS[name]
    cdef Engine engine = engine_for(rng, method)
    cdef int number = type_number(dtype)
    cdef Job job
    if engine is None:
        return None
    start_job(&job, rng, method)
    if number == cnp.NPY_FLOAT32 and singles != NULL:
        return draw_singles(engine, singles, size, out)
    if number != cnp.NPY_FLOAT64:
        return None
    if out is None:
        return draw_values(engine, &job, size, shape, None, None)
    array = float_array(size, number, out)
    if array is None:
        return None
    if not job.arity:
        return fill_by_columns(engine, &job, array)
    arrays = read_parameters(&job, (shape,))
    # With a shape, NumPy takes only C order.
    if arrays is None or not cnp.PyArray_ISCARRAY(array) or np.may_share_memory(arrays[0], array):
        return None
    return fill(engine, &job, arrays, array)


cdef draw_singles(Engine engine, c.rx_filler *filler, size, out):
    cdef s.rx_call call
    cdef float value = 0
    if size is None and out is None:
        call.kernels = sampler_kernels(1)
        engine.fill_memory(filler, &call, <char *>&value, 1, sizeof(value))
        return value
    cdef cnp.ndarray array = float_array(size, cnp.NPY_FLOAT32, out)
    if array is None:
        return None
    call.kernels = sampler_kernels(cnp.PyArray_SIZE(array))
    return engine.fill(filler, &call, array)


cdef draw_floats(Engine engine, size, dtype, out, threads):
    cdef int number = type_number(dtype)
    if size is None and out is None:
        if number == cnp.NPY_FLOAT64:
            return locked_double(&engine._bitgen, engine.lock)
        if number != cnp.NPY_FLOAT32:
            return None
        return draw_singles(engine, c.rx_fill_floats, None, None)
    cdef cnp.ndarray array = float_array(size, number, out)
    if array is None:
        return None
    if threads is not None and cnp.PyArray_SIZE(array) >= FEWEST_VALUES:
        return fill_on_threads(engine, array, threads)
    if number == cnp.NPY_FLOAT32:
        return engine.fill(c.rx_fill_floats, NULL, array)
    return engine.fill(c.rx_fill_doubles, NULL, array)
