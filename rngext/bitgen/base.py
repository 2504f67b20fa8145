"""NumPy's bit generator contract, written once for every family."""

import copyreg
import struct
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Self, TypeAlias, TypeVar, cast

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from rngext.bitgen._engine import Engine, Kernel
from rngext.bitgen.classes import FIXED_ATTRIBUTES, GeneratorClass
from rngext.bitgen.kernels import KERNEL_OF_CLASS, make_kernel
from rngext.bitgen.spacing import default_spacings
from rngext.recurrences import Recurrence, ShortPeriodWarning, State
from rngext.recurrences.base import as_integer

Integer: TypeAlias = int | np.integer[Any]
Integers: TypeAlias = Sequence[Integer] | NDArray[np.integer[Any]]
Seed: TypeAlias = Integer | Integers | ISeedSequence | None

STATE_VERSION = 1

_Method = TypeVar("_Method")


def typed_as(inherited: _Method) -> Callable[[Callable[..., Any]], _Method]:
    """Let type checkers see NumPy's overloads on a method that keeps NumPy's signature."""
    return lambda method: cast(_Method, method)


class RecurrenceBitGenerator(Engine, metaclass=GeneratorClass):
    """The base of every generator here. A class is a recurrence, an instance a position in it.

    ``seed`` is anything that `numpy.random.PCG64` takes. It is hashed, and lands on a cycle of
    the greatest length that the recurrence has. For a literal state use `from_state`.

    >>> isinstance(rngext.MINSTD(42), rngext.bitgen.RecurrenceBitGenerator)
    True
    """

    recurrence: ClassVar[Recurrence]
    steps_per_double: ClassVar[int] = 1

    def __init__(self, seed: Seed = None) -> None:
        kernel = self._kernel()
        if not isinstance(seed, ISeedSequence):
            seed = np.random.SeedSequence(seed)  # type: ignore[arg-type]
        state = self.recurrence.seed_state(seed)
        self._warn_if_short(state)
        self._start(kernel, state, seed)

    @classmethod
    def from_state(cls, x: Integer | Integers | Mapping[str, Any]) -> Self:
        """Start from a literal state: an int, ints oldest first, or a saved `state`.

        The first output comes after one step.

        >>> rngext.MINSTD.from_state(1).random_raw(2).tolist()
        [48271, 182605794]
        """
        cls._kernel()
        state = cls._read_saved(x) if isinstance(x, Mapping) else cls.recurrence.check_state(x)
        cls._warn_if_short(state)
        return cls._at(state)

    @property
    def state(self) -> dict[str, Any]:
        """The position and the parameters, as a JSON-safe dict. A refused value changes nothing.

        >>> rngext.MINSTD.from_state(1).state
        {'bit_generator': 'MINSTD', 'version': 1, 'family': 'LCG',
         'parameters': {'a': 48271, 'c': 0, 'm': 2147483647}, 'state': {'x': 1}}
        """
        state = self._store()
        family = self._family()
        return {
            "bit_generator": type(self).__name__,
            "version": STATE_VERSION,
            "family": family,
            "parameters": self.recurrence.parameters,
            "state": {"x": state[0] if family == "LCG" else list(state)},
        }

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        state = self._read_saved(value)
        self._warn_if_short(state)
        self._load(state)

    @typed_as(np.random.BitGenerator.random_raw)
    def random_raw(self, size: Any = None, output: bool = True) -> Any:
        """Return the recurrence's own outputs, one step each, as uint64.

        >>> rngext.RANDU.from_state(1).random_raw()
        65539
        """
        if not output:
            self._require_state()
            return super().random_raw(size, output=False)
        return self._next_raw() if size is None else self._fill_raw(np.empty(size, np.uint64))

    def advance(self, n: Integer) -> Self:
        """Move n steps in O(log n), backwards too if the step has an inverse, and return self.

        >>> rngext.MINSTD.from_state(1).advance(9999).random_raw()
        399268537
        """
        steps = as_integer(n, "the number of steps")
        self._require_state()
        with self.lock:
            self._load(self._jump(self._store(), steps))
        return self

    def jumped(self, k: Integer = 1) -> Self:
        """Return a copy k streams ahead, at the default spacing of `rngext.Streams`.

        >>> rngext.MRG32k3a.from_state([12345] * 6).jumped().state["state"]["x"]
        [3692455944, 1366884236, 2968912127, 335948734, 4161675175, 475798818]
        """
        streams = as_integer(k, "the number of streams k")
        state = self._store()
        period = self.recurrence.period_at_least(state)
        spacing, _ = default_spacings(self.recurrence, period)
        if abs(streams) >= period // spacing:
            raise ValueError(
                f"a jump of {streams} streams wraps the period, which holds {period // spacing}"
            )
        ahead = self._at(self._jump(state, streams * spacing))
        vars(ahead).update(vars(self))
        return ahead

    @classmethod
    def steps_per_word(cls) -> tuple[int, int]:
        """Return the steps that a uint32 and a uint64 take.

        >>> rngext.MRG32k3a.steps_per_word()
        (2, 3)
        """
        return cls._kernel().steps_per_word

    @property
    def ctypes(self) -> Any:
        """The callbacks for ctypes, as on every NumPy bit generator.

        >>> interface = rngext.RANDU.from_state(1).ctypes
        >>> interface._fields[2:5]
        ('next_uint64', 'next_uint32', 'next_double')
        """
        self._require_state()
        return super().ctypes

    @property
    def cffi(self) -> Any:
        """The callbacks for CFFI, as on every NumPy bit generator.

        >>> rngext.RANDU.from_state(1).cffi._fields[2:5]
        ('next_uint64', 'next_uint32', 'next_double')
        """
        self._require_state()
        return super().cffi

    def __setattr__(self, name: str, value: object) -> None:
        if name in FIXED_ATTRIBUTES:
            raise AttributeError(f"{name} is fixed by the class: define a new one")
        super().__setattr__(name, value)

    def __reduce__(self) -> Any:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    def __getstate__(self) -> Any:
        # A SeedSequence goes as its arguments: its own pickle depends on NumPy's build.
        seeds: Any = self.seed_seq
        plain = seeds.state if type(seeds) is np.random.SeedSequence else seeds
        return self.state, plain, vars(self)

    def __setstate__(self, saved: Any) -> None:
        if not (
            isinstance(saved, tuple)
            and len(saved) == 3
            and isinstance(saved[1], dict | ISeedSequence)
            and isinstance(saved[2], dict)
        ):
            raise ValueError(f"the pickled {type(self).__name__} is corrupt")
        kernel = self._kernel()
        saved_state, seeds, attributes = saved
        state = self._read_saved(saved_state)
        self.recurrence.short_period(state)  # refuses a fixed point
        if isinstance(seeds, dict):
            seeds = np.random.SeedSequence(**seeds)
        self._start(kernel, state, seeds)
        vars(self).update(attributes)

    @classmethod
    def _kernel(cls) -> Kernel:
        try:
            return KERNEL_OF_CLASS[cls]
        except KeyError:
            if not hasattr(cls, "recurrence"):
                raise TypeError(
                    f"{cls.__name__} is a family, not a generator: give its parameters, as in "
                    f"class Mine({cls.__name__}, a=..., m=...)"
                ) from None
        return KERNEL_OF_CLASS.setdefault(cls, make_kernel(cls.recurrence, cls.steps_per_double))

    @classmethod
    def _family(cls) -> str:
        return cls.recurrence.family

    @classmethod
    def _jump(cls, state: State, steps: int) -> State:
        return cls.recurrence.jump(state, steps)

    @classmethod
    def _at(cls, state: State) -> Self:
        """Make a generator at a state that is known to be good."""
        made = cls.__new__(cls)
        made._start(cls._kernel(), state, _seed_sequence_of(state))
        return made

    @classmethod
    def _warn_if_short(cls, state: State) -> None:
        if (period := cls.recurrence.short_period(state)) is not None:
            warnings.warn(
                f"{cls.__name__} has a short cycle from here, of period {period}; "
                "rngext.theory.analyze says why",
                ShortPeriodWarning,
                stacklevel=3,
            )

    @classmethod
    def _read_saved(cls, saved: object) -> State:
        """Return the position in a saved state. The class may have had another name then."""
        if not isinstance(saved, Mapping):
            raise TypeError(f"a state must be a dict, not {type(saved).__name__}: see from_state")
        name = saved.get("bit_generator")
        if not isinstance(name, str) or isinstance(getattr(np.random, name, None), type):
            raise ValueError(f"the state is for {name!r}, not for {cls.__name__}")
        if type(version := saved.get("version")) is not int or version != STATE_VERSION:
            raise ValueError(
                f"the state has format version {version!r}; this rngext reads {STATE_VERSION}"
            )
        theirs = saved.get("family"), saved.get("parameters")
        if theirs != (ours := (cls._family(), cls.recurrence.parameters)):
            raise ValueError(
                f"the state is for {name}, with family and parameters {theirs}; "
                f"{cls.__name__} has {ours}"
            )
        position = saved.get("state")
        if not isinstance(position, Mapping) or "x" not in position:
            raise ValueError('the state has no ["state"]["x"]')
        return cls.recurrence.check_state(position["x"])


def _seed_sequence_of(state: State) -> np.random.SeedSequence:
    """Hash a state. The leading tag keeps from_state(1) and the seed 1 from sharing children."""
    values = divmod(state[0], 2**64) if state[0] >> 64 else state
    words = struct.pack(f"<4s{len(values)}Q", b"rngx", *values)
    return np.random.SeedSequence(np.frombuffer(words, "<u4"))
