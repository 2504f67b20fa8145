"""A report as people read it: short and full in 80 columns, and in a notebook."""

import html
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rngext.stats._single.working import html_table

if TYPE_CHECKING:
    from rngext.stats._suite.report import Outcome, Report

_WIDTH = 79
# A bad generator fails dozens of tests for one reason. The short form gives so many findings,
# and lists so many tests under them.
_MOST_FINDINGS, _MOST_ROWS = 6, 12
_FIGURES = ("values", "statistic", "p-value")
_REST = "For every test, use report.details(), or --all on the command line."


def short_text(report: "Report") -> str:
    notes = [_fill(note) for note in _notes(report)]
    ending = f"{_REST}\n{_fill(report.summary())}"
    return "\n\n".join([_fill(_title(report)), *_findings_text(report), *notes, ending])


def full_text(report: "Report") -> str:
    parts = [_fill(_title(report))]
    for data in dict.fromkeys(outcome.data for outcome in report.results):
        rows = [(o.name, *_figures(o)) for o in report.results if o.data == data]
        parts.append(_table((f"test of {data}", *_FIGURES, "verdict"), rows))
    for data in dict.fromkeys(skip.data for skip in report.skipped):
        reasons = [(skip.name, skip.reason) for skip in report.skipped if skip.data == data]
        parts.append(_reasons(f"skipped on {data}", reasons))
    parts += _findings_text(report, len(report.results))
    return "\n\n".join([*parts, *map(_fill, [*_notes(report), report.summary()])])


def page(report: "Report") -> str:
    escape = html.escape
    parts = [f"<p><b>{escape(_title(report))}</b><br>{escape(report.summary())}</p>"]
    shown, rest = _findings(report, _MOST_FINDINGS)
    items = [
        f"<li>{escape(meaning)}<br><small>{escape(_evidence(outcomes))}</small></li>"
        for meaning, outcomes in shown.items()
    ]
    items += [f"<li>{escape(rest)}</li>"] if rest else []
    parts += [f"<ul>{''.join(items)}</ul>"] if items else []
    parts += [f"<p>{escape(note)}</p>" for note in _notes(report)]
    results = [(o.name, o.data, *_figures(o)) for o in report.results]
    skipped = [(skip.name, skip.data, skip.reason) for skip in report.skipped]
    for label, header, rows in (
        ("All results", ("test", "data", *_FIGURES, "verdict"), results),
        ("Skipped", ("test", "data", "reason"), skipped),
    ):
        if rows:
            table = html_table([header, *rows], {"test", "data", "verdict", "reason"})
            parts.append(f"<details><summary>{label} ({len(rows)})</summary>{table}</details>")
    return "<div>" + "\n".join(parts) + "</div>"


def _title(report: "Report") -> str:
    return f"Battery ({report.level}) on {report.source}"


def _notes(report: "Report") -> list[str]:
    """Return the notes on how the data was read."""
    findings = {outcome.finding for outcome in report.failed + report.suspect}
    return [note for note in report.notes if note not in findings]


def _findings(report: "Report", most: int) -> tuple[dict[str, list["Outcome"]], str]:
    """Group the tests that did not pass by meaning; return the first groups and word of the rest.

    Failures come first, and among them those that say exactly what they saw.
    """
    groups: dict[str, list[Outcome]] = {}
    flagged = report.failed + report.suspect
    for outcome in sorted(flagged, key=_precedence):
        groups.setdefault(outcome.finding, []).append(outcome)
    shown = dict(list(groups.items())[:most])
    others = Counter(o.family or o.name for o in flagged if o.finding not in shown)
    names = ", ".join(name if count == 1 else f"{name} ({count})" for name, count in others.items())
    return shown, f"Also failed or suspect: {names}." if others else ""


def _precedence(outcome: "Outcome") -> tuple[bool, float]:
    # Tests with a detail keep their order, which runs from causes to symptoms.
    return outcome.verdict != "failed", -1 if outcome.detail else outcome.pvalue


def _findings_text(report: "Report", most: int = _MOST_FINDINGS) -> list[str]:
    shown, rest = _findings(report, most)
    is_few = len(report.failed) + len(report.suspect) <= _MOST_ROWS
    lines = []
    for meaning, outcomes in shown.items():
        lines.append(_fill(meaning, "* ", "  "))
        for group in [[outcome] for outcome in outcomes] if is_few else [outcomes]:
            lines.append(_fill(_evidence(group), "    ", "      "))
    lines += [_fill(rest, "* ", "  ")] if rest else []
    return ["\n".join(lines)] if lines else []


def _evidence(outcomes: Sequence["Outcome"]) -> str:
    """Cite the first of the tests that found one thing."""
    first = outcomes[0]
    *_, pvalue, verdict = _figures(first)
    data = "" if first.data == "values" else f" ({first.data})"
    pvalue = f"p < {pvalue[1:]}" if pvalue.startswith("<") else f"p = {pvalue}"
    more = f", and {len(outcomes) - 1} more" if len(outcomes) > 1 else ""
    return f"{verdict}, {pvalue}: {first.name}{data}{more}"


def _figures(outcome: "Outcome") -> tuple[str, str, str, str]:
    pvalue = f"{outcome.pvalue:.2g}" if outcome.pvalue >= 1e-300 else "<1e-300"
    verdict: str = outcome.verdict
    if verdict != "passed":
        verdict = f"{verdict.upper()} ({outcome.tail})"
    digits = 5 if 1 <= abs(outcome.statistic) < 99_999 else 3
    return f"{outcome.n:,}", f"{outcome.statistic:.{digits}g}", pvalue, verdict


def _fill(text: str, first: str = "", later: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Lay out results. A name too long for its column has its figures on the next line."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    widths[0] = _WIDTH - sum(width + 2 for width in widths[1:])
    lines = []
    for name, *figures, verdict in [header, ["-" * width for width in widths], *rows]:
        is_long = len(name) > widths[0]
        lines += [_fill(name)] if is_long else []
        cells = [figure.rjust(width) for figure, width in zip(figures, widths[1:-1], strict=True)]
        lines.append("  ".join([("" if is_long else name).ljust(widths[0]), *cells, verdict]))
    return "\n".join(lines)


def _reasons(title: str, rows: list[tuple[str, str]]) -> str:
    width = min(max(len(name) for name, _ in [(title, ""), *rows]), _WIDTH // 2)
    rule = "-" * width, "-" * (_WIDTH - width - 2)
    return "\n".join(
        _fill(f"{name:{width}}  {reason}", later=" " * (width + 2))
        for name, reason in [(title, "reason"), rule, *rows]
    )
