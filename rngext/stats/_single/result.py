"""What a test returns."""

import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np

from rngext.options import Advice, Speller
from rngext.stats._data.batch import Batch
from rngext.stats._data.checks import real
from rngext.stats._data.reading import takes_data_options
from rngext.stats._single.nulls import Normal, Null
from rngext.stats._single.working import WIDTH, Step, Table, Working, kept, table

# A plain number for one sample, an array for a batch. A union would make every caller narrow it.
PerSample: TypeAlias = Any
_Test = TypeVar("_Test", bound=Callable[..., "Result"])

_SHARED_SECTIONS = """
Parameters
----------
x : array_like
    {values}, or the categories of `support`.{own}
{{options}}
axis : int
    The axis along which each sample lies.

Returns
-------
{result}
    The statistic, its p-value, and `notes` on whatever was inferred of the data.

Raises
------
ValueError
    If the values are too few, not finite, or not what the options say.

See Also
--------
describe : What the tests take the data to be.
battery : One verdict from many tests.

Examples
"""


def single_test(values: str = "Values in [0, 1]") -> Callable[[_Test], _Test]:
    """Complete a test's signature and docstring, which give only what is its own."""

    def completed(test: _Test) -> _Test:
        text, _, examples = inspect.cleandoc(test.__doc__ or "").partition("\nExamples\n")
        text, _, own = text.partition("\nParameters\n----------")
        result = test.__annotations__["return"].__name__
        shared = _SHARED_SECTIONS.format(values=values, own=own.rstrip(), result=result)
        test.__doc__ = text + shared + examples
        return takes_data_options(test, axis=-1)

    return completed


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The outcome of one test. Subclasses add what was observed and expected.

    Attributes
    ----------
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

    Examples
    --------
    >>> result = rngext.stats.ks([0.44, 0.81, 0.14, 0.05, 0.93])
    >>> round(result.pvalue, 4), round(result.critical_value(0.05), 4), result.rejects(0.05)
    (0.8123, 0.5633, False)
    """

    name: str
    n: int
    statistic: PerSample
    pvalue: PerSample
    null: Null
    notes: tuple[str, ...] = ()
    _steps: tuple[Step, ...] = ()

    def critical_value(self, alpha: float = 0.05) -> float:
        """Return the value above which the statistic rejects at level `alpha`.

        A z statistic is compared by its absolute value. Collisions and birthday spacings also
        reject when there are too few; this is their upper limit.

        >>> round(rngext.stats.mean([0.2, 0.9, 0.4]).critical_value(0.05), 2)
        1.96
        """
        return self.null.critical_value(_level(alpha))

    def rejects(self, alpha: float = 0.05) -> PerSample:
        """Return whether the p-value is at most `alpha`.

        >>> rngext.stats.mean([0.9] * 20).rejects(0.01)
        True
        """
        return self.pvalue <= _level(alpha)

    def to_dict(self) -> dict[str, Any]:
        """Return every field as plain numbers, strings and lists, ready for JSON.

        >>> rngext.stats.chi_square_counts([12, 8]).to_dict()["observed"]
        [12, 8]
        """
        names = [f.name for f in fields(self) if not f.name.startswith("_")]
        plain = {name: np.asarray(getattr(self, name)).tolist() for name in names}
        return plain | {"null": str(self.null)}

    def spell(self, speller: Speller) -> Self:
        """Return the result with the options that its notes name written by `speller`.

        Parameters
        ----------
        speller : callable
            Writes a `rngext.options.Option`, as a command line writes its flag.

        Examples
        --------
        >>> rngext.stats.chi_square(np.arange(100) % 4 / 4).spell(lambda option: "--flag").notes[0]
        'The values have a resolution of 1/4 ... add --flag.'
        """
        return replace(self, notes=tuple(Advice(note).spell(speller) for note in self.notes))

    def working(self) -> str:
        """Return the table that one would fill in by hand, and the steps from it to the p-value.

        The text fits 80 columns, and shows as tables in a notebook. Of a table longer than 300
        rows it has the first 20. A batch of samples has no working.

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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NormalResult(Result):
    """A result whose statistic is z = (`observed` − `expected`) / `std`.

    >>> result = rngext.stats.mean([0.2, 0.9, 0.4])
    >>> round(result.observed, 3), result.expected, round(result.std, 3)
    (0.5, 0.5, 0.167)
    """

    observed: PerSample
    expected: PerSample
    std: PerSample


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ChiSquareResult(Result):
    """A result that compares the counts `observed` and `expected` on `df` degrees of freedom.

    Both hold the cells as they were tested, after any merging.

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
    name: str,
    batch: Batch,
    statistic: Any,
    null: Null,
    notes: Sequence[str] = (),
    sound: int = 0,
    steps: Callable[[], Sequence[Step]] = tuple,
) -> dict[str, Any]:
    """Return the fields that all results share.

    `sound` is the smallest sound sample. `steps` makes the working, if the result is to keep it.
    """
    if batch.n < sound:
        notes = [*notes, f"the p-value is rough with fewer than {sound:,} values"]
    return {
        "name": name,
        "n": batch.n,
        "statistic": batch.shaped(statistic),
        "pvalue": batch.shaped(null.pvalue(statistic)),
        "null": null,
        "notes": (*notes, *batch.notes),
        "_steps": () if batch.trusted or batch.shape else tuple(steps()),
    }


def z_test(
    name: str,
    batch: Batch,
    observed: Any,
    expected: Any,
    std: Any,
    sound: int,
    notes: Sequence[str] = (),
    steps: Callable[[], Sequence[Step]] = tuple,
) -> NormalResult:
    """Judge a nearly normal quantity of known mean and standard deviation."""
    z = (observed - expected) / std

    def all_steps() -> list[Step]:
        return [*steps(), z_step(observed, expected, std)]

    return NormalResult(
        **judged(name, batch, z, Normal(), notes, sound, all_steps),
        observed=batch.shaped(observed),
        expected=batch.shaped(expected) if np.ndim(expected) else expected,
        std=batch.shaped(std) if np.ndim(std) else std,
    )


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
