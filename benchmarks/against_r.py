"""Time rngext.compat.R beside R itself on 10^6 values. Needs Rscript; exits 1 if R is faster."""

import shutil
import subprocess
import sys

from timing import best_times, print_table

from rngext.compat import R

ROUNDS = 5
r = R(42)
CALLS = {
    "runif(1e6)": lambda: r.runif(10**6),
    "rnorm(1e6)": lambda: r.rnorm(10**6),
    "sample(1e6)": lambda: r.sample(10**6),
    "sample(6, 1e6, TRUE)": lambda: r.sample(6, 10**6, True),
    "sample(1e6, 1e6, TRUE)": lambda: r.sample(10**6, 10**6, True),
    "sample(1e7, 1e6)": lambda: r.sample(10**7, 10**6),
    "sample(1e9, 1e6)": lambda: r.sample(10**9, 10**6),
    "sample(1e15, 1e6)": lambda: r.sample(10**15, 10**6),
}


def best_time_in_r(call: str) -> float:
    """R times itself, so that its start-up is not counted."""
    script = f"""
    RNGkind("L'Ecuyer-CMRG"); set.seed(42)
    now <- function() as.double(Sys.time())
    cat(min(replicate({ROUNDS}, {{ gc(); start <- now(); {call}; now() - start }})))
    """
    return float(subprocess.check_output(["Rscript", "-"], input=script, text=True))


def main() -> int:
    if not shutil.which("Rscript"):
        sys.exit("this benchmark needs Rscript on the PATH")
    times = {
        name: (best_time_in_r(name), best_times({name: call}, ROUNDS)[name])
        for name, call in CALLS.items()
    }
    print_table(
        ["call", "R, ms", "rngext, ms", "times as fast"],
        [
            [f"`{name}`", f"{theirs * 1e3:.1f}", f"{ours * 1e3:.1f}", f"{theirs / ours:.1f}"]
            for name, (theirs, ours) in times.items()
        ],
    )
    return any(ours > theirs for theirs, ours in times.values())


if __name__ == "__main__":
    sys.exit(main())
