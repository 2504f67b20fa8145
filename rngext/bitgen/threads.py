"""Several threads filling one array with a generator's serial sequence."""

import _thread
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.bitgen.access import fill_random, generator_at, jump, position
from rngext.bitgen.base import RecurrenceBitGenerator
from rngext.recurrences.base import as_integer

# Fewer values than this are not worth a second thread.
FEWEST_VALUES = 2**18
# Ctrl-C is answered between pieces.
_LONGEST_PIECE = 2**24
_HUGE_PAGE_BYTES = 2**21


def thread_count(threads: int) -> int:
    """Return a valid number of threads."""
    count = threads if type(threads) is int else as_integer(threads, "threads")
    if count < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    return count


def fill_on_threads(
    bg: RecurrenceBitGenerator,
    out: NDArray[Any],
    threads: int,
    fill: Callable[[RecurrenceBitGenerator, NDArray[Any]], object] | None = None,
) -> NDArray[Any]:
    """Fill out in pieces, each from a copy that jumps to its start. bg moves when all are done.

    ``fill(generator, piece)`` must draw one double for each value. Without it, out gets uniforms.
    """
    flat = np.asarray(out).ravel(order="K")
    takes_doubles = fill is not None or out.dtype == np.float64
    steps = bg.steps_per_double if takes_doubles else bg.steps_per_word()[0]

    def fill_piece(piece: slice) -> None:
        own = generator_at(type(bg), jump(type(bg), start, piece.start * steps))
        (fill or fill_random)(own, flat[piece])

    with bg.lock:
        start = position(bg)
        share_among_threads(flat, threads, fill_piece)
        bg.advance(flat.size * steps)
    return out


def share_among_threads(flat: NDArray[Any], threads: int, work: Callable[[slice], object]) -> None:
    """Call ``work`` on pieces that together cover a flat array.

    A new thread can wait milliseconds for a core. So the caller works too, and each thread
    takes the next piece when it is free.
    """
    if flat.size < FEWEST_VALUES:
        work(slice(0, flat.size))
        return
    pieces = list(_shrinking_pieces(flat, threads))
    untaken, others = iter(pieces), []

    def take_pieces() -> None:
        for piece in untaken:
            work(piece)

    try:
        for _ in range(min(threads, len(pieces)) - 1):
            others.append(_in_background(take_pieces))
        take_pieces()
    finally:
        pieces.clear()  # after Ctrl-C, the others stop too
        wait(others)
    for other in others:
        other.result()


def _shrinking_pieces(flat: NDArray[Any], threads: int) -> Iterator[slice]:
    """Long pieces need few jumps, and short ones at the end let the threads finish together.

    They end where huge pages do: two threads that first touch one page would both clear it.
    """
    end, address = 0, flat.__array_interface__["data"][0]
    while (first := end) < flat.size:
        end += min((flat.size - first) // (2 * threads) + 1, _LONGEST_PIECE)
        end += -(address + end * flat.itemsize) % _HUGE_PAGE_BYTES // flat.itemsize
        yield slice(first, min(end, flat.size))


def _in_background(task: Callable[[], None]) -> Future[None]:
    """Start a thread without waiting for it, which would cost a tenth of a fill of 10^7 values."""
    future: Future[None] = Future()

    def run() -> None:
        try:
            task()
        except BaseException as error:
            future.set_exception(error)
        else:
            future.set_result(None)

    _thread.start_new_thread(run, ())
    return future
