"""Recurrences stepped one at a time, straight from their definitions."""

from rngext.recurrences import Cycle

M1, M2 = 2**32 - 209, 2**32 - 22853


def lcg_step(a, c, m):
    return lambda state: ((a * state[0] + c) % m,)


def mrg_step(a, m):
    def step(state):
        return (*state[1:], sum(c * x for c, x in zip(a, reversed(state), strict=True)) % m)

    return step


def combined_step(a, m):
    return lambda state: tuple(c * x % p for c, x, p in zip(a, state, m, strict=True))


def mrg32k3a_step(state):
    x = mrg_step((0, 1403580, -810728), M1)(state[:3])
    return x + mrg_step((527612, 0, -1370589), M2)(state[3:])


def kiss_step(state):
    z, w, jsr, jcong = state
    jsr ^= (jsr << 17) % 2**32
    jsr ^= jsr >> 13
    jsr ^= (jsr << 5) % 2**32
    z, w = 36969 * (z & 65535) + (z >> 16), 18000 * (w & 65535) + (w >> 16)
    return z, w, jsr, (69069 * jcong + 1234567) % 2**32


def after(step, state, n):
    for _ in range(n):
        state = step(state)
    return state


def walk(step, state):
    """Find a state's cycle by stepping until a state comes back."""
    seen = {}
    while state not in seen:
        seen[state] = len(seen)
        state = step(state)
    return Cycle(period=len(seen) - seen[state], tail=seen[state])


def walk_all(step, states):
    """Find every state's cycle, stepping from each state only once."""
    cycles = {}
    for state in states:
        path = {}
        while state not in cycles and state not in path:
            path[state] = len(path)
            state = step(state)
        if state in path:
            period, tail = len(path) - path[state], path[state]
        else:
            period, tail = cycles[state].period, cycles[state].tail + len(path)
        for visited, place in path.items():
            cycles[visited] = Cycle(period, max(0, tail - place))
    return cycles


def check_against_walking(recurrence, step, states, seed_seqs):
    """Compare all that a small recurrence says of its cycles with the walked ones."""
    cycles = walk_all(step, states)
    longest = max(found.period for found in cycles.values())
    assert recurrence.longest_period == longest, recurrence
    for state, found in cycles.items():
        assert recurrence.cycle(state) == found, (recurrence, state)
        try:
            short = recurrence.short_period(state)
        except ValueError:
            short = "refused"
        assert short == ("refused" if found.period == 1 else found.period), (recurrence, state)
    for seed_seq in seed_seqs if longest > 1 else ():
        assert cycles[recurrence.seed_state(seed_seq)] == Cycle(longest, 0), recurrence
