"""Tell a file's format from its first bytes, or which option would read it."""

import re
from typing import Literal

import numpy as np

from rngext.io._request import ReadError
from rngext.io.formats import BINARY, WORDS
from rngext.io.wording import advice, range_offer
from rngext.options import Advice

_SIGNATURES = {rb"\x93NUMPY": "npy", rb"PK\x03\x04": "xlsx", rb"PAR1[\x00-\x1f]": "parquet"}
# Read as words, any of these would fail every test, whatever numbers it holds.
_UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as plain .xlsx or CSV",
    rb"\x1f\x8b\x08": "compressed, but its gzip header is damaged",
    rb"\x28\xb5\x2f\xfd|\x04\x22\x4d\x18|7z\xbc\xaf|Rar!\x1a|\x5d\0\0.\0\xff{8}": (
        "compressed in a way other than gzip, bzip2 and xz; unpack it first"
    ),
    rb".{257}ustar[ \0]": "a tar archive; unpack it first",
    rb"\x80[\x02\x03](?:\]q|\}q|c[a-z_.]+\n)|\x80[\x04\x05](?:\x95.{4}\0{4}|[\]}]\x94)": (
        "a pickle, and pickles are never loaded; save it as .npy or CSV"
    ),
    rb"(?:RDX\d\n)?X\n\0\0\0": "R's own data file; save the numbers with write.csv",
    rb"MATLAB \d.\d MAT-file": "MATLAB's own data file; save the numbers with writematrix",
    rb"\x89HDF\r\n|ARROW1\0|SQLite format|CDF[\x01\x02]\0": "a database; save the numbers as CSV",
    rb"%PDF-\d|\x89PNG\r\n|\xff\xd8\xff.\0.(?:JFIF|Exif)|\{\\rtf": (
        "a document or a picture; save the numbers as plain text"
    ),
}
_FEW = 8


def find_format(start: bytes) -> str:
    """Return the format that a file's signature shows, or else 'text'."""
    for mark, problem in _UNREADABLE.items():
        if re.match(mark, start, re.S):
            raise ReadError(f"it is {problem}")
    return next((kind for mark, kind in _SIGNATURES.items() if re.match(mark, start)), "text")


def float_format(start: bytes, order: Literal["<", ">"] = "<") -> str | None:
    """Return 'f32' or 'f64' if the bytes are floats of ordinary sizes, as words hardly ever are."""
    # Two singles pass for a double, but a double's lower half is zero or no ordinary single.
    for kind in ("f32", "f64"):
        dtype = BINARY[kind].newbyteorder(order)
        with np.errstate(invalid="ignore"):
            sizes = abs(np.frombuffer(start, dtype, len(start) // dtype.itemsize))
            ordinary = (sizes > 1e-12) & (sizes < 1e12)
            sound = ordinary | (sizes == 0) | np.isnan(sizes)
        halves = ordinary[0::2].any() and ordinary[1::2].any()
        if len(sizes) >= _FEW and halves and sound.mean() > 0.98 and ordinary.mean() > 0.2:
            return kind
    return None


def binary_advice(start: bytes, size: int) -> str:
    """Say how to read a file that is not text. ``size`` is 0 where it is not known."""
    if kind := float_format(start):
        return advice("its bytes are those of floats: give {}", format=kind)
    if float_format(start, ">"):
        return "its bytes are those of big-endian floats; write them little-endian"
    size = size or len(start)
    rows = np.frombuffer(start, np.uint8, len(start) // 8 * 8).reshape(-1, 8)
    # A column of bytes that never reaches 128 is the top of a word that is not filled.
    reach = [int(top).bit_length() for top in rows.max(axis=0, initial=0)]
    varied = min(len(np.unique(rows[:, i])) for i in (3, 7)) >= min(len(rows), 256) / 4
    if len(rows) < 2 * _FEW or not any(reach) or (varied and reach[3] == reach[7] == 8):
        kind = next(kind for kind in ("u32", "u16", "u8") if size % WORDS[kind].itemsize == 0)
        return advice("for random words or bytes give {}", format=kind)
    for kind, dtype in WORDS.items():
        width = dtype.itemsize
        if reach == reach[:width] * (8 // width) and reach[width - 1] < 8 and size % width == 0:
            words = rows.ravel().view(dtype)
            # Big-endian words, or records of several fields, have a gap below their top byte.
            filled = int(words.max()).bit_length() // 8
            if reach[:filled] == [8] * filled and (offer := range_offer(words, 8 * width)):
                return Advice(advice("for its words give {}; ", format=kind), offer)
    return "its bytes are those of neither floats nor unsigned little-endian words"
