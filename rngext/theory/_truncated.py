"""Find the states of a known LCG from the leading parts of a few of them.

Successive states, less a known offset, are a point of the lattice spanned by (1, a, a^2, ...)
and the multiples of m. Their leading parts put that point in a small box. In a reduced basis the
box spans few values of each coordinate, so all its lattice points can be listed.
"""

import math
from collections.abc import Sequence
from itertools import product

from flint import fmpq_mat, fmpz_mat

from rngext.recurrences import LinearCongruence

_MOST_POINTS = 5000


def states_within(
    lcg: LinearCongruence, stride: int, boxes: Sequence[tuple[int, int]]
) -> set[int] | None:
    """Return every X that may lie in boxes[0], with the state `stride` steps on in boxes[1], ...

    A box is a middle and a radius, modulo m. The set may hold states that miss a box, but
    omits none that fits. None means that the boxes leave too many states open.
    """
    m, size = lcg.m, len(boxes)
    offsets = [0]
    for _ in range((size - 1) * stride):
        offsets.append((lcg.a * offsets[-1] + lcg.c) % m)
    middles = [
        middle - offset for (middle, _), offset in zip(boxes, offsets[::stride], strict=True)
    ]
    rows = [[pow(lcg.a, i * stride, m) for i in range(size)]]
    rows += [[m * (i == j) for j in range(size)] for i in range(1, size)]
    basis = fmpz_mat(rows).lll()
    inverse, scale = fmpq_mat(basis).inv().numer_denom()
    ranges = []
    for column in inverse.transpose().tolist():
        centre = sum(int(entry) * middle for entry, middle in zip(column, middles, strict=True))
        reach = sum(
            abs(int(entry)) * radius for entry, (_, radius) in zip(column, boxes, strict=True)
        )
        ranges.append(range(-((reach - centre) // int(scale)), (centre + reach) // int(scale) + 1))
    if math.prod(max(span.stop - span.start, 0) for span in ranges) > _MOST_POINTS:
        return None
    firsts = [int(basis[i, 0]) for i in range(size)]
    return {sum(map(int.__mul__, point, firsts)) % m for point in product(*ranges)}
