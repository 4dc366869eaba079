name: ci
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements/*.txt
      # The runner's own conda installs Lean. It comes last on PATH, so that it hides no other Python.
      - run: PATH="$PATH:$CONDA/bin" bash .ci/run
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: solver-queries
          path: |
            reports/lean/queries
            reports/lean/junit.xml
