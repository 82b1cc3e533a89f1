PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadfile
IS_NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))
ENVIRONMENT := $(shell test -x $(BIN)/pip && $(BIN)/python -c '$(IS_NEW_ENOUGH)' 2>/dev/null || echo environment)

.PHONY: run check test test-long test-all compile lint bench screenshot environment

run: .venv/installed
	$(BIN)/asm

check: lint compile
	$(PYTEST) --quiet -m "not slow"

test: compile
	$(PYTEST) -m "not long"

test-long: compile
	$(PYTEST) -m long

test-all: test test-long

# Otherwise each test process would compile the same kernels.
compile: .venv/installed-dev
	$(BIN)/asm compile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# make bench ONLY="peers sweeps" runs some of them, and AGAINST=main~5 runs that revision's too.
bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ONLY) $(if $(AGAINST),--against $(AGAINST))

screenshot: .venv/installed-dev
	$(BIN)/python -m docs.screenshot

# Only if .venv is missing, half made or too old.
environment:
	@$(PYTHON) -c '$(IS_NEW_ENOUGH)' 2>/dev/null || { \
	  echo "This needs Python 3.11 or later, and '$(PYTHON)' is missing or older."; \
	  echo "Install one, then name it: make run PYTHON=python3.12"; exit 1; }
	@$(PYTHON) -m venv --clear .venv || { \
	  echo "'$(PYTHON)' could not create .venv. On Debian or Ubuntu: sudo apt install python3-venv"; \
	  echo "Then run the same command again."; exit 1; }

.venv/installed: pyproject.toml $(ENVIRONMENT)
	$(BIN)/pip install --quiet $(PIP_FLAGS) --editable .
	touch $@

.venv/installed-dev: pyproject.toml $(ENVIRONMENT)
	$(BIN)/pip install --quiet $(PIP_FLAGS) --editable ".[dev]"
	touch $@ .venv/installed
