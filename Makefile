# Every target creates the environment in .venv first. book/guide/install.md has the plain commands.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
# The tests start hundreds of Pythons, which should not each compile the package again.
PYTEST = OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses 2 --dist loadgroup

# `make data FROM=ARCHIVE_OR_FOLDER` uses a copy instead of downloading.
DATASET ?= schreiber jun-azure dsads voisard gaitpdb slijepcevic truong
FROM ?= $(wildcard ../shared/data)

.PHONY: book test test-pages test-gpu check lab data lint notebooks clean

book: $(READY)
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going

test: $(READY)
	$(PYTEST) -m "not pages"

# The site and JupyterLab, in Chromium.
test-pages: $(READY)
	$(PYTEST) -m pages

# The tests that need a GPU. The other targets hide it from PyTorch.
test-gpu: $(READY)
	$(PYTEST) --gpu tests/test_gpu.py

# For daily use: the linters, and the tests that are not marked slow.
check: lint
	$(PYTEST) -m "not slow and not pages"

lab: $(READY)
	$(BIN)/jupyter lab book

data: $(READY)
	$(BIN)/gaitnb data fetch $(DATASET) $(if $(FROM),--from "$(FROM)")

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Write each page's .ipynb from its .py, and whatever else in book/ is generated.
notebooks: $(READY)
	$(BIN)/python -m scripts.make_notebooks

clean:
	rm -rf _build

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) scripts/make_venv.py $(VENV) $(if $(filter file,$(origin PYTHON)),,--this-python)
	$(BIN)/python -m pip install --constraint constraints.txt --editable ".[dev]"
	touch $@
