"""The tables that one fills in by hand, as text within 80 columns and as HTML."""

import html
import textwrap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

WIDTH = 80
# A table of up to ALL_ROWS is kept whole, and a longer one keeps FIRST_ROWS.
ALL_ROWS, FIRST_ROWS = 300, 20


@dataclass(frozen=True, eq=False)
class Table:
    """The first rows of a table of `length` rows, by column."""

    columns: Mapping[str, Any]
    length: int

    def cells(self) -> list[list[str]]:
        """Return the heading and the rows as text."""
        rows = zip(*map(_column, self.columns.values()), strict=True)
        return [list(self.columns), *map(list, rows)]

    def left_out(self) -> list[str]:
        rest = self.length - len(next(iter(self.columns.values())))
        return [f"... and {rest:,} more rows"] if rest else []


# A step of the working is a paragraph or a table.
Step: TypeAlias = str | Table


def kept(length: int) -> int:
    """Return how many of a table's rows a result keeps."""
    return length if length <= ALL_ROWS else FIRST_ROWS


def table(columns: Mapping[str, Any], length: int | None = None) -> Table:
    """Copy the first rows of the columns, which may already be cut short of `length`."""
    length = len(next(iter(columns.values()))) if length is None else length
    return Table({name: np.array(v[: kept(length)]) for name, v in columns.items()}, length)


def listed(title: str, items: Collection[Any], length: int) -> str:
    """Return a paragraph of the first items of a sequence of `length`."""
    rest = f" ... and {length - len(items):,} more" if length > len(items) else ""
    return f"{title}: {' '.join(map(str, items)) or 'none'}{rest}"


class Working(str):
    """Text that shows as itself at a prompt, and as tables in a notebook."""

    _html: str

    @classmethod
    def of(cls, title: str, steps: Sequence[Step]) -> "Working":
        working = cls("\n\n".join(map(_text, [title, *steps])))
        working._html = f"<div><p><b>{html.escape(title)}</b></p>{''.join(map(_html, steps))}</div>"
        return working

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self._html


def _column(values: Any) -> list[str]:
    """Write a column with one number of decimals: the fewest, up to four, that lose nothing."""
    if values.dtype.kind != "f":
        return [str(value) for value in values]
    values = values.astype(np.float64)
    largest = np.abs(values).max(initial=0)
    if largest >= 1e9 or 0 < largest < 1e-4:
        return [f"{value:.4e}" for value in values]
    most = 4 if largest >= 0.01 else 7
    exact = (d for d in range(most) if np.allclose(values.round(d), values, rtol=2e-7, atol=1e-12))
    decimals = next(exact, most)
    return [f"{value:.{decimals}f}" for value in values.round(decimals) + 0.0]


def _text(step: Step) -> str:
    if isinstance(step, str):
        return "\n".join(textwrap.fill(line, WIDTH) for line in step.splitlines())
    rows = step.cells()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # Only a column of names can be too wide; it comes first, and its entries are folded.
    widths[0] = min(widths[0], max(WIDTH - sum(widths[1:]) - 2 * len(widths[1:]), 8))
    rows.insert(1, ["-" * width for width in widths])
    lines = []
    for name, *rest in rows:
        *before, last = textwrap.wrap(name, widths[0]) or [""]
        lines += [*before, "  ".join(map(str.rjust, [last, *rest], widths))]
    return "\n".join(line.rstrip() for line in lines + step.left_out())


def _html(step: Step) -> str:
    if isinstance(step, str):
        return "<p>" + html.escape(step).replace("\n", "<br>") + "</p>"
    return html_table(step.cells()) + "".join(map(_html, step.left_out()))


def html_table(rows: Sequence[Sequence[str]], words: Collection[str] = ()) -> str:
    """Lay out a heading and rows: to the right, or to the left under the headings of `words`."""
    styles = [f' style="text-align:{"left" if name in words else "right"}"' for name in rows[0]]
    lines = []
    for i, row in enumerate(rows):
        tag, cells = "td" if i else "th", zip(styles, map(html.escape, row), strict=True)
        lines.append("".join(f"<{tag}{style}>{cell}</{tag}>" for style, cell in cells))
    return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>"
