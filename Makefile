PYTHON ?= python3
PORT ?= 8000
FUZZ_RUNS ?= 1000
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

# Otherwise every process that the tests start compiles the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run test test-all test-slow test-s3 test-manual test-browser fuzz lint benchmark

install: .venv/installed

run: .venv/installed
	$(BIN)/cwrportal serve --demo --port $(PORT)

OUTER := $(addprefix tests/,access api delivery people portal processes security sftp staff)
test: .venv/installed-dev
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadgroup $(addprefix --ignore=,$(OUTER))

test-all: .venv/installed-dev
	$(BIN)/pytest --quiet --numprocesses 2 --dist loadgroup

test-slow: .venv/installed-dev
	$(BIN)/pytest --quiet -m "slow and not browser"

test-s3: .venv/installed-dev
	$(BIN)/pytest --quiet -m s3

test-manual: .venv/installed-dev
	$(BIN)/pytest --quiet -m manual tests/manual

test-browser: .venv/installed-dev
	$(BIN)/pytest --quiet --numprocesses 2 -m browser

# Every test module that reads CWRPORTAL_FUZZ_RUNS, for longer.
fuzz: .venv/installed-dev
	CWRPORTAL_FUZZ_RUNS=$(FUZZ_RUNS) $(BIN)/pytest --quiet --numprocesses 2 \
		$$(grep -rl --include='test_*.py' FUZZ_RUNS tests)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) --requirement requirements.txt
	$(PIP) --no-deps --editable .
	$(BIN)/python -m compileall -q cwrportal ingest works
	@touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(PIP) --requirement requirements-dev.txt
	@touch $@
