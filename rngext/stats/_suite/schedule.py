"""Reading a stream once, in blocks, and giving each test its pieces of them.

Every test starts at the stream's first value and sees no value twice. The pieces depend only on
the stream, and their tallies are added in order, so the number of threads changes no result.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, cast

import numpy as np

from rngext.stats._data.checks import DegenerateDataError
from rngext.stats._single import _kernels
from rngext.stats._suite.evidence import Evidence
from rngext.stats._suite.record import REGROUPED, BatteryTest, Piece, Stream, Words

# Values held at a time, which no test's piece may exceed: 128 MiB, and twice that with threads.
BLOCK = 2**24
# Values drawn at a time, which stay in the cache until they are stored.
DRAW = 2**16

_LABELS = {"low": ", low bits", "bytes": ", bytes", "pairs": ", in pairs", "halves": ", in halves"}

# Starts a task, and returns a function that waits for its result.
Start: TypeAlias = Callable[[Callable[[], Any]], Callable[[], Any]]


@dataclass
class Job:
    """A test's progress through the `wanted` values of a stream."""

    test: BatteryTest
    stream: Stream
    wanted: int
    size: int = 0
    dealt: int = 0
    tally: Any = None
    refusal: str = ""

    def deal(self, block: Words, start: int) -> list[Words]:
        """Return this job's pieces of the block that begins at value `start`."""
        test, count = self.test, min(len(block), self.wanted - start)
        if count < test.least:
            return []
        if not self.size or test.entire:
            # Pieces are of one size, so that their cells are merged alike.
            units = count // test.unit
            pieces = -(-units // max(test.most // test.unit, 1))
            self.size = units // pieces * test.unit
        used = count // self.size * self.size
        self.dealt += used
        return [block[left : left + self.size] for left in range(0, used, self.size)]

    def measure_array(self) -> Any:
        self.dealt = self.wanted
        return self.test.measure(self.stream.read(0, self.wanted))

    def measure(self, words: Words) -> Any:
        piece = Piece(words, self.stream.width, self.stream.levels)
        return self.test.measure(piece.part(self.test.part, self.test.bits))

    @property
    def data(self) -> str:
        return self.stream.name + _LABELS.get(self.test.part, "")

    def evidence(self) -> Evidence:
        judge, part = self.test.judge, self.test.part
        width = REGROUPED[part][1] if part in REGROUPED else self.stream.width
        return judge(self.tally, width) if judge else cast(Evidence, self.tally)

    def add(self, result: Callable[[], Any]) -> None:
        try:
            tally = result()
        except DegenerateDataError as error:
            self.refusal = str(error)
        else:
            self.tally = tally if self.tally is None else self.tally + tally


@contextmanager
def workers(threads: int) -> Iterator[Start]:
    """Yield a way to start tasks. On one thread a task runs when its result is asked for."""
    if threads == 1:
        yield lambda task: task
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield lambda task: pool.submit(task).result
    finally:
        pool.shutdown(cancel_futures=True)


def run_jobs(
    jobs: list[Job], start: Start, overlap: bool, advance: Callable[[str, int], None]
) -> int:
    """Feed the jobs from their streams, and return the values that the last stream gave.

    With `overlap`, the next block is read while the tasks on this one run.
    """
    pending: list[tuple[Job, int, Callable[[], Any]]] = []

    def collect(count: int) -> None:
        for _ in range(count):
            job, size, result = pending.pop(0)
            job.add(result)
            advance(job.test.name, size)

    whole = [(job, 0, start(job.measure_array)) for job in jobs if job.test.part == "array"]
    jobs, given = [job for job in jobs if job.test.part != "array"], 0
    for stream in {id(job.stream): job.stream for job in jobs}.values():
        own = [job for job in jobs if job.stream is stream]
        wanted, given = max(job.wanted for job in own), 0
        for first in range(0, wanted, BLOCK):
            block = _read(stream, first, min(BLOCK, wanted - first))
            earlier, given = len(pending), first + len(block)
            pending += [
                (job, len(piece), start(partial(job.measure, piece)))
                for job in own
                for piece in job.deal(block, first)
            ]
            del block
            collect(earlier if overlap else len(pending))
            if given < min(first + BLOCK, wanted):
                break
    pending += whole
    collect(len(pending))
    return given


def _read(stream: Stream, start: int, count: int) -> Words:
    """Return up to `count` values, each in the leading bits of a word."""
    block = np.empty(count, np.uint64)
    for left in range(0, count, DRAW):
        asked = min(DRAW, count - left)
        values = stream.read(start + left, asked)
        words = block[left : left + len(values)]
        if values.dtype.kind == "f":
            stored = _kernels.store_doubles(np.require(values, np.float64, ["C", "A"]), words)
            if stored < len(values):
                raise ValueError(
                    f"values must lie in [0, 1], but value {start + left + stored + 1:,} is "
                    f"{values[stored]}"
                )
        else:
            np.left_shift(values, 64 - stream.width, out=words, dtype=np.uint64, casting="unsafe")
        if len(values) < asked:
            return block[: left + len(values)]
    return block
