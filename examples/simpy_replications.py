"""Replications of a SimPy model on a process pool. Needs `pip install simpy`.

Dask's `client.get_executor()` can stand in for the pool, and gives the same results.
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import simpy

import rngext
from rngext.variates import exponential, triangular

streams = rngext.Streams(rngext.MRG32k3a(2026))


def bank(arrivals, services):
    """Return the mean wait for one of two tellers over an eight-hour day, in minutes."""
    env = simpy.Environment()
    tellers, waits = simpy.Resource(env, capacity=2), []

    def customer(work):
        arrived = env.now
        with tellers.request() as turn:
            yield turn
            waits.append(env.now - arrived)
            yield env.timeout(work)

    def door():
        while env.now < 480:
            env.process(customer(triangular(services, 1, 3, 8)))
            yield env.timeout(exponential(arrivals, 2.5))

    env.process(door())
    env.run()
    return np.mean(waits)


if __name__ == "__main__":
    days = 40
    with ProcessPoolExecutor(2) as pool:
        waits = list(pool.map(bank, streams[0, :days], streams[1, :days]))
    print(f"mean wait {np.mean(waits):.2f} ± {np.std(waits, ddof=1) / days**0.5:.2f} minutes")
    assert waits == list(map(bank, streams[0, :days], streams[1, :days]))
    print("the same as on one core")
