"""Integers as people type them, worked out from their syntax tree and never by ``eval``."""

import ast
import re
from fractions import Fraction
from operator import add, mul, sub
from typing import Any

from rngext.io.wording import quote

MAX_BITS = 4096
MAX_CHARACTERS = 1300

_LITERAL = re.compile(r"0x[0-9a-f]+(?:_[0-9a-f]+)*|\d+(?:_\d+)*(?:\.\d+)?(?:e[-+]?\d+)?", re.ASCII)
_OPERATORS: dict[type, Any] = {ast.Add: add, ast.Sub: sub, ast.Mult: mul, ast.Pow: pow}


def parse_integer(text: str) -> int:
    """Work out an integer as people type it, such as ``2^31-1``, without ``eval``.

    Parameters
    ----------
    text : str
        Decimal, hexadecimal or scientific literals, which may be joined by ``+``, ``-``, ``*``, a
        power (``**`` or ``^``) and brackets.

    Returns
    -------
    int
        The exact value.

    Raises
    ------
    ValueError
        For any other text, or a value of more than 4,096 bits at any step.

    See Also
    --------
    read_exact : Read a file of integers.

    Examples
    --------
    >>> [rngext.io.parse_integer(x) for x in ("2^31-1", "0x5DEECE66D", "1e6")]
    [2147483647, 25214903917, 1000000]
    """
    try:
        if len(text) > MAX_CHARACTERS:
            raise OverflowError
        source = _LITERAL.sub(_literal, text.lower().replace("−", "-").replace("^", "**"))
        if not re.fullmatch(r"[-+*()0-9\s]+", source):
            raise ValueError
        return _evaluate(ast.parse(" ".join(source.split()), mode="eval").body)
    except OverflowError:
        raise ValueError(f"{quote(text)} is too large: the limit is {MAX_BITS} bits") from None
    except (ValueError, SyntaxError, RecursionError, MemoryError):
        forms = "12345, 2**31-1, 2^31-1, 0x5DEECE66D or 1e6"
        raise ValueError(f"{quote(text)} is not an integer; write it like {forms}") from None


def _literal(match: re.Match[str]) -> str:
    """Write a literal in plain decimals; a fraction gets a slash, which is then refused."""
    if match[0].startswith("0x"):
        return f" {int(match[0], 16)} "
    if abs(exponent := int(match[0].partition("e")[2] or 0)) > MAX_CHARACTERS:
        raise OverflowError if exponent > 0 else ValueError
    return f" {Fraction(match[0])} "


def _evaluate(node: ast.expr) -> int:
    match node:
        case ast.Constant(int(value)):
            pass
        case ast.UnaryOp(sign, operand):
            value = _evaluate(operand) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left, operation, right):
            x, y = _evaluate(left), _evaluate(right)
            if isinstance(operation, ast.Pow) and (y < 0 or (x.bit_length() - 1) * y > MAX_BITS):
                raise ValueError if y < 0 else OverflowError  # before the work is done
            value = _OPERATORS[type(operation)](x, y)
        case _:
            raise ValueError
    if value.bit_length() > MAX_BITS:
        raise OverflowError
    return value
