"""``rngext list``, ``analyze`` and ``identify``."""

import math
from typing import Any

import click

import rngext
from rngext import io
from rngext.catalogue import GENERATORS
from rngext.cli._options import (
    FILE,
    file_options,
    given,
    integer,
    integers,
    json_option,
    option,
    recurrence_options,
)
from rngext.cli._output import print_json
from rngext.cli._sources import (
    NUMPY_GENERATORS,
    describe,
    file_modulus,
    file_or_input,
    generator_class,
    parameters,
)


@click.command("list")
@json_option
def list_generators(as_json: bool) -> None:
    """List the named generators, and what each is fit for.

    \b
    Examples:
      rngext list
      rngext list --json
    """
    reports = {cls: rngext.theory.analyze(cls) for cls in GENERATORS.values()}
    if as_json:
        print_json([_summary(report) for report in reports.values()])
        return
    from rich.console import Console
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for heading in ("name", "parameters", "period", "fit for"):
        table.add_column(heading, no_wrap=heading in ("name", "period"), overflow="fold")
    for cls, report in reports.items():
        period = f"2^{round(math.log2(report.period_at_least), 1):g}"
        table.add_row(report.name, parameters(cls).replace(" = ", "="), period, report.fit_for)
    console = Console(markup=False, highlight=False)
    if not console.is_terminal:
        console.width = 200  # one line a generator, for grep
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))
    click.echo(f"\nAlso NumPy's: {', '.join(NUMPY_GENERATORS)}.")
    click.echo("For the reasons behind a verdict: rngext analyze NAME")


def _summary(report: Any) -> dict[str, Any]:
    fields = ("period", "max_draws", "max_uniforms", "fit_for", "verdict")
    return {
        "name": report.name,
        "parameters": report.recurrence.parameters,
        **{field: getattr(report, field) for field in fields},
    }


@click.command()
@click.argument("name", metavar="[GENERATOR]", required=False)
@recurrence_options
@option("--state", type=integers, metavar="X0[,...]", help="Also give this state's period.")
@option("--seed", type=integer(0), help="Also give the state and period that this seed leads to.")
def analyze(
    name: str | None, state: tuple[int, ...] | None, seed: int | None, **options: Any
) -> None:
    """Judge a generator by theory: period, lattice and verdict.

    \b
    Examples:
      rngext analyze randu
      rngext analyze -a 16807 -m 2^31-1
      rngext analyze -a 13 -m 64 --state 2
      rngext analyze -a 40014,40692 -m 2147483563,2147483399
    """
    cls = generator_class(name, options)
    if cls.__name__ in NUMPY_GENERATORS:
        raise ValueError(f"the theory does not cover NumPy's generators; try `rngext test {name}`")
    if state is not None and seed is not None:
        raise click.UsageError("give --seed or --state, not both")
    report = str(rngext.theory.analyze(cls))
    x = state if seed is None else cls(seed).state["state"]["x"]
    if x is not None:
        cycle = rngext.theory.cycle(cls, x)
        shown = str(x).strip("[](),")
        report += f"\n\nFrom the state {shown}: period {cycle.period}, tail {cycle.tail}"
    click.echo(report)


@click.command()
@click.argument("name", metavar="FILE|-")
@option("-m", "--modulus", "m", type=integers, help="The modulus, if it is known.")
@option("-n", "--count", type=integer(1), help="Read only the first N values.")
@json_option
@file_options
def identify(name: str, count: int | None, as_json: bool, **options: Any) -> None:
    """Recover the LCG behind a file of its consecutive outputs.

    A dozen integers are enough. Fractions will do at full precision, from a named generator or
    with --modulus.

    \b
    Examples:
      rngext identify old-run.txt
      rngext generate randu -n 12 --format raw | rngext identify -
    """
    sample = io.read_exact(file_or_input(name), count=count, **given(options, FILE))
    if not as_json:
        click.echo(sample)
    cls = rngext.theory.identify(sample.values, file_modulus(options))
    known = cls.__name__ if cls in GENERATORS.values() else None
    if as_json:
        print_json({"name": known, **cls.recurrence.parameters, "source": describe(sample)})
        return
    spelling = known or f"-a {cls.a} -c {cls.c} -m {cls.m}"
    click.echo(f"All of them come from {known or 'the LCG'}: {parameters(cls)}")
    click.echo(f"To judge it: rngext analyze {spelling}")
