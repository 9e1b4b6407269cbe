# Each target makes the environment in .venv first, if it is not there yet.
PYTHON ?= python3
BIN := .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

.PHONY: demo test test-slow lint docs wheel benchmark notebooks

demo: .venv/plain
	$(BIN)/orc design geothermal-subcritical

test: .venv/test
	$(BIN)/python -m compileall -q orc_flowsheet
	$(BIN)/pytest -n auto --dist worksteal -m "not slow"

test-slow: .venv/test
	$(BIN)/python -m compileall -q orc_flowsheet
	$(BIN)/pytest -n auto --dist worksteal -m slow

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/docs
	rm -rf build/docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --nitpicky --conf-dir manual . build/docs

wheel:
	PYTHON=$(PYTHON) .ci/wheel

benchmark: .venv/benchmark
	$(BIN)/python -m benchmarks

notebooks: .venv/test
	$(BIN)/python notebooks/execute.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/plain: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/test .venv/lint .venv/docs .venv/benchmark: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[$(@F)]"
	touch $@
