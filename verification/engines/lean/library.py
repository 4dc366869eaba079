"""Checking a Lean library: build it, replay it through the kernel, and read each theorem's type and axioms.

The library is a Lake project with the library `Uisel`, whose modules include `Statements` and `Theorems`, and the
executable `model`.
"""

from __future__ import annotations

import json
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from verification.engines.lean.places import SHIPPED
from verification.engines.lean.process import run_lake
from verification.engines.lean.toolchain import find_lake
from verification.engines.lean.workspace import workspace

STANDARD_AXIOMS = ("Classical.choice", "Quot.sound", "propext")

_AUDIT = Path(__file__).resolve().with_name("Audit.lean")
_MISSTATED = {
    "missing": "there is no theorem {name}",
    "other-type": "the type of the theorem {name} is not Statement.{name}",
    "other-file": "Statement.{name} is not defined in Uisel/Statements.lean",
}
_LOCATED_ERROR = re.compile(r"^error: (\S+\.lean):(\d+):(\d+): (.*)", re.MULTILINE)
_KILLED = 137
_ABSOLUTE_PATH = re.compile(r"(?<![\w.)])/[^\s'`\":]*/")


@dataclass(frozen=True)
class Checked:
    """The result for one theorem. `why` is one line, the same on every machine."""

    outcome: Literal["proved", "failed", "undecided"]
    axioms: tuple[str, ...]
    why: str


@dataclass(frozen=True)
class Library:
    """The compiled model, if it builds, and the result for each theorem that was asked for."""

    program: Path | None
    theorems: dict[str, Checked]
    why_no_program: Checked | None = None


_OUT_OF_TIME = Checked("undecided", (), "Lean did not finish within the time limit")


class _Stopped(Exception):
    """A step ended badly, with the same result for all that depends on it."""

    def __init__(self, result: Checked) -> None:
        self.result = result


@dataclass(frozen=True)
class _Project:
    lake: Path
    directory: Path
    deadline: float

    def run(self, failure: str, *arguments: str) -> str:
        try:
            status, output = run_lake(self.lake, arguments, self.directory, self.deadline)
        except TimeoutError:
            raise _Stopped(_OUT_OF_TIME) from None
        if status == 0:
            return output
        output = _ABSOLUTE_PATH.sub("", output.replace(f"{self.directory}/", ""))
        killed = status < 0 or status == _KILLED or f"exited with code {_KILLED}" in output
        if killed and not _LOCATED_ERROR.search(output):
            raise _Stopped(Checked("undecided", (), "Lean was killed, perhaps for lack of memory"))
        raise _Stopped(Checked("failed", (), f"{failure}: {_first_error(output)}"))

    def program(self) -> Path:
        self.run("the model does not build", "build", "model")
        return self.directory / ".lake/build/bin/model"

    def theorems(self, names: Sequence[str]) -> dict[str, Checked]:
        self.run("the library does not build", "build", "Uisel")
        built = self.directory / ".lake/build/lib/lean"
        roots = {path.relative_to(built).with_suffix("").parts[0] for path in built.rglob("*.olean")}
        self.run("leanchecker rejects the library", "env", "leanchecker", *sorted({"Uisel", *roots}))
        output = self.run("the axioms could not be read", "env", "lean", "--run", str(_AUDIT), *names)
        reports = {report["name"]: report for report in map(json.loads, re.findall(r"^\{.*\}$", output, re.MULTILINE))}
        silent = Checked("failed", (), "the axioms could not be read")
        return {name: _judge(**reports[name]) if name in reports else silent for name in names}


def _first_error(output: str) -> str:
    """First by file and line, since the order of a parallel build's messages varies."""
    located = [(file, int(line), int(column), text) for file, line, column, text in _LOCATED_ERROR.findall(output)]
    if located:
        file, line, _, text = min(located)
        return f"{file}:{line}: {text}".strip()
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    errors = sorted(line.removeprefix("error: ") for line in lines if line.startswith("error: "))
    errors = [error for error in errors if error != "build failed"]
    return errors[0] if errors else "; ".join(lines[:2]) or "it gave no reason"


def _judge(name: str, status: str, axioms: list[str]) -> Checked:
    used = tuple(sorted(axioms))
    if status != "stated":
        return Checked("failed", used, _MISSTATED[status].format(name=name))
    if others := [axiom for axiom in used if axiom not in STANDARD_AXIOMS]:
        return Checked("failed", used, f"{name} rests on more than Lean's standard axioms: {', '.join(others)}")
    return Checked("proved", used, f"Lean's kernel accepts {name}, and leanchecker agrees")


def check_library(theorems: Sequence[str], seconds: float, source: Path = SHIPPED) -> Library:
    """Check each theorem NAME against `Statement.NAME`, all within `seconds`. Without Lean, a ValueError.

    An earlier build of the same sources is reused, but it is replayed and its axioms are read every time.
    """
    lake = find_lake()
    deadline = time.monotonic() + seconds
    try:
        with workspace(source, lake, deadline) as directory:
            return _check(_Project(lake, directory, deadline), theorems)
    except TimeoutError:
        return Library(None, dict.fromkeys(theorems, _OUT_OF_TIME), _OUT_OF_TIME)


def _check(project: _Project, theorems: Sequence[str]) -> Library:
    try:
        program, why_not = project.program(), None
    except _Stopped as stop:
        program, why_not = None, stop.result
    try:
        return Library(program, project.theorems(theorems) if theorems else {}, why_not)
    except _Stopped as stop:
        return Library(program, dict.fromkeys(theorems, stop.result), why_not)
