PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
PYTEST := $(BIN)/python -m pytest -n auto --dist worksteal

.PHONY: demo test test-slow test-all lint docs bench bench-quick

demo: .venv/installed
	$(BIN)/pilecheck reproduce --out pilecheck-reproduce

test: .venv/installed-dev
	$(PYTEST)

test-slow: .venv/installed-dev
	$(PYTEST) -m slow

test-all: .venv/installed-dev
	$(PYTEST) -m ""

lint: .venv/installed-dev .venv/stubs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs build/manual
	@echo "Open build/manual/index.html"

bench: .venv/installed-bench $(if $(OLD_PYTHON),.venv-openpile/installed)
	@command -v ccx >/dev/null || { $(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq calculix-ccx libblas3 liblapack3; }
	OPENPILE_PYTHON=$(if $(OLD_PYTHON),$(CURDIR)/.venv-openpile/bin/python) $(BIN)/python -m benchmarks $(ONLY)

bench-quick: .venv/installed-bench
	$(BIN)/python -m benchmarks --quick $(ONLY)

SUDO = $(if $(filter 0,$(shell id -u)),,sudo)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[dev]"
	touch $@ .venv/installed .venv/installed-docs

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[$*]"
	touch $@ .venv/installed

# mypy takes ten minutes on the type stubs of NumPy 2.6, and under one on these. Nothing runs on this copy.
.venv/stubs: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --target $@ numpy==2.5.5

# openpile needs Python 3.12 or older, so it runs from an environment of its own: make bench OLD_PYTHON=python3.12
.venv-openpile/installed:
	$(OLD_PYTHON) -m venv .venv-openpile
	.venv-openpile/bin/python -m pip install --quiet openpile==1.0.3 "pandas<3"
	touch $@
