"""``rngext test``."""

import os
from typing import TYPE_CHECKING, Any

import click

import rngext
from rngext import io
from rngext.cli import _chosen, _sources
from rngext.cli._options import (
    FILE,
    given,
    integer,
    json_option,
    one_of,
    option,
    refuse,
    source_options,
)
from rngext.cli._output import print_json, tell, wrapped
from rngext.cli._spelling import flag
from rngext.io.formats import BINARY, MAX_VALUES, named_format

if TYPE_CHECKING:
    from rngext.stats import Report


@click.command(epilog=f"Tests: {', '.join(_chosen.TESTS)}.")
@click.argument("name", metavar="[GENERATOR|FILE|-]", required=False)
@option(
    "--level",
    type=one_of("level", ["quick", "standard", "thorough"]),
    metavar="LEVEL",
    help="The battery's effort: quick, standard or thorough.  [default: standard]",
)
@option("--all", is_flag=True, help="List every test of the battery, not only what failed.")
@option("--threads", type=integer(1), help="Run the battery on so many threads.  [default: 1]")
@option(
    "--test",
    "tests",
    type=one_of("test", _chosen.TESTS),
    multiple=True,
    metavar="NAME",
    help="Run this test instead of the battery; may be repeated.",
)
@option(
    "--alpha",
    type=click.FloatRange(0, 1, min_open=True, max_open=True),
    metavar="X",
    help=f"The significance level of each chosen test.  [default: {_chosen.DEFAULT_ALPHA}]",
)
@option("--working", is_flag=True, help="Show each chosen test's table, as filled in by hand.")
@option(
    "-n",
    "--count",
    type=integer(1),
    help="Test just the first N values.  "
    f"[default for --test on a generator: {_chosen.DEFAULT_COUNT}]",
)
@json_option
@source_options
@_chosen.setting_options
def test(name: str | None, tests: tuple[str, ...], as_json: bool, **options: Any) -> None:
    """Test a generator or a file: the whole battery, or chosen tests.

    Exits with 0 for a pass, 1 for a failure, and 2 for bad input or usage.

    \b
    Examples:
      rngext test randu --level quick
      rngext test -a 16807 -m 2^31-1 --seed 1 --json
      rngext test dice.csv --range 1..6
      rngext test tosses.txt --labels H,T
      rngext test lotto.csv --range 1..49 --without-replacement
      rngext test tally.csv --test chi_square_counts --column seen --expected fair
      rngext test numbers.csv --column u --test ks --test chi_square --working
      rngext test waits.txt --test ks --cdf expon,scale=100
      ./my-generator | rngext test - --format u32
    """
    source: _sources.Source
    if tests:
        refuse(options, ["level", "all", "threads"], "chosen tests")
        arguments = _chosen.arguments(tuple(dict.fromkeys(tests)), options)
        source = _sources.open_source(name, options, counts="chi_square_counts" in tests)
        with _sources.explained(source):
            _sources.check_replacement(source, options)
            document, text = _chosen.run_tests(source, arguments, options)
    else:
        unused = ["alpha", "working", *_chosen.SETTINGS]
        refuse(options, unused, "the battery; choose a test with --test")
        source, report = _on_stream(name, options) or _on_whole(name, options)
        if not report.results:
            advice = "A chosen test needs fewer: try --test ks"
            lines = [_sources.heading(source), *report.notes, f"{report.summary()} {advice}"]
            raise ValueError("\n".join(lines))
        document, text = report.to_dict(), report.details() if options["all"] else str(report)
    if as_json:
        if options["cdf"]:
            tell(str(options["cdf"]))
        print_json({"input": _sources.describe(source), **document})
    else:
        distribution = f"\n{options['cdf']}" if options["cdf"] else ""
        click.echo(wrapped(f"{_sources.heading(source)}{distribution}\n\n{text}"))
    click.get_current_context().exit(0 if document["passed"] else 1)


def _battery(data: Any, options: dict[str, Any], **kind: Any) -> "Report":
    level: Any = options["level"] or "standard"
    return rngext.stats.battery(data, level, **kind, **given(options, ["threads"])).spell(flag)


def _on_whole(name: str | None, options: dict[str, Any]) -> tuple[_sources.Source, "Report"]:
    source, count = _sources.open_source(name, options, keep_words=True), options["count"]
    if isinstance(source, _sources.Started):
        return source, _battery(source.rng if count is None else source.rng.random(count), options)
    data, kind = source.values, _sources.data_keywords(options)
    if isinstance(support := source.support, range) and not (options["m"] and support.stop > 2**64):
        is_words = not given(options, ["support", "m", "p", "replace"])
        kind |= {"word_bits": support.stop.bit_length() - 1} if is_words else {"support": support}
        data = source.values if source.integers is None else source.integers
    with _sources.explained(source):
        _sources.check_replacement(source, options)
        return source, _battery(data, options, **kind)


def _on_stream(name: str | None, options: dict[str, Any]) -> tuple[io.Stream, "Report"] | None:
    """Run the battery on binary values as they come, unless they can all be held at once."""
    format, count = options["format"] or named_format(name or ""), options["count"]
    if name is None or format not in BINARY or given(options, {*FILE, "labels"} - {"format"}):
        return None
    if options["replace"] is False or not _sources.is_file(name, options):
        return None
    if count is None and name != "-" and os.path.isfile(name):
        if os.path.getsize(name) <= MAX_VALUES * BINARY[format].itemsize:
            return None
    if count is not None and count <= MAX_VALUES:
        return None
    support = _sources.stated_support(options)
    with io.stream(_sources.file_or_input(name), format, count=count, support=support) as stream:
        kind = {"support": support} if support else {"word_bits": stream.word_bits}
        return stream, _battery(stream, options, **kind | _sources.data_keywords(options))
