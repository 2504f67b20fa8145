"""Running the battery."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Literal

from rngext.stats.data.checks import DegenerateDataError, integer
from rngext.stats.suite.evidence import Evidence
from rngext.stats.suite.plan import TRIALS
from rngext.stats.suite.report import Outcome, Report, Skipped, verdict_of
from rngext.stats.suite.schedule import Job, run_jobs, workers
from rngext.stats.suite.sources import AnySource, examine
from rngext.stats.suite.subject import Check, Stream
from rngext.stats.suite.trial import LEVELS, Trial

_LABELS = {"low": ", low bits", "bytes": ", bytes", "pairs": ", in pairs", "halves": ", in halves"}
# The width of the words that each regrouping takes, and that it makes.
_REGROUPED = {"pairs": (32, 64), "halves": (64, 32)}


def battery(
    source: AnySource,
    level: Literal["quick", "standard", "thorough"] = "standard",
    *,
    word_bits: int | None = None,
    support: range | None = None,
    threads: int = 1,
    progress: bool | None = None,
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
        may be rounded.
    level : {"quick", "standard", "thorough"}
        Reads up to 2^22, 2^27 or 2^31 values from a generator, in about half a
        second, a few seconds or a few minutes.
    word_bits : int, optional
        The values are non-negative integers of this many random bits, up to 64, as
        ``np.fromfile(path, "<u4")`` gives with ``word_bits=32``.
    support : range, optional
        The values are integers, each equally likely to be any of these: ``range(1, 7)`` for dice.
    threads : int
        Threads that run the tests. The report is the same for any number, and the source is
        drawn from only on the calling thread.
    progress : bool, optional
        Show a progress bar on standard error. The default is to show it on a terminal.

    Examples
    --------
    >>> rngext.stats.battery(np.random.default_rng(1).random(1000).round(2)).passed
    True
    >>> words = np.random.default_rng(1).integers(0, 2**32, 1000, dtype=np.uint32)
    >>> report = rngext.stats.battery(words | 1, word_bits=32)
    >>> report.verdict, report.failed[0].data
    ('failed', 'words, low bits')
    """
    if not isinstance(level, str) or level not in LEVELS:
        raise ValueError(f"level must be one of {', '.join(map(repr, LEVELS))}, got {level!r}")
    threads = integer("threads", threads, 1)
    subject = examine(source, level, word_bits, support)
    planned = [_plan(trial, stream, level) for stream in subject.streams for trial in TRIALS]
    jobs = [job for job in planned if isinstance(job, Job)]
    skipped = [skip for skip in planned if isinstance(skip, Skipped)]
    done: list[tuple[Check, Evidence]] = []
    total = sum(job.wanted for job in jobs)
    with _progress_bar(total, progress) as advance, workers(threads) as start:
        brought = [(check, start(check.run)) for check in subject.checks]
        given = run_jobs(jobs, start, threads > 1, advance)
        own = [_as_check(job) for job in jobs]
        for check, result in [(check, check.run) for check in own] + brought:
            try:
                done.append((check, result()))
            except DegenerateDataError as error:
                skipped.append(Skipped(check.name, check.data, str(error), check.n))
    results = [_outcome(check, evidence, len(done)) for check, evidence in done]
    notes = subject.notes + _early_end(jobs, given, level)
    return Report(subject.name, level, results, skipped + subject.skipped, notes)


def _plan(trial: Trial, stream: Stream, level: str) -> Job | Skipped | None:
    """Size a trial for a stream; None if it is no part of this level, or not for such a stream."""
    share = 1 if stream.sibling is None else trial.shares[stream.sibling]
    wanted = int(trial.budgets[LEVELS.index(level)] * share)
    if wanted < trial.least:
        return None
    if trial.part in _REGROUPED and stream.width != _REGROUPED[trial.part][0]:
        return None
    if trial.part == "low" and trial.bits == stream.width == 32:
        return None  # the trial of whole words is the same
    precision = ""
    if trial.part != "high" and not stream.width:
        precision = " in full precision"
    elif trial.bits > (stream.bits if trial.part == "high" else min(stream.bits, stream.width)):
        if stream.sibling is not None:
            return None
        precision = f" of {trial.bits} bits"
    if precision or (stream.size is not None and stream.size < trial.least):
        reason = f"needs {trial.least:,} values{precision}"
        return Skipped(trial.name, _data(trial, stream), reason, trial.least)
    if stream.size is not None:
        wanted = stream.size if trial.entire else min(wanted, stream.size)
    return Job(trial, stream, wanted)


def _as_check(job: Job) -> Check:
    """Return the judging of a finished job, which refuses if the job has no tally."""
    trial, data = job.trial, _data(job.trial, job.stream)
    if job.refusal or job.tally is None:
        reason = job.refusal or f"needs {trial.least:,} values"
        return Check(trial.name, data, trial.least, partial(_refuse, reason))
    width = _REGROUPED[trial.part][1] if trial.part in _REGROUPED else job.stream.width
    return Check(trial.name, data, job.dealt, partial(trial.judge, job.tally, width))


def _refuse(reason: str) -> Evidence:
    raise DegenerateDataError(reason)


def _early_end(jobs: list[Job], given: int, level: str) -> list[str]:
    """Return a note if the last stream ended before every job had its values."""
    short = [job for job in jobs if job.stream is jobs[-1].stream and job.wanted > given]
    if not short:
        return []
    idle, wanted = sum(job.tally is None for job in short), max(job.wanted for job in short)
    return [
        f"The stream ended after {given:,} of the {wanted:,} {short[0].stream.name} that the "
        f"{level} level reads, and none was used again: {len(short) - idle} tests ran on fewer "
        f"than they would have, and {idle} were skipped."
    ]


def _data(trial: Trial, stream: Stream) -> str:
    return stream.name + _LABELS.get(trial.part, "")


def _outcome(check: Check, evidence: Evidence, tests: int) -> Outcome:
    pvalue = min(1.0, 2 * min(evidence.lower, evidence.upper))
    return Outcome(
        name=check.name,
        data=check.data,
        n=check.n,
        statistic=evidence.statistic,
        pvalue=pvalue,
        tail="low" if evidence.lower < evidence.upper else "high",
        verdict=verdict_of(pvalue, tests),
        detail=evidence.detail,
    )


@contextmanager
def _progress_bar(total: int, wanted: bool | None) -> Iterator[Callable[[str, int], None]]:
    """Yield a function to call with a trial's name and the values that it has just read."""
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
