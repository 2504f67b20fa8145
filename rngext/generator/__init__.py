"""NumPy's Generator, with its most used methods on vector kernels and the same numbers."""

from __future__ import annotations

import numpy as np

from rngext.bitgen.base import Seed
from rngext.catalogue import MRG32k3a
from rngext.generator._methods import Generator, fast_methods

__all__ = ["Generator", "default_rng", "fast_methods"]


def default_rng(
    seed: Seed | np.random.BitGenerator | np.random.Generator | np.random.RandomState = None,
) -> Generator:
    """Return a fast `Generator`, on `MRG32k3a` unless another bit generator is given.

    Parameters
    ----------
    seed : int, sequence of ints, SeedSequence, BitGenerator or Generator, optional
        A seed for `MRG32k3a`. The default, None, asks the operating system for entropy. A bit
        generator is wrapped, and a `Generator` is returned as it is. One of NumPy's shares its
        bit generator with the result, and so does a RandomState from NumPy 2.2 on.

    Returns
    -------
    Generator
        It has all the methods of NumPy's.

    See Also
    --------
    Streams : A generator for each source of randomness and each replication.

    Examples
    --------
    >>> rng = rngext.default_rng(42)
    >>> rng.random(3)
    array([0.94183851, 0.70150198, 0.15898924])
    >>> type(rng.bit_generator).__name__
    'MRG32k3a'
    """
    if isinstance(seed, Generator):
        return seed
    if isinstance(seed, np.random.BitGenerator | np.random.Generator | np.random.RandomState):
        return Generator(np.random.default_rng(seed).bit_generator)
    return Generator(MRG32k3a(seed))
