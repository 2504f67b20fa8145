"""Every statistical test that takes values in [0, 1], with its default parameters."""

from rngext import stats

NAMES = sorted(
    set(filter(str.islower, stats.__all__)) - {"battery", "chi_square_counts", "two_level"}
)
