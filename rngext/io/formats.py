"""The formats that can be read, and the limit on their size."""

import os
import string
from typing import Any, Literal, get_args

import numpy as np

Format = Literal[
    "text", "json", "npy", "xlsx", "parquet", "bits", "digits", "hex",
    "u8", "u16", "u32", "u64", "f32", "f64",
]  # fmt: skip
FORMATS: tuple[str, ...] = get_args(Format)

# Binary formats with no header: little-endian words, and floats.
WORDS: dict[str, np.dtype[Any]] = {f"u{8 * size}": np.dtype(f"<u{size}") for size in (1, 2, 4, 8)}
BINARY: dict[str, np.dtype[Any]] = {**WORDS, "f32": np.dtype("<f4"), "f64": np.dtype("<f8")}
# Formats of text in which each character counts: the characters, and what one is called.
DIGITS = {
    "bits": ("01", "a bit"),
    "digits": (string.digits, "a digit"),
    "hex": (string.hexdigits, "a hexadecimal digit"),
}

MAX_VALUES = 10**8


def ending(name: str) -> str:
    """Return 'png' for 'out.PNG'."""
    return os.path.splitext(name)[1][1:].lower()


def named_format(name: str) -> str | None:
    """Return the binary format that a name such as 'x.u32' or 'x.u32.gz' states."""
    if ending(name) in ("gz", "bz2", "xz"):
        name = os.path.splitext(name)[0]
    return ending(name) if ending(name) in BINARY else None
