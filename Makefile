PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: verify formal test published newest lint notebooks docs results benchmark study

verify: $(VENV)/.base
	$(BIN)/polyverify sweep --max-p 6

formal: $(VENV)/.tests
	sh .ci/install coqc "coq libcoq-stdlib" coq coq
	$(BIN)/python -m polyverify.paper.formal
	$(BIN)/pytest -q -m formal tests/formal

test: $(VENV)/.tests
	$(BIN)/pytest -q -n auto --maxprocesses 8 $(ARGS)

published: $(VENV)/.tests
	$(BIN)/pytest -q -n auto --maxprocesses 8 -m published tests/test_notebooks.py tests/test_results.py

newest:
	bash .ci/newest $(ARGS)

lint: $(VENV)/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(VENV)/.notebooks
	$(BIN)/jupyter lab $(ARGS) notebooks

docs: $(VENV)/.base
	$(BIN)/python docs/write_api.py

results: $(VENV)/.base
	sh .ci/install coqc "coq libcoq-stdlib" coq coq
	$(BIN)/python results/regenerate.py

benchmark: $(VENV)/.tests
	sh .ci/install normaliz normaliz-bin normaliz normaliz
	$(BIN)/python -m tests.benchmarks $(ARGS)

study: $(VENV)/.tests
	$(BIN)/python -m studies.symmetry $(ARGS)

$(VENV)/.base: pyproject.toml .ci/setup
	sh .ci/setup "$(PYTHON)" "$(VENV)"
	@touch $@

$(VENV)/.tests: $(VENV)/.base
	$(BIN)/pip install --quiet --editable ".[test,lint,dask,normaliz,scip]"
	@touch $@

$(VENV)/.notebooks: $(VENV)/.base
	$(BIN)/pip install --quiet --editable ".[notebooks]"
	@touch $@
