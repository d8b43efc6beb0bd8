# Every target creates .venv first. It needs Python 3.11 or later and a C compiler.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

KERNEL_SOURCES := setup.py $(wildcard src/meetpass/compiled/*.py src/meetpass/*/kernel \
	src/meetpass/*/kernel/*.py)

.PHONY: demo test lint build bench clean

demo: build
	mkdir -p demo
	$(BIN)/meetpass example buzau -o demo/buzau.toml
	$(BIN)/meetpass solve demo/buzau.toml -o demo/buzau.svg -o demo/buzau.csv -o demo/buzau.json

test: build $(VENV)/.dev
	$(BIN)/python -m pytest -n auto $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: build $(VENV)/.dev
	$(BIN)/python -m benchmarks $(ARGS)

build: $(VENV)/.built

clean:
	rm -rf $(VENV) build dist demo src/*.egg-info src/meetpass/*/_kernel.*

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("meetpass needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

# KERNELS=none leaves the compiling to the rule below, which repeats it only after an edit.
$(VENV)/.installed: pyproject.toml constraints.txt | $(VENV)/pyvenv.cfg
	$(INSTALL) cython "setuptools>=77"
	KERNELS=none $(INSTALL) --no-build-isolation --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.installed
	KERNELS=none $(INSTALL) --no-build-isolation --editable ".[all,dev]"
	touch $@

$(VENV)/.built: $(VENV)/.installed $(KERNEL_SOURCES)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@
