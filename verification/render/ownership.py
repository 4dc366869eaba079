"""Telling the files that uisel wrote from the user's.

A text file ends with a seal: a comment with a hash of its name and its content. So a file that the user
has edited, or copied to another name, is theirs. JSON has no comments, and is known by its fields. The
first release sealed nothing, and its files are known by how they begin.
"""

from __future__ import annotations

import hashlib
import json
import re
from pathlib import Path, PurePosixPath

from verification.render.text import Json

MAX_BYTES = 1 << 26

_COMMENTS = {".smt2": "; {}", ".tex": "% {}"}
_SEAL = re.compile(r"^(?:<!--|;|%) Written by uisel, (\w+)\.(?: -->)?\n", re.MULTILINE)
_PAPER = "“Unit Interval Selection in Random Order Streams”"
_UNSEALED = {
    "report.md": rf"# (An audit of {_PAPER}\n\nThe paper is arXiv|The gate (passed|failed)\n\nSelector: )",
    "errata.md": rf"# Proposed corrections to {_PAPER}\n\nFor Alexandru",
    "report.html": r"<!doctype html>\n.*?default-src 'none'.*?<title>(Gate report<|An audit of Unit Interval)",
    "junit.xml": r"<\?xml .*?<testcase classname=\"uisel\.(audit|gate)\"",
    ".smt2": r"; (sat if the premises can be met|unsat if this holds): ",
    ".svg": r".*?<rect width=\"360\"[^>]*#fffffe|.*?matplotlib\.axis_1.*?#59636e",
}
_WITNESS = {"format", "kind", "method", "delta", "stream", "claimed", "found"}


def _hash(name: str, text: str) -> str:
    return hashlib.sha256(f"{name}\n{text}".encode("utf-8", "backslashreplace")).hexdigest()[:12]


def sealed(name: str, text: str) -> str:
    """The text as it is written to the file `name`, a path from the report's directory."""
    suffix = PurePosixPath(name).suffix
    seal = _COMMENTS.get(suffix, "<!-- {} -->").format(f"Written by uisel, {_hash(name, text)}.")
    return text if suffix == ".json" else f"{text}{seal}\n"


def _text(path: Path) -> str:
    """Nothing for what cannot be one of ours. Git may have changed the line ends."""
    if not path.is_file() or path.stat().st_size > MAX_BYTES:
        return ""
    return path.read_bytes().decode("utf-8", "replace").replace("\r\n", "\n")


def _object(path: Path) -> Json:
    try:
        data = json.loads(_text(path))
    except (ValueError, RecursionError):
        return {}
    return data if isinstance(data, dict) else {}


def earlier_report(directory: Path) -> Json:
    """The data of the report.json there, if uisel wrote it."""
    data = _object(directory / "report.json")
    is_ours = data.keys() >= {"format", "profile", "meanings", "claims", "problems"} and isinstance(
        data["claims"], list
    )
    fields = {"id", "status", "evidence", "witness"}
    return data if is_ours and all(isinstance(c, dict) and c.keys() >= fields for c in data["claims"]) else {}


def is_sealed(directory: Path, name: str) -> bool:
    """Whether this very file is, unchanged, one that uisel wrote under this name."""
    text = _text(directory / name)
    seal = _SEAL.match(text, text.rfind("\n", 0, -1) + 1)
    return seal is not None and seal.end() == len(text) and seal[1] == _hash(name, text[: seal.start()])


def is_ours(directory: Path, name: str) -> bool:
    """Whether the file at one of a report's own names is one that uisel wrote, in any release."""
    path = directory / name
    if path.suffix == ".json":
        return bool(earlier_report(directory)) if name == "report.json" else _object(path).keys() >= _WITNESS
    if _SEAL.search(text := _text(path)):
        return is_sealed(directory, name)
    start = _UNSEALED.get(name, _UNSEALED.get(path.suffix))
    return start is not None and re.match(start, text[:20_000], re.DOTALL) is not None
