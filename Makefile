PYTHON ?= python3
BIN := .venv/bin

# A strict editable install links each source file into build/, laid out as the package `varisheet`, where
# editors and mypy can follow its imports. A folder is newer than the install once a file is added to it.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check \
	--config-settings editable_mode=strict --editable
SOURCE_FOLDERS := $(shell find exercises generator grader interface templates -type d ! -name __pycache__)

.PHONY: demo dev test lint

demo: .venv/.installed
	$(BIN)/varisheet demo

dev: .venv/.installed-dev

test: dev
	$(BIN)/python -m pytest -n auto

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Varisheet needs Python 3.11 or newer. Name one: make demo PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml $(SOURCE_FOLDERS) | $(BIN)/python
	$(INSTALL) .
	touch $@

.venv/.installed-dev: pyproject.toml $(SOURCE_FOLDERS) | $(BIN)/python
	$(INSTALL) ".[test,lint]"
	touch $@ .venv/.installed
