"""``rngext analyze`` and ``identify``."""

from typing import Any

import click

import rngext
from rngext import io
from rngext.catalogue import GENERATORS
from rngext.cli import _options, _sources
from rngext.cli._options import integer, option
from rngext.cli._output import print_json, wrapped
from rngext.cli._spelling import integers


@click.command()
@click.argument("name", metavar="[GENERATOR]", required=False)
@_options.recurrence_options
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
    cls = _sources.generator_class(name, options)
    if cls.__name__ in _sources.NUMPY_GENERATORS:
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
@option("-m", "--modulus", "m", help="The modulus, if it is known.")
@option("-n", "--count", type=integer(1), help="Read only the first N values.")
@option("--next", "ahead", type=integer(0), default=5, help="Outputs to predict.  [default: 5]")
@_options.json_option
@_options.file_options
def identify(name: str, ahead: int, as_json: bool, **options: Any) -> None:
    """Recover the LCG behind a file of consecutive outputs, and predict the next.

    A dozen integers or fractions are enough. It also knows programs that print only a part of
    their state: Java's Random, the 15-bit rand() of Microsoft and of the C standard, drand48,
    lrand48, mrand48 and Visual Basic's Rnd.

    \b
    Examples:
      rngext identify old-run.txt
      rngext generate randu -n 12 --format raw | rngext identify -
      echo 41 18467 6334 26500 19169 | rngext identify - --next 3
    """
    from rngext.theory.access import explain

    reading = _options.given(options, ("count", *_options.FILE))
    sample = io.read_exact(_sources.file_or_input(name), **reading)
    if not as_json:
        click.echo(wrapped(_sources.heading(sample)))
    cls, program, following = explain(sample.values, ahead, options["m"])
    known = cls.__name__ if cls in GENERATORS.values() else None
    if as_json:
        found = {"name": known, **cls.recurrence.parameters, "source": _sources.describe(sample)}
        print_json({**found, "program": program, "next": following})
        return
    click.echo(f"All of them come from {known or 'the LCG'}: {_sources.parameters(cls)}")
    if program:
        click.echo(f"They are the outputs of {program}.")
    if following is None:
        click.echo("They are too few to rule out chance, so nothing is predicted.")
    elif following:
        click.echo(wrapped(f"Next: {' '.join(map(str, following))}"))
    click.echo(f"To judge it: rngext analyze {known or f'-a {cls.a} -c {cls.c} -m {cls.m}'}")
