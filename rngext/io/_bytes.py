"""The bytes of a file or a pipe, unpacked if they are compressed."""

import importlib
import os
import re
import stat
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from io import BytesIO, TextIOBase
from typing import IO, Any

from rngext.io._request import MAX_TEXT_BYTES, ReadError, Request, decoding
from rngext.io.formats import BINARY, named_format
from rngext.io.wording import printable
from rngext.options import Advice

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_PIECE_BYTES = 2**20
_MAX_LAYERS = 3
# Each is long enough that random words begin with it less than once in 10**11 files.
_COMPRESSED = {
    ("gzip", "gzip"): rb"\x1f\x8b\x08[\x00-\x1f]....[\x00\x02\x04][\x00-\x13\xff]",
    ("bzip2", "bz2"): rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)",
    ("xz", "lzma"): rb"\xfd7zXZ\x00",
}


class Input:
    """A file or a pipe, whose start can be looked at before it is read."""

    def __init__(self, stream: Any, packing: str = "") -> None:
        self._stream, self._packing = stream, packing
        self._ended, self.start = False, b""
        self.size = 0 if packing else _remaining_size(stream)
        self.start = self.read(2**16)

    def read(self, size: int = _PIECE_BYTES) -> bytes:
        """Read ``size`` bytes, or all that are left."""
        pieces = [self.start[:size]]
        self.start = self.start[size:]
        size -= len(pieces[0])
        while size and not self._ended:
            with decoding(self._packing) if self._packing else nullcontext():
                pieces.append(self._stream.read(min(size, _PIECE_BYTES)) or b"")
            size -= len(pieces[-1])
            self._ended = not pieces[-1]
        return b"".join(pieces)


def _remaining_size(stream: Any) -> int:
    """Return the bytes left in a regular file, or 0 where that cannot be known."""
    try:
        status = os.fstat(stream.fileno())
        return status.st_size - stream.tell() if stat.S_ISREG(status.st_mode) else 0
    except (OSError, AttributeError):
        return 0


def _unpack(source: Input, request: Request) -> Input:
    """Unpack only as much as is read, so that the readers' limits stop a bomb."""
    for _ in range(_MAX_LAYERS + 1):
        found = [key for key, mark in _COMPRESSED.items() if re.match(mark, source.start, re.S)]
        if not found:
            return source
        kind, module = found[0]
        source = Input(importlib.import_module(module).open(source, "rb"), kind)
        request.notes.append(f"unpacked from {kind}")
    raise ReadError(f"it is compressed more than {_MAX_LAYERS} times over")


def _open(source: Source, request: Request) -> AbstractContextManager[Any]:
    if isinstance(source, str | os.PathLike):
        return open(source, "rb")
    if not isinstance(source, TextIOBase):
        return nullcontext(source)
    if request.format in (*BINARY, "npy", "xlsx", "parquet"):
        raise ReadError("it is open as text; open it with 'rb', or pass sys.stdin.buffer")
    request.encoding = "utf-8"
    return BytesIO(source.read(MAX_TEXT_BYTES + 1).encode("utf-8", "replace"))


def _name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path or an open file, not {type(source).__name__}")
    name = getattr(source, "name", None)
    return {"<stdin>": "standard input"}.get(name, name) if isinstance(name, str) else "the input"


@contextmanager
def opened(source: Source, request: Request) -> Iterator[tuple[Input, str]]:
    """Yield a source's bytes and its name, which goes at the head of any `ReadError`."""
    name = _name(source)
    request.format = request.format or named_format(name)
    try:
        with _open(source, request) as stream:
            yield _unpack(Input(stream), request), name
    except ReadError as error:
        raise ReadError(Advice(f"{printable(name)}: ", error.advice)) from None
