# Needs only Python 3.11 or newer. Name another interpreter with: make run PYTHON=python3.12
# `lint` and `format` also need npm, for the checkers of the browser code.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run kernels test lint format docs clean

run: $(VENV)/.app-installed
	$(BIN)/fjsst app $(ARGS)

kernels: $(VENV)/.dev-installed
	$(BIN)/python -c "from fjsst.solvers import compile_kernels; compile_kernels()"

test: kernels
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(VENV)/.dev-installed node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

format: $(VENV)/.dev-installed node_modules/.installed
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	npm run --silent format

docs: $(VENV)/.dev-installed
	$(BIN)/python -m tests.api_page

clean:
	rm -rf $(VENV) node_modules build dist .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

node_modules/.installed: package.json
	npm install --no-audit --no-fund
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "fjsst needs Python 3.11 or newer.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.app-installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable .
	touch $@

$(VENV)/.dev-installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --disable-pip-version-check --editable ".[dev]"
	touch $@ $(VENV)/.app-installed
