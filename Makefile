# Every target creates the environment in .venv first. book/guide/install.md has the plain commands.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready

# `make data FROM=ARCHIVE_OR_FOLDER` uses a copy instead of downloading.
DATASET ?= jun-azure
FROM ?= $(wildcard ../shared/data)

.PHONY: book test lab data lint notebooks clean

book: data
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going

test: $(READY)
	$(BIN)/pytest

lab: $(READY)
	$(BIN)/jupyter lab book

data: $(READY)
	$(BIN)/gaitnb data fetch "$(DATASET)" $(if $(FROM),--from "$(FROM)")

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Write each chapter's .ipynb from its .py, without outputs.
notebooks: $(READY)
	$(BIN)/jupytext --to ipynb --update book/[0-9]*.py
	$(BIN)/jupyter nbconvert --clear-output --ClearMetadataPreprocessor.enabled=True \
		--ClearMetadataPreprocessor.preserve_cell_metadata_mask=tags \
		--ClearMetadataPreprocessor.preserve_nb_metadata_mask=kernelspec book/[0-9]*.ipynb

clean:
	rm -rf _build

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --constraint constraints.txt --editable ".[dev]"
	touch $@
