"""The anchors selector as a function of the whole stream. It knows from the outset which starts end as anchors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from uisel.certificate import certificate
from verification.core.model import Model, Scale
from verification.suites.anchors.inequalities import slacks
from verification.suites.chains.model import MODELS as CHAINS


class _Arrival(NamedTuple):
    time: int
    start: int


_START = attrgetter("start")
_ByCell = Mapping[int, list[_Arrival]]


def _follows(arrival: _Arrival, reached: list[_Arrival], gap: int) -> bool:
    """Whether it comes after one of those, and is clear of it."""
    time, start = arrival
    return any(earlier < time and start - nearer >= gap for earlier, nearer in reached)


def _chain(cells: _ByCell, cell: int, reached: list[_Arrival], gap: int, depth: int) -> Iterator[int]:
    """The slots of a chain that may begin with any of the arrivals `reached` in this cell."""
    yield min(map(_START, reached))
    for ahead in range(cell + 1, cell + depth):
        reached = [arrival for arrival in cells.get(ahead, ()) if _follows(arrival, reached, gap)]
        if not reached:
            return
        yield min(map(_START, reached))


def _forward(cells: _ByCell, gap: int, depth: int, anchors: int) -> Iterator[int]:
    """The forward slots. A chain of chains may begin with any arrival of a cell, and an anchor's only with itself."""
    for cell, arrivals in cells.items():
        yield from _chain(cells, cell, arrivals, gap, depth)
        if len(arrivals) == 1:
            continue  # Its anchor's chain is that one.
        starts = sorted({arrival.start for arrival in arrivals})
        for anchor in {*starts[:anchors], *starts[::-1][:anchors]}:
            copies = [arrival for arrival in arrivals if arrival.start == anchor]
            yield from _chain(cells, cell, copies, gap, depth)


def _run(starts: tuple[int, ...], scale: Scale, depth: int, anchors: int) -> tuple[list[int], int]:
    stored: set[int] = set()
    for sign in (1, -1):
        cells = defaultdict(list)
        for time, x in enumerate(starts):
            cells[sign * (x // scale.unit)].append(_Arrival(time, sign * x))
        stored.update(sign * x for x in _forward(cells, scale.gap, depth, anchors))
    return scale.largest(stored), len(stored)


def _ratio(depth: int, anchors: int) -> Fraction:
    """The certificate is the one that uisel offers, but it counts only if it meets the inequalities as written here."""
    of_chains = CHAINS["chains"].ratio(depth)
    offered = certificate(depth, anchors)
    if offered is None or min(slacks(offered, depth, anchors)) < 0:
        return of_chains
    return max(of_chains, 1 - offered.rate)


def _claim(depth: int, anchors: int) -> str:
    return "anchors-guarantee" if depth == anchors == 4 else "anchors-certificates"


MODELS = {"anchors": Model(_run, _ratio, _claim)}
