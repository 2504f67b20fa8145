"""The spectral test: how far apart the planes lie that hold a generator's points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from rngext.recurrences import (
    LinearCongruence,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    Recurrence,
)
from rngext.recurrences.base import as_integer
from rngext.recurrences.combined import LehmerProduct
from rngext.theory import _text
from rngext.theory._lattice import Vector, dual_bases, shortest_vector, squared_length
from rngext.theory._subject import recurrence_of

# Hermite's constant to the power t, which is known for these dimensions t.
_HERMITE_POWERS = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}
MAX_MERIT_DIM = 8
_MAX_DIM = 16


@dataclass(frozen=True)
class SpectralResult:
    r"""The figures of `spectral_test`. Printing it shows them as a table.

    Parameters
    ----------
    a : tuple of ints
        The coefficients of the recurrence whose lattice was measured,
        :math:`X_n = a_0 X_{n-1} + a_1 X_{n-2} + \cdots`.
    modulus : int
        Its modulus.
    vectors : dict
        For each dimension, a shortest dual vector h. The sum
        :math:`h_0 X_n + h_1 X_{n+1} + \cdots` is constant modulo `modulus`.
    nu_squared : dict
        For each dimension, that vector's exact squared length :math:`\nu^2`.
    spacing : dict
        For each dimension, the distance :math:`1/\nu` between planes in the unit cube.
    merit : dict
        For each dimension up to 8, :math:`\nu` over the most that a lattice of this density
        allows. 1 is ideal, and below 0.1 is bad.

    See Also
    --------
    spectral_test : Makes this result.

    Examples
    --------
    >>> print(rngext.theory.spectral_test(rngext.RANDU, max_dim=3))
    dim       nu^2   spacing   merit  shortest dual vector
      2  536936458  4.32e-05  0.9307  (16387, 16383)
      3        118    0.0921  0.0119  (9, -6, 1)
    """

    a: tuple[int, ...]
    modulus: int
    vectors: dict[int, Vector]
    nu_squared: dict[int, int]
    spacing: dict[int, float]
    merit: dict[int, float]

    @property
    def worst_merit(self) -> float:
        """The least merit over the dimensions."""
        return min(self.merit.values())

    def __str__(self) -> str:
        return "\n".join(_text.table(self._rows()))

    def _repr_html_(self) -> str:
        return _text.html_table(self._rows())

    def _rows(self) -> Sequence[Sequence[str]]:
        rows = [("dim", "nu^2", "spacing", "merit", "shortest dual vector")]
        for dim, vector in self.vectors.items():
            nu_squared = self.nu_squared[dim]
            rows.append(
                (
                    str(dim),
                    str(nu_squared) if nu_squared < 10**13 else f"{nu_squared:.4e}",
                    f"{self.spacing[dim]:.3g}",
                    f"{self.merit[dim]:.4f}" if dim in self.merit else "-",
                    str(vector) if len(str(vector)) <= 52 else f"({vector[0]}, ...)",
                )
            )
        return rows


def lattice_modulus(recurrence: LinearCongruence) -> int:
    """Return m, or by convention m/4 for a multiplicative generator modulo a power of two."""
    m = recurrence.m
    return m // 4 if recurrence.c == 0 and m >= 8 and m.bit_count() == 1 else m


def single_recurrence(recurrence: Recurrence) -> tuple[tuple[int, ...], int]:
    """Return the coefficients and modulus of the one recurrence that has the same lattice."""
    rows: Sequence[Sequence[int]]
    if isinstance(recurrence, LinearCongruence):
        modulus = lattice_modulus(recurrence)
        return (recurrence.a % modulus,), modulus
    if isinstance(recurrence, MultipleRecurrence):
        rows, moduli = [recurrence.a], [recurrence.m]
    elif isinstance(recurrence, LehmerProduct):
        rows, moduli = [(a,) for a in recurrence.a], list(recurrence.m)
    elif isinstance(recurrence, MRG32k3aRecurrence):
        rows, moduli = recurrence.a, list(recurrence.m)
    else:
        raise ValueError(
            f"the spectral test does not apply to {recurrence.family}: it mixes xor with "
            "addition, so its points form no lattice"
        )
    if len(set(moduli)) < len(moduli):
        raise ValueError(
            "the spectral test does not apply: two components share a modulus, so no single "
            "congruence is equivalent to them"
        )
    # The Chinese remainder theorem, for each lag.
    modulus = math.prod(moduli)
    weights = [modulus // m * pow(modulus // m, -1, m) for m in moduli]
    lags = zip(*rows, strict=True)
    return tuple(sum(map(int.__mul__, lag, weights)) % modulus for lag in lags), modulus


def normalised(nu_squared: int, dim: int, modulus: int, order: int = 1) -> float:
    """Return the merit of a dual vector with this squared length."""
    if dim <= order:  # every tuple occurs, and no recurrence can do better
        return 1.0
    best = (math.log(_HERMITE_POWERS[dim]) + 2 * order * math.log(modulus)) / dim
    return math.exp((math.log(nu_squared) - best) / 2)


def check_max_dim(max_dim: object, limit: int) -> int:
    max_dim = as_integer(max_dim, "max_dim")
    if not 2 <= max_dim <= limit:
        raise ValueError(f"max_dim must be in the range 2 to {limit}: {max_dim}")
    return max_dim


def measure_lattice(a: tuple[int, ...], modulus: int, max_dim: int) -> SpectralResult:
    """Run the spectral test on a single recurrence."""
    bases = islice(dual_bases(a, modulus), 1, max_dim)
    vectors = {len(basis): shortest_vector(basis) for basis in bases}
    nu_squared = {dim: squared_length(vector) for dim, vector in vectors.items()}
    spacing = {dim: 1 / math.sqrt(value) for dim, value in nu_squared.items()}
    merit = {
        dim: normalised(value, dim, modulus, len(a))
        for dim, value in nu_squared.items()
        if dim <= MAX_MERIT_DIM
    }
    return SpectralResult(a, modulus, vectors, nu_squared, spacing, merit)


def spectral_test(cls: object, max_dim: int = 8) -> SpectralResult:
    r"""Measure how far apart the planes lie that hold a generator's successive outputs.

    Parameters
    ----------
    cls : type, BitGenerator or Generator
        One of rngext's generators, as a class, an instance, or a Generator built on one.
    max_dim : int, default 8
        The last dimension, from 2 to 16. Merits stop at 8, up to which the best lattices are known.

    Returns
    -------
    SpectralResult
        The exact shortest dual vector, the spacing and the merit in each dimension from 2 on.

    Raises
    ------
    ValueError
        If the points form no single lattice, as for `rngext.KISS99` or for components that share
        a modulus.

    See Also
    --------
    search_multipliers : Ranks multipliers by this test.
    rngext.stats.planes : Looks for such planes in data.

    Notes
    -----
    In t dimensions the points :math:`(u_n, \ldots, u_{n+t-1})` lie on parallel planes. Their
    widest spacing is :math:`1/\nu_t`, where :math:`\nu_t` is the length of the shortest vector of
    the dual lattice. For a recurrence of order k < t modulo m, the merit is

    .. math:: \frac{\nu_t}{\sqrt{\gamma_t} \, m^{k/t}},

    where :math:`\gamma_t` is Hermite's constant.

    The lattice is that of all states. A multiplicative generator modulo a power of two is
    measured modulo m/4, as in the literature. A combined generator is measured through the
    single recurrence, modulo the product of its moduli, that its output follows closely.

    Examples
    --------
    >>> rngext.theory.spectral_test(rngext.RANDU).vectors[3]
    (9, -6, 1)
    >>> round(rngext.theory.spectral_test(rngext.MRG32k3a).worst_merit, 5)
    0.68561
    """
    a, modulus = single_recurrence(recurrence_of(cls))
    return measure_lattice(a, modulus, check_max_dim(max_dim, _MAX_DIM))
