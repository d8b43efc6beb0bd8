# Every target creates .venv first. It needs Python 3.11 or later and a C compiler.
# `make lint` needs Node.js and npm too.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
JS_TOOLS := @biomejs/biome@2.6.11 typescript@5.9.3
JS_BIN := $(VENV)/js/node_modules/.bin

KERNEL_SOURCES := setup.py $(wildcard src/meetpass/compiled/*.py src/meetpass/*/kernel \
	src/meetpass/*/kernel/*.py)

.PHONY: demo test lint lint-js build bench clean

demo: build
	mkdir -p demo
	$(BIN)/meetpass example buzau -o demo/buzau.toml
	$(BIN)/meetpass solve demo/buzau.toml -o demo/buzau.svg -o demo/buzau.csv -o demo/buzau.json

test: build $(VENV)/.dev
	$(BIN)/python -m pytest -n auto $(ARGS)

lint: $(VENV)/.dev lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

lint-js: $(VENV)/.js
	$(JS_BIN)/biome check --error-on-warnings
	$(JS_BIN)/tsc --checkJs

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

$(VENV)/.js: Makefile | $(VENV)/pyvenv.cfg
	@command -v npm >/dev/null || { echo "make lint needs Node.js and npm: apt-get install nodejs npm" >&2; exit 1; }
	npm install --loglevel=error --no-audit --no-fund --no-save --no-package-lock --ignore-scripts \
		--prefix $(VENV)/js $(JS_TOOLS)
	touch $@

$(VENV)/.built: $(VENV)/.installed $(KERNEL_SOURCES)
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@
