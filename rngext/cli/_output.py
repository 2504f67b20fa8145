"""Messages, JSON, progress, and files that are replaced whole or not at all."""

import json
import os
import secrets
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

import click


def tell(message: str) -> None:
    """Print to standard error, which keeps standard output for results."""
    click.echo(message, err=True)


def print_json(document: Any) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False))


@contextmanager
def progress(
    label: str, total: int | None = None, show: bool = True
) -> Iterator[Callable[[int], None]]:
    """Show a bar on a terminal only. Yields a function that advances it."""
    if not (show and sys.stderr.isatty()):
        yield lambda done: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(label), total=total)
        yield lambda done: bar.advance(task, done)


def is_device(path: str) -> bool:
    """Whether the path is a pipe or a device, which is written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    """Open a temporary file that takes the place of `path` once it is complete."""
    if is_device(path) or path.startswith(("/dev/stdout", "/dev/fd/")):
        with open(path, "wb") as device:
            yield device
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".rngext-{secrets.token_hex(6)}.part")
    try:
        if os.path.exists(target):
            os.close(os.open(target, os.O_WRONLY))  # a rename would overwrite a read-only file
        with _signals_as_exit(), open(temporary, "xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(target, temporary)
            yield file
            file.close()
            os.replace(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


@contextmanager
def _signals_as_exit() -> Iterator[None]:
    """Let a kill or a closed terminal unwind the stack, so that the temporary file goes."""
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for name in ("SIGTERM", "SIGHUP"):
                number = getattr(signal, name, None)
                if number and signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, lambda received, _: sys.exit(128 + received))
                    restore.callback(signal.signal, number, signal.SIG_DFL)
        yield
