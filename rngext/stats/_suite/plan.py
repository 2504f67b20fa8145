"""The tests that every stream gets: which, on which bits, with how many values.

A function makes each family of tests, and says what its failure means. `PLAN` lists them.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from rngext.stats._data.batch import Batch
from rngext.stats._single.correlation import acf, autocorrelation
from rngext.stats._single.distance import ks
from rngext.stats._single.gaps import gap
from rngext.stats._single.hamming import hamming_weights
from rngext.stats._single.linear import linear_complexity, matrix_rank
from rngext.stats._single.moments import mean, variance
from rngext.stats._single.patterns import max_of_t, permutation, serial
from rngext.stats._single.poker import poker
from rngext.stats._single.result import Result
from rngext.stats._single.runs import runs_above_below, runs_up_down
from rngext.stats._single.uniformity import chi_square
from rngext.stats._suite import counts, relations
from rngext.stats._suite.evidence import Evidence, one_sided, pool
from rngext.stats._suite.record import UNEVEN, BatteryTest, Budgets, Part, Piece, Shares, times

_K, _M = 2**10, 2**20

# A generator's 64-bit words begin as its doubles do, and its doubles' low bits are in its words,
# so a costly test is run on only some of the three.
_LEADING: Shares = (1, 1, 0)
_DOUBLES: Shares = (1, 0, 0)
_WORDS: Shares = (0, 1, 1)

_MEAN = "the mean is too high", "the mean is too low"
_VARIANCE = "the values are spread too widely", "the values keep too close together"
_NEIGHBOURS = "neighbouring values are correlated, or their mean is wrong"
_ACF = (
    "values a few steps apart are correlated",
    "correlations are nearer to zero than chance allows",
)
_ZIGZAG = "the values zigzag too much", "the values rise or fall for too long"
_SIDES = "high and low values alternate too often", "high values cluster, and so do low ones"
_MAXIMA = "the greatest of a few successive values is wrongly distributed"
_ORDERINGS = (
    "some orderings of successive values are favoured",
    "the orderings of successive values come up more evenly than chance allows",
)
_COINCIDE = "points coincide too often", "points coincide too seldom"
_ONES = "the numbers of ones in the words are related to one another"
_LAGGED = "a value is related to a few earlier ones, as in a lagged Fibonacci generator"
PREDICTABLE = "a bit can be predicted from earlier ones, as in a shift register"


def _single(
    family: str, test: Callable[[Batch], Result], budget: int, **fields: Any
) -> BatteryTest:
    """Run a single test on each piece, as values in [0, 1). `budget` is the standard level's."""
    # These are slow, and where values are plentiful the others find more.
    slow = BatteryTest(family, lambda piece: [test(piece.fractions())], part="high", judge=pool)
    budgets = budget // 8, budget, 16 * budget
    return replace(slow, budgets=budgets, shares=(1 / 4, 1 / 16, 1 / 16), **fields)


_entire = partial(_single, entire=True)


def _cells(bits: int, budget: int, part: Part = "high") -> BatteryTest:
    test = _single("chi-square", partial(chi_square, bins=2**bits), budget, meaning=UNEVEN)
    return replace(test, variant=f"{2**bits} cells", least=5 << bits, bits=bits, part=part)


def _serial(d: int, bits: int, budget: int, part: Part = "high") -> BatteryTest:
    meaning = (
        "points of successive values crowd some cells and avoid others",
        "points of successive values fill their cells more evenly than chance allows",
    )
    test = _single("serial", partial(serial, d=d, bins=2**bits), budget, meaning=meaning, unit=d)
    return replace(
        test, variant=f"{d} × {bits} bits", least=5 * d << d * bits, bits=bits, part=part
    )


def _gap(bits: int, budget: int, part: Part = "high") -> BatteryTest:
    meaning = "the waits between visits to an interval have the wrong lengths"
    test = _single("gap", partial(gap, high=2.0**-bits), budget, meaning=meaning)
    return replace(test, variant=f"[0, 1/{2**bits})", least=512 << bits, bits=bits, part=part)


def _poker(d: int, bits: int, budget: int, part: Part = "high") -> BatteryTest:
    meaning = "small groups hold too many or too few alike values"
    test = _single("poker", partial(poker, d=d, bins=2**bits), budget, meaning=meaning, unit=d)
    return replace(test, variant=f"{d} × {bits} bits", least=100 * d, bits=bits, part=part)


