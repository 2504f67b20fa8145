"""Time the reading of text against np.loadtxt, the binary streams, and the start of --help.

Run with the names of some parts (text, streams, start) to run only those.
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_times, print_table

from rngext import io
from rngext.catalogue import GENERATORS

COMMAND = [sys.executable, "-m", "rngext"]
LINES = 10**7
STREAM_BYTES = 10**9


def text() -> None:
    values = np.random.default_rng(1).random(LINES // 100).tolist()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "numbers.txt")
        for label, line in [("full precision", "{!r}\n"), ("4 decimals, CRLF", "{:.4f}\r\n")]:
            path.write_bytes("".join(map(line.format, values)).encode() * 100)
            calls = {"ours": partial(io.read, path), "numpy": partial(np.loadtxt, path)}
            ours, numpy = best_times(calls, rounds=2).values()
            rows.append([label, f"{ours:.2f}", f"{numpy:.2f}", f"{ours / numpy:.2f}"])
    print_table(["10^7 lines", "rngext.io.read, s", "np.loadtxt, s", "ratio (target ≤ 2)"], rows)


def drain(name: str, format: str) -> None:
    arguments = [*COMMAND, "generate", name, "--seed", "1", "--format", format]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, bufsize=0) as process:
        buffer, received = bytearray(2**20), 0
        while received < STREAM_BYTES:
            size = process.stdout.readinto(buffer)
            if not size:
                raise RuntimeError(f"the stream of {name} ended early")
            received += size


def streams() -> None:
    rows = []
    for name in [*GENERATORS, "PCG64"]:
        calls = {format: partial(drain, name, format) for format in ("u32", "u64")}
        times = best_times(calls, rounds=1).values()
        rows.append([name, *(f"{STREAM_BYTES / time / 1e6:.0f}" for time in times)])
    print_table(["1 GB into a pipe, start included", "u32, MB/s", "u64, MB/s (target ≥ 500)"], rows)


def start() -> None:
    run = partial(subprocess.run, check=True, stdout=subprocess.DEVNULL)
    calls = {
        "rngext --help": partial(run, [*COMMAND, "--help"]),
        "import numpy.random": partial(run, [sys.executable, "-c", "import numpy.random"]),
    }
    times = best_times(calls, rounds=7)
    print_table(["start", "s (target < 0.4)"], [[name, f"{t:.3f}"] for name, t in times.items()])


if __name__ == "__main__":
    parts = {"text": text, "streams": streams, "start": start}
    for part in sys.argv[1:] or parts:
        parts[part]()
