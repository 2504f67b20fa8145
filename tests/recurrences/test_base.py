"""What every recurrence promises."""

import copy
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
from support.walking import (
    M1,
    M2,
    after,
    combined_step,
    kiss_step,
    lcg_step,
    mrg32k3a_step,
    mrg_step,
)

from rngext.recurrences import (
    CombinedCongruence,
    Cycle,
    KISS99Recurrence,
    LinearCongruence,
    MRG32k3aRecurrence,
    MultipleRecurrence,
    WichmannHillRecurrence,
)

LECUYER = (40014, 40692), (2147483563, 2147483399)
MRG93 = (107374182, 0, 0, 0, 104480), 2**31 - 1
LCGS = [(16807, 0, 2**31 - 1), (65539, 0, 2**31), (0xDA942042E4DD58B5, 1, 2**128)]
STEPS = {
    **{LinearCongruence(*lcg): lcg_step(*lcg) for lcg in LCGS},
    CombinedCongruence(*LECUYER): combined_step(*LECUYER),
    MultipleRecurrence(*MRG93): mrg_step(*MRG93),
    WichmannHillRecurrence(): combined_step((171, 172, 170), (30269, 30307, 30323)),
    MRG32k3aRecurrence(): mrg32k3a_step,
    KISS99Recurrence(): kiss_step,
}


@pytest.fixture(params=STEPS, ids=lambda recurrence: recurrence.family)
def recurrence(request):
    return request.param


@pytest.fixture
def state(recurrence):
    return recurrence.seed_state(np.random.SeedSequence(7))


def test_copies_are_equal_and_others_are_not(recurrence, state):
    for twin in (pickle.loads(pickle.dumps(recurrence)), copy.deepcopy(recurrence)):
        assert (twin, hash(twin)) == (recurrence, hash(recurrence))
        assert twin.jump(state, 1) == recurrence.jump(state, 1)
    assert sum(other == recurrence for other in [*STEPS, None]) == 1
    assert eval(repr(recurrence)) == recurrence


def test_is_immutable(recurrence):
    with pytest.raises(AttributeError, match="immutable"):
        recurrence.a = 3
    with pytest.raises(AttributeError, match="immutable"):
        del recurrence.a
    parameters = json.loads(json.dumps(recurrence.parameters))
    recurrence.parameters.clear()
    assert recurrence.parameters == parameters != {}


def test_a_jump_equals_stepping(recurrence, state):
    for n in (0, 1, 2, 3, 31, 200):
        assert recurrence.jump(state, n) == after(STEPS[recurrence], state, n)
        assert after(STEPS[recurrence], recurrence.jump(state, -n), n) == state


def test_huge_jumps_add_up_and_wrap_at_the_period(recurrence, state):
    far = recurrence.jump(state, 10**200)
    assert recurrence.jump(far, np.int64(5)) == recurrence.jump(state, 10**200 + 5)
    assert recurrence.jump(far, -(10**200)) == state
    assert recurrence.jump(state, recurrence.longest_period) == state
    assert recurrence.jump(state, recurrence.longest_period // 2) != state
    with pytest.raises(TypeError, match="number of steps must be an integer"):
        recurrence.jump(state, 1e3)


def test_seeds_land_on_a_longest_cycle(recurrence):
    states = {recurrence.seed_state(np.random.SeedSequence(seed)) for seed in range(30)}
    assert len(states) == 30
    for state in states:
        assert recurrence.cycle(state) == Cycle(recurrence.longest_period, 0)
        assert recurrence.period_at_least(state) == recurrence.longest_period
        assert recurrence.short_period(state) is None


def test_seeding_follows_its_description():
    def number(words):
        drawn = np.random.SeedSequence(42).generate_state(words)
        return sum(int(word) << 32 * place for place, word in enumerate(drawn))

    def seeded(recurrence):
        return recurrence.seed_state(np.random.SeedSequence(42))

    assert seeded(LinearCongruence(*LCGS[0])) == (number(3) % (2**31 - 1),)
    assert seeded(LinearCongruence(*LCGS[1])) == (number(3) % 2**31 | 1,)
    assert seeded(LinearCongruence(*LCGS[2])) == (number(7) % 2**128,)
    m1, m2 = LECUYER[1]
    assert seeded(CombinedCongruence(*LECUYER)) == (number(4) % m1, number(4) // m1 % m2)
    x, y = number(8) % (M1**3 - 1) + 1, number(8) // (M1**3 - 1) % (M2**3 - 1) + 1
    digits = [value // m**power % m for value, m in ((x, M1), (y, M2)) for power in (2, 1, 0)]
    assert seeded(MRG32k3aRecurrence()) == tuple(digits)
    rest, z = divmod(number(6), 36969 * 65536 - 2)
    rest, w = divmod(rest, 18000 * 65536 - 2)
    assert seeded(KISS99Recurrence()) == (z + 1, w + 1, rest % 2**32, (rest >> 32) % 2**32)


def test_states_of_any_integer_kind_become_tuples_of_ints():
    lcg, wichmann_hill = LinearCongruence(5, 1, 2**64), WichmannHillRecurrence()
    top = 2**64 - 1
    for x in (top, np.uint64(top), [top], (np.uint64(top),), np.array(top), np.array([top])):
        assert [(value, type(value)) for value in lcg.check_state(x)] == [(top, int)]
    for x in ([1, 2, 3], range(1, 4), np.arange(1, 4, dtype=np.int8)):
        assert wichmann_hill.check_state(x) == (1, 2, 3)


@pytest.mark.parametrize(
    "x",
    [
        1.0,
        True,
        np.True_,
        "1",
        b"1",
        None,
        {1},
        [1.0],
        [True],
        [[1]],
        np.ones(1),
        np.ones((1, 1), int),
    ],
)
def test_a_state_of_another_type_is_refused(x):
    with pytest.raises(TypeError, match="integer"):
        LinearCongruence(5, 1, 16).check_state(x)


def test_a_state_of_the_wrong_size_or_range_is_refused(recurrence, state):
    with pytest.raises(ValueError, match=f"has {len(state)} integers?, not {len(state) + 1}"):
        recurrence.check_state((*state, 1))
    top = recurrence.bounds[-1]
    for value in (-1, top):
        with pytest.raises(ValueError, match=f"range 0 to {top - 1}: {value}"):
            recurrence.check_state((*state[:-1], value))


def test_the_named_recurrences_are_seeded_without_flint(tmp_path):
    named = [recurrence for recurrence in STEPS if recurrence.family != "MRG"]
    code = f"""
import sys, numpy as np
from rngext.recurrences import *
for recurrence in {named}:
    recurrence.short_period(recurrence.seed_state(np.random.SeedSequence(1)))
sys.exit("flint" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode == 0
