# Shows what raising the pins would break.
name: Without the pins

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-latest
    env:
      APSIDES_REQUIRE_BROWSER: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: "3.15"
      - run: .ci/pin && git diff pyproject.toml
      - run: uv run pytest
      - run: uv run pytest -m thorough
