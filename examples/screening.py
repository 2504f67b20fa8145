"""How many years of life does screening gain? Two populations share each person's luck.

People fall ill and die year by year, and only the living draw. With one generator, the first
death that screening prevents shifts everybody else's numbers, so the two populations soon have
nothing in common, even from one seed. With a stream for each person they stay in step.
"""

import numpy as np

import rngext

REPLICATIONS, PEOPLE, YEARS = 200, 2_000, 30
ONSET = 0.01  # a year's chance of falling ill
UNSCREENED, SCREENED = 0.10, 0.08  # the chance of death that the illness adds


def mean_life(added_risk, onset_luck, death_luck):
    """Return the years that a person lives. The last two arguments draw for those in a mask."""
    alive, ill, years = np.ones(PEOPLE, bool), np.zeros(PEOPLE, bool), 0
    for year in range(YEARS):
        well = alive & ~ill
        ill[well] = onset_luck(well) < ONSET
        risk = 0.005 * 1.09**year + added_risk * ill[alive]
        alive[alive.copy()] = death_luck(alive) >= risk
        years += alive.sum()
    return years / PEOPLE


def with_streams(added_risk, replication):
    ids = replication * PEOPLE + np.arange(PEOPLE)
    onset, death = streams["onset", ids], streams["death", ids]
    return mean_life(added_risk, lambda who: onset[who].random(), lambda who: death[who].random())


def with_one_generator(added_risk, seed):
    rng = np.random.default_rng(seed)
    return mean_life(added_risk, *2 * [lambda who: rng.random(who.sum())])


streams = rngext.Streams(rngext.MRG32k3a(2026))
designs = {
    "a stream each": lambda r: with_streams(SCREENED, r) - with_streams(UNSCREENED, r),
    "a shared generator": lambda r: (
        with_one_generator(SCREENED, r) - with_one_generator(UNSCREENED, r)
    ),
    "separate seeds": lambda r: (
        with_one_generator(SCREENED, [r, 1]) - with_one_generator(UNSCREENED, [r, 2])
    ),
}
means, errors = {}, {}
for name, gain in designs.items():
    gains = np.array([gain(replication) for replication in range(REPLICATIONS)])
    means[name], errors[name] = gains.mean(), gains.std(ddof=1) / np.sqrt(REPLICATIONS)
    print(f"{name:20}{means[name]:.3f} ± {errors[name]:.3f} years gained a person")

ours, *others = designs
for name in others:
    assert abs(means[ours] - means[name]) < 4 * np.hypot(errors[ours], errors[name])
    print(f"variance saved over {name}: {1 - (errors[ours] / errors[name]) ** 2:.0%}")
