"""The layout of a figure of intervals, one a row. Floats only place ink here: they decide nothing."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from verification.render.text import Json, listed

MOST_ROWS = 40
"""A witness with more intervals is not drawn."""

_LEFT, _SPAN = 24, 312


def witness_block(story: Json) -> Json:
    """The story of a witness, as a block of the type "intervals"."""
    chosen, rows = set(story["chosen"]), []
    for k, x in enumerate(story["order"], 1):
        rows.append([x, (f"#{k}: " if story["in_order"] else "") + listed([x]), x in chosen])
        chosen.discard(x)
    return {"rows": rows, "legend": f"solid: {story['caption']}", "domain": story.get("domain")}


def bars(block: Json) -> Json:
    """Where the template draws each bar and each tick of the axis."""
    starts, domain = [Fraction(x) for x, *_ in block["rows"]], block.get("domain")
    cells = sorted({int(x // 1) + step for x in starts for step in (0, 1, 2)})
    cells = sorted({*cells, *(range(domain["start"], domain["end"] + 1) if domain else ())})
    place = {cells[0]: 0}
    for before, after in pairwise(cells):
        place[after] = place[before] + min(after - before, 2)  # A long empty stretch is shortened.
    unit = _SPAN / place[cells[-1]]

    def at(x: Fraction | int) -> float:
        return round(_LEFT + unit * (place[int(x // 1)] + float(x % 1)), 1)

    rows = [
        {
            "from": at(x),
            "to": at(x + 1),
            "label": label,
            "bold": bold,
            "label_right": at(x) + unit / 2 < _LEFT + _SPAN / 2,
        }
        for x, (_, label, bold) in zip(starts, block["rows"], strict=True)
    ]
    every = 1 + len(cells) * (max(len(str(c)) for c in cells) + 1) // 40
    marks = domain and {
        "name": f"[{domain['start']}, {domain['end']})",
        "from": at(domain["start"]),
        "to": at(domain["end"]),
        "splits": list(map(at, domain["splits"])),
        "missing": list(map(at, domain["missing"])),
    }
    return {
        "rows": rows,
        "ticks": [(at(c), str(c)) for c in cells[::every]],
        "legend": block["legend"],
        "domain": marks,
    }
