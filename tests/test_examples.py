"""Each example checks its own result against a formula or a serial run."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

EXPECTED = {
    "demo.py": r"48271 182605794 1291394886(.|\n)*PCG64(.|\n)*MRG32k3a",
    "epidemic.py": r"rngext .* ms\nNumPy .* ms\nvariance saved: 9\d%",
    "option_price.py": r"Black–Scholes +10\.4506",
    "queue_gamma.py": r"formula  2\.400\nrngext .* ms\nNumPy .* ms",
    "queue_mm1.py": r"formula 3\.200(.|\n)*variance saved: [5-9]\d%",
    "screening.py": r"saved over a shared generator: [89]\d%\n.*separate seeds: [89]\d%",
    "simpy_replications.py": "the same as on one core",
}


@pytest.mark.parametrize(
    "example", sorted(Path(__file__).parents[1].glob("examples/*.py")), ids=lambda path: path.name
)
def test_example(example, tmp_path):
    done = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert re.search(EXPECTED[example.name], done.stdout)
