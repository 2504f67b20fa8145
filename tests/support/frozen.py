"""What tests/data/known_answers.txt freezes, and how each of its lines is made.

As a script it prints the lines that the file lacks, for a generator that is new.
"""

import hashlib
from pathlib import Path

import numpy as np
from support.generators import EVERY, position

import rngext
from rngext import variates

DATA = Path(__file__).parents[1] / "data"
COUNT = 5003  # several blocks of every kernel, and an odd end
SEED = 42

# Arrays from the state of SEED. The C driver for other processors makes the first eight too.
ARRAYS = {
    "raw": lambda rng: rng.bit_generator.random_raw(COUNT),
    "doubles": lambda rng: rng.random(COUNT),
    "floats": lambda rng: rng.random(COUNT, np.float32),
    "uint32": lambda rng: rng.integers(2**32, size=COUNT, dtype=np.uint32),
    "uint64": lambda rng: rng.integers(2**64, size=COUNT, dtype=np.uint64),
    "uniform": lambda rng: variates.uniform(rng, 0.25, 3.25, COUNT),
    "exponential": lambda rng: variates.exponential(rng, 3, COUNT),
    "normal": lambda rng: variates.normal(rng, 0.25, 3, COUNT),
    "antithetic-exponential": lambda rng: variates.exponential(rng, 3, COUNT, antithetic=True),
    "triangular": lambda rng: variates.triangular(rng, 0, 1, 3, COUNT),
    "discrete": lambda rng: variates.discrete(rng, [1.0, 2.0, 5.0], [0.5, 0.3, 0.2], COUNT),
    "empirical": lambda rng: variates.empirical(rng, [0, 1, 5], [3, 1], COUNT),
    # Single precision: its last bits are those of the platform's pow.
    "weibull": lambda rng: variates.weibull(rng, 1.5, 100).astype(np.float32),
}
STATES = {
    "seed-0": lambda cls: cls(0),
    f"seed-{SEED}": lambda cls: cls(SEED),
    "seed-sequence": lambda cls: cls([1, 2, 2**100]),
    "child": lambda cls: cls(SEED).spawn(2)[1],
    "stream-1": lambda cls: cls(SEED).jumped(),
    "stream-2-3": lambda cls: rngext.Streams(cls(SEED))[2, 3],
    "child-of-stream-1": lambda cls: rngext.Streams(cls(SEED))[1].spawn(1)[0],
}


def summary(array):
    """The first two values, and the start of the SHA-256 of them all, little-endian."""
    digest = hashlib.sha256(array.astype(array.dtype.newbyteorder("<")).tobytes()).hexdigest()
    return f"{array[0].item()!r} {array[1].item()!r} {digest[:16]}"


def answers(cls, wrap=rngext.Generator):
    states = {name: str(position(make(cls))) for name, make in STATES.items()}
    return states | {name: summary(draw(wrap(cls(SEED)))) for name, draw in ARRAYS.items()}


def known_answers(cls):
    lines = (DATA / "known_answers.txt").read_text().splitlines()
    return dict(line.split(" ", 2)[1:] for line in lines if line.startswith(cls.__name__ + " "))


if __name__ == "__main__":
    for cls in EVERY:
        for name, answer in answers(cls).items():
            if name not in known_answers(cls):
                print(cls.__name__, name, answer)
