"""Every branch of R's distributions and weighted samples, against an installed R."""

import ctypes
import itertools

import numpy as np
import pytest
from support.r_calls import (
    KINDS,
    SAMPLE_KINDS,
    agree,
    ask_r,
    call_here,
    call_in_r,
    in_r,
    untempered,
)
from support.r_cases import BETAS, INF, MEANS, SHAPES, TRIALS, calls, more_calls

from rngext.compat import R


@pytest.mark.parametrize("kind", KINDS)
def test_values_and_states_on_many_seeds(kind, tmp_path):
    seeds = [0, 1, -1, 2**31 - 1, 1 - 2**31]
    seeds += np.random.default_rng(1).integers(1 - 2**31, 2**31, 195).tolist()
    cases = [*calls(25), *more_calls(25)]
    # The Twister's place and last word stand for its state, which is compared whole at the end.
    theirs = ask_r(
        f"""seeds <- {in_r(seeds)}
        calls <- expression({", ".join(map(call_in_r, cases))})
        for (i in seq_along(seeds)) {{
            set.seed(seeds[i], "{kind}", sample.kind = c("Rounding", "Rejection")[i %% 2 + 1])
            put_seed()
            kept <- if (length(.Random.seed) > 7) c(2, 626) else -1
            for (call in calls) {{ put(eval(call)); put_seed(.Random.seed[kept]) }}
            put_seed()
        }}""",
        tmp_path,
    )
    reseeded = [R(0, kind, sample_kind) for sample_kind in SAMPLE_KINDS]
    for i, seed in enumerate(seeds):
        r = reseeded[i % 2]
        r.set_seed(seed)
        assert r.random_seed == R(seed, kind, SAMPLE_KINDS[i % 2]).random_seed
        assert r.random_seed == next(theirs).tolist()
        for call in cases:
            assert agree(call_here(r, call), next(theirs)), (seed, call)
            state = next(theirs).tolist()
            if kind != "Mersenne-Twister":
                assert r.random_seed[1:] == state, (seed, call)
            elif i < 20:  # it is slow to read, and a wrong one shows in the next call anyway
                assert r.random_seed[1::624] == state, (seed, call)
        assert r.random_seed == next(theirs).tolist()


def test_long_runs_and_changing_parameters(tmp_path):
    cases = [call for call in calls(20000) if not (call[0] == "rbinom" and np.max(call[2]) > 2**31)]
    rng = np.random.default_rng(2)
    wide = (10 ** rng.uniform(-2, 3, 3001)).tolist()
    sizes = np.floor(10 ** rng.uniform(0, 15.9, 3001)).tolist()
    chances = np.r_[rng.random(1000), 10 ** rng.uniform(-13, 0, 1000)].tolist()
    cases += [("rgamma", 20000, wide, chances), ("rpois", 20000, wide)]
    cases += [*more_calls(20000), ("rbeta", 50000, wide, wide[2:]), ("rt", 20000, wide)]
    cases += [("rnbinom", 20000, wide, chances), ("rweibull", 20000, wide, chances)]
    cases += [("rbinom", 20000, sizes, chances), ("rbinom", 9000, sizes, [1 - p for p in chances])]
    cases += [("sample", 3001, 3001, replace, wide) for replace in (True, False)]
    # Weights that the rounding errors of the largest swallow.
    cases += [("sample", 3001, 3001, False, [w**power for w in wide]) for power in (3, 20)]
    cases += [("rpois", 1000, 1e20), ("rbinom", 1000, 1e20, 0.3), ("rbinom", 99, 1e300, 1e-299)]
    code = (f"put({call_in_r(call)}); put_seed()" for call in cases)
    theirs = ask_r("\n".join(["set.seed(2)", *code]), tmp_path)
    r = R(2, "Mersenne-Twister")
    for call in cases:
        assert agree(call_here(r, call), next(theirs)), str(call)[:80]
        assert r.random_seed == next(theirs).tolist(), str(call)[:80]


def test_multinomials_whose_chances_rest_on_the_last_bit(tmp_path):
    """Round weights put a chance at 1/2, or a mean at 30, where R's binomial changes its ways."""
    rng = np.random.default_rng(3)
    weights = [[1] * count for count in range(1, 60)] + [[0.1] * count for count in range(1, 60)]
    weights += [[*(rng.integers(0, 5, rng.integers(1, 9)) / 10).tolist(), 0.1] for _ in range(1500)]
    weights += [(10 ** rng.uniform(-25, 0, 6)).tolist() for _ in range(300)]
    cases = [("rmultinom", 3, int(rng.choice([5, 99, 150, 600])), w) for w in weights]
    cases += [("rmultinom", 2, size, [1, 2]) for size in (7.9, -0.5, [3, 50])]
    theirs = ask_r("\n".join(["set.seed(3)", *(f"put({call_in_r(c)})" for c in cases)]), tmp_path)
    r = R(3, "Mersenne-Twister")
    for call in cases:
        assert agree(call_here(r, call), next(theirs)), call


OF_ONE = ["rexp", "rpois", "rchisq", "rt", "rgeom"]
OF_TWO = ["runif", "rnorm", "rgamma", "rgamma_scale", "rbinom", "rbeta", "rlnorm", "rlogis"]
OF_TWO += ["rcauchy", "rweibull", "rnbinom", "rnbinom_mu"]


