PYTHON ?= python3
BIN := .venv/bin

.PHONY: run check test lint bench screenshot

run: .venv/installed
	$(BIN)/asm

check: lint
	$(BIN)/pytest --numprocesses 2 --dist loadfile --quiet -m "not slow"

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# make bench ONLY="peers sweeps" runs some of them.
bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ONLY)

screenshot: .venv/installed-dev
	$(BIN)/python -m docs.screenshot

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet $(PIP_FLAGS) --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet $(PIP_FLAGS) --editable ".[dev]"
	touch $@ .venv/installed
