cdef double next_uniform(rng) except -1
