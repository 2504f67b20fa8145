"""What a test returns."""

import sys
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self, TypeAlias, TypeVar, dataclass_transform

import numpy as np

from rngext.options import Advice, Speller
from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import real
from rngext.stats._data.description import fixed_rng
from rngext.stats._single.docs import documented
from rngext.stats._single.nulls import Normal, Null, Simulated
from rngext.stats._single.working import WIDTH, Step, Table, Working, kept, table

# A plain number for one sample, an array for a batch. A union would make every caller narrow it.
PerSample: TypeAlias = Any
Steps: TypeAlias = Callable[[], Sequence[Step]]
_Result = TypeVar("_Result", bound="Result")

# A null is simulated for samples of up to this size, from about so many values in all.
_LONGEST_SIMULATED, _SIMULATED_VALUES = 10_000, 2**22


@dataclass_transform(kw_only_default=True, eq_default=False)
def result_class(cls: type[_Result]) -> type[_Result]:
    """Make a frozen record, which `Result` fills and prints."""
    return dataclass(frozen=True, kw_only=True, init=False, eq=False, repr=False)(documented(cls))


@result_class
class Result:
    """The outcome of one test. Subclasses add what was observed and expected.

    {attributes}
    name : str
        The test.
    n : int
        Values in each sample.
    statistic, pvalue : float or ndarray
        Numbers for one sample, arrays for a batch.
    null : object
        The null distribution; it prints as a description.
    notes : tuple of str
        What the reader should know: merged cells, ties, a sample too small to trust.

    See Also
    --------
    Report : The outcome of a battery of tests.

    Examples
    --------
    >>> result = rngext.stats.ks([0.44, 0.81, 0.14, 0.05, 0.93])
    >>> round(result.pvalue, 4), result.rejects(0.05)
    (0.8123, False)
    """

    name: str
    n: int
    statistic: PerSample
    pvalue: PerSample
    null: Null
    notes: tuple[str, ...] = ()
    _steps: tuple[Step, ...] = ()

    def __init__(self, **attributes: Any) -> None:
        vars(self).update(attributes)

    @documented
    def critical_value(self, alpha: float = 0.05) -> float:
        """Return the value above which the statistic rejects at level `alpha`.

        {alpha}

        Returns
        -------
        float
            The limit, with which a z is compared by its size. Collisions and birthday spacings
            also reject when there are too few; this is their upper limit.

        Examples
        --------
        >>> round(rngext.stats.mean([0.2, 0.9, 0.4]).critical_value(0.05), 2)
        1.96
        """
        return self.null.critical_value(_level(alpha))

    @documented
    def rejects(self, alpha: float = 0.05) -> PerSample:
        """Return whether the p-value is at most `alpha`.

        {alpha}

        Returns
        -------
        bool or ndarray
            One answer for each sample.

        Examples
        --------
        >>> rngext.stats.mean([0.9] * 20).rejects(0.01)
        True
        """
        return self.pvalue <= _level(alpha)

    def to_dict(self) -> dict[str, Any]:
        """Return every field as plain numbers, strings and lists, ready for JSON.

        Returns
        -------
        dict
            The attributes by name, with the null as its description.

        Examples
        --------
        >>> rngext.stats.chi_square_counts([12, 8]).to_dict()["observed"]
        [12, 8]
        """
        names = [f.name for f in fields(self) if not f.name.startswith("_")]
        plain = {name: np.asarray(getattr(self, name)).tolist() for name in names}
        return plain | {"null": str(self.null)}

    def spell(self, speller: Speller) -> Self:
        """Reword the options that the notes name, for a front end of your own.

        Parameters
        ----------
        speller : callable
            Writes a ``rngext.options.Option``, as a command line writes its flag.

        Returns
        -------
        Result
            A copy with the new wording.

        Examples
        --------
        >>> result = rngext.stats.chi_square(np.arange(100) % 4 / 4)
        >>> result.spell(lambda option: f"--{option.name}").notes[0]
        'The values have a resolution of 1/4 ... add --resolution.'
        """
        return replace(self, notes=tuple(Advice(note).spell(speller) for note in self.notes))

    def working(self) -> str:
        """Return the table that one would fill in by hand, and the steps from it to the p-value.

        Returns
        -------
        str
            Text within 80 columns, which shows as tables in a notebook. Of a table longer than
            300 rows it has the first 20.

        Raises
        ------
        ValueError
            If the result is that of a batch of samples.

        Examples
        --------
        >>> print(rngext.stats.chi_square_counts([12, 8]).working())
        chi-square test
        <BLANKLINE>
        cell   O   E  O − E  (O − E)²/E
        ----  --  --  -----  ----------
           1  12  10      2         0.4
           2   8  10     -2         0.4
        <BLANKLINE>
        χ² = Σ (O − E)²/E = 0.8
        <BLANKLINE>
        null: chi-square on 1 df
        critical value at 0.05: 3.84146
        p-value: 0.371093
        """
        if np.ndim(self.pvalue):
            raise ValueError("the working is for one sample: run the test on one row of the batch")
        verdict = [
            f"null: {self.null}",
            f"critical value at 0.05: {_show(self.critical_value(0.05))}",
            f"p-value: {_show(self.pvalue)}",
            *(f"note: {note}" for note in self.notes),
        ]
        return Working.of(self.name, [*(self._steps or self._plain_steps()), "\n".join(verdict)])

    def _plain_steps(self) -> list[Step]:
        """Return the working of a test that kept none."""
        return ["\n".join(f"{name}: {text}" for name, text in self._quantities())]

    def _quantities(self) -> list[tuple[str, str]]:
        shared = {f.name for f in fields(Result)}
        own = [f.name for f in fields(self) if f.name not in shared]
        return [(name, _show(getattr(self, name))) for name in ["n", *own, "statistic"]]

    def __repr__(self) -> str:
        rows = [*self._quantities(), ("null", str(self.null)), ("p-value", _show(self.pvalue))]
        width = max(len(label) for label, _ in rows)
        rows += [("note", textwrap.fill(note, WIDTH - width - 4)) for note in self.notes]
        indent = "\n" + " " * (width + 4)
        lines = [f"  {label:{width}}  " + text.replace("\n", indent) for label, text in rows]
        return "\n".join([self.name, *lines])


