"""C's ``rand``, as two libraries compute it."""

from __future__ import annotations

from collections import deque
from typing import Literal, Self

from rngext.bitgen.base import Integer
from rngext.recurrences.base import as_integer

_WORD = 0xFFFFFFFF
_LARGEST = {"glibc": 2**31 - 1, "msvc": 2**15 - 1}
# glibc's next word is the sum of the words 31 and 3 steps back.
_LONG_LAG, _SHORT_LAG = 31, 3


class CRandom:
    """The numbers of C's ``rand()`` after ``srand(seed)``.

    The C standard leaves ``rand`` to each library, so you need to know where the program ran. A
    copy or a pickle goes on from the same state, independently.

    Parameters
    ----------
    seed : int
        Only its low 32 bits count, as when C converts it to ``unsigned``. A program that never
        calls ``srand`` has the seed 1.
    library : {"glibc", "msvc"}, default "glibc"
        The library of most Linux systems, or Microsoft's. The first was checked against the
        library itself, and the second rests on published values.

    See Also
    --------
    srand48 : The numbers of ``drand48``.
    rngext.ANSIC : The standard's sample ``rand``, which neither library uses.

    Examples
    --------
    >>> c = rngext.compat.CRandom(7)
    >>> c.rand(), c.rand()
    (1045618677, 1863967299)
    """

    def __init__(self, seed: Integer, library: Literal["glibc", "msvc"] = "glibc") -> None:
        word = as_integer(seed, "the seed") & _WORD
        if not isinstance(library, str) or library not in _LARGEST:
            error = ValueError if isinstance(library, str) else TypeError
            raise error(f'library must be "glibc" or "msvc", not {library!r:.60}')
        self._library = library
        if library == "msvc":
            self._words = deque([word], maxlen=1)
            return
        self._words = _glibc_start(word)
        for _ in range(10 * _LONG_LAG):
            self.rand()

    @property
    def RAND_MAX(self) -> int:
        """The largest value of `rand`, as C's macro of this name gives it.

        Examples
        --------
        >>> rngext.compat.CRandom(1, "msvc").RAND_MAX
        32767
        """
        return _LARGEST[self._library]

    def rand(self) -> int:
        """Draw the next value of ``rand()``.

        Returns
        -------
        int
            From 0 to `RAND_MAX`.

        Examples
        --------
        >>> c = rngext.compat.CRandom(1, library="msvc")
        >>> [c.rand() for _ in range(3)]
        [41, 18467, 6334]
        """
        words = self._words
        if self._library == "msvc":
            words.append(word := (214013 * words[0] + 2531011) & _WORD)
            return word >> 16 & 0x7FFF
        words.append(word := (words[-_LONG_LAG] + words[-_SHORT_LAG]) & _WORD)
        return word >> 1

    def __copy__(self) -> Self:
        made = type(self).__new__(type(self))
        vars(made).update(vars(self), _words=self._words.copy())
        return made


def _glibc_start(seed: int) -> deque[int]:
    """Return the seed, read as signed and never 0, and MINSTD0's next values, oldest first."""
    x = (seed - 2**32 if seed >= 2**31 else seed) or 1
    words = deque([x & _WORD], maxlen=_LONG_LAG)
    words.extend(x := 16807 * x % (2**31 - 1) for _ in range(_LONG_LAG - 1))
    words.rotate(-_SHORT_LAG)
    return words
