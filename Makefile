PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# The locks are complete. Left to resolve, an older pip ignores the pin of a package that is wanted
# with an extra, and fails as soon as that package has a newer release.
INSTALL_LOCKED := $(INSTALL) --require-hashes --no-deps
# These kill, overload and fuzz whole stacks, and mostly wait for them to recover.
FAULT_TESTS := $(addprefix tests/system/,test_faults.py test_supervision.py test_broker_trouble.py \
	test_indexer_trouble.py test_cells.py test_postgres_trouble.py)

.PHONY: demo up install test test-faults lint docs bench faults lock clean

demo: install
	$(BIN)/askline demo

up: install
	$(BIN)/askline up

install: .venv/.installed

# The tests start hundreds of processes, which may not be allowed to cache their bytecode.
test: .venv/.dev-installed
	$(BIN)/python -m compileall -q askline benchmarks clients services shared
	$(BIN)/pytest --numprocesses 2 $(addprefix --ignore ,$(FAULT_TESTS))

test-faults: .venv/.dev-installed
	$(BIN)/pytest --numprocesses 2 $(FAULT_TESTS)

# mypy needs PyTorch, from the train extra, to check the reader's training code.
lint: .venv/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The reference pages for settings, commands and metrics.
docs: install
	$(BIN)/python -m ops.reference

# DATA is the folder of public data that docs/guides/training.md describes.
EVERY ?= 5
bench: .venv/.dev-installed
	@test -d "$(DATA)" || { echo 'Name the data: make bench DATA=FOLDER. See docs/guides/training.md.'; exit 2; }
	$(INSTALL) torch==2.13.0
	$(INSTALL) --no-build-isolation --editable '.[bench]'
	$(BIN)/python -m benchmarks --data "$(DATA)" --every $(EVERY) --home build/bench/home --out build/bench

faults: .venv/.dev-installed
	$(BIN)/python -m benchmarks.faults

# Needs uv.
LOCK := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--generate-hashes --no-header --no-annotate
lock:
	$(LOCK) --extra flower --extra starter --extra learn --group build --group dev -o requirements/dev.txt
	$(LOCK) --extra flower --extra starter -c requirements/dev.txt -o requirements/run.txt
	$(subst pyproject.toml,,$(LOCK)) --group build -c requirements/dev.txt -o requirements/build.txt

# The secrets that docker-compose.yml needs.
.env:
	umask 077; for name in REDIS_PASSWORD POSTGRES_PASSWORD ASKLINE_API_KEYS GRAFANA_PASSWORD \
		SEARXNG_SECRET; do \
		echo "$$name=$$($(PYTHON) -c 'import secrets; print(secrets.token_hex(24))')"; done >$@

clean:
	rm -rf .venv

.venv/.installed: requirements/build.txt requirements/run.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Askline needs Python 3.11 or newer. Try: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(INSTALL_LOCKED) -r requirements/build.txt
	$(INSTALL_LOCKED) --no-build-isolation -r requirements/run.txt
	$(INSTALL) --no-deps --no-build-isolation --editable .
	touch $@

.venv/.dev-installed: .venv/.installed requirements/dev.txt
	$(INSTALL_LOCKED) --no-build-isolation -r requirements/dev.txt
	touch $@
