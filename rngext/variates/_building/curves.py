"""Fitted pieces, laid out as the rx_curve of src/variates/tables.h."""

import math

import numpy as np
from numpy.typing import NDArray

from rngext.variates._arguments import LEAST_UNIFORM, Doubles
from rngext.variates._building.fitting import FINEST_ROW_BITS, ROWS_FROM
from rngext.variates._building.pieces import PIECE, Pieces
from rngext.variates._building.tails import Tail
from rngext.variates._table_parts import OCTAVES, TERMS

_FIRST_OCTAVE = -15
# A search among the pieces is some 30 times as slow as a row, so at most this share may need one.
_SEARCHED_SHARE = 1 / 100


def curve_parts(tails: list[Tail], fitted: list[Pieces]) -> dict[str, Doubles]:
    """Return the rows and the two lists of pieces. A tail without pieces is never used."""
    ends = [tail.sign * tail.end for tail in tails]
    for bits in range(4, FINEST_ROW_BITS + 1):
        too_fine = [pieces[_cells(pieces, bits) < 1] for pieces in fitted]
        if sum((pieces["stop"] - pieces["start"]).sum() for pieces in too_fine) < _SEARCHED_SHARE:
            break
    rows = np.full((2, OCTAVES << bits, TERMS), np.nan)
    lower = fitted[0]
    median = lower["most"][-1] if lower.size else 0.0
    parts = {}
    for name, tail, pieces, own_rows in zip(("lower", "upper"), tails, fitted, rows, strict=True):
        in_rows = _may_be_rows(pieces, bits, [tail.sign * end for end in ends])
        _write_rows(pieces[in_rows], bits, tail.sign, own_rows)
        constants = _constants(tail, pieces, tail.sign * median)
        searched = np.concatenate([constants[:-1], pieces[~in_rows], constants[-1:]])
        parts[name] = _searched(searched, tail.sign)
    return {"rows": rows, **parts}


def _cells(pieces: Pieces, bits: int) -> Doubles:
    """Return how many rows each piece spans."""
    octave = np.frexp(pieces["start"])[1] - 1
    cells: Doubles = np.ldexp(pieces["stop"] - pieces["start"], bits - octave)
    return cells


def _may_be_rows(pieces: Pieces, bits: int, ends: list[float]) -> NDArray[np.bool_]:
    """Return which pieces can become rows.

    A row's value is not clamped, so it must keep clear of the support's ends. Its terms must also
    lie in the range of the emulated fused multiply-add, src/vector/soft_fma.h.
    """
    least, most = pieces["least"], pieces["most"]
    margin, rise = 16 * np.spacing(np.maximum(abs(least), abs(most))), most - least
    clear = (least - margin > min(ends)) & (most + margin < max(ends))
    moderate = (rise > 1e-200) & (margin < 1e200)
    plain = (
        (pieces["amplitude"] == 0) & (pieces["start"] >= ROWS_FROM) & (_cells(pieces, bits) >= 1)
    )
    constant = ~pieces["terms"].any(axis=1)
    return np.asarray(plain & ((clear & moderate) | constant))


def _write_rows(pieces: Pieces, bits: int, sign: int, rows: Doubles) -> None:
    """Cut each piece into its rows, by changing the variable of its polynomial."""
    counts = _cells(pieces, bits).astype(int)
    pieces, shares = pieces.repeat(counts), counts.repeat(counts)
    within = np.arange(len(pieces)) - (counts.cumsum() - counts).repeat(counts)
    terms = pieces["terms"].T.copy()
    for k in range(TERMS - 1):
        for j in reversed(range(k, TERMS - 1)):
            terms[j] += within / shares * terms[j + 1]
    terms /= shares.astype(float) ** np.arange(TERMS)[:, None]
    terms[0] += pieces["anchor"]
    fraction, exponent = np.frexp(pieces["start"])
    first = ((exponent - 1 - _FIRST_OCTAVE + 2 * fraction - 1) * 2**bits).astype(int)
    rows[first + within] = sign * terms.T + 0.0


def _constants(tail: Tail, pieces: Pieces, median: float) -> Pieces:
    """Return pieces for p = 0, for a p below the deepest fit, and for p = 1/2."""
    values = [median] * 3
    if pieces.size:
        least_drawn = pieces["least"][np.argmax(pieces["start"] >= LEAST_UNIFORM)]
        values[:2] = tail.end if math.isfinite(tail.end) else least_drawn, pieces["least"][0]
        if not tail.probability and pieces["least"][0] == pieces["most"][0]:
            values[0] = values[1]  # a discrete distribution's ppf(0) lies outside its support
    constants = np.zeros(3, PIECE)
    constants["start"], constants["stop"] = (0, 5e-324, 0.5), (1, 1, 1)
    constants["least"] = constants["most"] = constants["anchor"] = values
    return constants


def _searched(pieces: Pieces, sign: int) -> Doubles:
    """Return the pieces as the C library's rx_piece, which gives x and not the mirrored y."""
    start, stop, logarithmic = pieces["start"], pieces["stop"], pieces["amplitude"] != 0
    stretch = 1 / np.where(logarithmic, np.log(stop / start), stop - start).clip(1e-308)
    terms = pieces["terms"].copy()
    terms[~logarithmic, 0] += pieces["anchor"][~logarithmic]
    terms[~logarithmic] *= sign
    limits = np.sort([sign * pieces["least"], sign * pieces["most"]], axis=0)
    anchor, amplitude = sign * pieces["anchor"], sign * pieces["amplitude"]
    return np.asarray(np.column_stack([start, stretch, *limits, anchor, amplitude, terms]) + 0.0)
