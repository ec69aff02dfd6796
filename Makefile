PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: verify test lint notebooks results benchmark

verify: $(VENV)/.base
	$(BIN)/polyverify sweep --max-p 6

test: $(VENV)/.tests
	$(BIN)/pytest -q -n auto --maxprocesses 8 $(ARGS)

lint: $(VENV)/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(VENV)/.notebooks
	$(BIN)/jupyter lab $(ARGS) notebooks

results: $(VENV)/.base
	$(BIN)/python results/regenerate.py

benchmark: $(VENV)/.tests
	$(BIN)/python -m tests.benchmarks $(ARGS)

$(VENV)/.base: pyproject.toml .ci/setup
	sh .ci/setup "$(PYTHON)" "$(VENV)"
	@touch $@

$(VENV)/.tests: $(VENV)/.base
	$(BIN)/pip install --quiet --editable ".[test,lint,ppl,dask]"
	@touch $@

$(VENV)/.notebooks: $(VENV)/.base
	$(BIN)/pip install --quiet --editable ".[notebooks]"
	@touch $@
