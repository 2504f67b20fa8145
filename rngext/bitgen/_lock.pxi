# A re-entrant lock that costs nothing while no other thread wants it.

from _thread import allocate_lock

from cpython.pythread cimport PyThread_get_thread_ident


@cython.final
cdef class Lock:
    """A generator's lock, with the interface of `threading.RLock`.

    The GIL guards its fields. So code that keeps the GIL throughout need not take the lock:
    it is enough to see that `depth` is 0.
    """

    cdef int take(self) except -1:
        return self.try_to_take() or self.wait(-1)

    cdef bint try_to_take(self) noexcept:
        cdef unsigned long thread = PyThread_get_thread_ident()
        if self.depth and self.owner != thread:
            return False
        self.owner = thread
        self.depth += 1
        return True

    cdef int wait(self, timeout) except -1:
        """Queue until the holder hands the lock over. Signals are answered meanwhile."""
        gate, waiting = allocate_lock(), []
        gate.acquire()
        waiter = (<unsigned long>PyThread_get_thread_ident(), gate)
        if self.waiting is None:
            self.waiting = waiting
        if self.try_to_take():  # an allocation can run the collector, and so other threads
            return True
        self.waiting.append(waiter)
        try:
            gate.acquire(True, timeout)
        except BaseException:
            if self._is_owned():
                self.give_back()
            raise
        finally:
            if waiter in self.waiting:
                self.waiting.remove(waiter)
        return self._is_owned()

    cdef int give_back(self) except -1:
        if not self._is_owned():
            raise RuntimeError("cannot release un-acquired lock")
        if self.depth == 1 and self.waiting:
            self.owner, gate = self.waiting.pop(0)
            gate.release()
        else:
            self.depth -= 1
        return 0

    def acquire(self, bint blocking=True, double timeout=-1):
        if timeout != -1 and not (blocking and timeout >= 0):
            raise ValueError("a timeout must be 0 or more, and needs a blocking call")
        return self.try_to_take() or blocking and <bint>self.wait(timeout)

    def release(self):
        self.give_back()

    def __enter__(self):
        return <bint>self.take()

    def __exit__(self, kind, error, traceback):
        self.give_back()

    # threading.Condition needs these three of a re-entrant lock.

    cpdef bint _is_owned(self) noexcept:
        return self.depth and self.owner == <unsigned long>PyThread_get_thread_ident()

    def _release_save(self):
        depth = self.depth
        if self._is_owned():
            self.depth = 1
        self.give_back()
        return depth

    def _acquire_restore(self, size_t depth):
        self.take()
        self.depth = depth
