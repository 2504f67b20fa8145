"""The option ``--cdf``: a SciPy distribution by name, and the words that show how it was read."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rngext.cli._options import Command, option
from rngext.io.wording import quote, suggestion
from rngext.thread_warnings import thread_filter


@dataclass(frozen=True)
class Distribution:
    """A frozen distribution. It prints with every argument and its mean, so that a slip shows."""

    frozen: Any
    description: str

    def __str__(self) -> str:
        return self.description


def distribution(text: str) -> Distribution:
    """Convert 'expon,scale=100' or 'expon,0,100' to scipy.stats.expon(0, 100)."""
    import scipy.stats

    name, *items = (item.strip() for item in text.split(","))
    known = {k: v for k, v in vars(scipy.stats).items() if isinstance(v, scipy.stats.rv_continuous)}
    if name not in known:
        close = suggestion(name, known)
        raise ValueError(f"SciPy has no continuous distribution {quote(name)}{close}")
    family: Any = known[name]
    shapes = (family.shapes or "").replace(",", " ").split()
    arguments = _arguments(name, shapes, items)
    frozen = family(**arguments)
    if not frozen.support()[0] < frozen.support()[1]:
        raise ValueError(f"{name} cannot have the parameters {', '.join(items)}")
    with thread_filter("ignore"):  # SciPy warns of a mean that is hard to integrate
        mean = float(frozen.mean())
    shown = ", ".join(f"{key}={value:.10g}" for key, value in arguments.items())
    described = f"Distribution: {name}({shown}), with "
    described += f"mean {mean:.6g}" if math.isfinite(mean) else "no finite mean"
    bare = len(items) == len(shapes) + 1 and "=" not in text
    if bare and arguments["loc"] > 0 and frozen.support()[0] == arguments["loc"]:
        meant = ",".join([name, *items[:-1], f"scale={items[-1]}"])
        described += f"\n  {items[-1]} is loc, the least value; for a scale write --cdf {meant}"
    return Distribution(frozen, described)


def _arguments(name: str, shapes: list[str], items: list[str]) -> dict[str, float]:
    """Bind the items to the shapes, loc and scale, as a call in Python would."""
    names = [*shapes, "loc", "scale"]
    usage = f"write it as {','.join([name, *shapes])}[,loc[,scale]], or name them, as in scale=2"
    typed: dict[str, float] = {}
    for index, item in enumerate(items):
        key, named, number = (part.strip() for part in item.rpartition("="))
        if named and key not in names:
            raise ValueError(f"{name} has no argument {quote(key)}; it has {', '.join(names)}")
        if not named and (index >= len(names) or "=" in "".join(items[:index])):
            raise ValueError(usage)
        if (key := key or names[index]) in typed:
            raise ValueError(f"{key} is given twice")
        try:
            typed[key] = float(number)
        except ValueError:
            raise ValueError(f"{quote(number)} is not a number; {usage}") from None
    if not typed.keys() >= set(shapes):
        raise ValueError(usage)
    return {key: ({"loc": 0.0, "scale": 1.0} | typed)[key] for key in names}


def cdf_option(use: str) -> Callable[[Command], Command]:
    """Declare ``--cdf``."""
    return option(
        "--cdf",
        type=distribution,
        metavar="NAME[,...]",
        help=f"{use} a SciPy distribution with its arguments, such as expon,scale=100.",
    )
