"""What rests on what, laid out as an outline so that it reads on a phone.

Each claim stands once, indented under the deepest claim that needs it. Its other uses are arcs.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from verification.render.text import Json, by_id

_BROKEN = ("refuted", "unproved")


def _layout(root: str, title: str, claims: dict[str, Json]) -> Json:
    @cache
    def height(name: str) -> int:
        return 1 + max(map(height, claims[name]["rests_on"]), default=0)

    rows: dict[str, Json] = {}
    arcs = []

    def visit(name: str, parent: Json | None) -> None:
        verdict = claims[name]["verdict"]
        row = rows[name] = {
            "id": name,
            "verdict": verdict,
            "row": len(rows),
            "depth": parent["depth"] + 1 if parent else 0,
            "parent": parent,
            "broken": verdict in _BROKEN,
        }
        # A broken premise comes first, so that the chain of the failure reads straight down.
        for premise in sorted(
            claims[name]["rests_on"], key=lambda p: (claims[p]["verdict"] not in _BROKEN, -height(p))
        ):
            if premise in rows:
                arcs.append((row, rows[premise]))
            else:
                visit(premise, row)

    visit(root, None)
    return {"title": title, "rows": list(rows.values()), "arcs": arcs}


def graphs(data: Json) -> Iterator[tuple[str, Json]]:
    """The layout of each route that the report holds, by the name of its figure."""
    claims = by_id(data)
    return ((f"graph-{root}", _layout(root, title, claims)) for root, title in data["routes"].items())
