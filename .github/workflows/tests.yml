name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.15"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: ${{ matrix.python }}
      - run: uv run pytest

  thorough:
    runs-on: ubuntu-latest # which has Chrome and npm
    env:
      APSIDES_REQUIRE_BROWSER: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: "3.11"
      - run: .ci/lint
      - name: Unpack Pyodide's own release
        working-directory: ${{ runner.temp }}
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download 0.27.7 --repo pyodide/pyodide --pattern pyodide-0.27.7.tar.bz2
          tar --extract --file pyodide-0.27.7.tar.bz2
      - run: uv run pytest -m thorough
        env:
          APSIDES_PYODIDE: ${{ runner.temp }}/pyodide
