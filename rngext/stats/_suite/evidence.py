"""What a battery's test finds: a statistic and its two tail probabilities."""

import math
from typing import Any, NamedTuple, cast

import numpy as np
from scipy import special

from rngext.stats._data.checks import Floats, Integers
from rngext.stats._single.cells import pearson_statistic
from rngext.stats._single.nulls import ChiSquare, NegativeBinomial, Normal, Null
from rngext.stats._single.result import ChiSquareResult, Result


class Evidence(NamedTuple):
    """A statistic, and the probabilities of one so low and of one so high; `detail` is in words."""

    statistic: float
    lower: float
    upper: float
    detail: str = ""


def pool(results: list[Result], width: int = 0) -> Evidence:
    """Add up counts, which loses nothing; combine other statistics as normal scores."""
    first = results[0]
    if type(first) is ChiSquareResult:
        tables = cast(list[ChiSquareResult], results)
        observed, expected = zip(*((t.observed, t.expected) for t in tables), strict=True)
        return of_counts(sum(observed), sum(expected))
    statistics = np.array([result.statistic for result in results])
    null, pieces = first.null, len(statistics)
    if isinstance(null, NegativeBinomial):
        null = NegativeBinomial(pieces * null.heads)
    elif pieces > 1:
        scores = statistics if isinstance(null, Normal) else _normal_scores(results)
        statistics, null = scores / math.sqrt(pieces), Normal()
    return under(null, statistics.sum().item())


def under(null: Null, statistic: float) -> Evidence:
    return Evidence(statistic, float(null.lower(statistic)), float(null.upper(statistic)))


def one_sided(statistic: float, pvalue: float, detail: str = "", *, low: bool = False) -> Evidence:
    """Return evidence in one tail, halved because the battery doubles the smaller one."""
    half = min(float(pvalue), 1.0) / 2
    return Evidence(float(statistic), *((half, 1.0) if low else (1.0, half)), detail)


def binomial(count: Any, n: int, share: float, what: str) -> Evidence:
    """Judge how often something came up in `n` independent tries; `what` says what it is."""
    count = int(count)
    lower = special.betainc(n - count, count + 1, 1 - share) if count < n else 1
    upper = special.betainc(count, n - count + 1, share) if count else 1
    times = "1 time" if count == 1 else f"{count:,} times"
    detail = f"{what} {times} in {n:,}, where {about(n * share)} would be expected"
    return Evidence(float(count), float(lower), float(upper), detail)


def poisson(count: Any, mean: float, what: str = "") -> Evidence:
    """Judge a count of rare coincidences, whose tails are about Poisson's or lighter."""
    detail = f"{what} {count:,} times, where {about(mean)} would be expected"
    upper = special.pdtrc(count - 1, mean) if count else 1
    return Evidence(float(count), float(special.pdtr(count, mean)), float(upper), detail)


def surprise(counts: Integers, n: int, shares: Any) -> Floats:
    """Return how unlikely each binomial count is, in nats, and negative if it is too low."""
    means = n * shares
    deviance = special.kl_div(counts, means) + special.kl_div(n - counts, n - means)
    return np.asarray(np.copysign(deviance, counts - means))


def about(mean: float) -> str:
    return f"about {mean:,.0f}" if mean >= 1.5 else "one" if mean >= 0.5 else "none"


def strongest(found: list[Evidence], tries: int = 0) -> Evidence:
    """Return the most extreme of several findings, allowing for their number, or for `tries`."""
    best = min(found, key=lambda e: min(e.lower, e.upper))
    lower, upper = (min(tail * (tries or len(found)), 1.0) for tail in (best.lower, best.upper))
    return best._replace(lower=lower, upper=upper)


def _normal_scores(results: list[Result]) -> Floats:
    lower, upper = np.array([under(r.null, r.statistic)[1:3] for r in results]).T
    size = -special.ndtri(np.maximum(np.minimum(lower, upper), 1e-300))
    return np.asarray(np.copysign(size, lower - upper))


def of_counts(observed: Any, expected: Any, ddof: int = 0, scale: float = 1) -> Evidence:
    """Pearson's statistic, with tails that stay on the safe side where chi-square does not."""
    null = ChiSquare(len(observed) - 1 - ddof)
    statistic = scale * float(pearson_statistic(observed, expected))
    upper = float(null.upper(statistic))
    if upper < 0.01:
        # Pearson's sum makes too much of an overfull small cell, and the likelihood ratio of an
        # empty one. Far out, believe the milder of the two.
        ratio = 2 * scale * special.kl_div(observed, expected).sum()
        upper = max(upper, min(float(null.upper(ratio)), 0.01))
    # Counts are whole, so a perfect fit has a probability that chi-square would put at zero.
    # Take in the half count by which each cell might be further out.
    slack = scale * np.sum(0.25 / expected) + math.sqrt(scale * statistic / expected.min())
    return Evidence(statistic, float(null.lower(statistic + slack)), upper)
