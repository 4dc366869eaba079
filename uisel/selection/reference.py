"""Engines in rational arithmetic: any method, any value.

Among equal intervals the last arrival is the one named. The first cannot be: a selector may pass
a value over, and store it when it comes again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Protocol

import numpy as np

from uisel.base import Selector
from uisel.endpoints import Point, decimal_text
from uisel.intervals import cell
from uisel.selection.batches import Batch, Ints, Refused, points_of

_SPARE_ENTRIES = 4096


class Engine(Protocol):
    """A selector that knows its intervals by position."""

    def feed(self, batch: Batch) -> None:
        """Take the next arrivals."""

    def held(self) -> Ints:
        """The positions of the stored intervals, ascending."""

    def chosen(self) -> tuple[Ints, Ints]:
        """The groups and positions of the output. Within a group, starts ascend."""

    def ceiling(self) -> int:
        """A number that the optimum cannot pass."""


def _unzipped(pairs: list[tuple[int, int]]) -> tuple[Ints, Ints]:
    groups, positions = np.array(pairs, np.int64).reshape(-1, 2).T
    return groups, positions


class ReferenceStream:
    """One reference selector for each group, fed with starts divided by the length."""

    def __init__(self, make: Callable[[], Selector], length: Point) -> None:
        self.length = length
        self.selectors: defaultdict[int, Selector] = defaultdict(make)
        self.latest: dict[tuple[int, Point], int] = {}
        self.cells: set[tuple[int, int]] = set()
        self.room = _SPARE_ENTRIES

    def feed(self, batch: Batch) -> None:
        arrivals = zip(batch.groups.tolist(), points_of(batch.starts), batch.positions.tolist(), strict=True)
        for index, (group, start, position) in enumerate(arrivals):
            x = start / self.length
            try:
                self.selectors[group].add(x)
            except ValueError as error:
                unit = "" if self.length == 1 else f" (all in units of {decimal_text(self.length)})"
                raise Refused(index, f"{error}{unit}") from None
            self.note(group, x, position)
        if len(self.latest) > self.room:
            self._forget()

    def note(self, group: int, x: Point, position: int) -> None:
        """Record where `x` arrived."""
        self.latest[group, x] = position
        self.cells.add((group, cell(x)))

    def _forget(self) -> None:
        stored = ((group, x) for group, selector in self.selectors.items() for x in selector.held())
        self.latest = {key: self.latest[key] for key in stored}
        self.room = 2 * len(self.latest) + _SPARE_ENTRIES

    def held(self) -> Ints:
        self._forget()
        return np.array(sorted(self.latest.values()), np.int64)

    def chosen(self) -> tuple[Ints, Ints]:
        return _unzipped([(g, self.latest[g, x]) for g, each in self.selectors.items() for x in each.output()])

    def ceiling(self) -> int:
        """Any two intervals of one cell meet."""
        return len(self.cells)


class ReferenceOptimum:
    """The offline optimum for any lengths: take the interval that ends first among those that fit."""

    def __init__(self, length: Point, half_open: bool) -> None:
        self.length = length
        self.half_open = half_open
        self.seen: list[tuple[int, Point, Point, int]] = []

    def feed(self, batch: Batch) -> None:
        starts = points_of(batch.starts)
        ends = [x + self.length for x in starts] if batch.ends is None else points_of(batch.ends)
        # Negated positions sort the last of equal intervals first.
        self.seen += zip(batch.groups.tolist(), ends, starts, (-batch.positions).tolist(), strict=True)

    def held(self) -> Ints:
        return np.array(sorted(-negated for *_, negated in self.seen), np.int64)

    def chosen(self) -> tuple[Ints, Ints]:
        reach: dict[int, Point] = {}
        pairs = []
        self.seen.sort()
        for group, end, start, negated in self.seen:
            if group not in reach or reach[group] < start or (self.half_open and reach[group] == start):
                reach[group] = end
                pairs.append((group, -negated))
        return _unzipped(pairs)

    def ceiling(self) -> int:
        return len(self.seen)
