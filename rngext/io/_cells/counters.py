"""Tallies as programs print them: dictionaries of counts, and the two arrays of ``np.unique``."""

import re

from rngext.io._cells.table import Table, columns_table
from rngext.io._request import ReadError, Request
from rngext.io.wording import listing, quote

_KEY = r"""["']?([^\s,;:={}("'][^,;:={}"'\n]{0,40})["']? *(?::|=>?) *"""
# A category and its count, as in "H: 48, T: 52" and in a dictionary or a Counter.
_PAIR = re.compile(_KEY + r"([\d.]+)")
_INNER = re.compile(_KEY + r"(?:Counter\()?\{([^{}]*)\}")
_CLASS = re.compile(r"^\s*(?:Counter|OrderedDict|defaultdict\(<class 'int'>)")
# A category, its count and then the expected one, as in "face 1: 109 (expected 100)".
_WITH_EXPECTED = re.compile(
    r"(?:[^\d\n]*?(\d+)[^\d.,\n]|([^\d\n]+[^\w.\n]))[^\d\n]*?(\d+)[^\d%\n]+"
    r"expected[ :=]+([\d.]+%?)\)?",
    re.IGNORECASE,
)
_ARRAY = r"(?:\w+=)?(?:array\()?\[([^\[\]]*)\](?:,\s*dtype=[^()]*)?\)?"
_TWO_ARRAYS = re.compile(rf"\s*(?:\w*\()?{_ARRAY}(?:,\s*| ){_ARRAY}\)?\s*")


def counters_table(text: str, request: Request) -> Table | None:
    """Return the table of categories and their counts, or None if the text is no such print."""
    if arrays := _TWO_ARRAYS.fullmatch(text):
        cells = (re.findall(r"'([^']*)'|([^\s,]+)", array) for array in arrays.groups())
        return columns_table([list(map("".join, column)) for column in cells], None, request)
    lines = [_WITH_EXPECTED.fullmatch(line.strip()[:200]) for line in text.strip().split("\n")]
    if all(lines):
        rows = [(line[1] or line[2].strip(" :=("), line[3], line[4]) for line in lines if line]
        names = ["", "observed", "expected"]
        return columns_table(list(map(list, zip(*rows, strict=True))), names, request)
    if pairs := _pairs(text):
        keys, counts = map(list, zip(*pairs, strict=True))
        return columns_table([keys, counts], ["", "count"], request)
    # The reader of JSON takes lists, and the columns that pandas writes with row numbers as keys.
    if "[" in text or len(re.findall(r"""\{\s*["']?0["']?:""", text)) > 1:
        return None
    return _nested(text, request)


def _pairs(text: str) -> list[tuple[str, str]]:
    """Return the categories and counts of text that holds nothing else."""
    text = _CLASS.sub("", text)
    pairs = [(key.strip(), count) for key, count in _PAIR.findall(text)]
    is_all = not _PAIR.sub("", text).strip(",;(){} \t\n")
    return pairs if is_all and len(dict(pairs)) == len(pairs) else []


def _nested(text: str, request: Request) -> Table | None:
    """Return a column for each dictionary of counts that is a field of another."""
    found = [(name, _pairs(inner)) for name, inner in _INNER.findall(text)]
    fields = {name: dict(pairs) for name, pairs in found if len(pairs) > 1}
    if not fields or len(dict(found)) < len(found):
        return None
    chosen = [fields[name] for name in request.columns if isinstance(name, str) and name in fields]
    keys = (chosen or list(fields.values()))[0].keys()
    alike = {name: counts for name, counts in fields.items() if counts.keys() == keys}
    # Beside several loose numbers, the dictionary may be the settings and they the counts.
    loose = _PAIR.findall(_INNER.sub("", text))
    if not chosen and (len(alike) < len(fields) or len(loose) > 1):
        cause = f"it is not plain whether the counts are in {listing(list(map(quote, fields)))}"
        raise ReadError(cause, "name their field with {}", column=...)
    columns = [[counts[key] for key in keys] for counts in alike.values()]
    return columns_table([list(keys), *columns], ["", *alike], request)
