"""NumPy's bit generator contract, written once for every family."""

from __future__ import annotations

import copyreg
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias, TypeVar, cast

import numpy as np
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from rngext.bitgen._engine import Engine, Kernel
from rngext.bitgen.classes import FIXED_ATTRIBUTES, GeneratorClass
from rngext.bitgen.docstrings import documented
from rngext.bitgen.hints import explained_by, missing_attribute, wrong_construction
from rngext.bitgen.kernels import KERNEL_OF_CLASS, make_kernel
from rngext.bitgen.saved import read_state, write_state
from rngext.bitgen.seeds import restore_seeds, save_seeds, seeds_of_state, spawn_seeds
from rngext.bitgen.spacing import ROOM, OverlapWarning, default_spacings
from rngext.recurrences import Recurrence, ShortPeriodWarning, State, StuckError
from rngext.recurrences.base import as_integer

Integer: TypeAlias = int | np.integer[Any]
Integers: TypeAlias = Sequence[Integer] | NDArray[np.integer[Any]]
Seed: TypeAlias = Integer | Integers | ISeedSequence | None

# The instance attribute that records allow_stuck=True, so that copies accept a fixed point too.
_MAY_STICK = "_may_stick"

_Method = TypeVar("_Method")


def typed_as(inherited: _Method) -> Callable[[Callable[..., Any]], _Method]:
    """Let type checkers see NumPy's overloads on a method that keeps NumPy's signature."""
    return lambda method: cast(_Method, method)