def _rank(size: int, bits: int, budget: int, part: Part = "high") -> BatteryTest:
    rank, unit = partial(matrix_rank, rows=size, cols=size, bits=bits), size * size // bits
    test = _single("matrix rank", rank, budget, meaning="the bits obey linear relations", bits=bits)
    unit, least = 1 if part == "bytes" else unit, 40 * unit
    return replace(test, variant=f"{size} × {size}", least=least, unit=unit, part=part)


def _complexity(
    block: int, blocks: Budgets, part: Part = "high", shares: Shares = (1, 1, 1)
) -> BatteryTest:
    test = _single("linear complexity", partial(linear_complexity, block=block), 0, bits=1)
    test = replace(test, variant=f"{block:,} bits", meaning=PREDICTABLE, part=part, shares=shares)
    return replace(test, budgets=times(block, blocks), least=block, unit=block, most=2**18)


def _near_weights(budget: int) -> BatteryTest:
    def measure(piece: Piece) -> list[Result]:
        return [hamming_weights(piece.fractions(), bits=min(piece.width, 53))]

    def judge(results: list[Result], width: int) -> Evidence:
        worst = max(results, key=lambda result: result.statistic)
        return one_sided(worst.statistic, len(results) * worst.pvalue)

    test = _single("Hamming weights", hamming_weights, budget, variant="8 words", meaning=_ONES)
    return replace(test, measure=measure, judge=judge, least=8192, bits=8, part="whole")


