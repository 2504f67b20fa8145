"""``rngext plot``."""

import warnings
from typing import Any

import click

from rngext import io
from rngext.cli import _sources
from rngext.cli._distribution import cdf_option
from rngext.cli._options import integer, option, refuse, source_options
from rngext.cli._output import replacing, wrapped
from rngext.io.formats import ending

_FORMATS = ("png", "svg", "pdf")


@click.command()
@click.argument("name", metavar="[GENERATOR|FILE|-]", required=False)
@option("-o", "--output", type=str, metavar="FILE", help="Write a .png, .svg or .pdf file.")
@option(
    "-n", "--count", type=integer(3), help="How many values.  [default: 10000, or a whole file]"
)
@option("--zoom", type=integer(1), help="Magnify the second plot of pairs so many times.")
@cdf_option("Draw a file's values against")
@source_options
def plot(name: str | None, output: str | None, zoom: int | None, **options: Any) -> None:
    """Draw a sheet of pictures of a generator or a file.

    Without -o it opens a window, where dragging rotates the triples.

    \b
    Examples:
      rngext plot randu
      rngext plot minstd0 --seed 1 --zoom 2000 -o minstd0.svg
      rngext plot numbers.csv --column u -o numbers.pdf
      rngext plot dice.csv --range 1..6 -o dice.png
      rngext plot waits.txt --cdf expon,scale=100 -o waits.png
    """
    kind = ending(output or "")
    if output is not None and kind not in _FORMATS:
        raise click.UsageError("the name after -o must end in .png, .svg or .pdf")
    from rngext.plot import SHEET_SIZE, overview

    figure = _window() if output is None else _page()
    figure.set_size_inches(SHEET_SIZE)
    source = _sources.open_source(name, options)
    ax, cdf = figure.add_subplot(), options["cdf"]
    if not isinstance(source, io.Sample):
        refuse(options, ["cdf"], "a generator")
        overview(source.rng, n=options["count"], zoom=zoom, title=str(source), ax=ax)
    elif cdf is not None:
        refuse(options, ["support", "labels", "m"], "a plot with --cdf")
        overview(source, zoom=zoom, ax=ax, cdf=cdf.frozen)
    else:
        with _sources.explained(source):
            overview(source, zoom=zoom, ax=ax, **_sources.data_keywords(options))
    click.echo(wrapped(_sources.heading(source) + (f"\n{cdf}" if cdf else "")))
    # A name in a script that the font lacks is drawn as boxes; that needs no list of them.
    warnings.filterwarnings("ignore", "Glyph .* missing from")
    if output is None:
        _show(figure)
    else:
        with replacing(output) as file:
            figure.savefig(file, format=kind)
        click.echo(f"Wrote {output}")


def _page() -> Any:
    from matplotlib.figure import Figure

    return Figure(layout="constrained")


def _window() -> Any:
    from matplotlib import pyplot

    figure = pyplot.figure("rngext", dpi=80, layout="constrained")
    if figure.canvas.required_interactive_framework is None:
        pyplot.close(figure)
        raise ValueError(
            "no window can be opened: there is no display, or matplotlib has no toolkit such as "
            "Tk or Qt; write a file with -o FILE.png"
        )
    return figure


def _show(figure: Any) -> None:
    from matplotlib import pyplot

    # Lay the sheet out once: doing so again for every frame makes the rotation jerk.
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    pyplot.show()
