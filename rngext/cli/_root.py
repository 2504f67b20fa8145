"""The group of commands, and the one place where errors become messages and exit codes."""

import errno
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from rngext.cli._generate import generate
from rngext.cli._list import list_generators
from rngext.cli._output import tell, tolerate_any_encoding
from rngext.cli._plot import plot
from rngext.cli._spelling import spell
from rngext.cli._test import test
from rngext.cli._theory import analyze, identify
from rngext.io.wording import printable, quote, suggestion
from rngext.options import OptionError

# What the library raises for a user's mistake.
_MISTAKES = (ValueError, TypeError, IndexError, ArithmeticError, ImportError)
_BAD_INPUT, _INTERRUPTED, _CLOSED_PIPE = 2, 130, 141


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name = args[0]
        if name not in self.commands and not name.startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"there is no command {quote(name)}{suggestion(name, self.commands)}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        # Left to itself, click exits with 1 in all these cases, and 1 means a failed test.
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_: tell(f"Warning: {message}")
                super().invoke(ctx)
        except KeyboardInterrupt:
            tell("Interrupted")
            ctx.exit(_INTERRUPTED)
        except OSError as error:
            _discard_output()
            if _is_closed_pipe(error):
                # Closing the pipe is how a reader ends a stream; a verdict, though, went unread.
                ctx.exit(0 if ctx.invoked_subcommand == "generate" else _CLOSED_PIPE)
            where = f"{printable(str(error.filename))}: " if error.filename else ""
            _fail(ctx, f"{where}{error.strerror or error}")
        except MemoryError:
            _fail(ctx, "there is not enough memory; use fewer values with -n")
        except _MISTAKES as error:
            _fail(ctx, spell(error.advice) if isinstance(error, OptionError) else str(error))


def _is_closed_pipe(error: OSError) -> bool:
    # Windows has no SIGPIPE, and calls a write to a closed pipe an invalid argument.
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _fail(ctx: click.Context, message: str) -> NoReturn:
    tell(f"Error: {message}")
    ctx.exit(_BAD_INPUT)


def _discard_output() -> None:
    """If standard output is broken, keep Python from failing on it again at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=_Group,
    commands=[list_generators, generate, test, analyze, identify, plot],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="rngext", message="rngext %(version)s")
def command() -> None:
    """Run, test and judge the classical random number generators, or a file of your own numbers.

    \b
    Examples:
      rngext list
      rngext generate mrg32k3a --seed 42 -n 5
      rngext test randu
      rngext test dice.csv --range 1..6
      rngext test numbers.csv --test ks --alpha 0.05
      rngext analyze -a 16807 -m 2^31-1
      rngext plot randu -o randu.png
    """


def main(args: Sequence[str] | None = None) -> NoReturn:
    """Run the command line on `args`, or on the process's arguments, and exit.

    Examples
    --------
    >>> from rngext.cli import main
    >>> try:
    ...     main("generate minstd --state 1 -n 2 --format raw".split())
    ... except SystemExit as exit:
    ...     print("exit", exit.code)
    48271
    182605794
    exit 0
    """
    tolerate_any_encoding()
    command.main(args, "rngext", windows_expand_args=False)
