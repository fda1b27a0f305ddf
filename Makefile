PYTHON ?= python3
STUDY ?= demo
BIN := .venv/bin

.PHONY: run test test-slurm lint bench docs pins

run: .venv/runtime.stamp
	$(BIN)/python -m floodfreq run "$(STUDY)"

# The tests start hundreds of processes, and under PYTHONDONTWRITEBYTECODE each would compile the source again.
test: .venv/dev.stamp
	$(BIN)/python -m compileall -q src
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

test-slurm: .venv/runtime.stamp
	tests/slurm.sh

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports

bench: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ONLY)

# Rewrites the table of keys at the end of docs/study-file.md from the schema.
docs: .venv/runtime.stamp
	sed '/^| Key | Default/,$$d' docs/study-file.md > docs/study-file.tmp
	$(BIN)/python -c 'from floodfreq.study.template import key_reference as k; print(k(), end="")' >> docs/study-file.tmp
	mv docs/study-file.tmp docs/study-file.md

# Rewrites the pinned versions after a change to pyproject.toml. Needs uv.
pins:
	uv pip compile pyproject.toml --extra dev $(PIN_FLAGS) -o envs/requirements-dev.txt
	uv pip compile pyproject.toml -c envs/requirements-dev.txt $(PIN_FLAGS) -o envs/requirements.txt

PIN_FLAGS := --quiet --universal --python-version 3.11 --no-header --no-annotate

.venv/runtime.stamp: envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "floodfreq needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	@touch $@

.venv/dev.stamp: .venv/runtime.stamp envs/requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r envs/requirements-dev.txt
	@touch $@
