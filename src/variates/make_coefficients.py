"""Print coefficients.h. It needs mpmath.

The released variates depend on every bit of that file, so this is a record of where its numbers
come from, and no part of the build.
"""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import mpmath as mp
import numpy as np

mp.mp.dps = 50

STIRLING_TERMS, MILLS_TERMS = 18, 24
GAMMA_SHAPE, GAMMA_REACH = 2, 1.25
# Row j and column k are kept if j + 2k is at most the degree.
GAMMA_ROWS, GAMMA_COLUMNS, GAMMA_DEGREE = 22, 15, 30
BETA_ORDER = 6
SIZES = "STIRLING_TERMS", "MILLS_TERMS", "GAMMA_ROWS", "GAMMA_COLUMNS", "GAMMA_DEGREE", "BETA_ORDER"


def fit(function: Callable[[Any], Any], low: float, high: float, terms: int) -> list[Any]:
    """Return the Chebyshev fit of a function, in rising powers."""
    nodes, to_chebyshev, to_powers = chebyshev(low, high, terms)
    return list(to_powers @ to_chebyshev @ [function(x) for x in nodes])


def chebyshev(low: float, high: float, terms: int) -> tuple[Any, Any, Any]:
    """Return the nodes, and the matrices from values to Chebyshev's basis and on to powers."""
    angles = [mp.pi * (i + 0.5) / terms for i in range(terms)]
    middle, half = (mp.mpf(high) + low) / 2, (mp.mpf(high) - low) / 2
    nodes = [middle + half * mp.cos(angle) for angle in angles]
    basis = mp.matrix([[mp.cos(j * angle) for j in range(terms)] for angle in angles])
    powers = mp.matrix([[x**j for j in range(terms)] for x in nodes])
    return nodes, np.array((basis**-1).tolist()), np.array((powers**-1 * basis).tolist())


def stirling(inverse_square: Any) -> Any:
    """Return z (ln Gamma(z) - (z - 1/2) ln z + z - ln(2 pi)/2)."""
    z = 1 / mp.sqrt(inverse_square)
    return z * (mp.loggamma(z) - (z - 0.5) * mp.log(z) + z - mp.log(2 * mp.pi) / 2)


def mills(s: Any) -> Any:
    """Return (x + 4) times Mills's ratio, where s = (4 - x) / (4 + x)."""
    x = 4 * (1 - s) / (1 + s)
    return (x + 4) * mp.ncdf(-x) / mp.npdf(x)


def gamma_excess(eta: Any, inverse: Any) -> Any:
    """Return x/a - 1 for the gamma quantile x at the normal quantile eta sqrt(a)."""
    a = 1 / inverse

    def miss(excess: Any) -> Any:
        x = a * (1 + excess)
        tail = mp.gammainc(a, *((0, x) if eta < 0 else (x,)), regularized=True)
        return mp.log(tail / mp.ncdf(-abs(eta) * mp.sqrt(a)))

    guess = eta + eta**2 / 3 + eta**3 / 36 - inverse / 3 * (1 + eta / 2)
    return mp.findroot(miss, (guess, guess + 0.001))


