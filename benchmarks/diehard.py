"""Pipe words into dieharder's Diehard tests, and tabulate its verdicts. 25 minutes of CPU."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from timing import print_table

NAMES = ["MRG32k3a", "LEcuyer88", "LCG128", "RANDU"]
# 14, the sums test, is one that dieharder itself marks "Do Not Use".
TESTS = [number for number in range(17) if number != 14]


def verdicts(name, words, test):
    """Yield the test's name, p-value and assessment for each of its statistics."""
    generate = [sys.executable, "-m", "rngext", "generate", name, "--seed", "1", "--format", words]
    with subprocess.Popen(generate, stdout=subprocess.PIPE) as source:
        command = ["dieharder", "-g", "200", "-d", str(test)]
        report = subprocess.check_output(command, stdin=source.stdout, text=True)
    for line in report.splitlines():
        cells = [cell.strip() for cell in line.split("|")]
        if cells[0].startswith("diehard_"):
            yield cells[0].removeprefix("diehard_"), float(cells[4]), cells[5]


def row(name, words):
    found = [verdict for test in TESTS for verdict in verdicts(name, words, test)]
    passed = sum(assessment == "PASSED" for _, _, assessment in found)
    weak = [f"{test} (p = {p:.4f})" for test, p, assessment in found if assessment == "WEAK"]
    failed = [test for test, _, assessment in found if assessment == "FAILED"]
    print(f"finished {name} {words}", file=sys.stderr)
    return [name, words, f"{passed} of {len(found)}", ", ".join(weak), ", ".join(failed)]


with ThreadPoolExecutor(os.cpu_count()) as pool:
    rows = [pool.submit(row, name, words) for name in NAMES for words in ("u32", "u64")]
print_table(["generator", "words", "passed", "weak", "failed"], [row.result() for row in rows])
