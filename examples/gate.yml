# Copy to .github/workflows/gate.yml in your own repository, and change the last two commands.
# Set the repository variable UISEL_GIT_URL to the git URL from which you got uisel, with @COMMIT after it.
name: gate
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install "git+$UISEL_GIT_URL"
        env:
          UISEL_GIT_URL: ${{ vars.UISEL_GIT_URL }}
      - run: cc -O2 -o chains chains.c -lm
      - run: uisel-verify gate --command ./chains --like chains --out gate-report
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: gate-report
          path: gate-report