def test_odd_parameters_are_refused_where_r_warns(tmp_path):
    odd = [-INF, -1, -0.0, 0, 1e-320, 0.5, 1, 3, 1e300, INF, float("nan"), [], [1, -1], [1, 1, -1]]
    cases = [(name, n, a) for name in OF_ONE for n in (0, 2) for a in odd]
    for name in OF_TWO:
        cases += [(name, 2, a, b) for a in odd for b in odd]
    code = (f"x <- {call_in_r(call)}; put(x); put_seed(.Random.seed[-1])" for call in cases)
    theirs = ask_r("\n".join(f'set.seed(3, "{KINDS[1]}"); {line}' for line in code), tmp_path)
    for call in cases:
        r, values, state = R(3), next(theirs), next(theirs).tolist()
        if np.isnan(values).any():
            with pytest.raises(ValueError, match=r"must be|is empty"):
                call_here(r, call)
            assert r.random_seed == R(3).random_seed, call
        else:
            assert agree(call_here(r, call), values), call
            assert r.random_seed[1:] == state, call


SCRIPT = 48  # words chosen for the start of a call
SINGLE_CALLS = [
    ("rexp", 1),
    *(("rgamma", 1, shape) for shape in SHAPES[:-1]),
    *(("rbeta", 1, *shapes) for shapes in BETAS[:-1]),
    *(("rpois", 1, mean) for mean in MEANS[:-2]),
    *(("rbinom", 1, *trials) for trials in TRIALS[:-3]),
]


class Scripted:
    """An R whose next uniforms are given words over 2^32."""

    def __init__(self):
        self.r = R(1, "Mersenne-Twister")
        words = ctypes.c_uint32 * 625  # NumPy's key, then its place
        address = self.r.bit_generator.ctypes.state_address
        self.memory = np.ctypeslib.as_array(words.from_address(address))

    def run(self, call, state_words):
        """Return the number of words drawn, and the value."""
        self.memory[1 : 1 + SCRIPT], self.memory[624] = state_words, 1
        value = call_here(self.r, call)
        return int(self.memory[624]) - 1, value

    def outcome(self, call, words):
        drawn, value = self.run(call, untempered(words))
        return drawn, value.item() if value.dtype == np.int64 else None

    def neighbours_that_differ(self, call, rng):
        """Return two scripts that differ by 1 in one word and fall on two sides of a decision."""
        while True:
            words = rng.integers(2**32, size=SCRIPT)
            words[0] = rng.choice([words[0], words[0] >> 5, 2**32 - 1 - (words[0] >> 3)])
            first, other = self.outcome(call, words), words.copy()
            place = rng.integers(min(first[0], 8))
            other[place] = rng.choice([0, 2**32 - 1])
            if self.outcome(call, other) != first:
                break
        while abs(words[place] - other[place]) > 1:
            middle = (words + other) // 2
            words, other = (
                (middle, other) if self.outcome(call, middle) == first else (words, middle)
            )
        return words, other


def test_decisions_fall_on_the_same_uniform(tmp_path):
    """A constant wrong in its seventh digit would take millions of random draws to show."""
    rng, scripted = np.random.default_rng(4), Scripted()
    ends = [0, 1, 2**30, 2**31, 2**32 - 2, 2**32 - 1]
    extremes = [
        [*start, *rng.integers(2**32, size=SCRIPT - 2)]
        for start in itertools.product(ends, repeat=2)
    ]
    cases = []
    for call in SINGLE_CALLS:
        pairs = [scripted.neighbours_that_differ(call, rng) for _ in range(20)]
        cases.append((call, untempered([*itertools.chain(*pairs), *extremes])))
    cases += [(call, untempered(extremes)) for call in [("runif", 1), ("rnorm", 1)]]
    np.concatenate([scripts for _, scripts in cases]).tofile(tmp_path / "words.bin")
    loops = (
        f"""for (i in 1:{len(scripts)}) {{
            .Random.seed <- replace(start, 3 + 1:{SCRIPT}, readBin(words, 0L, {SCRIPT}))
            put({call_in_r(call)}); put(.Random.seed[2] - 1)
        }}"""
        for call, scripts in cases
    )
    start = 'words <- file("words.bin", "rb"); set.seed(1); start <- replace(.Random.seed, 2, 1L)'
    theirs = ask_r("\n".join([start, *loops]), tmp_path)
    for call, scripts in cases:
        for script in scripts:
            drawn, value = scripted.run(call, script)
            assert agree(value, next(theirs)), (call, script)
            assert drawn == next(theirs), (call, script)


@pytest.mark.parametrize("replace", [True, False])
def test_a_uniform_that_lands_on_a_sum_of_weights(replace, tmp_path):
    """Multiples of 1/16 do, or miss by a rounding error where the weights are tenths."""
    scripts = untempered(np.random.default_rng(5).integers(1, 16, (50, SCRIPT)) * 2**28)
    scripts.tofile(tmp_path / "words.bin")
    cases = [("sample", n, n, replace, [w] * n) for n in (10, 16, 40) for w in (1, 0.1)]
    theirs = ask_r(
        f"""words <- file("words.bin", "rb"); set.seed(1); start <- replace(.Random.seed, 2, 1L)
        for (i in 1:{len(scripts)}) {{
            start[3 + 1:{SCRIPT}] <- readBin(words, 0L, {SCRIPT})
            {"; ".join(f".Random.seed <- start; put({call_in_r(call)})" for call in cases)}
        }}""",
        tmp_path,
    )
    scripted = Scripted()
    for script, call in itertools.product(scripts, cases):
        assert agree(scripted.run(call, script)[1], next(theirs)), (call, script)
