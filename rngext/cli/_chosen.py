"""``rngext test --test NAME``: single tests, set out as in a course."""

import inspect
from typing import TYPE_CHECKING, Any

import click

import rngext
from rngext import io
from rngext.cli._distribution import cdf_option
from rngext.cli._options import given, option, refuse, together
from rngext.cli._sources import Started, data_keywords
from rngext.cli._spelling import flag
from rngext.options import Option

if TYPE_CHECKING:
    from rngext.stats import Result

# Spelt out, because finding them in rngext.stats would make --help wait for SciPy.
TESTS = (
    *("ks", "chi_square", "chi_square_counts", "mean", "variance", "autocorrelation", "acf"),
    *("runs_up_down", "runs_above_below", "run_lengths", "gap", "permutation", "serial", "poker"),
    *("digit_poker", "max_of_t", "matrix_rank", "birthday_spacings", "collision"),
    *("linear_complexity", "hamming_weights", "repeats", "planes"),
)
DEFAULT_COUNT = 100_000
DEFAULT_ALPHA = 0.05


def _threshold(text: str) -> float | str:
    return text if text in ("mean", "median") else float(text)


_OPTIONS: dict[str, dict[str, Any]] = {
    "bins": {"help": "How many cells, for chi_square, serial, poker and others."},
    "merge": {"help": "Keep chi-square cells that expect few values apart.", "is_flag": True},
    "lag": {"help": "The lag of autocorrelation."},
    "start": {"help": "The first index of autocorrelation, counted from 0."},
    "nlags": {"help": "How many lags acf takes."},
    "threshold": {
        "help": "For runs_above_below: a number, mean or median.",
        "type": _threshold,
        "metavar": "X",
    },
    "correction": {"help": "Give runs_above_below the continuity correction.", "is_flag": True},
    "low": {"help": "The lower end of gap's interval.", "type": float, "metavar": "X"},
    "high": {"help": "The upper end of gap's interval.", "type": float, "metavar": "X"},
    "d": {"help": "Values in a group, for permutation, serial, poker, planes and others."},
    "t": {"help": "Values in a group of max_of_t."},
    "digits": {"help": "How many decimals digit_poker takes."},
    "ddof": {"help": "Fitted parameters, for chi_square_counts."},
    "expected": {
        "help": "The column of expected counts or shares, for chi_square_counts.",
        "type": str,
        "metavar": "NAME|N",
    },
}
SETTINGS = (*_OPTIONS, "cdf")
setting_options = together(
    *(option(flag(Option(name)), name, **settings) for name, settings in _OPTIONS.items()),
    cdf_option("For ks:"),
)


def arguments(tests: tuple[str, ...], options: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Return each test's arguments, and refuse an option that none of them takes."""
    typed = given(options, SETTINGS)
    if "merge" in typed:
        typed["merge"] = False
    if "cdf" in typed:
        refuse(options, ["support", "labels"], "a test with --cdf")
        typed["cdf"] = typed["cdf"].frozen
    taken = {test: inspect.signature(getattr(rngext.stats, test)).parameters for test in tests}
    unused = [key for key in typed if not any(key in names for names in taken.values())]
    refuse(options, unused, " or ".join(tests))
    return {test: {k: v for k, v in typed.items() if k in taken[test]} for test in tests}


def run_tests(
    source: Started | io.Sample, tests: dict[str, dict[str, Any]], options: dict[str, Any]
) -> tuple[dict[str, Any], str]:
    """Return the findings for JSON and as text."""
    if isinstance(source, Started):
        if "chi_square_counts" in tests:
            raise click.UsageError("chi_square_counts takes a file of counts; try chi_square")
        x = source.rng.random(options["count"] or DEFAULT_COUNT)
    alpha = DEFAULT_ALPHA if options["alpha"] is None else options["alpha"]
    entries, texts = [], []
    for test, settings in tests.items():
        if isinstance(source, io.Sample):
            x, settings = _on_sample(source, test, settings, options)
        result = getattr(rngext.stats, test)(x, **settings).spell(flag)
        entry = {"test": test, **result.to_dict(), "critical_value": result.critical_value(alpha)}
        entries.append(entry | {"rejects": bool(result.rejects(alpha))})
        if options["working"]:
            entries[-1]["working"] = result.working()
        texts.append(f"{entries[-1].get('working', result)}\n{_decision(result, alpha)}")
    passed = not any(entry["rejects"] for entry in entries)
    return {"passed": passed, "alpha": alpha, "results": entries}, "\n\n".join(texts)


def _on_sample(
    sample: io.Sample, test: str, settings: dict[str, Any], options: dict[str, Any]
) -> tuple[Any, dict[str, Any]]:
    """Return a file's values and the keywords in the form that a test takes."""
    if test == "chi_square_counts":
        refuse(options, ["replace", "as_drawn", "resolution"], "counts")
        refuse(options, ["p"] if options["expected"] else [], "counts with --expected")
        if options["p"] and len(options["p"]) != len(sample):
            raise ValueError(f"--odds has {len(options['p'])} numbers for {len(sample):,} counts")
        return sample.values, settings | {"expected": options["p"] or sample.expected}
    # With --modulus the values are fractions, and so is a threshold among them.
    as_fractions = "cdf" in settings or isinstance(settings.get("threshold"), float)
    return sample.values if as_fractions else sample, settings | data_keywords(options)


def _decision(result: "Result", alpha: float) -> str:
    """Set out the last two steps of a textbook test."""
    critical, rejects = result.critical_value(alpha), bool(result.rejects(alpha))
    size, two_sided = abs(result.statistic), isinstance(result, rngext.stats.NormalResult)
    if (size > critical) == rejects:
        shown = f"|{result.statistic:.4g}|" if two_sided else f"{size:.4g}"
        reason = f"{shown} {'>' if rejects else '<='} {critical:.4g}"
    else:  # a count of coincidences that is too small, or that lies on the boundary
        reason = f"p = {result.pvalue:.4g} {'<=' if rejects else '>'} {alpha:g}"
    return (
        f"Critical value at alpha = {alpha:g}: {critical:.4g}\n"
        f"Decision: {'reject' if rejects else 'do not reject'} the null hypothesis, as {reason}"
    )
