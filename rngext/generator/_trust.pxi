# Which fast paths agree with the installed NumPy. At its first use, each is compared with NumPy
# on a fixed set of calls, its trial: see trials.py.

cdef enum Verdict:
    UNTRIED, AGREES, DIFFERS


@cython.final
@cython.internal
cdef class Method:
    """A method of Generator that has a fast path."""

    cdef str name
    cdef object function, trial
    cdef const s.rx_distribution *distribution  # the C library's of that name, or NULL
    cdef int arity
    cdef Verdict verdict
    cdef bint fused  # whether it agrees by fusing multiply-adds, as NumPy on Apple silicon does


cdef dict METHODS = {}


cdef fast(trial):
    """Make a method of Generator one with a fast path, which must pass this trial."""

    def register(function):
        cdef Method method = Method()
        method.name, method.function, method.trial = function.__name__, function, trial
        method.distribution = s.rx_distribution_named(method.name.encode())
        for j in range(0 if method.distribution == NULL else <int>s.RX_MOST_PARAMETERS):
            method.arity += method.distribution.domains[j].kind != 0
        METHODS[intern(method.name)] = method
        function.__doc__ = extended(getattr(NumPys, method.name).__doc__, function.__doc__)
        return function

    return register


cdef extended(numpys, ours):
    """Return NumPy's docstring, followed by ours at the same indentation."""
    if not (numpys and ours):
        return numpys
    first_line = numpys.lstrip("\n")
    return numpys + "\n" + indent(cleandoc(ours), first_line.removesuffix(first_line.lstrip()))


cdef extern from *:
    """
    #define read_through(descriptor, owner) Py_TYPE(descriptor)->tp_descr_get(descriptor, owner, 0)
    """
    object read_through(descriptor, owner)

# NumPy's methods draw from the bit generator that this gives, whatever a subclass overrides.
cdef object bit_generator_property = np.random.Generator.bit_generator


cdef inline Engine engine_for(rng, Method method):
    """Return the generator's engine, or None if the call must be left to NumPy."""
    source = read_through(bit_generator_property, rng)
    if isinstance(source, Engine) and (method.verdict == AGREES or is_trusted(rng, method)):
        return <Engine>source
    return None


cdef bint is_trusted(rng, Method method) except -1:
    if type(rng) is OnTrial or type(rng) is FusedOnTrial:
        return True
    if method.verdict == UNTRIED:
        passed = None
        if method.distribution == NULL or is_prepared():
            passed = trials.first_to_agree(method.name, method.trial, NumPys, OnTrial, FusedOnTrial)
        method.fused, method.verdict = passed is FusedOnTrial, DIFFERS if passed is None else AGREES
    return method.verdict == AGREES


cdef inline bint fuses(rng, Method method) noexcept:
    return type(rng) is FusedOnTrial or (method.fused and type(rng) is not OnTrial)


cdef object prepared = None


cdef bint is_prepared() except -1:
    """Whether the C library has been given the installed NumPy's samplers."""
    global prepared
    cdef s.rx_function *functions[s.RX_NUMPY_FUNCTIONS]
    cdef int i
    if prepared is None:
        for i in range(s.RX_NUMPY_FUNCTIONS):
            functions[i] = <s.rx_function *><size_t>address_of(s.rx_numpy_names[i].decode())
        if prepared is None:  # another thread may have run meanwhile, and be drawing
            prepared = s.rx_prepare_samplers(functions)
    return prepared


cdef bint is_overridden(rng, str name) except -1:
    """Whether NumPy, in calling this method of rng, would reach anything but ours."""
    method = getattr(rng, name)
    return not (
        PyMethod_Check(method)
        and PyMethod_Function(method) == <PyObject *>(<Method>METHODS[name]).function
        and PyMethod_Self(method) == <PyObject *>rng
    )


def fast_methods():
    """Return the names of the methods of `Generator` whose fast paths are in use.

    A method is left out if the installed NumPy gives other values than its fast path does. It
    then runs NumPy's own code.

    Returns
    -------
    list of str
        The names. Any method that has not been compared with NumPy yet is compared now.

    See Also
    --------
    rngext.Generator : The class that has these methods.

    Examples
    --------
    >>> "shuffle" in rngext.generator.fast_methods()
    True
    """
    return [name for name, method in METHODS.items() if is_trusted(None, method)]
