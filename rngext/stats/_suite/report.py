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
    """One test of a battery: the `name` of the test, and the `data` and `n` values that it read.

    `pvalue` is two-sided, so only small values are bad. `tail` is "high" or "low" as the
    `statistic` was large or small; a low chi-square or D is a fit that is too good. `verdict` is
    "passed", "suspect" or "failed", and allows for the number of tests in the run. Some tests
    also say in a `detail` what they saw, such as where a repeat lies. `family` is the name
    without its parameters, and `meaning` is what a failure in that tail means.

    >>> outcome = rngext.stats.battery(np.linspace(0, 1, 100)).failed[0]
    >>> outcome.name, outcome.tail
    ('Kolmogorov–Smirnov', 'low')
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
    """A test that the data could not support, with the `reason` and the values `needed`.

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

    `details` gives the full table.

    Attributes
    ----------
    source, level : str
        What was examined, and how hard.
    results : list of Outcome
        Every test that ran.
    skipped : list of Skipped
        Every test of the level that the data could not support.
    notes : list of str
        How the data was read and what was assumed, then the detail of any test that did not pass.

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
        """Return the report with the options that it names written by `speller`.

        Parameters
        ----------
        speller : callable
            Writes a `rngext.options.Option`, as a command line writes its flag.

        Examples
        --------
        >>> rngext.stats.battery(np.arange(100) % 4 / 4).spell(lambda option: "--flag").notes[0]
        'The values have a resolution of 1/4 ... add --flag.'
        """
        results = [replace(o, detail=Advice(o.detail).spell(speller)) for o in self.results]
        return replace(self, results=results, notes=[Advice(n).spell(speller) for n in self.notes])

    def to_dict(self) -> dict[str, Any]:
        """Return the report as plain dicts, lists, numbers and strings.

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

        >>> rngext.stats.battery([0.2, 0.7, 0.4]).to_json(indent=None)
        '{"verdict": "untested", "passed": false, "source": "3 values", ...}'
        """
        return json.dumps(self.to_dict(), indent=indent, allow_nan=False)

    def summary(self) -> str:
        """Return the verdict in a sentence or two.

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
        """Return the full report, which lists every test that ran or was skipped, in 80 columns.

        >>> print(rngext.stats.battery(np.random.default_rng(1).random(100)).details())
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
