"""How long the commands of `uisel-verify` take, some beside the first release.

Run it in a clone, as `python -m benchmarks.auditing`.
"""

from __future__ import annotations

import io
import os
import shlex
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measuring import Row, print_table, seconds

FIRST_RELEASE = "f927c3c"

_ROOT = Path(__file__).parent.parent
_BIN = Path(sys.executable).parent
_SERVE = shlex.join([str(_BIN / "uisel"), "serve", "--method", "paper"])
_ROUNDS = 5

_BESIDE_THE_RELEASE = ((["run", "--profile", "quick"], 1.5), (["run", "lemma-1"], 2))
_ALONE = (
    (["run", "--profile", "standard"], 240),
    (["recurrence", "--delta", "5000"], 5),
    (["recurrence", "--delta", "100000"], 10),
    (["gate", "--command", _SERVE, "--delta", "6", "--like", "paper"], 60),
)


def _timed(code: Path, args: Sequence[str], bytecode: Path) -> float:
    """One run of the packages in `code`, in an empty directory. Both sides keep their bytecode, as if installed."""
    settings = {**os.environ, "PYTHONPATH": str(code), "PYTHONPYCACHEPREFIX": str(bytecode)}
    settings.pop("PYTHONDONTWRITEBYTECODE", None)
    argv = [_BIN / "uisel-verify", *args]
    with tempfile.TemporaryDirectory() as folder:
        return seconds(lambda: subprocess.run(argv, cwd=folder, env=settings, check=True, capture_output=True))


def _name(args: Sequence[str]) -> str:
    return f"`{shlex.join(args).replace(f'{_BIN}/', '')}`"


def rows(scratch: Path) -> Iterator[Row]:
    released, bytecode = scratch / "released", scratch / "bytecode"
    argv = ["git", "archive", FIRST_RELEASE, "uisel", "verification"]
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(argv, cwd=_ROOT))) as archive:
        archive.extractall(released)
    for args, target in _BESIDE_THE_RELEASE:
        turns = [[_timed(code, args, bytecode) for code in (_ROOT, released)] for _ in range(_ROUNDS)]
        ours, theirs = map(min, zip(*turns, strict=True))
        figures = f"{ours:.1f} s", f"{theirs:.1f} s", f"{theirs / ours:.2f}× faster"
        yield _name(args), *figures, f"at least {target}×", theirs / ours >= target, f"Best of {_ROUNDS}, in turns"
    for args, limit in _ALONE:
        elapsed = _timed(_ROOT, args, bytecode)
        yield _name(args), f"{elapsed:.1f} s", "", "", f"under {limit} s", elapsed < limit, ""


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table(rows(Path(scratch)), "Note")