def gamma_rows() -> list[list[Any]]:
    """Fit in two variables, and drop the corner where both degrees are high."""
    etas, from_etas, to_etas = chebyshev(-GAMMA_REACH, GAMMA_REACH, GAMMA_ROWS)
    inverses, from_inverses, to_inverses = chebyshev(0, 1 / GAMMA_SHAPE, GAMMA_COLUMNS)
    values = np.array([[gamma_excess(eta, inverse) for inverse in inverses] for eta in etas])
    lengths = [min(GAMMA_COLUMNS, (GAMMA_DEGREE - j) // 2 + 1) for j in range(GAMMA_ROWS)]
    kept = np.arange(GAMMA_COLUMNS) < np.c_[lengths]
    powers = to_etas @ (kept * (from_etas @ values @ from_inverses.T)) @ to_inverses.T
    powers[0, 0] = 0  # its exact value, which keeps the error relative as a grows
    return [list(row[:length]) for row, length in zip(powers, lengths, strict=True)]


def beta_terms(pq: Any) -> list[Any]:
    """Return the polynomials w_k(z) of w = sum(w_k / n^(k/2)), from k = 1.

    The quantile p + pq w solves (1 + gw - pq w^2)(w'' + zw') = w'^2 (nw + g - 2 pq w), g = q - p.
    """
    polynomial, g = np.polynomial.Polynomial, mp.sqrt(1 - 4 * pq)
    z, zero = polynomial([mp.mpf(0), mp.mpf(1)]), polynomial([mp.mpf(0)])

    def times(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
        return [sum(first[i] * second[k - i] for i in range(k + 1)) for k in range(len(first))]

    w = [zero, z] + [zero] * (BETA_ORDER + 1)
    for k in range(2, BETA_ORDER + 1):
        slope, square = [term.deriv() for term in w], times(w, w)
        spread = [(j == 0) + w[j] * g - square[j] * pq for j in range(len(w))]
        left = times(spread, [term.deriv() + z * term for term in slope])
        slopes = times(slope, slope)
        cubic = times(slopes, w)
        rest = [*(cubic[k + 2] + slopes[k] * g - cubic[k] * (2 * pq) - left[k]).coef, *[0] * k]
        # What is left is w_k'' - z w_k' - w_k, which is solved from the highest power down.
        found = [mp.mpf(0)] * (k + 3)
        for j in range(k, -1, -1):
            found[j] = ((j + 2) * (j + 1) * found[j + 2] - rest[j]) / (j + 1)
        w[k] = polynomial(found[: k + 1])
    return [term.coef / g ** (k % 2) for k, term in enumerate(w[1 : BETA_ORDER + 1])]


def beta_rows() -> list[list[Any]]:
    """Return, for each k and each power of z^2 in w_k, the coefficients of 1, pq and pq^2."""
    nodes, to_chebyshev, to_powers = chebyshev(0, 0.25, 3)
    at_nodes = zip(*map(beta_terms, nodes), strict=True)
    orders = [to_powers @ to_chebyshev @ np.array(terms) for terms in at_nodes]
    return [
        [mp.chop(c, 1e-30) for c in order[:, j]]
        for k, order in enumerate(orders, 1)
        for j in range(k % 2, k + 1, 2)
    ]


def show(comment: str, declaration: str, rows: Sequence[Sequence[Any]]) -> None:
    """Print an array of one row, or of several."""
    print("\n" + textwrap.fill(f"/* {comment} */", 100, subsequent_indent=" * "))
    print(f"static const double {declaration} = {{")
    for row in rows:
        text = ", ".join(repr(float(c)) for c in row)
        text, indent = (text, 4) if len(rows) == 1 else (f"{{{text}}},", 5)
        print(textwrap.fill(text, 100, initial_indent=" " * 4, subsequent_indent=" " * indent))
    print("};")


if __name__ == "__main__":
    print("/* Printed by make_coefficients.py. Powers are in rising order. */")
    print("#ifndef RX_COEFFICIENTS_H\n#define RX_COEFFICIENTS_H\n")
    for name in SIZES:
        print(f"#define {name} {globals()[name]}")
    show(
        "z times what Stirling's formula leaves out of ln Gamma(z), in 1/z^2, for z >= 2.",
        "stirling_fit[STIRLING_TERMS]",
        [fit(stirling, 0, 0.25, STIRLING_TERMS)],
    )
    show(
        "(x + 4) times Mills's ratio of the normal, in (4 - x) / (4 + x), for x >= -0.05.",
        "mills_fit[MILLS_TERMS]",
        [fit(mills, -1, 1.026, MILLS_TERMS)],
    )
    show(
        "x/a - 1 for the gamma quantile x, with z the normal quantile. Rows are powers of "
        f"z / sqrt(a), up to {GAMMA_REACH} in size, and columns of 1/a, for a >= {GAMMA_SHAPE}.",
        "gamma_fit[GAMMA_ROWS][GAMMA_COLUMNS]",
        gamma_rows(),
    )
    show(
        "The beta quantile's expansion. Order k has a row for each of z^k, z^(k - 2) and so on, "
        "lowest first. Columns are powers of pq. Even orders lack a factor q - p.",
        "beta_expansion[][3]",
        beta_rows(),
    )
    print("\n#endif")
