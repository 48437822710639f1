PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
# A file's tests stay in one process, so that they share its browser or its book.
PYTEST := -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile
# The tests of the mathematics, the reader and the self-checks. None starts a kernel or a browser.
QUICK := test_*.py beyond files nash paper theory valuations exercises/test_functions.py \
	exercises/test_marking.py exercises/test_watchdog.py project/test_edition.py \
	project/test_layout.py project/test_public.py

.PHONY: lab quick test test-lowest lint outputs book benchmark

# A fresh container runs as root. The server is still on loopback, and asks for its token.
lab: .venv/.lab
	$(BIN)/python -m jupyterlab --allow-root notebooks/01-the-inheritance.ipynb $(ARGS)

quick: lint
	$(BIN)/python $(PYTEST) $(QUICK:%=tests/%) $(ARGS)

test: .venv/.test
	$(BIN)/python $(PYTEST) $(ARGS)

# The tests need live widgets, but the package accepts an older ipywidgets: that gets a second run.
test-lowest:
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) .ci/lowest.py book grading hub test > $(LOWEST)/test.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/test.txt --editable ".[test]"
	$(LOWEST)/bin/python $(PYTEST) -m "not browser" $(ARGS)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/package.txt
	$(LOWEST)/bin/python -m pip install --quiet --requirement $(LOWEST)/package.txt
	$(LOWEST)/bin/python $(PYTEST) --dist=load tests/project/test_released.py $(ARGS)

# Unlike ruff, radon counts each `and`, `or` and comprehension as a branch. Rank D starts at 21.
lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	@long=$$($(BIN)/radon cc --min D --show-complexity fairnb docs) && test -z "$$long" \
		|| { echo "Split each function that has over 20 branches:"; echo "$$long"; exit 1; }

outputs: .venv/.test
	$(BIN)/python -m docs.rebuild $(ARGS)

book: .venv/.book
	$(BIN)/python -m docs.book $(ARGS)

benchmark: .venv/.test
	$(BIN)/python -m tests.benchmark $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fairnb needs Python 3.11 or newer. Name one: make PYTHON=python3.12 lab")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.lab: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.book: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[book]"
	@touch $@ .venv/.lab

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[test,lint]"
	@touch $@ .venv/.lab .venv/.book