@documented
class RecurrenceBitGenerator(Engine, metaclass=GeneratorClass):
    """The base of every generator here. A class is a recurrence, an instance a position in it.

    {seed}

    Attributes
    ----------
    {attributes}

    Examples
    --------
    >>> isinstance(rngext.MINSTD(42), rngext.bitgen.RecurrenceBitGenerator)
    True
    """

    recurrence: ClassVar[Recurrence]
    steps_per_double: ClassVar[int] = 1

    @explained_by(wrong_construction)
    def __init__(self, seed: Seed = None) -> None:
        kernel = self._kernel()
        if not isinstance(seed, ISeedSequence):
            seed = np.random.SeedSequence(seed)  # type: ignore[arg-type]
        state = self.recurrence.seed_state(seed)
        self._warn_if_short(state, stacklevel=4)
        self._start(kernel, state, seed)
        vars(self).pop(ROOM, None)

    @classmethod
    def from_state(
        cls, x: Integer | Integers | Mapping[str, Any], *, allow_stuck: bool = False
    ) -> Self:
        """Start a generator from a literal state, which is not hashed as a seed is.

        Use it to match a textbook or another program. The first output comes after one step.

        Parameters
        ----------
        x : int, sequence of ints or dict
            The state: one integer for an LCG, or several in the order that the class gives, or a
            dict from `state`.
        allow_stuck : bool, default False
            Whether to accept, with a warning, a state that leads to a fixed point, as a lesson may
            want.

        Returns
        -------
        bit generator
            A new instance of this class.

        Raises
        ------
        ValueError
            If the state is out of range, has the wrong length, was saved from another recurrence
            or leads to a fixed point.

        Warns
        -----
        ShortPeriodWarning
            If the state's cycle is shorter than the recurrence's longest, or than 2^16.

        Examples
        --------
        >>> rngext.MINSTD.from_state(1).random_raw(2).tolist()
        [48271, 182605794]
        """
        cls._kernel()
        state = cls._read_saved(x) if isinstance(x, Mapping) else cls.recurrence.check_state(x)
        cls._warn_if_short(state, allow_stuck=allow_stuck)
        made = cls._at(state)
        if allow_stuck:
            vars(made)[_MAY_STICK] = True
        return made

    @property
    def state(self) -> dict[str, Any]:
        """The position and the constants, as a dict that JSON can hold.

        Assign it to a generator of the same recurrence, or give it to `from_state`, to go on from
        there. A state that is refused changes nothing. Every later release reads it.

        Examples
        --------
        >>> bg = rngext.MINSTD.from_state(1)
        >>> saved = bg.state
        >>> saved
        {'bit_generator': 'MINSTD', 'version': 1, 'family': 'LCG',
         'parameters': {'a': 48271, 'c': 0, 'm': 2147483647}, 'state': {'x': 1}}
        >>> bg.random_raw()
        48271
        >>> bg.state = saved
        >>> bg.random_raw()
        48271
        """
        state = self._store()
        return write_state(type(self).__name__, self._family(), self.recurrence, state)

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        state = self._read_saved(value)
        self._warn_if_short(state, allow_stuck=_MAY_STICK in vars(self))
        self._load(state)
        vars(self).pop(ROOM, None)

    @typed_as(np.random.BitGenerator.random_raw)
    def random_raw(self, size: Any = None, output: bool = True) -> Any:
        """Draw the recurrence's own integers, one step each.

        They fill only the recurrence's range, such as 1 to m − 1. For uniform bits, use
        ``integers`` or ``bytes`` of a `Generator`.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The shape of the result. The default, None, draws one value.
        output : bool, default True
            If False, the steps are taken and nothing is returned, which serves for timing.

        Returns
        -------
        int, ndarray of uint64 or None
            The raw outputs, as the class describes them.

        Examples
        --------
        >>> rngext.RANDU.from_state(1).random_raw(3)
        array([  65539,  393225, 1769499], dtype=uint64)
        """
        if not isinstance(self, Engine):  # Mine.random_raw(3) passes 3 as self
            raise TypeError(
                "random_raw needs a generator that was started, not its class: "
                "write Mine.from_state(X0).random_raw(3), or Mine(42).random_raw(3)"
            )
        if not output:
            self._require_state()
            return super().random_raw(size, output=False)
        return self._next_raw() if size is None else self._fill_raw(np.empty(size, np.uint64))

    def advance(self, n: Integer | None = None, *, delta: Integer | None = None) -> Self:
        """Move the generator as if `n` raw outputs had been drawn, in O(log n) time.

        Parameters
        ----------
        n : int
            The number of steps, of any size. A negative one moves back. A uniform takes
            ``steps_per_double`` steps, and `steps_per_word` gives those of a word.
        delta : int
            NumPy's name for `n`. Give one of the two.

        Returns
        -------
        bit generator
            The generator itself.

        Raises
        ------
        ValueError
            If `n` is negative and the step has no inverse, as when an LCG's multiplier shares a
            factor with its modulus.

        See Also
        --------
        jumped : A copy that is whole streams ahead.

        Examples
        --------
        >>> bg = rngext.MINSTD.from_state(1)
        >>> bg.advance(9999).random_raw()
        399268537
        >>> bg.advance(-10000).random_raw()
        48271
        """
        if (n is None) == (delta is None):
            raise TypeError("advance takes one integer, the number of steps, as n or as delta")
        steps = as_integer(delta if n is None else n, "the number of steps")
        self._require_state()
        with self.lock:
            self._load(self._jump(self._store(), steps))
        return self

    def jumped(self, k: Integer | None = None, *, jumps: Integer | None = None) -> Self:
        """Return a copy that is `k` streams ahead. The generator itself does not move.

        A stream has the default length of `Streams`: 2^127 steps on `MRG32k3a` and `MRG32k3a53`,
        and about 0.63 times the period to the power 3/4 on any other.

        Parameters
        ----------
        k : int, default 1
            The number of streams. A negative one goes back, if the step has an inverse.
        jumps : int, optional
            NumPy's name for `k`.

        Returns
        -------
        bit generator
            A new instance of this class, with the attributes of this one.

        Raises
        ------
        ValueError
            If the jump would wrap the period.

        Warns
        -----
        OverlapWarning
            If this generator came from `Streams`, and the copy lies outside its stream.

        See Also
        --------
        rngext.Streams : Streams and substreams by their index.

        Examples
        --------
        >>> bg = rngext.MRG32k3a(42)
        >>> bg.jumped(3).state == rngext.Streams(bg)[3].bit_generator.state
        True
        """
        if k is not None and jumps is not None:
            raise TypeError("jumped takes the number of streams once, as k or as jumps")
        given = jumps if k is None else k
        streams = 1 if given is None else as_integer(given, "the number of streams k")
        state = self._store()
        period = self.recurrence.period_at_least(state)
        spacing, _ = default_spacings(self.recurrence, period)
        if abs(streams) >= period // spacing:
            raise ValueError(
                f"a jump of {streams} streams wraps the period, which holds {period // spacing}"
            )
        ahead = self._at(self._jump(state, streams * spacing))
        vars(ahead).update(vars(self))
        room = vars(ahead).pop(ROOM, None)
        if room is not None and not 0 <= streams * spacing < room:
            warnings.warn(
                "this generator came from Streams, and the jump overlaps the streams beside it, "
                "so numbers will repeat: index the Streams again, or use spawn",
                OverlapWarning,
                stacklevel=2,
            )
        return ahead

    def spawn(self, n_children: int) -> list[Self]:
        """Return new generators at hashed states, as NumPy's bit generators do.

        Each call gives other children, and threads may call it at once. Children overlap only by
        chance, which is negligible on a long period but not on one such as `MINSTD`'s.

        Parameters
        ----------
        n_children : int
            How many to make.

        Returns
        -------
        list of bit generators
            Instances of this class, seeded by the children of ``seed_seq``.

        See Also
        --------
        rngext.Streams : Generators at fixed distances, which cannot overlap by chance.

        Examples
        --------
        >>> children = rngext.MRG32k3a(42).spawn(3)
        >>> len({child.random_raw() for child in children})
        3
        """
        self._require_state()
        return [type(self)(seed=seeds) for seeds in spawn_seeds(self.seed_seq, n_children)]

    @classmethod
    def steps_per_word(cls) -> tuple[int, int]:
        """Return how many steps make a word of 32 bits, and one of 64.

        NumPy's normals, integers and shuffles draw words in which every bit must be uniform, so a
        word joins the outputs of several steps.

        Returns
        -------
        tuple of two ints
            The steps of a uint32 and of a uint64.

        Examples
        --------
        >>> rngext.MRG32k3a.steps_per_word()
        (2, 3)
        """
        return cls._kernel().steps_per_word

    @property
    def ctypes(self) -> Any:
        """The state's address and the functions that draw from it, for ctypes.

        It is the named tuple of every NumPy bit generator. Keep the generator alive while you use
        it, and note that its functions do not take the lock.

        Examples
        --------
        >>> bg = rngext.MRG32k3a.from_state([12345] * 6)
        >>> bg.ctypes.next_double(bg.ctypes.state)
        0.12701112204657714
        """
        self._require_state()
        return super().ctypes

    @property
    def cffi(self) -> Any:
        """The same as `ctypes`, for CFFI, which must be installed.

        Examples
        --------
        >>> bg = rngext.MRG32k3a.from_state([12345] * 6)
        >>> bg.cffi.next_double(bg.cffi.state)
        0.12701112204657714
        """
        self._require_state()
        return super().cffi

    if not TYPE_CHECKING:  # a type checker would take any name for an attribute

        def __getattr__(self, name):
            raise missing_attribute(self, name)

    def __setattr__(self, name: str, value: object) -> None:
        if name in FIXED_ATTRIBUTES:
            raise AttributeError(f"{name} is fixed by the class: define a new one")
        super().__setattr__(name, value)

    def __reduce__(self) -> Any:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    def __getstate__(self) -> Any:
        return self.state, save_seeds(self.seed_seq), vars(self)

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
        if _MAY_STICK not in attributes:
            self.recurrence.short_period(state)  # refuses a fixed point
        self._start(kernel, state, restore_seeds(seeds))
        vars(self).update(attributes)

    @classmethod
    def _kernel(cls) -> Kernel:
        try:
            return KERNEL_OF_CLASS[cls]
        except KeyError:
            if not hasattr(cls, "recurrence"):
                raise TypeError(wrong_construction(cls, (), {})) from None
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
        made._start(cls._kernel(), state, seeds_of_state(state))
        return made

    @classmethod
    def _warn_if_short(cls, state: State, allow_stuck: bool = False, stacklevel: int = 3) -> None:
        try:
            if (period := cls.recurrence.short_period(state)) is None:
                return
            message = f"{cls.__name__} {cls.recurrence.describe_short_period(period)}"
        except StuckError as error:
            if not allow_stuck:
                error.add_note("To watch that happen, use from_state(..., allow_stuck=True).")
                raise
            message = f"{cls.__name__} gets stuck: {error}"
        warnings.warn(message, ShortPeriodWarning, stacklevel=stacklevel)

    @classmethod
    def _read_saved(cls, saved: object) -> State:
        return read_state(cls.__name__, cls._family(), cls.recurrence, saved)
