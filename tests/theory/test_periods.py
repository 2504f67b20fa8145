import math
import re

import numpy as np
import pytest
from support.walking import lcg_step, walk_all

import rngext
from rngext.recurrences import LinearCongruence
from rngext.theory import Cycle, cycle
from rngext.theory._periods import fixed_points, period_rule


@pytest.mark.parametrize(
    ("a", "c", "m", "x", "period", "tail"),
    [
        (5, 1, 16, 5, 16, 0),
        (17, 43, 100, 27, 4, 0),
        (5, 0, 32, 1, 8, 0),
        (5, 0, 32, 2, 4, 0),
        *((13, 0, 64, x, period, 0) for x, period in enumerate([16, 8, 16, 4], 1)),
        (16807, 0, 2**31 - 1, 123457, 2**31 - 2, 0),
        (9806, 1, 2**17 - 1, 37911, 1, 0),
        (9806, 1, 2**17 - 1, 1, 131070, 0),
        (6, 1, 40, 0, 5, 3),
        (2**34 + 1, 1, 2**35, 9, 2**35, 0),
    ],
)
def test_classroom_examples(a, c, m, x, period, tail):
    assert cycle(rngext.LCG.define(a=a, c=c, m=m), x) == Cycle(period, tail)


def test_takes_a_class_an_instance_or_a_generator():
    for subject in (rngext.MINSTD, rngext.MINSTD(1), np.random.Generator(rngext.MINSTD(1))):
        assert cycle(subject, 1).period == 2**31 - 2


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (rngext.LCG, "LCG is a family"),
        (np.random.default_rng(1), "not PCG64"),
        ("RANDU", "not str"),
    ],
)
def test_refuses_what_has_no_recurrence(subject, cause):
    with pytest.raises(TypeError, match=cause):
        cycle(subject, 1)


def is_warned_of(x, avoid):
    """Read the advice as a person would."""
    advice = " ".join(avoid).replace("even values", "multiples of 2")
    advice = advice.replace("odd values", "values of 1 mod 2")
    classes = re.findall(r"(?:values of (\d+) mod|multiples of) (\d+)", advice)
    return any(x % int(modulus) == int(residue or 0) for residue, modulus in classes)


@pytest.mark.parametrize("m", [2, 4, 8, 13, 15, 16, 18, 27, 32, 36, 45])
def test_rules_and_advice_against_walking(m):
    def periods_of(a, c):
        cycles = walk_all(lcg_step(a, c, m), [(x,) for x in range(m)])
        return {x: found.period for (x,), found in cycles.items()}

    best_without_c = max(max(periods_of(a, 0).values()) for a in range(1, m))
    for a in range(1, m):
        for c in range(m):
            lcg, periods = LinearCongruence(a, c, m), periods_of(a, c)
            rule, longest = period_rule(lcg), max(periods.values())
            goal = m if rule.rule.startswith("Hull-Dobell:") else best_without_c
            holds = all(condition.holds for condition in rule.conditions)
            assert holds == (longest == goal and math.gcd(a, m) == 1), lcg
            fixed = [x for x in range(m) if (a * x + c) % m == x]
            assert list(fixed_points(lcg)) == fixed
            if longest > 1:
                for x, period in periods.items():
                    assert period == longest or x in fixed or is_warned_of(x, rule.avoid), (lcg, x)
                assert not is_warned_of(lcg.seed_state(np.random.SeedSequence(c))[0], rule.avoid)
