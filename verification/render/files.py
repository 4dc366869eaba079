"""Writing a report's files. All are rendered first, and each is then replaced at once."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from uisel.atomic import replacing
from verification.render.junit import junit
from verification.render.pages import pages
from verification.render.text import Json


def _json(data: Json) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def write_report(data: Json, queries: Mapping[str, str], directory: Path, outdated: Sequence[str] = ()) -> None:
    """Of older files, only those of a claim of this run, or of an `outdated` one, are removed."""
    files = {c["witness"]: _json(c["counterexample"]["witness"]) for c in data["claims"] if c["witness"]}
    # report.json comes last, so that it never names a file that is not there yet.
    files |= {**queries, **pages(data), "junit.xml": junit(data), "report.json": _json(data)}
    for name, text in files.items():
        path = directory / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(text.encode("utf-8", "backslashreplace"))
    for name in (*outdated, *(claim["id"] for claim in data["claims"])):
        for pattern in (f"witnesses/{name}.json", f"figures/witness-{name}.svg", f"queries/{name}/*.smt2"):
            for path in directory.glob(pattern):
                if path.relative_to(directory).as_posix() not in files:
                    path.unlink()
