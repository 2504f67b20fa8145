"""Numbers and tables as the reports print them."""

import html
import math
from collections.abc import Sequence


def exact(n: int) -> str:
    """Write a modulus or a period, as a power of two where it is a large one."""
    return f"2^{n.bit_length() - 1}" if n > 1024 and n.bit_count() == 1 else str(n)


def with_size(n: int) -> str:
    """Write a number with its size as a power of two; a very long one, by its size alone."""
    if n < 2**16 or n.bit_count() == 1:
        return exact(n)
    size = f"about 2^{math.log2(n):.1f}"
    return f"{n} ({size})" if n < 10**60 else size


def count(n: int) -> str:
    """Write a number of draws that has one significant digit."""
    digits = str(n)
    return f"{n:,}" if n < 10**6 else f"{digits[0]}e{len(digits) - 1}"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Line up columns: to the right, but for the last."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([*map(str.rjust, row[:-1], widths), row[-1]]) for row in rows]


def html_table(rows: Sequence[Sequence[str]]) -> str:
    """Write a table for a notebook; the first row is its heading."""
    lines = [
        "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
        for tag, row in zip(["th", *["td"] * (len(rows) - 1)], rows, strict=True)
    ]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
