PYTHON ?= python3
BIN := .venv/bin

.PHONY: lab quick test colab lint outputs site dev python

lab: python  ## Open the course in JupyterLab
	@$(PYTHON) tools/install.py
	$(BIN)/dsplab start

quick: dev  ## The tests for everyday work, in under a minute
	$(BIN)/python -m pytest -q -n auto --dist loadfile -m "not slow" tests

test: dev  ## Run every test and every lab. A notebook's cells must share one worker.
	$(BIN)/python -m pytest --nbval --nbval-current-env -n auto --dist loadfile tests labs

colab: python  ## Run the labs and the widgets on the versions that Colab has
	$(PYTHON) tools/colab.py

lint: dev node_modules  ## The JavaScript's checks need Node.js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

outputs: dev  ## Refresh the stored outputs: of every lab, or LAB="fft dft"
	$(BIN)/python tools/refresh_outputs.py $(LAB)

site: dev node_modules  ## Build the course site into site/
	$(BIN)/python -m tools.site

dev: python
	@$(PYTHON) tools/install.py dev,cluster

python:
	@$(PYTHON) -c "import pathlib, typing" 2>/dev/null || { \
		echo "The course needs Python 3.11 or later, and '$(PYTHON)' is missing or far older. Install it from python.org."; \
		exit 1; }

node_modules: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@
