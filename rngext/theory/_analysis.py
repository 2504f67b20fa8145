"""One readable report on a generator."""

import html
import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from rngext.recurrences import (
    CombinedCongruence,
    LinearCongruence,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    PeriodUnknownError,
    Recurrence,
    WichmannHillRecurrence,
)
from rngext.recurrences.primes import factor
from rngext.theory import _fitness, _text
from rngext.theory._periods import Condition, fixed_points, low_digit_period, period_rule
from rngext.theory._spectral import SpectralResult, spectral_test
from rngext.theory._subject import class_of, recurrence_of

_WIDTH = 79
_LOW_BITS = 8


@dataclass(frozen=True, repr=False)
class Analysis:
    """The report of `analyze`. Printing it shows every finding.

    Parameters
    ----------
    name : str
        The generator's class name.
    recurrence : Recurrence
        Its parameters.
    period : int or None
        The longest period in steps, or None if it is too hard to find.
    period_at_least : int
        A proven lower bound on that period.
    rule : str
        The theorem that governs the period.
    conditions : tuple of Condition
        Each condition of that theorem, and whether it holds.
    avoid : tuple of str
        The states not to give to ``from_state``, in words.
    fixed_points : range
        The states that an LCG never leaves.
    low_bit_periods : dict
        For an LCG with an even modulus, the period of the lowest 1 to 8 bits of X.
    spacing : float
        The distance between neighbouring doubles.
    spectral : SpectralResult or None
        The spectral test up to dimension 8, or None where it does not apply.
    max_draws : int
        How many draws of any kind one study may use.
    max_uniforms : int
        How many it may use if all are uniform doubles.
    fit_for : str
        The verdict in a few words.
    verdict : str
        The verdict in full, with the rule that gave it.

    See Also
    --------
    analyze : Makes this report.

    Examples
    --------
    >>> report = rngext.theory.analyze(rngext.ANSIC)
    >>> report.period, report.low_bit_periods[1], report.max_draws
    (2147483648, 2, 200)
    """

    name: str
    recurrence: Recurrence
    period: int | None
    period_at_least: int
    rule: str
    conditions: tuple[Condition, ...]
    avoid: tuple[str, ...]
    fixed_points: range
    low_bit_periods: dict[int, int]
    spacing: float
    spectral: SpectralResult | None
    max_draws: int
    max_uniforms: int
    fit_for: str
    verdict: str

    def __repr__(self) -> str:
        return f"<Analysis of {self.name}: fit for {self.fit_for}>"

    def __str__(self) -> str:
        sections = []
        for heading, paragraphs in self._sections().items():
            lines = _wrap(heading, "", "  ")
            for paragraph in paragraphs:
                if isinstance(paragraph, SpectralResult):
                    lines += [f"  {row}" for row in str(paragraph).splitlines()]
                else:
                    hanging = 7 if isinstance(paragraph, Condition) else 2
                    lines += _wrap(str(paragraph), "  ", " " * hanging)
            sections.append("\n".join(lines))
        return "\n\n".join(sections)

    def _repr_html_(self) -> str:
        """The notebook's view, with the verdict first."""
        title, *details, verdict = self._sections().items()
        parts = [f"<h3>{html.escape(title[0])}</h3>"]
        for heading, paragraphs in (verdict, *details):
            parts += [f"<h4>{html.escape(heading)}</h4>", *map(_as_html, paragraphs)]
        return "\n".join(parts)

    def _sections(self) -> dict[str, Iterable[str | Condition | SpectralResult]]:
        period = _text.with_size(self.period_at_least)
        if self.period is None:
            period = f"unknown, but no less than {period}"
        avoid = self.avoid or ["none: every state is on a longest cycle"]
        return {
            f"{self.name}: {_describe(self.recurrence)}": [],
            f"Longest period: {period}": [self.rule, *self.conditions],
            "States to avoid (a hashed seed never gives one)": avoid,
            "Resolution and low bits": self._resolution(),
            "Spectral test": self._lattice(),
            f"Fit for {self.fit_for}": self.verdict.splitlines(),
        }

    def _lattice(self) -> list[str | SpectralResult]:
        """The figures under a sentence on how to read them, or why there are none."""
        try:
            result = self.spectral or spectral_test(self.recurrence)
        except ValueError as error:
            cause = str(error)
            return [f"{cause[0].upper()}{cause[1:]}."]
        note = f"Modulo {_text.exact(result.modulus)}; a merit of 1 is ideal, and below 0.1 is bad."
        if len(result.a) > 1:
            note += f" Up to dimension {len(result.a)} every tuple can occur."
        return [note, result]

    def _resolution(self) -> Iterable[str]:
        yield f"Doubles are {self.spacing:.3g} apart."
        if self.max_uniforms**2 * self.spacing > 1:
            digits = -math.log10(self.spacing) / 2
            yield f"Expect two equal ones within about 10^{digits:.0f} draws."
        if self.low_bit_periods:
            bits = ", ".join(map(str, self.low_bit_periods))
            periods = ", ".join(map(str, self.low_bit_periods.values()))
            yield f"The lowest {bits} bits of X have periods {periods}."
        if isinstance(lcg := self.recurrence, LinearCongruence):
            for p in factor(lcg.m):
                if 2 < p < lcg.m:
                    yield f"X mod {p} has period {low_digit_period(lcg, p)}."


def _wrap(paragraph: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        paragraph, _WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )


