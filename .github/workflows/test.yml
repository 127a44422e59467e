name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # Debian's Chromium is an ordinary package, where Ubuntu's is a snap. Bubblewrap needs the privileges.
    container:
      image: python:3.12-bookworm
      options: --privileged
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
      - run: python -m pip install --editable ".[dev,cluster]"
      # The tests that need bubblewrap, Chromium or MathJax skip themselves here.
      - run: python -m pytest --nbval --nbval-current-env -n auto --dist loadfile tests labs
