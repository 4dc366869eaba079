"""Computed tables and figures that a report shows beside the verdicts, in a form that any renderer can draw."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from uisel.endpoints import Point, listed, ratio_text
from verification.core.profiles import Profile
from verification.core.witness import Json


@dataclass(frozen=True)
class Exhibit:
    """`compute` gives its data for report.json, and `present` turns that into blocks under the heading `title`."""

    name: str
    title: str
    compute: Callable[[Profile], Any]
    present: Callable[[Any], list[Json]]
    figures: tuple[str, ...] = ()
    """The names of its figures."""
    explains: tuple[str, ...] = ()
    """A run of some claims has it only if one of these is among them, and `explain` shows it with these."""


@dataclass(frozen=True)
class Question:
    """What a reader asks first. `tell` has the short and the long answer for the `verdicts` that it expects."""

    rank: int
    """Its place on the first screen."""
    text: str
    claim: str
    verdicts: tuple[str, ...]
    tell: Callable[[Mapping[str, Json]], tuple[str, str]]


def texts(points: Iterable[Point]) -> list[str]:
    """Endpoints as JSON holds them."""
    return [ratio_text(x) for x in points]


def words(rationals: Iterable[str]) -> str:
    """The same for people."""
    return listed(map(Fraction, rationals))


def paragraph(text: str) -> Json:
    return {"type": "paragraph", "text": text}


def table(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]], totals: Iterable[int] = ()) -> Json:
    """`totals` are the numbers of the rows that stand out."""
    cells = [[str(cell) for cell in row] for row in rows]
    return {"type": "table", "caption": caption, "header": list(header), "rows": cells, "totals": list(totals)}


def intervals(name: str, caption: str, rows: Iterable[tuple[str, str, bool]], legend: str) -> Json:
    """A figure of one interval a row: its left end, its label, and whether it stands out."""
    return {"type": "intervals", "name": name, "caption": caption, "rows": list(map(list, rows)), "legend": legend}


def curves(name: str, caption: str, series: Sequence[Json], levels: Sequence[Json], **axes: Any) -> Json:
    """A figure of points against a whole number, with dotted `levels`.

    `axes` are `x`, `y`, `range` and `legend`, and `ticks` if the numbers from 0 on have names.
    """
    return {"type": "curves", "name": name, "caption": caption, "series": list(series), "levels": list(levels), **axes}


def curve(label: str, points: Iterable[tuple[int, str]], colour: str, style: str, size: int) -> Json:
    """`style` is a format string of matplotlib, and `colour` a name from the report's palette."""
    return {"label": label, "points": list(map(list, points)), "colour": colour, "style": style, "size": size}


def level(value: str, label: str, side: str = "right") -> Json:
    return {"value": value, "label": label, "side": side}


def heading(text: str) -> Json:
    return {"type": "heading", "text": text}


def listing(caption: str, lines: Iterable[tuple[int, str, bool]]) -> Json:
    """Pseudocode: how deep each line is nested, its text, and whether it gets a star."""
    return {"type": "listing", "caption": caption, "lines": list(map(list, lines))}


def walk_figure(name: str, caption: str, times: Sequence[int], windows: Sequence[Json]) -> Json:
    """The arrival times of the cells from 0 on, and the windows chosen among them.

    Each window has a `start` and an `end`, the `place` of its step, and the cells `kept`, `valleys` and `avoided`.
    """
    return {"type": "walk", "name": name, "caption": caption, "times": list(times), "windows": list(windows)}


def proof_of(claim: str) -> Json:
    """This run's verdict on a claim, or that it has none. The errata print that claim's written argument."""
    return {"type": "proof", "claim": claim, "errata": True}


def for_errata(*blocks: Json) -> list[Json]:
    """Blocks that the errata print too, under the title of their exhibit."""
    return [block | {"errata": True} for block in blocks]
