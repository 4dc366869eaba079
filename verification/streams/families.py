"""The one set of families that `run`, `audit` and `gate` send, and the order in which their streams go out."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from verification.core.spec import Stream
from verification.core.stream_family import Reach, StreamFamily
from verification.streams.exhaustive import ORDERS, REGIONS
from verification.streams.hidden import BURIED, LULLS, RETURNS, TILED
from verification.streams.seeded import RANDOM
from verification.streams.stress import BOUNDARIES, CROWDED, DEEP, DENSE, DISTANT, HAIRLINES, INTERRUPTED, VARIED
from verification.streams.thresholds import BORDERS, EXTREMES, LONG, NEEDLES, WIDE

EXHAUSTIVE = (REGIONS, ORDERS)
STRESS = (BOUNDARIES, RANDOM, HAIRLINES, DISTANT, DEEP, VARIED, CROWDED, DENSE, INTERRUPTED)
THRESHOLDS = (BORDERS, EXTREMES, NEEDLES, LONG, WIDE, LULLS, RETURNS, TILED, BURIED)
ALL = (*EXHAUSTIVE, *STRESS, *THRESHOLDS)

ASKED_ON_THE_WAY = (INTERRUPTED, LONG, WIDE, RETURNS, BURIED)
"""Those that are built to show a selector that is disturbed by a question, or that repeats an old answer."""


@dataclass(frozen=True)
class Delivery:
    """A stream, and the families that it belongs to: one, or several that were cut from the same."""

    stream: Stream
    families: list[StreamFamily]


def _deliveries(streams: Iterable[Stream], families: list[StreamFamily]) -> Iterator[Delivery]:
    distinct = dict.fromkeys(streams)
    for number, stream in enumerate(sorted(distinct, key=len)):
        if takers := [family for family in families if family.takes(number, stream)]:
            yield Delivery(stream, takers)


def shortest_first(families: Iterable[StreamFamily], reach: Reach) -> Iterator[Delivery]:
    """Every stream of these families. Among those of one length, the family that is named first goes first."""
    by_source: dict[Callable[[Reach], Iterable[Stream]], list[StreamFamily]] = {}
    for family in dict.fromkeys(families):
        by_source.setdefault(family.streams, []).append(family)
    sources = [_deliveries(make(reach), takers) for make, takers in by_source.items()]
    return heapq.merge(*sources, key=lambda delivery: len(delivery.stream))
