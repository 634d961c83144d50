# make         prove the paper's six waves from nothing
# make test    run the tests; make test-slow runs the few slow ones
# make bench   run the benchmarks
# make mutants check that the tests notice a weakened bound
# make docs    build the manual and the gallery in site/; make check-docs also reads them in Chromium
# make tables  rewrite the generated tables of the Markdown
# make setup   only install the pinned packages into .venv
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: all test test-slow bench mutants docs check-docs tables setup

all: $(INSTALLED)
	$(BIN)/snakemake --cores 8

test: $(INSTALLED)
	OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/pytest -n logical --maxprocesses 8 --dist loadfile -m "not slow"

test-slow: $(INSTALLED)
	OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/pytest -n logical --maxprocesses 8 -m slow

bench: $(INSTALLED)
	$(BIN)/pytest benchmarks

mutants: $(INSTALLED)
	$(BIN)/python tools/mutate.py

docs: $(INSTALLED)
	$(BIN)/python tools/docs.py build

check-docs: docs
	$(BIN)/python tools/docs.py check

tables: $(INSTALLED)
	$(BIN)/python tools/docs.py tables

setup: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.[workflow,site,dev]'
	$(BIN)/python -m compileall -q src
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14) and "Python 3.11, 3.12 or 3.13 is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
