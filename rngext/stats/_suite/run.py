"""Running the battery."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal, Unpack

from rngext.stats._data.checks import integer
from rngext.stats._data.options import DataOptions, takes_data_options
from rngext.stats._suite.plan import PLAN
from rngext.stats._suite.record import LEVELS, REGROUPED, BatteryTest, Stream
from rngext.stats._suite.report import Outcome, Report, Skipped, verdict_of
from rngext.stats._suite.schedule import Job, run_jobs, workers
from rngext.stats._suite.sources import AnySource, examine


@takes_data_options
def battery(
    source: AnySource,
    level: Literal["quick", "standard", "thorough"] = "standard",
    *,
    word_bits: int | None = None,
    threads: int = 1,
    progress: bool | None = None,
    **options: Unpack[DataOptions],
) -> Report:
    """Run many tests on a generator or an array, and give one verdict.

    A good source is called suspect about once in a thousand runs, and fails less than once in a
    million. Every test starts at the first value and reads no value twice, and tests that need
    more values or more bits than there are go in the report as skipped. Ctrl-C stops a run.

    Parameters
    ----------
    source : BitGenerator, Generator, random.Random, callable or array_like
        A NumPy generator is advanced; its doubles, 32-bit words and 64-bit words are each tested.
        A ``random.Random`` is tested on its words, or on ``random()`` if a subclass replaces only
        that. A function is called with n, and returns n floats in [0, 1], unsigned integers or
        bytes; fewer mean that it has ended. An array is one sequence of values in [0, 1], which
        may be rounded, or of the categories of `support`; with `replace`, it may have rows.
    level : {"quick", "standard", "thorough"}, default "standard"
        Reads up to 2^22, 2^27 or 2^31 values from a generator, in under a second, a few
        seconds or a few minutes.
    word_bits : int, optional
        The values are non-negative integers of this many random bits, up to 64, as
        ``np.fromfile(path, "<u4")`` gives with ``word_bits=32``.
    threads : int, default 1
        Threads that run the tests. The report is the same for any number, and the source is
        drawn from only on the calling thread.
    progress : bool, optional
        Show a progress bar on standard error. The default is to show it on a terminal.
    {options}

    Returns
    -------
    Report
        The verdict, what was found, and the outcome of every test.

    Raises
    ------
    ValueError
        If the data is not what the options say, or needs one, which the message then names.

    See Also
    --------
    describe : What the battery takes an array to be.

    Examples
    --------
    >>> rng = np.random.default_rng(1)
    >>> rngext.stats.battery(rng.random(1000).round(2)).passed
    True
    >>> rngext.stats.battery(rng.integers(1, 6, 200), support=range(1, 7)).notes[0]
    'The value 6 never occurs in 200 values.'
    >>> words = rng.integers(0, 2**32, 1000, dtype=np.uint32)
    >>> report = rngext.stats.battery(words | 1, word_bits=32)
    >>> report.verdict, report.failed[0].data
    ('failed', 'words, low bits')
    """
    if not isinstance(level, str) or level not in LEVELS:
        raise ValueError(f"level must be one of {', '.join(map(repr, LEVELS))}, got {level!r}")
    threads = integer("threads", threads, 1)
    subject = examine(source, level, word_bits, options)
    planned = [_plan(test, s, level) for s in subject.streams for test in s.tests or PLAN]
    jobs = [job for job in planned if job and not job.refusal]
    total = sum(job.wanted for job in jobs if job.test.part != "array")
    with _progress_bar(total, progress) as advance, workers(threads) as start:
        given = run_jobs(jobs, start, threads > 1, advance)
    done = [job for job in jobs if job.tally is not None and not job.refusal]
    idle = [job for job in planned if job and (job.refusal or job.tally is None)]
    skipped = [
        Skipped(j.test.name, j.data, j.refusal or _needs(j.test), j.test.least) for j in idle
    ]
    results = [_outcome(job, len(done)) for job in done]
    notes = subject.notes + _early_end(jobs, given, level)
    return Report(subject.name, level, results, skipped, notes)


def _plan(test: BatteryTest, stream: Stream, level: str) -> Job | None:
    """Size a test for a stream; None if it is no part of this level, or not for such a stream."""
    share = 1 if stream.sibling is None else test.shares[stream.sibling]
    wanted = int(test.budgets[LEVELS.index(level)] * share)
    if wanted < test.least or (test.part in REGROUPED and stream.width != REGROUPED[test.part][0]):
        return None
    if test.part == "low" and test.bits == stream.width == 32:
        return None  # the test of whole words is the same
    precision = ""
    if test.part not in ("high", "array") and not stream.width:
        precision = " in full precision"
    elif test.bits > (stream.bits if test.part == "high" else min(stream.bits, stream.width)):
        if stream.sibling is not None:
            return None
        precision = f" of {test.bits} bits"
    if precision or (stream.size is not None and stream.size < test.least):
        return Job(test, stream, 0, refusal=_needs(test) + precision)
    if stream.size is not None:
        wanted = stream.size if test.entire else min(wanted, stream.size)
    return Job(test, stream, wanted)


def _needs(test: BatteryTest) -> str:
    return f"needs {test.least:,} values"


def _early_end(jobs: list[Job], given: int, level: str) -> list[str]:
    """Return a note if the last stream ended before every job had its values."""
    short = [job for job in jobs if job.stream is jobs[-1].stream and job.wanted > given]
    if not short or short[0].stream.size is not None:
        return []
    idle, wanted = sum(job.tally is None for job in short), max(job.wanted for job in short)
    return [
        f"The stream ended after {given:,} of the {wanted:,} {short[0].stream.name} that the "
        f"{level} level reads, and none was used again: {len(short) - idle} tests ran on fewer "
        f"than they would have, and {idle} were skipped."
    ]


def _outcome(job: Job, tests: int) -> Outcome:
    statistic, lower, upper, detail = job.evidence()
    pvalue = min(1.0, 2 * min(lower, upper))
    return Outcome(
        name=job.test.name,
        data=job.data,
        n=job.dealt,
        statistic=statistic,
        pvalue=pvalue,
        tail="low" if lower < upper else "high",
        verdict=verdict_of(pvalue, tests),
        detail=detail,
        family=job.test.family,
        meaning=job.test.explain(lower < upper),
    )


@contextmanager
def _progress_bar(total: int, wanted: bool | None) -> Iterator[Callable[[str, int], None]]:
    """Yield a function to call with a test's name and the values that it has just read."""
    if wanted is None:
        wanted = sys.stderr is not None and sys.stderr.isatty() and total > 2**25
    if not wanted:
        yield lambda name, values: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), "{task.description}"
    # Redirection would swap sys.stdout and sys.stderr for every thread.
    with Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda name, values: bar.update(task, description=name, advance=values)
