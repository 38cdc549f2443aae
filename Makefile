PYTHON ?= python3
VENV ?= .venv
ifeq ($(OS),Windows_NT)
BIN := $(VENV)/Scripts
else
BIN := $(VENV)/bin
endif

.PHONY: run test lint app-linux app-windows

run: $(VENV)/.installed
	$(BIN)/magpen $(ARGS)

test: lint
	$(BIN)/pytest -n auto $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

app-linux: $(VENV)/.installed-installers
	$(BIN)/python packaging/make_app.py linux

app-windows: $(VENV)/.installed-installers
	$(BIN)/python packaging/make_app.py windows "$(WINDOWS_PYTHON)"

# Makes the environment unless there is one that works. A failed try leaves one with no pip, or with
# too old a Python; it is cleared. A folder that is not an environment is never cleared.
NEW_ENOUGH := import sys; sys.exit(sys.version_info < (3, 11))
define MAKE_VENV
@if ! $(BIN)/python -c 'import pip; $(NEW_ENOUGH)' >/dev/null 2>&1; then \
	stop() { echo "$$1" >&2; exit 2; }; \
	$(PYTHON) -c 'pass' >/dev/null 2>&1 || \
		stop "$(PYTHON) cannot be run; install Python 3.11 or later, or name it, as in make run PYTHON=python3.12."; \
	$(PYTHON) -c '$(NEW_ENOUGH)' || \
		stop "$$($(PYTHON) --version 2>&1) is too old; install Python 3.11 or later and name it, as in make run PYTHON=python3.12."; \
	$(PYTHON) -c 'import venv, ensurepip' 2>/dev/null || \
		stop "$(PYTHON) has no venv module; install it (on Debian or Ubuntu, apt-get install python3-venv) and try again."; \
	$(PYTHON) -m venv $(if $(wildcard $(VENV)/pyvenv.cfg),--clear) $(VENV); \
fi
endef

$(VENV)/.installed: pyproject.toml
	$(MAKE_VENV)
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

$(VENV)/.installed-dev: pyproject.toml
	$(MAKE_VENV)
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ $(VENV)/.installed

$(VENV)/.installed-installers: pyproject.toml
	$(MAKE_VENV)
	$(BIN)/python -m pip install --quiet -e ".[installers]"
	touch $@ $(VENV)/.installed

-include firmware/rules.mk
