PYTHON ?= python3
IMPL ?= conformance.examples.scipy_candidate
GRADE ?= numerical
export IMPL
export NO_MKDOCS_2_WARNING := 1
# Many container images set this. The tests start Python hundreds of times, and would compile our code each time.
unexport PYTHONDONTWRITEBYTECODE

BIN := .venv/bin

.PHONY: conformance test test-windows lint tables certify mutants results simulation bench site serve

conformance: .venv/.core
	$(BIN)/python -m pytest conformance --impl="$$IMPL" --impl-grade=$(GRADE) $(ARGS)

# ALL=1 adds the tests that need an outside program, such as LibreOffice or Chromium.
TEST_CHOICE := $(if $(filter-out 0,$(ALL)),,--no-outside-programs)

test: .venv/.dev
	$(BIN)/python -m pytest -n auto --dist loadfile --no-loadscope-reorder $(TEST_CHOICE) $(ARGS)

test-windows: .venv/.core
	$(BIN)/python -m tests.windows $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

tables: .venv/.core
	$(BIN)/python -m conformance.golden.generate

certify: .venv/.dev
	$(BIN)/python -m tests.certify

mutants: .venv/.dev
	$(BIN)/python -m tests.mutation

results: .venv/.results
	$(BIN)/python -m conformance.results

simulation: .venv/.core
	$(BIN)/python -m conformance.precision.simulation

bench: .venv/.dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

site: .venv/.docs
	$(BIN)/python -m docs.builder
	$(BIN)/mkdocs build --strict

serve: .venv/.docs
	$(BIN)/python -m docs.builder
	$(BIN)/mkdocs serve

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fibercheck needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

# The pytest entry point is copied at install time, so a change to it reinstalls too.
SETUP := pyproject.toml conformance/pytest_entry.py | $(BIN)/pip

.venv/.core: $(SETUP)
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/.results: $(SETUP)
	$(BIN)/pip install --quiet --editable '.[results]'
	@touch $@ .venv/.core

.venv/.docs: $(SETUP)
	$(BIN)/pip install --quiet --editable '.[docs]'
	@touch $@ .venv/.core

.venv/.dev: $(SETUP)
	$(BIN)/pip install --quiet --editable '.[dev,docs]'
	@touch $@ .venv/.docs .venv/.core
