"""Make one call in R and in rngext.compat.R. A call is a function's name and its arguments."""

import numpy as np
from support.programs import run_program

KINDS = ["Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill"]
SAMPLE_KINDS = ["Rejection", "Rounding"]
NA = -(2**31)

_PRELUDE = """
options(warn = -1)
file <- file("values.bin", "wb")
put <- function(x) writeBin(as.double(c(length(x), x)), file)
put_seed <- function(x = .Random.seed) put(replace(as.double(x), is.na(x), -2^31))
"""


def ask_r(code, folder):
    """Return an iterator over the vectors that the code gives to put() and put_seed()."""
    run_program("r", f"{_PRELUDE}{code}\nclose(file)", folder)
    values = np.fromfile(folder / "values.bin")
    vectors = []
    while values.size:
        end = 1 + int(values[0])
        vectors.append(values[1:end])
        values = values[end:]
    return iter(vectors)


def in_r(value):
    """Write a value for R. Its reading of decimals is not always correctly rounded."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return value.hex().replace("inf", "Inf").replace("nan", "NaN")
    return f"as.double(c({', '.join(map(in_r, value))}))"


def call_in_r(call):
    name, *arguments = call
    if "_" in name:  # the function, and the name of its last argument
        function, keyword = name.split("_")
        return "{}({}, {}, {keyword} = {})".format(function, *map(in_r, arguments), keyword=keyword)
    return f"{name.replace('sample', 'sample.int')}({', '.join(map(in_r, arguments))})"


def call_here(r, call):
    name, *arguments = call
    function, *keyword = name.split("_")
    if keyword:
        return getattr(r, function)(*arguments[:2], **{keyword[0]: arguments[2]})
    return getattr(r, name)(*arguments).ravel(order="F")


def agree(ours, theirs):
    """Counts must be equal, and reals within 1e-14 relative."""
    if ours.shape != theirs.shape or np.array_equal(ours, theirs):
        return ours.shape == theirs.shape
    return ours.dtype == float and np.allclose(ours, theirs, rtol=1e-14, atol=0)


def untempered(outputs):
    """Return the words of a Mersenne Twister's state that come out as these."""
    y = np.array(outputs, np.uint32)
    y ^= y >> 18
    y ^= (y << 15) & 0xEFC60000
    x = y
    for _ in range(4):
        x = y ^ ((x << 7) & 0x9D2C5680)
    return x ^ (x >> 11) ^ (x >> 22)