def _weights(group: int, budgets: Budgets, shares: Shares) -> BatteryTest:
    test = _words("Hamming weights", partial(counts.weight_tuples, group=group), meaning=_ONES)
    test = replace(test, judge=partial(counts.judge_weights, group=group), budgets=budgets, bits=8)
    sizes: dict[str, Any] = {"least": group * _M // 2, "unit": group, "most": group * _M}
    return replace(test, variant=f"{counts.TUPLE * group} words", shares=shares, **sizes)


def _sparse(
    spacings: bool, d: int, bits: int, points: int, rounds: Budgets, **fields: Any
) -> BatteryTest:
    """Throw so many `rounds` of `points` at each level."""
    return BatteryTest(
        "birthday spacings" if spacings else "collision",
        partial(counts.coincidences, d=d, bits=bits, points=points, spacings=spacings),
        variant=f"{d} × {bits} bits",
        judge=counts.judge_coincidences,
        meaning="points are spaced too regularly, as on a lattice" if spacings else _COINCIDE,
        budgets=times(d * points, rounds),
        least=d * points,
        unit=d * points,
        bits=bits,
        **fields,
    )


_collision, _birthday = partial(_sparse, False, part="high"), partial(_sparse, True, part="high")
_low_birthday, _words = partial(_birthday, part="low"), partial(BatteryTest, part="whole")
_whole_birthday = partial(_birthday, part="whole", shares=(1 / 8, 1 / 2, 1 / 8))


def _differences(lag: int, budgets: Budgets) -> BatteryTest:
    meaning = "high differences vanish, as for an LCG modulo a power of two"
    test = BatteryTest("16th differences", partial(relations.high_differences, lag=lag), bits=18)
    test = replace(test, variant=f"lag {lag}", judge=relations.judge_even, meaning=meaning)
    return replace(test, part="high", budgets=budgets, least=18 * lag, unit=lag)


def _search(
    family: str, search: Callable[[Piece], Evidence], budgets: Budgets, **fields: Any
) -> BatteryTest:
    """Search for a relation in values that come in one piece."""
    test = BatteryTest(family, search, part="high", meaning=_LAGGED, least=2000, bits=24)
    return replace(test, budgets=budgets, most=max(budgets), **fields)


def _lattice(d: int, points: int, budgets: Budgets) -> BatteryTest:
    meaning = "points of successive values lie on planes, as for an LCG"
    test = _search("lattice", partial(relations.lattice, d=d, points=points), budgets)
    return replace(test, variant=f"{d} dimensions", meaning=meaning, least=256 * _K)


def _paired(test: BatteryTest) -> BatteryTest:
    test = replace(test, least=2 * test.least, unit=2 * test.unit, most=2 * test.most)
    return replace(test, part="pairs", budgets=times(2, test.budgets), shares=(0, 0, 0))


def _halved(test: BatteryTest) -> BatteryTest:
    return replace(test, part="halves", shares=(0, 0, 0))


_LATTICE = _lattice(d=3, points=12, budgets=(256 * _K, 256 * _K, 256 * _K))
_NEAR = _search("lagged sums", relations.near_lags, (0, 64 * _K, 512 * _K), variant="near", bits=8)
_FAR = _search("lagged sums", relations.far_lags, (64 * _K, 128 * _K, 256 * _K), variant="far")
_MULTIPLES = _search("lagged multiples", relations.far_multiples, (0, 64 * _K, 256 * _K))
_ROTATED = _search("lagged sums", partial(relations.near_lags, modulo_3=True), (0, 128 * _K, _M))
_ROTATED = replace(_ROTATED, variant="modulo 3", part="whole")
_RESIDUES = _words(
    "remainders modulo 3",
    counts.residue_tuples,
    variant=f"{counts.TUPLE} words",
    judge=counts.judge_residues,
    meaning="successive words are related, as by additions and rotations alone",
    budgets=(_M, 16 * _M, 256 * _M),
    least=_M // 2,
    bits=24,
    shares=(1 / 2, 1, 1),
)
_DISTANCES = _words(
    "Hamming distances",
    counts.distances,
    judge=counts.judge_distances,
    meaning="the numbers of bits in which words differ are wrongly distributed",
    budgets=(_M // 2, 8 * _M, 128 * _M),
    least=_M // 8,
    bits=16,
    shares=(1 / 4, 1 / 2, 1),
)
_SINGLE_WORDS = _words(
    "collision",
    counts.word_collisions,
    variant="single words",
    judge=counts.judge_coincidences,
    meaning=_COINCIDE,
    budgets=(2 * _M, 8 * _M, 128 * _M),
    least=_M // 4,
    bits=24,
    most=4 * _M,
    shares=(1 / 2, 1 / 2, 0),
)
_long = partial(BatteryTest, budgets=(4 * _M, 128 * _M, 2048 * _M), least=_M, most=4 * _M)
_CHUNKS = _long(
    "chi-square",
    counts.chunks,
    variant="16-bit chunks",
    judge=relations.judge_even,
    meaning=UNEVEN,
    part="whole",
    bits=16,
    shares=(0, 0, 1 / 2),
)
_REPEATS = _long(
    "repeated triples",
    counts.sampled_triples,
    judge=counts.judge_repeats,
    meaning="a stretch of values comes again, as after a short period",
    part="high",
    bits=21,
    shares=(1 / 8, 1 / 8, 1 / 2),
)

PLAN = (
    _entire("Kolmogorov–Smirnov", ks, budget=2 * _M, meaning=UNEVEN),
    _entire("chi-square", chi_square, variant="10 cells", budget=2 * _M, meaning=UNEVEN),
    _cells(bits=10, budget=4 * _M),
    _entire("mean", mean, budget=4 * _M, meaning=_MEAN),
    _entire("variance", variance, budget=2 * _M, least=1000, meaning=_VARIANCE),
    _entire(
        "autocorrelation", autocorrelation, 2 * _M, variant="lag 1", least=4000, meaning=_NEIGHBOURS
    ),
    _entire("ACF", partial(acf, nlags=16), 4 * _M, variant="16 lags", least=2**14, meaning=_ACF),
    _entire("runs up and down", runs_up_down, budget=4 * _M, meaning=_ZIGZAG),
    _entire("runs above and below", runs_above_below, budget=4 * _M, meaning=_SIDES),
    _single("maximum of 8", partial(max_of_t, t=8), 4 * _M, least=160, unit=8, meaning=_MAXIMA),
    _single("permutation of 3", permutation, 3 * _M // 2, least=180, unit=3, meaning=_ORDERINGS),
    _gap(bits=1, budget=2 * _M),
    _gap(bits=4, budget=8 * _M),
    _gap(bits=8, budget=16 * _M),
    _poker(d=8, bits=3, budget=2 * _M),
    _poker(d=64, bits=6, budget=4 * _M),
    _serial(d=2, bits=2, budget=_M),
    _serial(d=2, bits=6, budget=2 * _M),
    _serial(d=3, bits=3, budget=3 * _M // 2),
    _serial(d=3, bits=4, budget=3 * _M),
    _serial(d=12, bits=1, budget=6 * _M),
    _rank(size=32, bits=16, budget=_M),
    _near_weights(budget=_M),
    _serial(d=2, bits=4, budget=2 * _M, part="low"),
    _serial(d=12, bits=1, budget=3 * _M, part="low"),
    _gap(bits=4, budget=4 * _M, part="low"),
    _poker(d=16, bits=4, budget=2 * _M, part="low"),
    _rank(size=64, bits=4, budget=_M, part="low"),
    _cells(bits=8, budget=_M, part="bytes"),
    _rank(size=64, bits=8, budget=_M // 2, part="bytes"),
    _CHUNKS,
    _REPEATS,
    _SINGLE_WORDS,
    _collision(d=2, bits=8, points=2**10, rounds=(16, 128, 2048)),
    _collision(d=2, bits=14, points=2**20, rounds=(0, 2, 32), shares=_LEADING),
    _collision(d=8, bits=3, points=2**17, rounds=(0, 2, 32), shares=_LEADING),
    _birthday(d=1, bits=24, points=2**10, rounds=(256, 2048, 8192), shares=_DOUBLES),
    _whole_birthday(d=1, bits=32, points=2**12, rounds=(1024, 2048, 32768)),
    _birthday(d=3, bits=10, points=2**11, rounds=(8, 64, 1024)),
    _birthday(d=2, bits=16, points=2**12, rounds=(8, 64, 1024)),
    _birthday(d=2, bits=22, points=2**16, rounds=(1, 8, 128), shares=_LEADING),
    _birthday(d=3, bits=16, points=2**17, rounds=(1, 4, 64), shares=_LEADING),
    _birthday(d=7, bits=7, points=2**18, rounds=(0, 2, 32), shares=_LEADING),
    _birthday(d=2, bits=30, points=2**21, rounds=(0, 1, 16), shares=(1, 1 / 2, 0)),
    _birthday(d=3, bits=20, points=2**22, rounds=(0, 1, 16), shares=_DOUBLES),
    _differences(lag=256, budgets=(16 * _K, 128 * _K, _M)),
    _differences(lag=8192, budgets=(0, 256 * _K, 4 * _M)),
    _complexity(block=1000, blocks=(8, 64, 1024)),
    _complexity(block=50_000, blocks=(1, 2, 32), shares=_DOUBLES),
    _complexity(block=500_000, blocks=(0, 0, 1), shares=_DOUBLES),
    _LATTICE,
    _lattice(d=4, points=24, budgets=(0, 0, 256 * _K)),
    _NEAR,
    _FAR,
    _MULTIPLES,
    _ROTATED,
    _RESIDUES,
    _weights(group=1, budgets=(_M, 16 * _M, 256 * _M), shares=(1 / 2, 1, 1)),
    _weights(group=4, budgets=(0, 16 * _M, 256 * _M), shares=_WORDS),
    _DISTANCES,
    _collision(d=3, bits=8, points=2**17, rounds=(0, 2, 32), part="low"),
    _low_birthday(d=1, bits=32, points=2**12, rounds=(1024, 2048, 32768), shares=(1 / 16, 0, 0.25)),
    _low_birthday(d=8, bits=4, points=2**12, rounds=(128, 256, 4096), shares=(1 / 8, 1 / 2, 1 / 4)),
    _low_birthday(d=4, bits=8, points=2**12, rounds=(256, 512, 8192), shares=(1 / 8, 1 / 2, 1 / 4)),
    _low_birthday(d=3, bits=16, points=2**17, rounds=(1, 4, 64)),
    _low_birthday(d=4, bits=16, points=2**22, rounds=(0, 1, 16), shares=(0, 1, 1 / 2)),
    _low_birthday(d=8, bits=8, points=2**21, rounds=(0, 0, 16), shares=_WORDS),
    _complexity(block=1000, blocks=(8, 64, 1024), part="low"),
    _complexity(block=50_000, blocks=(1, 2, 32), part="low", shares=_WORDS),
    *map(_paired, (_LATTICE, _ROTATED, _RESIDUES, _DISTANCES)),
    *map(_halved, (_NEAR, _FAR, _MULTIPLES, _ROTATED, _RESIDUES)),
)
