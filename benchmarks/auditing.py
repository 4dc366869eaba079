"""How long the commands of `uisel-verify` take. Run it as `python -m benchmarks.auditing`."""

from __future__ import annotations

import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Row, print_table, seconds
from verification.checks.base import Context
from verification.claims import CLAIMS
from verification.evidence import Outcome
from verification.profiles import STANDARD

_BIN = Path(sys.executable).parent
_SERVE = shlex.join([str(_BIN / "uisel"), "serve", "--method", "paper"])

_COMMANDS = (
    (["run", "--profile", "quick"], 30),
    (["run", "--profile", "standard"], 240),
    (["recurrence", "--delta", "5000"], 5),
    (["recurrence", "--delta", "100000"], 10),
    (["gate", "--command", _SERVE, "--delta", "6", "--like", "paper"], 60),
)


def _row(what: str, elapsed: float, limit: int, note: str = "") -> Row:
    return what, f"{elapsed:.1f} s", "", "", f"under {limit} s", elapsed < limit, note


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        for args, limit in _COMMANDS:
            run = partial(subprocess.run, [_BIN / "uisel-verify", *args], cwd=folder, check=True, capture_output=True)
            yield _row(f"`{shlex.join(args).replace(f'{_BIN}/', '')}`", seconds(run), limit)
    checks = [check for claim in CLAIMS.values() for check in claim.checks if "z3" in check.engine]
    found = []
    elapsed = seconds(lambda: found.extend(check.run(Context(STANDARD)) for check in checks))
    assert all(one.outcome != Outcome.UNDECIDED for one in found)
    yield _row("All proofs of `standard`, on one core", elapsed, 60, f"{sum(one.cases for one in found)} obligations")


if __name__ == "__main__":
    print_table(rows(), "Note")
