"""Pieces of messages, safe to print whatever a file held."""

import difflib
from collections.abc import Iterable, Sequence
from typing import Any

from rngext.options import Advice, Option


def advice(template: str, **options: Any) -> Advice:
    """Put the options in place of each {} in turn. A template must hold no text from a file."""
    first, *rest = template.split("{}") if options else [template]
    pairs = zip(options.items(), rest, strict=True)
    return Advice(first, *(Advice(Option(*option), text) for option, text in pairs))


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot drive a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quote(text: str) -> str:
    """Quote the start of a cell, a line or a name."""
    return f"'{printable(text if len(text) <= 40 else text[:37] + '...')}'"


def listing(items: Sequence[str]) -> str:
    """Join the first few items."""
    more = f" and {len(items) - 8:,} more" if len(items) > 8 else ""
    return ", ".join(items[:8]) + more


def counted(count: int, noun: str) -> str:
    """Return '1 line' or '2,000 lines'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def account(count: int, source: str, column: str | None, notes: Iterable[str]) -> str:
    """Say what was read, with a line for each note."""
    named = "" if column is None else f", column {quote(column)}"
    return "\n  ".join([f"Read {counted(count, 'value')} from {printable(source)}{named}", *notes])


def range_offer(integers: Any, bits: int = 0) -> str:
    """Offer a range for integers of so many bits, with what it would excuse; or return ""."""
    from rngext.stats.access import fitted_range  # it loads SciPy, which --help does not need

    support, excuses = fitted_range(integers, bits)
    if support is None:
        return ""
    fit = f"the values fit the range {span(support)}. {excuses}. "
    return Advice(fit, advice("If that is meant, give {}", support=support))


def short_words(words: Any, bits: int | None) -> list[str]:
    """Return a note for words whose top bit is never set, as in C's rand(), or else none."""
    is_short = bits and bits > 1 and words.size >= 20 and int(words.max()) >> (bits - 1) == 0
    return [offer] if is_short and (offer := range_offer(words, bits or 0)) else []


def span(integers: range) -> str:
    """Return 'from 1 to 6', with the step if there is one."""
    steps = f" in steps of {integers.step}" * (integers.step > 1)
    return f"from {integers.start} to {integers[-1]}{steps}"


def top_note(titles: Sequence[str], noun: str = "line") -> list[str]:
    """Return a note on the lines or rows of titles that were skipped, if there are any."""
    skipped = f"skipped {counted(len(titles), noun)} of text at the top"
    return [f"{skipped}, from {quote(first.strip())}" for first in titles[:1]]


def suggestion(typed: str, names: Iterable[str]) -> str:
    """Return ' (did you mean ...?)' when a name is close to the one typed."""
    folded = {name.casefold(): name for name in names}
    close = difflib.get_close_matches(typed.casefold()[:100], folded, n=1)
    return f" (did you mean {quote(folded[close[0]])}?)" if close else ""
