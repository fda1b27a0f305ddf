PYTHON ?= python3
STUDY ?= demo
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Each worker has a core. Further threads would only spin against the other workers.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile
LONG := whole_study or long_simulation or compiles

# The linter of the report's JavaScript would otherwise ask the network for a newer version of itself.
export DENO_NO_UPDATE_CHECK := 1

.PHONY: run test test-full test-slurm lint bench docs pins

run: .venv/runtime.stamp
	$(BIN)/python -m floodfreq run "$(STUDY)"

test: compiled
	$(PYTEST) -m "not ($(LONG))"

test-full: compiled
	$(PYTEST) -m "$(LONG)"

# The tests start hundreds of processes, and under PYTHONDONTWRITEBYTECODE each would compile the source again.
.PHONY: compiled
compiled: .venv/dev.stamp
	$(BIN)/python -m compileall -q src

test-slurm: .venv/runtime.stamp
	tests/slurm.sh

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports
	$(BIN)/deno lint
	$(BIN)/deno check --quiet src
	$(BIN)/deno fmt --check

bench: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ONLY)

# Rewrites the manual's tables of keys and of steps, and builds the manual into site/. A warning fails it.
docs: .venv/dev.stamp
	$(BIN)/python -m floodfreq.study.planning.reference
	$(BIN)/python -m mkdocs build --strict

# Rewrites the pinned versions after a change to pyproject.toml. Needs uv.
pins:
	uv pip compile pyproject.toml --extra dev --extra pygam $(PIN_FLAGS) -o envs/requirements-dev.txt
	uv pip compile pyproject.toml --extra pygam -c envs/requirements-dev.txt $(PIN_FLAGS) -o envs/requirements.txt

PIN_FLAGS := --quiet --universal --python-version 3.11 --no-header --no-annotate

.venv/runtime.stamp: envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "floodfreq needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q src
	@touch $@

.venv/dev.stamp: .venv/runtime.stamp envs/requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r envs/requirements-dev.txt
	@touch $@
