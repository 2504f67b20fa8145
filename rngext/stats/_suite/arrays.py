"""How the battery reads a user's array: it is described once, and that decides what is run."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rngext.options import Advice, Option, OptionError
from rngext.stats._data.checks import Floats, Integers, as_numbers, as_sequence
from rngext.stats._data.description import Description, Model, fixed_rng, in_words, of_categories
from rngext.stats._data.draws import rows_never_repeat, to_uniform
from rngext.stats._data.grid import with_grid
from rngext.stats._data.options import DataOptions, takes_data_options
from rngext.stats._data.precision import in_same_order, with_precision
from rngext.stats._data.reading import read_data
from rngext.stats._data.support import MOST_CATEGORIES, as_categories, indices_in, size_of
from rngext.stats._data.ties import Ties, find_ties
from rngext.stats._single.repeats import Repeat, longest_repeat
from rngext.stats._suite.categories import Categorical, of_levels
from rngext.stats._suite.discrete import discrete_tests, missing_note, packed
from rngext.stats._suite.floats import repeats_test, ties_tests, with_planes
from rngext.stats._suite.record import LEAST_VALUES, BatteryTest, Stream, Subject
from rngext.stats._suite.shuffles import draws_tests, unrepeated_test

# A finer grid that was only inferred is not held to a count of each level: an earlier rounding,
# to steps a little finer, would make those uneven.
_MOST_INFERRED_CATEGORIES = 257
# On fewer values the plan's tests add little to the exact counts, and raise the bar for them.
_LEAST_FOR_PLAN = 1000


@takes_data_options
def describe(x: ArrayLike, **options: Unpack[DataOptions]) -> Description:
    """Return what the tests, the battery and the plots take data to be.

    Parameters
    ----------
    x : array_like
        Values in [0, 1], or the categories of `support`.
    {options}

    Returns
    -------
    Description
        The categories or the resolution, with notes on what was inferred.

    Raises
    ------
    ValueError
        If the data is not what the options say, or needs one: rows that never repeat a value,
        where chance cannot explain that, need `replace`.

    See Also
    --------
    battery : Judge the data by that description.

    Examples
    --------
    >>> x = np.random.default_rng(1).random(50).round(2)
    >>> rngext.stats.describe(x).resolution
    0.01
    """
    array, data = _read(x, options)
    data = data if data.categories else infer(array.ravel(), options)[0]
    return Description(**{field.name: getattr(data, field.name) for field in fields(Description)})


def _read(x: Any, options: DataOptions) -> tuple[NDArray[Any], Model]:
    is_column = getattr(x, "shape", ())[1:] == (1,)
    array, data = read_data(np.ravel(x) if is_column else x, **options)
    if options.get("replace") is None and rows_never_repeat(array, data.categories):
        problem = "no row repeats a value, which chance cannot explain: add "
        drawn = Advice(Option("replace", False), " if each row is a shuffle or a lottery's draw")
        raise OptionError(problem, drawn, ", or ", Option("replace", True), " if it is not")
    return array, data


def infer(values: Floats, options: DataOptions) -> tuple[Model, tuple[Ties, Repeat] | None]:
    """Describe values in [0, 1]. Unless their levels are few, return their ties and repeat too."""
    data = with_grid(values, options.get("resolution"))
    if data.m and not data.radix and data.size <= _MOST_INFERRED_CATEGORIES:
        return data, None
    ties = find_ties(values)
    repeat = longest_repeat(values, ties=ties)
    # The ties and uneven bits of a plain repeat would be mistaken for rounding.
    if options.get("resolution") is None and not repeat.is_plain(len(values)):
        data = with_precision(data, values, ties)
    return data, (ties, repeat)


def examine_array(x: Any, word_bits: int | None, options: DataOptions) -> Subject:
    """Check and describe an array, and choose what to run on it."""
    if word_bits is not None:
        return _of_words(as_sequence(as_numbers(x)), word_bits)
    support = options.get("support")
    may_be_long = isinstance(support, range) and options.get("replace") in (None, True)
    if may_be_long and (subject := _of_long_numbers(x, as_categories(support)[0])):
        return subject
    array, data = _read(x, options)
    if not data.replace:
        return _of_draws(array, data)
    array = array.ravel() if options.get("replace") else as_sequence(array)
    if not data.categories:
        return _of_floats(array, options)
    subject = _of_categories(f"{len(array):,} values {in_words(data)}", "values", array, data)
    if len(array) < min(LEAST_VALUES, data.categories):
        subject.notes.append("If these count how often each value came up, use chi_square_counts.")
    if options.get("replace") is None and (test := unrepeated_test(array, data.categories)):
        subject.streams.insert(0, _own("values", array, [test]))
    return subject


def _own(name: str, array: NDArray[Any], tests: Sequence[BatteryTest] = ()) -> Stream:
    return Stream(name, lambda start, n: array[start : start + n], size=array.size, tests=tests)


def _of_words(array: NDArray[Any], width: int) -> Subject:
    indices = checked_words(array, width).astype(np.min_scalar_type(2**width - 1), copy=False)
    kind, name = ("bits", "bits") if width == 1 else (f"words of {width} bits", "words")
    return _of_categories(f"{len(array):,} {kind}", name, indices, of_categories(range(2**width)))


def checked_words(words: NDArray[Any], bits: int) -> NDArray[Any]:
    if words.dtype.kind not in "iub":
        raise TypeError(f"with word_bits the data must be an array of integers, not {words.dtype}")
    if words.dtype.kind == "i" or 8 * words.itemsize > bits:
        for end in int(words.min()), int(words.max()):
            if not 0 <= end < 2**bits:
                raise ValueError(f"{bits}-bit words lie from 0 to {2**bits - 1}, but one is {end}")
    return words


def _of_long_numbers(x: Any, support: Any) -> Subject | None:
    """Examine as fractions the integers whose last digits are lost, or too many for a word."""
    array, m = as_numbers(x), size_of(support)
    if m <= (2 ** (np.finfo(array.dtype).nmant + 1) if array.dtype.kind == "f" else 2**64):
        return None
    fractions = (array.astype(np.float64) - float(support.start)) / float(m * support.step)
    if not np.all((fractions >= 0) & (fractions <= 1)):
        indices_in(array, support)  # says which value is wrong
    _, streams, notes = _of_floats(as_sequence(fractions).clip(0, 1), {})
    note = "The numbers are too long to be held exactly, so their last digits were not tested."
    name = f"{array.size:,} values {in_words(of_categories(support))}"
    return Subject(name, streams, [note, *notes])


def _of_categories(title: str, name: str, indices: Integers, data: Model) -> Subject:
    sample = Categorical(indices, data.categories, data.label, data.p)
    is_short = sample.m <= 20 and sample.n < _LEAST_FOR_PLAN and data.p is None
    return _of_discrete(title, _spread(name, indices, data), sample, data, is_short)


def _spread(name: str, indices: Integers, data: Model) -> Stream:
    """Read wide words as they are, and put any other category at random within its step."""

    def read(start: int, count: int) -> NDArray[Any]:
        piece = indices[start : start + count]
        if data.width >= 32:
            return piece.astype(np.uint64)
        return data.uniform(piece / float(data.categories), start)

    return Stream(name, read, data.bits, data.width, len(indices))


def _of_discrete(
    title: str, stream: Stream, sample: Categorical, data: Model, is_short: bool
) -> Subject:
    find = partial(longest_repeat, sample.indices, data.match or 1 / sample.m)
    streams, notes = [stream], list(data.notes)
    own = [sample.stream(stream.name, [repeats_test(find, sample.n), *discrete_tests(sample)])]
    own += [with_planes(stream)] if sample.m >= 64 else []
    if sample.m <= MOST_CATEGORIES and data.p is None:
        notes += missing_note(sample)
        forms, m = packed(sample)
        for name, words in forms.items():
            joined = _spread(name, words, of_categories(range(m)))
            streams += [joined] if len(words) >= _LEAST_FOR_PLAN else []
            own += [with_planes(joined, (3,))] if len(words) >= 100 else []
    return Subject(title, own if is_short else streams + own, notes)


def _of_floats(values: Floats, options: DataOptions) -> Subject:
    """Examine values in [0, 1], in the bits that rounding has left them."""
    (data, found), n = infer(values, options), len(values)
    title, plain = f"{n:,} values", _own("values", values)
    stream = replace(plain, read=lambda start, count: data.uniform(plain.read(start, count), start))
    if data.steps == "coarse":
        stream = _own("ranks", in_same_order(values, fixed_rng()))
    stream = replace(stream, bits=data.bits, width=data.width)
    if found is None:
        is_short = data.size < 8 and n < _LEAST_FOR_PLAN
        return _of_discrete(title, stream, of_levels(values, data), data, is_short)
    # Planes need every digit, and are blind to rounding by themselves.
    digits = with_planes(replace(plain, bits=data.grid_bits))
    tests = [repeats_test(lambda: found[1], n), *digits.tests, *ties_tests(data, found[0])]
    return Subject(title, [stream, replace(plain, tests=tests)], list(data.notes))


def _of_draws(draws: Integers, data: Model) -> Subject:
    """Examine the counts of draws without replacement, and the uniform values that they give."""
    values = to_uniform(draws, data.categories, data.sorted, fixed_rng())
    uniform = replace(_own("uniform values", values), bits=data.grid_bits)
    own = _own("values", draws, list(draws_tests(draws, data)))
    rows = f"{len(draws):,} rows of " if len(draws) > 1 else ""
    title = f"{rows}{draws.shape[1]:,} values {in_words(data)}"
    return Subject(title, [own, uniform], list(data.notes))
