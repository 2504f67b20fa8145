"""Draw from an LCG of your own and from MRG32k3a, and time both beside PCG64."""

import timeit

import numpy as np

import rngext


class MyLCG(rngext.LCG, a=48271, c=0, m=2**31 - 1):
    pass


def nanoseconds(rng):
    out = np.empty(10**6)
    return min(timeit.repeat(lambda: rng.random(out=out), number=1, repeat=20)) * 1e3


print("MyLCG from X0 = 1:", *MyLCG.from_state(1).random_raw(4))
print(f"\n{'seed 42':10}{'three uniforms':23}{'a normal':>9}{'ns a value':>12}{'in bulk':>9}")
for cls in np.random.PCG64, rngext.MRG32k3a, MyLCG:
    rng = np.random.Generator(cls(42))
    uniforms = " ".join(f"{u:.4f}" for u in rng.random(3))
    print(
        f"{cls.__name__:10}{uniforms:23}{rng.normal():9.4f}"
        f"{nanoseconds(rng):12.2f}{nanoseconds(rngext.Generator(cls(42))):9.2f}"
    )
print("\nThe times are for np.random.Generator and, in bulk, for rngext.Generator.")
