"""What the steps of reading share: the caller's options, the size limits and the error."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from rngext.io.formats import FORMATS, MAX_VALUES
from rngext.io.wording import advice, listing, quote, suggestion
from rngext.options import Option, OptionError

MAX_TEXT_BYTES = 2**30
MAX_LINE_CHARACTERS = 2**25
MAX_WORKBOOK_BYTES = 2**28
MAX_NESTED_CHARACTERS = 2**28
MAX_ITEMS = 2 * 10**7
MAX_MODULUS = 2**128

MARKS = ("delimiter", "decimal", "thousands")
_MARK_NAMES = {
    "tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "point": ".",
    "apostrophe": "'",
}  # fmt: skip


class ReadError(OptionError):
    """A file is ambiguous, damaged or too large.

    The message says where, and which option settles it. The dictionary ``options`` holds the
    keywords that it names, with their values, or with ``...`` where you must choose.

    Parameters
    ----------
    cause : str
        What is wrong, and where.
    mend : str, optional
        What to do about it, with ``{}`` in place of each option.
    **options
        The keywords that would mend it, with their values.

    See Also
    --------
    read : Takes these keywords.

    Examples
    --------
    >>> from io import StringIO
    >>> try:
    ...     rngext.io.read(StringIO("0.44\\nn/a\\n0.14\\n"))
    ... except rngext.io.ReadError as error:
    ...     print(error.options)
    {'skip_invalid': True}
    """

    def __init__(self, cause: str, mend: str = "", **options: Any) -> None:
        super().__init__(cause, "; " if mend else "", advice(mend, **options))


@dataclass
class Request:
    """The options of one reading, and the notes that each step adds about what it did.

    `read` describes the options. ``exact`` keeps integers whole though no range is stated, and
    ``tally`` says that the file holds counts.
    """

    exact: bool = False
    tally: bool = False
    support: range | None = None
    modulus: int | None = None
    labels: tuple[str, ...] = ()
    replace: bool | None = None
    format: str | None = None
    column: int | str | Sequence[int | str] | None = None
    grid: bool = False
    count: int | None = None
    skip: int | None = None
    skip_invalid: bool = False
    delimiter: str | None = None
    decimal: str | None = None
    thousands: str | None = None
    encoding: str | None = None
    sheet: int | str | None = None
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for name in MARKS:
            if isinstance(mark := getattr(self, name), str):
                setattr(self, name, _MARK_NAMES.get(mark.lower(), mark))
        if self.columns and self.grid:
            raise OptionError(advice("give {} or {}, not both", column=..., grid=True))
        self._require("format", self.format in FORMATS, f"be one of {', '.join(FORMATS)}")
        self._require("modulus", 2 <= (self.modulus or 0) <= MAX_MODULUS, "be from 2 to 2**128")
        self._require("count", 1 <= (self.count or 0) <= MAX_VALUES, f"be from 1 to {MAX_VALUES:,}")
        self._require("skip", (self.skip or 0) >= 0, "not be negative")
        self._require("decimal", self.decimal in (".", ","), "be '.' or ','")
        is_mark = self.thousands in (".", ",", " ", "'")
        self._require("thousands", is_mark, "be a point, a comma, a space or an apostrophe")
        self._require("thousands", self.thousands != self.decimal, "differ from the decimal mark")
        mark = self.delimiter or ""
        is_mark = len(mark) == 1 and not mark.isalnum() and mark not in '"\r\n.+-'
        self._require("delimiter", is_mark, "be one character that is no part of a number")
        low, stop = self.bounds.start, self.bounds.stop
        rises = self.bounds.step > 0 and bool(self.bounds[1:])
        self._require("support", rises, "hold two or more integers, in rising order")
        self._require("support", max(-low, stop) <= MAX_MODULUS, "lie between -2**128 and 2**128")

    def _require(self, name: str, holds: bool, rule: str) -> None:
        if getattr(self, name) is not None and not holds:
            raise OptionError(Option(name), f" must {rule}")

    @property
    def columns(self) -> list[int | str]:
        """The columns that the caller chose, if any."""
        if isinstance(self.column, Sequence) and not isinstance(self.column, str):
            return list(self.column)
        return [] if self.column is None else [self.column]

    @property
    def bounds(self) -> range:
        """The integers that may be read."""
        return range(-MAX_MODULUS, MAX_MODULUS) if self.support is None else self.support

    def wants_integers(self, first_values: Sequence[float] = ()) -> bool:
        """With no range stated, even an exact reading takes a file of fractions as floats."""
        fractions = any(0 < abs(x) < 1 for x in first_values)
        return self.support is not None or (self.exact and not fractions)


_READ_SOME = advice("read its first values with {}", count=...)


def check_limit(size: int, limit: int, unit: str, mend: str = _READ_SOME) -> None:
    """Refuse more than the limit of so many values, bytes or other units."""
    if size > limit:
        scale = 2**30 if limit >= 2**30 else 2**20
        in_bytes = unit.replace("bytes", "GiB" if scale == 2**30 else "MiB")
        shown = f"{limit:,} {unit}" if in_bytes == unit else f"{limit // scale} {in_bytes}"
        raise ReadError(f"it is larger than the limit of {shown}", mend)


def check_count(count: int) -> None:
    """Refuse more values than the limit."""
    check_limit(count, MAX_VALUES, "values")


@contextmanager
def decoding(kind: str, extra: str = "") -> Iterator[None]:
    """Run another library's decoder, which may be missing, or fail anyhow on a damaged file."""
    try:
        yield
    except (ReadError, MemoryError):
        raise
    except ImportError as error:
        install = f'run pip install ".[{extra}]" in the rngext checkout'
        raise ImportError(f"reading {kind} needs {error.name}: {install}") from error
    except Exception as error:
        how = "cut short" if isinstance(error, EOFError) else f"damaged ({quote(str(error))})"
        raise ReadError(f"it is not a sound {kind} file, but {how}") from None


def choose(kind: str, wanted: int | str, names: Sequence[str]) -> int:
    """Return the index of a column or sheet given by name, or by position from 1."""
    if isinstance(wanted, str):
        for fold in (str, str.casefold):
            found = [i for i, name in enumerate(names) if name and fold(name) == fold(wanted)]
            if len(found) == 1:
                return found[0]
            if found:
                numbers = listing([str(i + 1) for i in found])
                raise ReadError(f"{kind}s {numbers} are all named {quote(wanted)}; give the number")
        if not (wanted.isdecimal() and len(wanted) < 10):
            known = listing([quote(name) for name in names if name])
            choices = f"the names are {known}" if known else f"give a number from 1 to {len(names)}"
            raise ReadError(
                f"no {kind} is named {quote(wanted)}{suggestion(wanted, names)}; {choices}"
            )
    if not 1 <= int(wanted) <= len(names):
        raise ReadError(f"there is no {kind} {wanted}; they are numbered from 1 to {len(names)}")
    return int(wanted) - 1
