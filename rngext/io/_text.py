"""From the bytes of a text file to its text."""

import codecs
import re
from collections.abc import Callable
from io import IncrementalNewlineDecoder

from rngext.io._bytes import Input
from rngext.io._request import MAX_TEXT_BYTES, ReadError, Request, check_limit
from rngext.io._signatures import binary_advice
from rngext.io.formats import DIGITS
from rngext.io.wording import advice, quote

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGE = advice("it is not UTF-8, so names were read as Windows-1252 (see {})", encoding=...)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(source: Input, request: Request, needs_end: Callable[[str], bool]) -> str:
    """Return the text, or enough of it for ``request.count`` unless its start ``needs_end``."""
    encoding = _find_encoding(source, request)
    in_digits = request.format in DIGITS
    lines = size = MAX_TEXT_BYTES + 1
    if request.count is None:
        check_limit(source.size, MAX_TEXT_BYTES, "bytes of text")
    elif in_digits or not needs_end(source.start.decode(encoding, "replace")):
        # Allow for empty lines and for titles.
        lines = 4 * request.count + (request.skip or 0) + 2000
        if in_digits and not request.columns and not request.skip:
            size = (80 if request.format == "hex" else 8) * request.count + 2**16
    data = bytearray()
    while piece := source.read():
        data += piece
        check_limit(len(data), MAX_TEXT_BYTES, "bytes of text")
        if request.count and ((lines := lines - piece.count(b"\n")) < 0 or len(data) > size):
            text, _, last = _normalise(data.decode(encoding, "replace")).rpartition("\n")
            # Digits may all be on one line, which is then cut between two bytes of hexadecimal.
            last = last.strip() if in_digits and len(last) > 1000 else ""
            return f"{text}\n{last[: len(last) // 2 * 2]}".rstrip("xX\\")
    # A byte that does not decode can only spoil a name, or a cell that is then refused.
    return _normalise(data.decode(encoding, "replace"))


def line_start(text: str, line: int) -> int:
    """Return where a line begins, counted from 1."""
    position = 0
    for _ in range(line - 1):
        position = text.find("\n", position) + 1
        if not position:
            return len(text)
    return position


def _find_encoding(source: Input, request: Request) -> str:
    """Return the encoding that is stated, marked or likely, or refuse a binary file."""
    marked = next((name for mark, name in _MARKS.items() if source.start.startswith(mark)), None)
    encoding = request.encoding or marked or _unmarked_encoding(source.start)
    try:
        text = source.start.decode(encoding, "replace")
    except (LookupError, UnicodeError):
        cause = f"{quote(encoding)} is not a known text encoding"
        raise ReadError(cause, "check {}", encoding=...) from None
    if len(_CONTROL.findall(text)) > len(text) // 50:
        raise ReadError("it is not text", binary_advice(source.start, source.size))
    if encoding == "cp1252" and request.encoding is None:
        request.notes.append(_CODE_PAGE)
    return encoding


def _unmarked_encoding(start: bytes) -> str:
    # Digits in UTF-16 have a zero in every other byte.
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        # Every code page has the same digits, so a wrong guess changes names, never values.
        return "cp1252"
    return "utf-8"


def _normalise(text: str) -> str:
    """Give every line a plain newline, and drop byte-order and end-of-file marks."""
    if "\r" in text:
        text = IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)
    return text.lstrip("\ufeff").rstrip("\x1a")
