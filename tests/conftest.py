import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from rngext.bitgen import _engine

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Test processes already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# A shell's background job ignores Ctrl-C, and so would the tests of it and their subprocesses.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=_engine.instruction_sets())
def instruction_set(request):
    """Run a test on the scalar kernels and on each vector set that this processor has."""
    _engine.use_instruction_set(request.param)
    yield request.param
    _engine.use_instruction_set()
