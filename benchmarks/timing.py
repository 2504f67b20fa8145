"""Side-by-side timing shared by the benchmarks."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence


def best_times(
    calls: Mapping[str, Callable[[], object]], rounds: int = 15, number: int = 1
) -> dict[str, float]:
    """Return each call's least time in seconds.

    The calls take turns, so that a slow spell of the machine falls on all of them alike.
    """
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            for _ in range(number):
                call()
            best[name] = min(best[name], (time.perf_counter() - start) / number)
    return best


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table whose columns also line up in a terminal."""
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |")
    print()
