"""The samplers that loop or reject: each branch, and the closest calls, against NumPy's."""

import numpy as np
import pytest
from support.generators import EVERY, USERS
from support.method_cases import CASES
from support.twins import Twins

import rngext


@pytest.mark.parametrize("name", CASES)
def test_each_branch(name, instruction_set):
    twins = Twins()
    for n in 1, 3, 10, 200, 30_001:
        twins.draw(CASES[name](n))


@pytest.mark.parametrize("cls", EVERY, ids=lambda cls: cls.__name__)
def test_each_branch_on_every_generator(cls):
    twins = Twins(cls(1))
    for number, case in enumerate(CASES.values()):
        twins.draw(case([9, 1500][(number + EVERY.index(cls)) % 2]))


@pytest.mark.parametrize("cls", [rngext.MRG32k3a, rngext.MRG32k3a53, rngext.MINSTD, USERS[2]])
def test_mixed_sequences_of_calls(cls):
    """Only the last call asks for the state, so each call finds the block as the last left it."""
    source = np.random.default_rng(1)
    calls = [
        CASES[name](int(np.exp(source.uniform(0, 7)))) for name in source.choice([*CASES], 400)
    ]
    Twins(cls(1)).draw(lambda rng: b"".join(call(rng).tobytes() for call in calls))


@pytest.mark.parametrize(("n", "p"), [(300, 0.31), (180, 0.5), (10**4, 0.005)])
def test_the_binomials_branch_that_numpy_corrected(n, p):
    """NumPy 2.5 changed a few values in 10^4 here, so these hold dozens that differ from 2.4's."""
    for chances in p, np.full(3 * 10**5, p):
        Twins().draw(lambda rng, chances=chances: rng.binomial(n, chances, 3 * 10**5))


MODULUS = 2**61 - 1
Scripted = rngext.MRG.define(a=(3**30, *[0] * 30, 5**20), m=MODULUS, name="Scripted")


def scripted(outputs):
    """Return a generator whose next 32 outputs are these."""
    return Scripted.from_state(outputs).advance(-32)


@pytest.mark.filterwarnings("ignore::rngext.ShortPeriodWarning")
@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("poisson", (0.7,)),
        ("poisson", (10,)),
        ("poisson", (100,)),
        ("poisson", (1e9,)),
        ("binomial", (20, 0.3)),
        ("binomial", (10**9, 1e-9)),
        ("binomial", (61, 0.5)),
        ("binomial", (300, 0.31)),
        ("binomial", (10**8, 0.3)),
        ("geometric", (0.4,)),
        ("standard_gamma", (1.05,)),
        ("standard_gamma", (0.5,)),
        ("beta", (0.5, 0.7)),
    ],
)
def test_neighbouring_uniforms_that_numpy_tells_apart(name, parameters):
    """Bisection on one uniform finds where NumPy's verdict turns. Ours must turn there too."""
    source, turns = np.random.default_rng(1), 0

    def first_values(outputs):
        """Return where NumPy stops after three values, and those values if they are counts."""
        bg = scripted(outputs)
        values = getattr(np.random.Generator(bg), name)(*parameters, 3)
        following = bg.random_raw()
        stop = outputs.index(following) if following in outputs else None
        return stop, values.tolist() if values.dtype.kind == "i" else None

    while turns < 6:
        outputs, at = source.integers(1, MODULUS, 32).tolist(), source.integers(2, 8)
        sides = [outputs, [*outputs[:at], int(source.integers(1, MODULUS)), *outputs[at + 1 :]]]
        expected = first_values(outputs)
        if expected == first_values(sides[1]):
            continue
        while abs(sides[0][at] - sides[1][at]) > 2**7:
            middle = [*outputs[:at], (sides[0][at] + sides[1][at]) // 2, *outputs[at + 1 :]]
            sides[first_values(middle) != expected] = middle
        turns += 1
        for side in sides:
            for first in parameters[0], np.full(400, parameters[0]):
                twins = Twins(scripted(side))
                twins.draw(lambda rng, first=first: getattr(rng, name)(first, *parameters[1:], 400))


@pytest.mark.parametrize("name", ["laplace", "gumbel", "logistic", "poisson", "geometric"])
@pytest.mark.parametrize("output", [0, 1, 2**8, MODULUS // 2 + 1, MODULUS - 1])
def test_the_least_the_middle_and_the_greatest_uniform(name, output):
    outputs = np.random.default_rng(1).integers(1, MODULUS, 32).tolist()
    outputs[5:7] = outputs[9:11] = output, output
    for size in 5, 6, 7, 400:
        for parameter in 0.5, 12:
            twins = Twins(scripted(outputs))
            twins.agree(lambda rng, given=parameter, n=size: getattr(rng, name)(given, size=n))


@pytest.mark.parametrize("shuffle", [True, False])
def test_choice_without_replacement_on_both_sides_of_each_edge(shuffle):
    twins = Twins()
    sizes = [(1, 1), (2, 2), (9, None), (9, (2, 3)), (10**4, 10**4), (10001, 10001), (2**32 - 2, 9)]
    sizes += [(10001, n) for n in (200, 201, 500, 501, 10000)] + [(2**32 - 1, 9), (2**40, 9)]
    for population, size in [*sizes, (list("abcdef"), 3), (np.eye(4), 2), ([None], None)]:
        twins.draw(lambda rng, a=population, n=size: rng.choice(a, n, False, shuffle=shuffle))


@pytest.mark.parametrize("dtype", ["u1", "f2", "f4", "f8", "c16", "S3", object])
def test_permuted_in_every_layout(dtype):
    twins, items = Twins(), np.arange(630).astype(dtype).reshape(3, 70, 3)
    for x in items, items.T, items[::-1, ::2], items[:, :1], np.broadcast_to(items[0], (2, 70, 3)):
        for axis in 0, 1, -1:
            twins.draw(lambda rng, x=x, axis=axis: rng.permuted(x, axis=axis))

    def in_place(rng):
        whole = items.copy()
        part = whole[:, ::-2]
        assert rng.permuted(part, axis=1, out=part) is part
        return whole

    twins.draw(in_place)
