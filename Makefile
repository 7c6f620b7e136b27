# `make demo` and `make test` need only Python 3.11, 3.12 or 3.13; they set up .venv themselves.
PYTHON ?= python3
BIN := .venv/bin
# uv sets up .venv much faster than pip, but does not read pip's settings: make test UV=uv
ifdef UV
MAKE_VENV := $(UV) venv --quiet --allow-existing --python $(PYTHON)
INSTALL := $(UV) pip install --quiet --python .venv
else
MAKE_VENV := $(PYTHON) -m venv
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
endif
OLD_DUCKDB := .venv/duckdb-1.1
PYTEST := OLD_DUCKDB_PATH=$(abspath $(OLD_DUCKDB)) $(BIN)/pytest --quiet --numprocesses 2 --dist loadgroup --no-loadscope-reorder
RELEASE ?= 933f03c

.PHONY: demo test test-all lint benchmark validation

demo: .venv/installed
	$(BIN)/proxfert demo

test: .venv/installed-dev
	$(PYTEST) -m 'not slow'

test-all: test
	$(PYTEST) -m slow

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint models macros tests/dbt

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks --against $(RELEASE)

validation: .venv/installed
	$(BIN)/python -m benchmarks.validation
	$(BIN)/python -m benchmarks.districts

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info[:2] <= (3, 13) else \
	  "proxfert needs Python 3.11, 3.12 or 3.13, and $(PYTHON) is %d.%d. Name another: make demo PYTHON=python3.13" % sys.version_info[:2])'
	$(MAKE_VENV) .venv
	$(INSTALL) --constraint constraints.txt --editable .
	touch $@

# The tests open our files with the DuckDB that BI drivers still embed. Where it has no build, that
# one test is skipped.
.venv/installed-dev: .venv/installed
	$(INSTALL) --constraint constraints.txt --editable '.[dev]'
	-$(INSTALL) --upgrade --no-deps --only-binary :all: --target $(OLD_DUCKDB) duckdb==1.1.3
	touch $@
