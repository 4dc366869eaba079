"""A block of the type "walk", laid out for a figure and for a terminal."""

from __future__ import annotations

from verification.render.text import Json, columns

_LEFT, _SPAN, _TOP, _HEIGHT = 30, 322, 34, 110


def _fates(block: Json) -> dict[int, str]:
    """What becomes of each cell that lies in a window."""
    names = {"kept": "kept", "valleys": "lost"}
    return {c: fate for window in block["windows"] for key, fate in names.items() for c in window[key]}


def walk_layout(block: Json) -> Json:
    """A cell is a column, and its dot stands the higher the later it arrives. So a valley looks like one."""
    times, fates = block["times"], _fates(block)
    unit, rise = _SPAN / len(times), _HEIGHT / (max(times) - min(times))
    avoided = {c for window in block["windows"] for c in window["avoided"]}
    dots = [
        {
            "cell": c,
            "x": round(_LEFT + unit * (c + 0.5), 1),
            "y": round(_TOP + rise * (max(times) - time), 1),
            "fate": fates.get(c, "between"),
            "avoided": c in avoided,
        }
        for c, time in enumerate(times)
    ]
    bands = [
        {
            "x": round(_LEFT + unit * window["start"], 1),
            "width": round(unit * (window["end"] - window["start"] - 1), 1),
            "label": f"{'moved to ' * (window['start'] != window['place'])}[{window['start']}, {window['end']})",
        }
        for window in block["windows"]
    ]
    return {"dots": dots, "bands": bands, "top": _TOP, "bottom": _TOP + _HEIGHT}


def walk_text(block: Json, indent: str) -> list[str]:
    cells, fates = range(len(block["times"])), _fates(block)
    places = {window["place"] for window in block["windows"]}
    rows = [
        ["cell", *map(str, cells)],
        ["arrives", *map(str, block["times"])],
        ["step", *("p" * (c in places) for c in cells)],
        ["window", *({"kept": "#", "lost": "v"}.get(fates.get(c, ""), ".") for c in cells)],
    ]
    return [columns(rows, indent), f"{indent}# is kept, v is a valley and lost, and . lies in no window that is used."]
