"""Time rngext.compat.R beside R itself on 10^6 values. Needs Rscript; exits 1 if R is faster.

Loops that set the seed, whose time is mostly Python's own, may take twice R's time.

Give words, such as rpois, to time only the calls that hold one of them.
"""

import shutil
import subprocess
import sys
from functools import partial

import numpy as np
from timing import best_times, print_table

from rngext.compat import R

N = 10**6
ROUNDS = 3
KINDS = ["Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill"]
# Made before the clock starts, on both sides.
VECTORS = "means <- 1:1e6 %% 997 / 40; sizes <- 1:1e6 %% 997; w <- function(n) 1 + 1:n %% 7"
VECTORS += "; w10 <- w(10); w200 <- w(200); w1e4 <- w(1e4); w1e6 <- w(1e6)"
sizes = np.arange(1.0, N + 1) % 997
means, w = sizes / 40, 1 + np.arange(1.0, N + 1) % 7


def repeat(function, *arguments):
    for _ in range(N // 10):
        function(*arguments)


def each_person(r, draws):
    for i in range(N // 10):
        r.set_seed(i)
        if draws:
            r.runif(1)


EVERY_KIND = {
    "runif(1e6)": lambda r: r.runif(N),
    "rnorm(1e6)": lambda r: r.rnorm(N),
    "rexp(1e6)": lambda r: r.rexp(N),
    "rgamma(1e6, 2)": lambda r: r.rgamma(N, 2),
    "rpois(1e6, 4)": lambda r: r.rpois(N, 4),
    "rbinom(1e6, 1000, 0.3)": lambda r: r.rbinom(N, 1000, 0.3),
    "rbeta(1e6, 30, 170)": lambda r: r.rbeta(N, 30, 170),
    "rlnorm(1e6)": lambda r: r.rlnorm(N),
    "rnbinom(1e6, 0.5, mu = 2.5)": lambda r: r.rnbinom(N, 0.5, mu=2.5),
    "for (i in 1:1e5) set.seed(i)": lambda r: each_person(r, False),
    "for (i in 1:1e5) {set.seed(i); runif(1)}": lambda r: each_person(r, True),
    "sample(1e6)": lambda r: r.sample(N),
}
DEFAULT_KIND = {
    "rnorm(1e6, means)": lambda r: r.rnorm(N, means),
    "rgamma(1e6, 0.5)": lambda r: r.rgamma(N, 0.5),
    "rgamma(1e6, means)": lambda r: r.rgamma(N, means),
    "rpois(1e6, 100)": lambda r: r.rpois(N, 100),
    "rpois(1e6, means)": lambda r: r.rpois(N, means),
    "rbinom(1e6, 1, 0.5)": lambda r: r.rbinom(N, 1, 0.5),
    "rbinom(1e6, 50, 0.3)": lambda r: r.rbinom(N, 50, 0.3),
    "rbinom(1e6, sizes, 0.1)": lambda r: r.rbinom(N, sizes, 0.1),
    "rbinom(1e6, 1e10, 0.3)": lambda r: r.rbinom(N, 10**10, 0.3),
    "rbeta(1e6, 0.5, 0.5)": lambda r: r.rbeta(N, 0.5, 0.5),
    "rbeta(1e6, means, 2)": lambda r: r.rbeta(N, means, 2),
    "rweibull(1e6, 1.5)": lambda r: r.rweibull(N, 1.5),
    "rchisq(1e6, 5)": lambda r: r.rchisq(N, 5),
    "rt(1e6, 4)": lambda r: r.rt(N, 4),
    "rlogis(1e6)": lambda r: r.rlogis(N),
    "rcauchy(1e6)": lambda r: r.rcauchy(N),
    "rgeom(1e6, 0.2)": lambda r: r.rgeom(N, 0.2),
    "rnbinom(1e6, 20, 0.3)": lambda r: r.rnbinom(N, 20, 0.3),
    "rmultinom(1e5, 10, w10)": lambda r: r.rmultinom(N // 10, 10, w[:10]),
    "rmultinom(1e5, 1000, w10)": lambda r: r.rmultinom(N // 10, 1000, w[:10]),
    "for (i in 1:1e5) rmultinom(1, 1, w10)": lambda r: repeat(r.rmultinom, 1, 1, w[:10]),
    "for (i in 1:1e5) rbinom(1, 20, 0.3)": lambda r: repeat(r.rbinom, 1, 20, 0.3),
    "rmultinom(1, 1000, w1e6)": lambda r: r.rmultinom(1, 1000, w),
    "sample(6, 1e6, TRUE)": lambda r: r.sample(6, N, True),
    "sample(1e7, 1e6)": lambda r: r.sample(10**7, N),
    "sample(1e9, 1e6)": lambda r: r.sample(10**9, N),
    "sample(1e15, 1e6)": lambda r: r.sample(10**15, N),
    "sample(10, 1e6, TRUE, w10)": lambda r: r.sample(10, N, True, w[:10]),
    "sample(200, 1e6, TRUE, w200)": lambda r: r.sample(200, N, True, w[:200]),
    "sample(1e4, 1e6, TRUE, w1e4)": lambda r: r.sample(10**4, N, True, w[: 10**4]),
    "sample(1e6, 1e6, TRUE, w1e6)": lambda r: r.sample(N, N, True, w),
    "sample(1e6, 10, FALSE, w1e6)": lambda r: r.sample(N, 10, False, w),
    "sample(1e4, 1e4, FALSE, w1e4)": lambda r: r.sample(10**4, 10**4, False, w[: 10**4]),
}


def best_time_in_r(kind: str, call: str) -> float:
    """R times itself, so that its start-up is not counted. A call of over a second runs once."""
    script = f"""
    set.seed(42, "{kind}"); {VECTORS}
    now <- function() as.double(Sys.time())
    once <- function() {{ gc(); start <- now(); {call}; now() - start }}
    best <- once()
    if (best < 1) best <- min(best, replicate({ROUNDS - 1}, once()))
    cat(best)
    """
    command = ["Rscript", "--default-packages=stats", "-"]
    return float(subprocess.check_output(command, input=script, text=True))


def main() -> int:
    if not shutil.which("Rscript"):
        sys.exit("this benchmark needs Rscript on the PATH")
    cases = [(kind, *case) for kind in KINDS for case in EVERY_KIND.items()]
    cases += [(KINDS[0], *case) for case in DEFAULT_KIND.items()]
    rows, slower = [], False
    for kind, name, call in cases:
        if any(word in name for word in sys.argv[1:] or [""]):
            theirs = best_time_in_r(kind, name)
            ours = best_times({name: partial(call, R(42, kind))}, ROUNDS)[name]
            slower |= ours > theirs * (2 if "set.seed" in name else 1)
            figures = theirs * 1e3, ours * 1e3, theirs / ours
            rows.append([kind, f"`{name}`", *(f"{figure:.1f}" for figure in figures)])
    print_table(["kind", "call", "R, ms", "rngext, ms", "times as fast"], rows)
    return slower


if __name__ == "__main__":
    sys.exit(main())
