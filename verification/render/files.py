"""The text of each of a report's files."""

from __future__ import annotations

import json

from verification.render.junit import junit
from verification.render.pages import pages
from verification.render.text import Json


def _json(data: Json) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def report_files(data: Json) -> dict[str, str]:
    """By path, and from the data alone. Only the solver queries are not among them."""
    files = {c["witness"]: _json(c["counterexample"]["witness"]) for c in data["claims"] if c["witness"]}
    return files | pages(data) | {"junit.xml": junit(data), "report.json": _json(data)}
