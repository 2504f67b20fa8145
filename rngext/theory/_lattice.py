"""Dual lattices of linear recurrences, and their exact shortest vectors."""

from collections.abc import Iterator, Sequence
from operator import mul

from flint import fmpz_mat

Vector = tuple[int, ...]
Basis = list[list[int]]

# On a reduced basis of up to 16 rows, rounding moves a squared length by far less than this.
# Whatever the widened search finds is measured again in integers.
_SLACK = 1 + 1e-9


def squared_length(vector: Sequence[int]) -> int:
    return sum(map(mul, vector, vector))


def dual_bases(a: Sequence[int], m: int) -> Iterator[Basis]:
    """Yield an LLL-reduced basis for each dimension t = 1, 2, ... in turn.

    The lattice is that of the h with h1 X1 + ... + ht Xt = 0 (mod m) along every sequence that
    obeys Xn = a1 Xn-1 + ... + ak Xn-k. Each dimension adds one row to the last reduced basis:
    a multiple of m while the values are free, and then the recurrence itself.
    """
    relation = [*(-value for value in reversed(a)), 1]
    basis: Basis = []
    while True:
        last = relation if len(basis) >= len(a) else [m]
        rows = [[*row, 0] for row in basis]
        rows.append([0] * (len(basis) + 1 - len(last)) + last)
        basis = [list(map(int, row)) for row in fmpz_mat(rows).lll().tolist()]
        yield basis


def _orthogonalise(basis: Basis) -> tuple[list[list[float]], list[float]]:
    """Return the Gram-Schmidt coefficients and squared lengths, each rounded only once.

    Elimination without fractions keeps the Gram matrix in integers, where a skewed lattice
    cannot lose its short directions to cancellation.
    """
    gram = [[sum(map(mul, row, other)) for other in basis[: i + 1]] for i, row in enumerate(basis)]
    size, previous = len(basis), 1
    coefficients, lengths = [], []
    for j in range(size):
        pivot = gram[j][j]
        lengths.append(pivot / previous)
        coefficients.append([gram[i][j] / pivot for i in range(j + 1, size)])
        for i in range(j + 1, size):
            row = gram[i]
            for k in range(j + 1, i + 1):
                row[k] = (pivot * row[k] - row[j] * gram[k][j]) // previous
        previous = pivot
    return coefficients, lengths


def _rank(vector: Sequence[int]) -> tuple[int, Vector, Vector]:
    """Order by length, then so that neither sign nor ties depend on the basis."""
    sign = 1 if next(filter(None, reversed(vector))) > 0 else -1
    signed = tuple([sign * value for value in vector])
    return squared_length(vector), tuple(map(abs, reversed(vector))), signed


def shortest_vector(basis: Basis) -> Vector:
    """Return a shortest non-zero vector of a reduced basis's lattice, by enumeration.

    Its last non-zero entry is positive, and among equals it ends earliest.
    """
    coefficients, lengths = _orthogonalise(basis)
    columns = list(zip(*basis, strict=True))
    best = min(map(_rank, basis))
    radius = best[0] * _SLACK

    def descend(level: int, chosen: list[int], used: float) -> None:
        """Try each multiple of row `level` that fits beside those chosen for the later rows."""
        nonlocal best, radius
        if level < 0:
            if used:
                best = min(best, _rank([sum(map(mul, chosen, column)) for column in columns]))
                radius = best[0] * _SLACK
            return
        centre = -sum(map(mul, chosen, coefficients[level]))
        # While every multiple so far is 0, a negative one only mirrors a positive one.
        for direction in (1, -1) if used else (1,):
            x = round(centre) - (direction < 0)
            while (total := used + (x - centre) ** 2 * lengths[level]) <= radius:
                descend(level - 1, [x, *chosen], total)
                x += direction

    descend(len(basis) - 1, [], 0.0)
    return best[2]
