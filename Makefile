PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
# One more worker than cores, because many tests wait on a server.
JOBS ?= $(shell $(PYTHON) -c 'import os; print(min(os.cpu_count() or 1, 7) + 1)')
PYTEST = $(BIN)/pytest -q -n $(JOBS) --dist worksteal

.PHONY: demo test lint test-sqlite test-postgres browser bench faults clean

demo: $(INSTALLED)
	@$(BIN)/sokuho demo

test: lint test-sqlite test-postgres

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-sqlite: $(INSTALLED) browser
	$(PYTEST) $(PYTEST_FLAGS)

test-postgres: $(INSTALLED) browser
	$(PYTEST) --database postgres $(PYTEST_FLAGS)

# Where Chromium is missing and cannot be installed, the browser tests are skipped and say so.
browser:
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null \
		|| command -v google-chrome >/dev/null \
		|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
			&& DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium fonts-ipaexfont-gothic >/dev/null; } \
		|| echo "Install Chromium to run the browser tests."

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.bench $(BENCH_FLAGS)

faults: $(INSTALLED)
	$(BIN)/python -m benchmarks.faults $(FAULTS_FLAGS)

clean:
	rm -rf .venv var/demo var/bench.json

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Sokuho needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@$(BIN)/python -m compileall -q sokuho web bot intake projections incidents
	@touch $@
