"""An M/M/1 queue: check it against its formula, then compare two servers."""

import numpy as np

import rngext
from rngext.variates import exponential

CUSTOMERS, WARM_UP, REPLICATIONS = 20_000, 1_000, 200
SLOW, FAST = 0.8, 0.75  # mean service times; customers arrive at rate 1

streams = rngext.Streams(rngext.MRG32k3a(2026))


def mean_wait(service_time, replication):
    arrivals, services = streams[:2, replication]
    gaps = exponential(arrivals, 1.0, CUSTOMERS)
    work = exponential(services, service_time, CUSTOMERS)
    walk = np.cumsum(work - gaps)
    waits = walk - np.minimum.accumulate(np.minimum(walk, 0))  # Lindley's recursion
    return waits[WARM_UP:].mean()


def formula(service_time):
    return service_time**2 / (1 - service_time)


def report(label, sample, exact):
    error = sample.std(ddof=1) / np.sqrt(len(sample))
    print(f"{label:30}{sample.mean():.3f} ± {error:.3f}   formula {exact:.3f}")
    assert abs(sample.mean() - exact) < 4 * error


slow = np.array([mean_wait(SLOW, j) for j in range(REPLICATIONS)])
fast = np.array([mean_wait(FAST, j) for j in range(REPLICATIONS)])
unrelated = np.array([mean_wait(FAST, REPLICATIONS + j) for j in range(REPLICATIONS)])

saving = formula(SLOW) - formula(FAST)
report("wait, slow server", slow, formula(SLOW))
report("saving, independent runs", slow - unrelated, saving)
report("saving, common random numbers", slow - fast, saving)
print(f"variance saved: {1 - np.var(slow - fast) / np.var(slow - unrelated):.0%}")
