"""R's ``set.seed`` and ``.Random.seed``, as states of bit generators."""

from collections.abc import Mapping
from typing import Literal, TypeAlias, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from rngext.bitgen import access
from rngext.catalogue import MRG32k3a, WichmannHill
from rngext.compat._seeding import seed_twister, words_of
from rngext.recurrences import State
from rngext.recurrences.base import as_integer

Kind: TypeAlias = Literal["Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill"]
SampleKind: TypeAlias = Literal["Rejection", "Rounding"]
Source: TypeAlias = np.random.MT19937 | MRG32k3a | WichmannHill

# The first value of .Random.seed is kind + 100·normal.kind + 10000·sample.kind.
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

_LEAST_MODULUS = min(MRG32k3a.recurrence.bounds)
_WICHMANN_HILL_MODULI = WichmannHill.recurrence.bounds
_TWISTER_WORDS = 624
# The words that follow the code. The Twister's first is the index of its next word.
_WORD_COUNTS = {"Mersenne-Twister": 1 + _TWISTER_WORDS, "L'Ecuyer-CMRG": 6, "Wichmann-Hill": 3}
_CODES = {
    name: code for names in (_KINDS, _NORMAL_KINDS, _SAMPLE_KINDS) for code, name in names.items()
}


def check_kinds(kind: object, sample_kind: object) -> None:
    """Refuse a name that is not one of those matched."""
    for name, value, known in (("kind", kind, Kind), ("sample_kind", sample_kind, SampleKind)):
        if not isinstance(value, str) or value not in get_args(known):
            choices = " or ".join(f'"{choice}"' for choice in get_args(known))
            error = ValueError if isinstance(value, str) else TypeError
            raise error(f"{name} must be {choices}, not {value!r:.60}")


def kind_of(source: Source) -> Kind:
    """Return R's name for a generator."""
    if isinstance(source, np.random.MT19937):
        return "Mersenne-Twister"
    return "L'Ecuyer-CMRG" if isinstance(source, MRG32k3a) else "Wichmann-Hill"


def from_seed(seed: object, kind: Kind) -> Source:
    """Return the generator that ``set.seed(seed)`` leaves."""
    x = _seed(seed)
    if kind == "Mersenne-Twister":
        return twister_at(words_of(x, _WORD_COUNTS[kind])[1:], _TWISTER_WORDS)
    cls = MRG32k3a if kind == "L'Ecuyer-CMRG" else WichmannHill
    return cls.from_state(_position(x, cls is MRG32k3a))


def set_seed(source: Source, seed: object) -> None:
    """Move a generator to where ``set.seed(seed)`` leaves it."""
    x = _seed(seed)
    if not isinstance(source, np.random.MT19937):
        access.move_to(source, _position(x, isinstance(source, MRG32k3a)))
    elif not seed_twister(source, x):
        state = from_seed(x, "Mersenne-Twister").state
        with source.lock:
            source.state = state  # type: ignore[assignment]


def _seed(seed: object) -> int:
    x = seed if type(seed) is int else as_integer(seed, "the seed")
    if not _NA < x < 2**31:
        raise ValueError(f"R's seeds run from {_NA + 1} to {2**31 - 1}, not {x}")
    return x


def _position(seed: int, is_lecuyer: bool) -> State:
    if is_lecuyer:
        return tuple(words_of(seed, 6, _LEAST_MODULUS))
    return _wichmann_hill_at(*words_of(seed, 3))


def _wichmann_hill_at(x: int, y: int, z: int) -> State:
    """Reduce any three words to a state, as R does: modulo each modulus, with 1 for 0."""
    first, second, third = _WICHMANN_HILL_MODULI
    return x % first or 1, y % second or 1, z % third or 1


def to_random_seed(source: Source, sample_kind: SampleKind) -> list[int]:
    """Return a position as R's kind code and signed words."""
    if isinstance(source, np.random.MT19937):
        with source.lock:
            state = source.state["state"]
        if state["pos"] == 0:  # no draw leaves it there, but a jump can
            raise ValueError("R cannot hold an MT19937 at its index 0: draw one value first")
        words = [state["pos"], *state["key"].view(np.int32).tolist()]
    else:
        words = [(x - _NA) % 2**32 + _NA for x in access.position(source)]
    code = _CODES[kind_of(source)] + 100 * _CODES["Inversion"] + 10000 * _CODES[sample_kind]
    return [code, *words]


def from_random_seed(values: object) -> tuple[Source, SampleKind]:
    """Return the generator and the sample kind that a ``.Random.seed`` describes.

    R replaces an invalid state by one from the clock. Here it is an error.
    """
    if isinstance(values, str | bytes | Mapping) or not np.iterable(values):
        raise TypeError(f".Random.seed is a sequence of integers, not {values!r:.60}")
    words = [_word(value) for value in values]
    if not words:
        raise ValueError(".Random.seed has a kind code and a state: 4, 626 or 7 values, not 0")
    kind, sample_kind = _read_code(words[0])
    if len(words) != 1 + (count := _WORD_COUNTS[kind]):
        raise ValueError(
            f".Random.seed for {kind} has a kind code and {count} words: "
            f"{1 + count} values, not {len(words)}"
        )
    try:
        return _source(kind, [word % 2**32 for word in words[1:]]), sample_kind
    except ValueError as error:
        raise ValueError(f"this .Random.seed holds no state of {kind}: {error}") from None


def _source(kind: Kind, words: list[int]) -> Source:
    if kind == "L'Ecuyer-CMRG":
        return MRG32k3a.from_state(words)
    if kind == "Wichmann-Hill":
        return WichmannHill.from_state(_wichmann_hill_at(*words))
    index, key = words[0], np.array(words[1:], np.uint32)
    if index > _TWISTER_WORDS:
        raise ValueError(f"its second value is an index from 0 to {_TWISTER_WORDS}")
    if not (key[0] >> 31 or key[1:].any()):  # the first word's other bits are not state
        raise ValueError("the words are all zero")
    return twister_at(key, index or _TWISTER_WORDS)  # R reads the index 0 as the end


def twister_at(key: ArrayLike, pos: int) -> np.random.MT19937:
    """Return the generator with these two entries of NumPy's state."""
    words = np.array(key, np.uint32)
    twister = np.random.MT19937(words[-4:])  # so that the children of spawn depend on the state
    twister.state = {"bit_generator": "MT19937", "state": {"key": words, "pos": pos}}
    return twister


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


def _read_code(code: int) -> tuple[Kind, SampleKind]:
    kind = _KINDS.get(code % 100)
    normal_kind = _NORMAL_KINDS.get(code // 100 % 100)
    sample_kind = _SAMPLE_KINDS.get(code // 10000)
    if None in (kind, normal_kind, sample_kind):
        raise ValueError(f".Random.seed starts with a kind code such as 10403, not {code}")
    for name, found, matched in (
        ("kind", kind, get_args(Kind)),
        ("normal.kind", normal_kind, ("Inversion",)),
    ):
        if found not in matched:
            raise ValueError(
                f'this .Random.seed has the kind code {code}, for {name} = "{found}". That is '
                f'not matched: in R, call RNGkind({name} = "{matched[0]}") before set.seed'
            )
    return cast(Kind, kind), cast(SampleKind, sample_kind)
