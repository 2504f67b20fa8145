import math
import random

import pytest
from flint import fmpz, nmod_mat
from support.walking import after, kiss_step, walk

from rngext.recurrences import Cycle, KISS99Recurrence

KISS = KISS99Recurrence()
XORSHIFT = KISS.components[2]
PUBLISHED = (362436069, 521288629, 123456789, 380116160)
P_Z, P_W = 36969 * 65536 - 1, 18000 * 65536 - 1


def xorshift_step(state):
    return (kiss_step((0, 0, state[0], 0))[2],)


def test_the_xorshift_period_is_the_order_of_its_matrix():
    columns = [xorshift_step((1 << place,))[0] for place in range(32)]
    matrix = nmod_mat([[column >> bit & 1 for bit in range(32)] for column in columns], 2)
    period = XORSHIFT.longest_period
    assert matrix**period == matrix**0
    assert all(matrix ** (period // int(p)) != matrix**0 for p, _ in fmpz(period).factor())


def test_the_published_state_is_on_a_longest_cycle():
    period = math.lcm((P_Z - 1) // 2, (P_W - 1) // 2, 306706140, 2**32)
    assert KISS.cycle(PUBLISHED) == Cycle(period, 0)
    assert KISS.short_period(PUBLISHED) is None


def test_short_xorshift_cycles_are_measured_reported_and_never_seeded():
    draw, periods = random.Random(1), set()
    for leap in (131071, 131071 * 2, 131071 * 4, 131071 * 585, 131071 * 585 * 2) * 4:
        x = draw.getrandbits(32)
        x ^= XORSHIFT.jump(x, leap)[0]  # cancels every part whose period divides the leap
        found = walk(xorshift_step, (x,))
        assert XORSHIFT.cycle(x) == found
        assert XORSHIFT.cycle(XORSHIFT._seeded(x)).period % (585 * 131071) == 0
        periods.add(found.period)
        if found.period > 1:
            period = math.lcm((P_Z - 1) // 2, (P_W - 1) // 2, found.period, 2**32)
            assert KISS.short_period((1, 1, x, 1)) == period
    assert {1, 2, 585} <= periods


@pytest.mark.parametrize(
    ("place", "value"),
    [(0, 0), (0, P_Z), (1, 0), (1, P_W), (1, 2 * P_W), (1, 3 * P_W), (2, 0), (2, 2929859471)],
)
def test_a_component_that_gets_stuck_is_refused(place, value):
    state = (*PUBLISHED[:place], value, *PUBLISHED[place + 1 :])
    assert after(kiss_step, state, 3)[place] == after(kiss_step, state, 4)[place]
    with pytest.raises(ValueError, match=f"component {place + 1} of KISS99.*fixed point"):
        KISS.short_period(state)


@pytest.mark.parametrize(
    ("z", "w", "tail"), [(2**32 - 1, 5, 2), (P_Z + 1, 5, 1), (5, 2**32 - 1, 2), (5, 2 * P_W, 1)]
)
def test_jumps_from_a_tail(z, w, tail):
    state = (z, w, 1, 1)
    found = KISS.cycle(state)
    assert found.tail == tail
    for n in range(6):
        stepped = after(kiss_step, state, n)
        assert KISS.jump(state, n) == stepped
        assert (KISS.jump(state, n + found.period) == stepped) == (n >= tail)
    with pytest.raises(ValueError, match="no inverse"):
        KISS.jump(state, -1)
