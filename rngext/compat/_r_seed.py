"""R's ``set.seed`` and ``.Random.seed``, as states of MRG32k3a."""

from collections.abc import Iterable, Mapping

import numpy as np

from rngext.catalogue import MRG32k3a
from rngext.recurrences.base import as_integer

# The first value of .Random.seed is kind + 100·normal.kind + 10000·sample.kind.
_OUR_CODE = 10407
_KINDS = {
    0: "Wichmann-Hill",
    1: "Marsaglia-Multicarry",
    2: "Super-Duper",
    3: "Mersenne-Twister",
    4: "Knuth-TAOCP",
    5: "user-supplied",
    6: "Knuth-TAOCP-2002",
    7: "L'Ecuyer-CMRG",
}
_NORMAL_KINDS = {
    0: "Buggy Kinderman-Ramage",
    1: "Ahrens-Dieter",
    2: "Box-Muller",
    3: "user-supplied",
    4: "Inversion",
    5: "Kinderman-Ramage",
}
_SAMPLE_KINDS = {0: "Rounding", 1: "Rejection"}

# R shows the word 2^31 as NA, and no other integer of R's has those bits.
_NA = -(2**31)


def state_from_seed(seed: object) -> list[int]:
    """Return the state that ``set.seed(seed)`` leaves."""
    x = as_integer(seed, "the seed")
    if not _NA < x < 2**31:
        raise ValueError(f"R's seeds run from {_NA + 1} to {2**31 - 1}, not {x}")
    scrambled = 0
    state: list[int] = []
    while len(state) < 6:
        x = (69069 * x + 1) % 2**32
        scrambled += 1
        if scrambled > 50 and x < min(MRG32k3a.recurrence.bounds):
            state.append(x)
    return state


def to_random_seed(state: Iterable[int]) -> list[int]:
    """Return a state as R's kind code and six signed words."""
    return [_OUR_CODE, *((x - _NA) % 2**32 + _NA for x in state)]


def from_random_seed(values: object) -> MRG32k3a:
    """Return the generator that a ``.Random.seed`` describes.

    R replaces an invalid state by one from the clock. Here it is an error.
    """
    if isinstance(values, str | bytes | Mapping) or not np.iterable(values):
        raise TypeError(f".Random.seed is a sequence of 7 integers, not {values!r:.60}")
    words = [_word(value) for value in values]
    if words:
        _check_code(words[0])
    if len(words) != 7:
        raise ValueError(f".Random.seed has a kind code and six words: 7 values, not {len(words)}")
    try:
        return MRG32k3a.from_state([word % 2**32 for word in words[1:]])
    except ValueError as error:
        raise ValueError(f"this .Random.seed holds no state of MRG32k3a: {error}") from None


def _word(value: object) -> int:
    """Read one of R's integers as a text file, JSON or pandas may have handed it over."""
    if value is None or (isinstance(value, str) and value == "NA"):
        return _NA
    if isinstance(value, float):  # which a float32, too short for a word, is not
        if np.isnan(value):
            return _NA
        value = int(value) if value.is_integer() else value
    word = as_integer(value, "each value of .Random.seed")
    if not _NA <= word < 2**31:
        raise ValueError(f".Random.seed holds signed 32-bit integers, not {word}")
    return word


def _check_code(code: int) -> None:
    if code == _OUR_CODE:
        return
    theirs, ours = _settings(code), _settings(_OUR_CODE)
    if None in theirs.values():
        raise ValueError(f".Random.seed starts with a kind code such as {_OUR_CODE}, not {code}")
    differing = [name for name in ours if theirs[name] != ours[name]]
    found, wanted = (
        ", ".join(f'{name} = "{settings[name]}"' for name in differing)
        for settings in (theirs, ours)
    )
    raise ValueError(
        f"this .Random.seed has the kind code {code}, for {found}. Only {_OUR_CODE} is "
        f"matched: in R 3.6 or later, call RNGkind({wanted}) before set.seed"
    )


def _settings(code: int) -> dict[str, str | None]:
    return {
        "kind": _KINDS.get(code % 100),
        "normal.kind": _NORMAL_KINDS.get(code // 100 % 100),
        "sample.kind": _SAMPLE_KINDS.get(code // 10000),
    }
