"""What the named generators' docstrings state is what the generators do."""

import math
import re

import pytest

import rngext
from rngext.catalogue import GENERATORS

LCGS = [cls for cls in GENERATORS.values() if issubclass(cls, rngext.LCG)]


@pytest.mark.parametrize("cls", GENERATORS.values())
def test_the_stated_period(cls):
    text = " ".join(cls.__doc__.split())
    about, power, less = re.search(
        r"period is (about )?2\^(\d+(?:\.\d)?)(?: − (\d+))?", text
    ).groups()
    period = rngext.theory.analyze(cls).period
    if about:
        assert round(math.log2(period), 1) == float(power)
    else:
        assert period == 2 ** int(power) - int(less or 0)


@pytest.mark.parametrize("cls", LCGS)
def test_the_stated_congruence(cls):
    formula = re.search(r"math:: X_n = (.*)", cls.__doc__)[1]
    for latex, python in (" X_{n-1}", "*x"), (r"\bmod", "%"), ("^{", "**("), ("}", ")"):
        formula = formula.replace(latex, python)
    x = cls.m // 2 + 1
    assert cls.from_state(x).advance(1).state["state"]["x"] == eval(formula, {"x": x})
