"""The battery's report: its outcomes, its verdict and its form as JSON."""

import json
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from rngext.options import Advice, Speller
from rngext.stats._suite import report_views
from rngext.stats._suite.plan import PLAN

Verdict = Literal["passed", "suspect", "failed"]

# The chance that a good source earns each verdict in a whole run. Bonferroni's bound shares it
# among the tests, and holds however they depend on one another.
FAILED, SUSPECT = 1e-6, 1e-3


def verdict_of(pvalue: float, tests: int) -> Verdict:
    if pvalue * tests < FAILED:
        return "failed"
    return "suspect" if pvalue * tests < SUSPECT else "passed"


@dataclass(frozen=True)
class Outcome:
    """What one test of a battery found. Each parameter is an attribute.

    Parameters
    ----------
    name, data : str
        The test, and the part of the source that it read, such as "doubles, low bits".
    n : int
        The values that it read.
    statistic, pvalue : float
        The p-value is two-sided, so only small ones are bad.
    tail : {"low", "high"}
        Whether the statistic was small or large. A low chi-square or D is a fit that is too good.
    verdict : {"passed", "suspect", "failed"}
        The verdict on this test, which allows for the number of tests in the run.
    detail : str
        What the test saw, if it can say, such as where a repeat lies.
    family, meaning : str
        The name without its parameters, and what a failure in that tail means.

    See Also
    --------
    Report : All the outcomes of a run.

    Examples
    --------
    >>> outcome = rngext.stats.battery(np.linspace(0, 1, 100)).failed[0]
    >>> outcome.name, outcome.tail
    ('Kolmogorov–Smirnov', 'low')
    >>> outcome.finding
    'The values are spread more evenly than chance allows.'
    """

    name: str
    data: str
    n: int
    statistic: float
    pvalue: float
    tail: Literal["low", "high"]
    verdict: Verdict
    detail: str = field(default="", compare=False)
    family: str = field(default="", compare=False, repr=False)
    meaning: str = field(default="", compare=False, repr=False)

    @property
    def finding(self) -> str:
        """A sentence on what the test has found, if it did not pass."""
        unknown = f"the {self.name} test found a pattern that chance does not explain"
        first, *rest = Advice(self.detail or self.meaning or unknown, ".").parts
        return Advice(str(first)[0].upper() + str(first)[1:], *rest)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Give an outcome from a release that kept no `meaning` that of its family in the plan."""
        for test in PLAN if "meaning" not in state else ():
            if state["name"].startswith(test.family):
                test = replace(test, part="low" if "low bits" in state["data"] else "high")
                state |= {"family": test.family, "meaning": test.explain(state["tail"] == "low")}
        vars(self).update(state)


@dataclass(frozen=True)
class Skipped:
    """A test that the data could not support. Each parameter is an attribute.

    Parameters
    ----------
    name, data, reason : str
        The test, the part of the source that it would have read, and why it did not.
    needed : int
        The fewest values on which it runs.

    See Also
    --------
    Outcome : A test that ran.

    Examples
    --------
    >>> skipped = rngext.stats.battery([0.2, 0.7, 0.4]).skipped[0]
    >>> skipped.name, skipped.reason, skipped.needed
    ('Kolmogorov–Smirnov', 'needs 20 values', 20)
    """

    name: str
    data: str
    reason: str
    needed: int


@dataclass(frozen=True, repr=False)
class Report:
    """What `battery` found. Printed, or in a notebook, it shows what failed and the verdict.

    `details` gives the full table. Each parameter is an attribute.

    Parameters
    ----------
    source, level : str
        What was examined, and how hard.
    results : list of Outcome
        Every test that ran.
    skipped : list of Skipped
        Every test of the level that the data could not support.
    notes : list of str
        How the data was read and what was assumed, then the detail of any test that did not pass.

    See Also
    --------
    battery : Make a report.

    Examples
    --------
    >>> report = rngext.stats.battery(np.random.default_rng(1).random(100))
    >>> report.verdict, report.passed, report.failed
    ('passed', True, [])
    """

    source: str
    level: str
    results: list[Outcome]
    skipped: list[Skipped]
    notes: list[str]

    def __post_init__(self) -> None:
        details = [o.finding for o in self.results if o.detail and o.verdict != "passed"]
        object.__setattr__(self, "notes", list(dict.fromkeys([*self.notes, *details])))

    @property
    def failed(self) -> list[Outcome]:
        """The tests whose p-value is below 10^-6 divided by the number of tests."""
        return [outcome for outcome in self.results if outcome.verdict == "failed"]

    @property
    def suspect(self) -> list[Outcome]:
        """The other tests whose p-value is below 10^-3 divided by the number of tests."""
        return [outcome for outcome in self.results if outcome.verdict == "suspect"]

    @property
    def passed(self) -> bool:
        """Whether tests ran and none failed. A suspect result is not a failure."""
        return bool(self.results) and not self.failed

    @property
    def verdict(self) -> Verdict | Literal["untested"]:
        """The worst verdict of any test, or "untested" if none ran."""
        if not self.results:
            return "untested"
        return "failed" if self.failed else "suspect" if self.suspect else "passed"

    def spell(self, speller: Speller) -> "Report":
        """Reword the options that the report names, for a front end of your own.

        Parameters
        ----------
        speller : callable
            Writes a ``rngext.options.Option``, as a command line writes its flag.

        Returns
        -------
        Report
            A copy with the new wording.

        Examples
        --------
        >>> report = rngext.stats.battery(np.arange(100) % 4 / 4)
        >>> report.spell(lambda option: f"--{option.name}").notes[0]
        'The values have a resolution of 1/4 ... add --resolution.'
        """
        results = [replace(o, detail=Advice(o.detail).spell(speller)) for o in self.results]
        return replace(self, results=results, notes=[Advice(n).spell(speller) for n in self.notes])

    def to_dict(self) -> dict[str, Any]:
        """Return the report as plain dicts, lists, numbers and strings.

        Returns
        -------
        dict
            The fields, with `verdict`, `passed`, `failed` and `suspect`.

        Examples
        --------
        >>> rngext.stats.battery([0.2, 0.7, 0.4]).to_dict()["verdict"]
        'untested'
        """
        return {
            "verdict": self.verdict,
            "passed": self.passed,
            **asdict(self),
            "results": _plain(self.results),
            "failed": _plain(self.failed),
            "suspect": _plain(self.suspect),
        }

    def to_json(self, indent: int | None = 2) -> str:
        """Return `to_dict` as strict JSON.

        Parameters
        ----------
        indent : int or None, default 2
            Spaces for each level, or None for one line.

        Returns
        -------
        str
            The JSON text, which holds no NaN or infinity.

        Examples
        --------
        >>> rngext.stats.battery([0.2, 0.7, 0.4]).to_json(indent=None)
        '{"verdict": "untested", "passed": false, "source": "3 values", ...}'
        """
        return json.dumps(self.to_dict(), indent=indent, allow_nan=False)

    def summary(self) -> str:
        """Return the verdict in a sentence or two.

        Returns
        -------
        str
            The last lines of the printed report.

        Examples
        --------
        >>> rngext.stats.battery([0.2, 0.7, 0.4]).summary()
        'UNTESTED: no test could run; the first needs 20 values.'
        """
        if not self.results:
            least = min((skip.needed for skip in self.skipped), default=20)
            return f"UNTESTED: no test could run; the first needs {least:,} values."
        counts = f"{len(self.failed)} failed and {len(self.suspect)} suspect"
        counts += f" of {len(self.results)} tests"
        counts += f"; {len(self.skipped)} skipped." if self.skipped else "."
        advice = " Run again on other numbers: a real defect comes back."
        return f"{self.verdict.upper()}: {counts}" + (advice if self.verdict == "suspect" else "")

    def details(self) -> str:
        """Return the full report, which lists every test that ran or was skipped.

        Returns
        -------
        str
            Tables and findings, within 80 columns.

        Examples
        --------
        >>> x = np.random.default_rng(1).random(100)
        >>> print(rngext.stats.battery(x).details())
        Battery (standard) on 100 values
        ...
        Kolmogorov–Smirnov ... passed
        ...
        """
        return report_views.full_text(self)

    def __repr__(self) -> str:
        return report_views.short_text(self)

    def _repr_html_(self) -> str:
        return report_views.page(self)


def _plain(outcomes: list[Outcome]) -> list[dict[str, Any]]:
    """Return outcomes as dicts. Their details are among the notes."""
    return [{f.name: getattr(o, f.name) for f in fields(o) if f.compare} for o in outcomes]