def _as_html(paragraph: str | Condition | SpectralResult) -> str:
    if isinstance(paragraph, SpectralResult):
        return paragraph._repr_html_()
    if isinstance(paragraph, Condition):
        answer, _, condition = str(paragraph).partition(" ")
        return f"<p><b>{answer}</b>: {html.escape(condition.strip())}</p>"
    return f"<p>{html.escape(paragraph)}</p>"


def _describe(recurrence: Recurrence) -> str:
    if isinstance(recurrence, LinearCongruence):
        increment = f" + {recurrence.c}" if recurrence.c else ""
        return f"X = ({recurrence.a} X{increment}) mod {_text.exact(recurrence.m)}"
    return ", ".join(f"{name} = {value}" for name, value in recurrence.parameters.items())


def _levels(generator: object, recurrence: Recurrence) -> int:
    """The r for which the generator's doubles are multiples of 1/r."""
    if isinstance(recurrence, LinearCongruence | MultipleRecurrence):
        levels = recurrence.m
    elif isinstance(recurrence, CombinedCongruence):
        levels = recurrence.m[0]
    elif isinstance(recurrence, WichmannHillRecurrence):
        levels = recurrence.m[0] * recurrence.m[1] * recurrence.m[2]
    elif isinstance(recurrence, MRG32k3aRecurrence):
        is_fine = getattr(class_of(generator), "steps_per_double", 1) > 1
        levels = 2**53 if is_fine else recurrence.m[0] + 1
    else:
        levels = 2**32
    return min(levels, 2**53)


def _spectral(recurrence: Recurrence) -> SpectralResult | None:
    try:
        return spectral_test(recurrence)
    except ValueError:  # the points form no lattice
        return None


def _verdict(
    uniforms: _fitness.Limit, words: _fitness.Limit | None, has_lattice: bool, weak_strides: bool
) -> str:
    sentences = [f"Uniforms in one study: up to {_text.count(uniforms.draws)}, {uniforms.rule}."]
    if words and words.draws < uniforms.draws:
        sentences.append(
            "Normals, shuffles and other draws that use low bits: "
            f"up to {_text.count(words.draws)}, {words.rule}."
        )
    if weak_strides:
        sentences.append(
            "These limits do not hold for values a power of two apart, such as a column of an "
            "array 256 wide: a few thousand draws show a linear relation there, and the battery "
            "fails the generator for it."
        )
    if not has_lattice:
        sentences.append("With no lattice to measure, this is an upper estimate.")
    sentences.append("Never for secrets.")
    return "\n".join(sentences)


def analyze(cls: object) -> Analysis:
    """Judge a generator from its parameters alone, without drawing from it.

    Parameters
    ----------
    cls : type, BitGenerator or Generator
        One of rngext's generators, as a class, an instance, or a Generator built on one.

    Returns
    -------
    Analysis
        The longest period and the conditions behind it, the states to avoid, the periods of the
        low bits, the spectral test, and how many draws the generator is fit for. Print it to read
        them all.

    Raises
    ------
    TypeError
        If `cls` is not one of rngext's generators, or is a family with no parameters.

    See Also
    --------
    cycle : The period from one state.
    spectral_test : The lattice alone, in up to 16 dimensions.
    rngext.stats.battery : A verdict on the outputs of any generator.

    Notes
    -----
    The number of draws is a cautious rule of thumb, not a proof. It is the cube root of the
    period, lowered for a poor lattice, weak low bits, coarse outputs or a multiplier of the form
    ±2^q ± 2^r.

    Examples
    --------
    >>> report = rngext.theory.analyze(rngext.LCG.define(a=9806, c=1, m=2**17 - 1))
    >>> report.period, list(report.fixed_points), report.fit_for
    (131070, [37911], 'nothing')
    >>> rngext.theory.analyze(rngext.MRG32k3a)
    <Analysis of MRG32k3a: fit for large simulations: 1e17 draws>
    """
    recurrence = recurrence_of(cls)
    period: int | None
    try:
        period = at_least = recurrence.longest_period
    except PeriodUnknownError:
        # Only an MRG gets here, and its state 0, ..., 0, 1 is on a longest cycle.
        period = None
        at_least = recurrence.period_at_least([0] * (recurrence.state_size - 1) + [1])
    rule = period_rule(recurrence)
    spectral = _spectral(recurrence)
    levels = _levels(cls, recurrence)
    uniforms = _fitness.uniform_limit(recurrence, at_least, levels, spectral)
    words = _fitness.low_bit_limit(recurrence)
    max_draws = min(uniforms, words or uniforms).draws
    weak_strides = _fitness.fails_sooner_at_strides(recurrence, uniforms.draws)

    fixed, low_bit_periods = range(0), {}
    if isinstance(recurrence, LinearCongruence):
        fixed = fixed_points(recurrence)
        twos = min(factor(recurrence.m).get(2, 0), _LOW_BITS)
        low_bit_periods = {n: low_digit_period(recurrence, 2**n) for n in range(1, twos + 1)}
    return Analysis(
        name=recurrence.family if cls is recurrence else class_of(cls).__name__,
        recurrence=recurrence,
        period=period,
        period_at_least=at_least,
        rule=rule.rule,
        conditions=tuple(rule.conditions),
        avoid=tuple(rule.avoid),
        fixed_points=fixed,
        low_bit_periods=low_bit_periods,
        spacing=1 / levels,
        spectral=spectral,
        max_draws=max_draws,
        max_uniforms=uniforms.draws,
        fit_for=_fitness.fit_for(max_draws, uniforms.draws, weak_strides),
        verdict=_verdict(uniforms, words, spectral is not None, weak_strides),
    )
