# Each target makes the virtual environment that it needs, and rebuilds when a source changes.

PYTHON ?= python3
VENV ?= .venv
# For example: make test SETUP="-Dwerror=true"
SETUP ?=

BIN := $(VENV)/bin
# Compiling every module takes longer than installing it, so each is compiled at its first import.
export PIP_COMPILE := 0
unexport PYTHONDONTWRITEBYTECODE
SOURCES := pyproject.toml meson.build meson.options \
	$(shell find rngext src -type f -not -path '*/__pycache__/*')
C_FILES := $(shell find src tests benchmarks -name '*.[ch]')
KERNEL_TESTS := tests/bitgen tests/generator tests/variates tests/compat tests/test_frozen.py \
	tests/test_streams.py tests/streams

.PHONY: demo develop test lint format docs bench test-portable test-sanitized test-processors \
	test-aarch64 test-installs test-numpys test-large test-accuracy test-verdicts clean

demo: $(VENV)/has-rngext
	$(BIN)/python examples/demo.py

# An editable install in .venv-dev. It compiles what has changed whenever rngext is imported, so
# the build's tools stay installed, and the build knows them by their full paths.
develop: DEV := $(CURDIR)/.venv-dev/bin
develop:
	$(MAKE) .venv-dev/bin/python VENV=.venv-dev
	$(DEV)/pip install -q Cython meson-python ninja numpy
	PATH="$(DEV):$$PATH" CYTHON="$(DEV)/cython" pip install -q --no-build-isolation \
		-Cbuild-dir=build/develop -Ceditable-verbose=true $(SETUP:%=-Csetup-args=%) -e ".[test,lint]"
	@echo "Use .venv-dev/bin/python and .venv-dev/bin/pytest"

test: $(VENV)/has-test
	$(BIN)/pytest -q -n auto $(TESTS)

lint: $(VENV)/has-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	$(BIN)/mypy
	MYPY_CACHE_DIR=$(CURDIR)/.mypy_cache $(BIN)/pytest -q -n 2 tests/release/test_typing.py \
		tests/release/test_docstrings.py

format: $(VENV)/has-lint
	$(BIN)/ruff format
	$(BIN)/clang-format -i $(C_FILES)

docs: $(VENV)/has-docs
	rm -rf docs/generated
	$(BIN)/sphinx-build -q -W --keep-going -E -d build/doctrees docs build/html
	@echo "Open build/html/index.html"

bench: $(VENV)/has-test
	$(BIN)/python benchmarks/distributions.py
	$(BIN)/python benchmarks/models.py
	$(BIN)/python benchmarks/variates.py

# No 128-bit integers, and the oldest NumPy, SciPy and python-flint that rngext allows.
# Light optimisation shortens the build.
test-portable:
	$(MAKE) test VENV=.venv-portable SETUP="$(SETUP) -Dint128=false -Doptimization=1" \
		TESTS="$(KERNEL_TESTS)" PINS="numpy==2.0.0 scipy==1.13.0 python-flint==0.7.0"

# Needs GCC. Python is not built with the sanitizers, so their libraries are loaded first.
# A child forked among threads can hang in AddressSanitizer's own allocator, so none is tested.
test-sanitized:
	$(MAKE) .venv-sanitized/has-test VENV=.venv-sanitized \
		SETUP="$(SETUP) -Db_sanitize=address,undefined -Db_lundef=false -Ddebug=true"
	LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 \
		PYTHONMALLOC=malloc .venv-sanitized/bin/pytest -q -n auto --capture=sys \
		-k "not fork" $(TESTS)

# Needs an x86-64 host with qemu-user, gcc-aarch64-linux-gnu, gcc-mingw-w64-x86-64 and wine.
test-processors: $(VENV)/has-test
	$(BIN)/pip install -q meson ninja ziglang
	qemu-x86_64 -cpu Nehalem $(BIN)/python $(BIN)/pytest -q tests/test_frozen.py
	PATH="$(abspath $(BIN)):$$PATH" pytest -q tests/release/test_processors.py

# The whole package under qemu. Needs Debian, with qemu-user and gcc-aarch64-linux-gnu.
test-aarch64: | $(BIN)/python
	tools/aarch64_python.sh build/aarch64 $(BIN)/pip numpy scipy python-flint click rich \
		cffi hypothesis mpmath numba pandas pytest pytest-xdist
	build/aarch64/python -m pytest -q -n auto $(or $(TESTS),$(KERNEL_TESTS) tests/jit)

# Builds what is committed.
test-installs: $(VENV)/has-test
	$(BIN)/pip install -q auditwheel build patchelf "pip>=25.1"
	PATH="$(abspath $(BIN)):$$PATH" pytest -q tests/release/test_installs.py

# Compares Generator with each of these releases of NumPy. From 2.5 it needs Python 3.12 or later.
NUMPYS ?= 2.0 2.4 2.5
test-numpys: $(VENV)/has-rngext
	$(BIN)/pip install -q hypothesis pytest pytest-xdist
	for release in $(NUMPYS); do \
		$(BIN)/pip install -q --upgrade --target $(VENV)/numpy-$$release "numpy==$$release.*" && \
		PYTHONPATH=$(abspath $(VENV))/numpy-$$release $(BIN)/pytest -q -n auto \
			tests/generator tests/release/test_numpy_methods.py || exit 1; \
	done

# Needs 10 GiB of memory.
test-large: $(VENV)/has-test
	$(BIN)/pytest -q tests/release/test_large.py

test-accuracy: $(VENV)/has-test
	$(BIN)/pytest -q -n auto tests/release/test_variate_accuracy.py

test-verdicts: $(VENV)/has-test
	$(BIN)/pytest -q -n auto tests/release/test_data_forms.py

clean:
	rm -rf .venv .venv-* build dist docs/generated

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q "pip>=23.1"

$(VENV)/has-rngext: $(SOURCES) | $(BIN)/python
	$(BIN)/pip install -q $(SETUP:%=-Csetup-args=%) . $(PINS)
	touch $@

# One pip at a time in an environment.
$(VENV)/has-lint: $(VENV)/has-test

# An extra's requirements, read from pyproject.toml so as not to build rngext again.
$(VENV)/has-%: $(VENV)/has-rngext
	$(BIN)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
		print(*project["optional-dependencies"]["$*"], sep="\n")' > $@.txt
	$(BIN)/pip install -q -r $@.txt $(PINS)
	touch $@
