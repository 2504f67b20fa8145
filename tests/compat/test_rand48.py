"""srand48 and JavaRandom, against recorded values and against C and Java themselves."""

import pickle

import numpy as np
import pytest
from support.programs import run_program

import rngext
from rngext.compat import JavaRandom, srand48

SEEDS = [0, 1, -1, 2**31, 2**32, 2**48, 0x5DEECE66D, 2**63 - 1, 1 - 2**63]
SEEDS += np.random.default_rng(1).integers(-(2**63), 2**63, 200).tolist()


def test_srand48_gives_the_values_recorded_from_glibc():
    assert type(srand48(1)) is rngext.Rand48
    doubles = np.random.Generator(srand48(1)).random(3)
    assert doubles.tolist() == [0.041630344771878214, 0.45449244472862915, 0.8348172181669149]
    assert (srand48(1).random_raw(3) >> 17).tolist() == [89400484, 976015093, 1792756325]


@pytest.mark.parametrize(
    ("seed", "state"), [(0, 0x330E), (np.int8(-1), 0xFFFFFFFF330E), (2**32 + 5, 0x5330E)]
)
def test_srand48_keeps_the_low_32_bits(seed, state):
    assert srand48(seed).state["state"]["x"] == state


def test_srand48_against_c(tmp_path):
    source = """
    #include <stdio.h>
    #include <stdlib.h>
    int main(void) {
        long seeds[] = {SEEDS};
        for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
            srand48(seeds[i]);
            for (int j = 0; j < 20; j++) printf("%.17g ", drand48());
            printf("%ld\\n", lrand48());
        }
    }""".replace("SEEDS", str(SEEDS)[1:-1])
    for seed, line in zip(SEEDS, run_program("c", source, tmp_path).splitlines(), strict=True):
        bg = srand48(seed)
        ours = [*rngext.Generator(bg).random(20), bg.random_raw() >> 17]
        assert ours == [float(word) for word in line.split()]


@pytest.mark.parametrize(
    ("seed", "method", "arguments", "expected"),
    [
        (42, "next_int", (), [-1170105035, 234785527, -1360544799]),
        (42, "next_int", (100,), [30, 63, 48, 84, 70]),
        (42, "next_int", (1024,), [745, 55, 699, 49, 316]),
        (42, "next_int", (1500000000,), [117392763, 1467211248, 102948884, 662969970]),
        (42, "next_long", (), [-5025562857975149833, -5843495416241995736, 5694868678511409995]),
        (42, "next_double", (), [0.7275636800328681, 0.6832234717598454]),
        (-1234567890123, "next_long", (), [34157776123245959, -6361514440830359246]),
        (7 - 2**63, "next_int", (2**30,), [784582118, 685624582, 804414742]),
        (7 - 2**63, "next_int", (2**30 + 1,), [20678044, 747989380, 1053566254]),
        (7 + 2**63, "next_int", (np.int32(2**31 - 1),), [1569164236, 1371249164, 1608829485]),
    ],
)
def test_java_gives_the_values_recorded_from_openjdk(seed, method, arguments, expected):
    draw = getattr(JavaRandom(seed), method)
    assert [draw(*arguments) for _ in expected] == expected


def test_a_bound_of_one_takes_a_step():
    java = JavaRandom(7)
    assert [java.next_int(1) for _ in range(3)] + [java.next_int()] == [0, 0, 0, 41356089]


def seed_whose_first_31_bits_are(value):
    return rngext.Rand48.from_state(value << 17).advance(-1).state["state"]["x"] ^ 0x5DEECE66D


def test_java_against_java(tmp_path):
    near_powers = {2**bits + offset for bits in range(32) for offset in (-1, 0, 1)}
    bounds = [2**30 + 1, *sorted(b for b in near_powers if 0 < b < 2**31), 1500000000, 2**31 - 2]
    # The last value that the first bound accepts, and the first that it rejects.
    seeds = SEEDS + [seed_whose_first_31_bits_are(value) for value in (2**30, 2**30 + 1)]
    source = """
    public class Example {
        public static void main(String[] arguments) {
            for (long seed : new long[] {SEEDS}) {
                var random = new java.util.Random(seed);
                var line = new StringBuilder();
                for (int bound : new int[] {BOUNDS})
                    line.append(random.nextInt(bound)).append(' ').append(random.nextInt())
                        .append(' ').append(random.nextLong())
                        .append(' ').append((long) (random.nextDouble() * 0x1p53)).append(' ');
                System.out.println(line);
            }
        }
    }""".replace("SEEDS", ", ".join(f"{s}L" for s in seeds)).replace("BOUNDS", str(bounds)[1:-1])
    for seed, line in zip(seeds, run_program("java", source, tmp_path).splitlines(), strict=True):
        java = JavaRandom(seed)
        ours = []
        for bound in bounds:
            ours += java.next_int(bound), java.next_int(), java.next_long()
            ours.append(java.next_double() * 2**53)
        assert ours == [int(word) for word in line.split()]


def test_java_pickles():
    java = JavaRandom(42)
    java.next_int()
    assert pickle.loads(pickle.dumps(java)).next_int() == java.next_int() == 234785527


@pytest.mark.parametrize(
    ("bound", "error"), [(0, ValueError), (-5, ValueError), (2**31, ValueError), (2.0, TypeError)]
)
def test_a_bad_bound_draws_nothing(bound, error):
    java = JavaRandom(42)
    with pytest.raises(error, match="bound"):
        java.next_int(bound)
    assert java.next_int() == -1170105035


@pytest.mark.parametrize(
    ("make", "seed", "error"),
    [
        (JavaRandom, 2**64, ValueError),
        (JavaRandom, -(2**63) - 1, ValueError),
        (JavaRandom, None, TypeError),
        (srand48, 1.0, TypeError),
    ],
)
def test_bad_seed(make, seed, error):
    with pytest.raises(error, match="seed"):
        make(seed)