@result_class
class NormalResult(Result):
    """A `Result` whose statistic is z = (observed − expected)/std.

    {attributes}
    observed, expected, std : float or ndarray
        The quantity tested, and its mean and standard deviation on good data.

    See Also
    --------
    mean, variance, autocorrelation, runs_up_down : Tests that return one.

    Examples
    --------
    >>> result = rngext.stats.mean([0.2, 0.9, 0.4])
    >>> round(result.observed, 3), result.expected, round(result.std, 3)
    (0.5, 0.5, 0.167)
    """

    observed: PerSample
    expected: PerSample
    std: PerSample


@result_class
class ChiSquareResult(Result):
    """A `Result` that compares counts with what they should be.

    {attributes}
    observed, expected : ndarray
        The cells as they were tested, after any merging, along the last axis.
    df : int
        The degrees of freedom.

    See Also
    --------
    chi_square, chi_square_counts, gap, poker, serial : Tests that return one.

    Examples
    --------
    >>> result = rngext.stats.chi_square_counts([9, 11, 3, 1], [10, 8, 4, 2])
    >>> result.observed, result.expected, result.df
    (array([ 9, 11,  4]), array([10.,  8.,  6.]), 2)
    """

    observed: PerSample
    expected: PerSample
    df: int

    def _plain_steps(self) -> list[Step]:
        names = range(1, kept(len(self.observed)) + 1)
        return [counts_table("cell", names, self.observed, self.expected), *super()._plain_steps()]


def counts_table(heading: str, names: Sequence[Any], observed: Any, expected: Any) -> Table:
    """Tabulate Pearson's terms for the first cells, which have `names`."""
    seen, due = observed[: len(names)], expected[: len(names)]
    columns = {heading: names, "O": seen, "E": due, "O − E": seen - due}
    return table(columns | {"(O − E)²/E": (seen - due) ** 2 / due}, len(observed))


def judged(
    make: Callable[..., _Result],
    name: str,
    batch: Batch,
    statistic: Any,
    null: Null,
    *,
    notes: Sequence[str] = (),
    steps: Steps = tuple,
    sound: int = 0,
    again: Callable[[Batch], Result] | None = None,
    **own: Any,
) -> _Result:
    """Make a result with its `own` fields, of which arrays and lists have a row for each sample.

    `steps` makes the working, if the result is to keep it. `sound` is the smallest sound sample.
    Below that, `null` is wrong for rare categories, so the test is run `again` on fair samples.
    """
    if batch.n < sound and not batch.trusted:
        if again and batch.data.p is not None and batch.n <= _LONGEST_SIMULATED:
            null = _simulated(batch, again)
            least = f"simulated, and never below 1/{len(null.sizes):,}"
            notes = [*notes, f"the sample is too short for the formula, so the p-value is {least}"]
        else:
            notes = [*notes, f"the p-value is rough with fewer than {sound:,} values"]
    own = {"n": batch.n, "statistic": statistic, "pvalue": null.pvalue(statistic), **own}
    own |= {key: batch.shaped(v) for key, v in own.items() if isinstance(v, np.ndarray | list)}
    working = () if batch.trusted or batch.shape else tuple(steps())
    return make(name=name, null=null, notes=(*notes, *batch.notes), _steps=working, **own)


def _simulated(batch: Batch, test: Callable[[Batch], Result]) -> Simulated:
    samples = min(max(_SIMULATED_VALUES // batch.n, 999), 9999)
    rows = fixed_rng().choice(batch.data.levels, (samples, batch.n), p=batch.data.p)
    sizes = np.abs(test(replace(batch, rows=rows, shape=(-1,), trusted=True)).statistic)
    return Simulated(np.append(np.sort(sizes), sys.float_info.max))


def z_test(
    name: str, batch: Batch, observed: Any, expected: Any, std: Any, steps: Steps, **more: Any
) -> NormalResult:
    """Judge a nearly normal quantity of known mean and standard deviation."""
    more |= {"observed": observed, "expected": expected, "std": std}
    more["steps"] = lambda: [*steps(), z_step(observed, expected, std)]
    return judged(NormalResult, name, batch, (observed - expected) / std, Normal(), **more)


def z_step(*numbers: Any) -> str:
    """Write out z from one sample's observed value, mean and standard deviation."""
    observed, mean, std = (np.asarray(number).item() for number in numbers)
    return (
        f"z = (observed − expected)/σ = ({observed:.7g} − {mean:.7g})/{std:.6g} = "
        f"{(observed - mean) / std:.6g}"
    )


def _level(alpha: float) -> float:
    if not 0 < real("alpha", alpha) < 1:
        raise ValueError(f"alpha must lie strictly between 0 and 1, got {alpha}")
    return float(alpha)


def _show(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return np.array2string(value, max_line_width=66, threshold=12, formatter={"all": _show})
    return f"{value:,}" if isinstance(value, int | np.integer) else f"{value:.6g}"
