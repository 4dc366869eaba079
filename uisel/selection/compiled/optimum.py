"""The offline optimum in fixed point: a sort and a greedy pass. `ReferenceOptimum` is its model."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from uisel.selection.batches import Batch, Ints
from uisel.selection.compiled.jit import kernel
from uisel.selection.reference import Engine

_Numbers: TypeAlias = tuple[Ints, Ints]
"""Whole ticks and parts."""


@kernel
def _greedy(order: Ints, groups: Ints, starts: _Numbers, ends: _Numbers, closed: int) -> int:
    """Move the intervals that fit to the front of `order`, and return their count."""
    count, group, reach = 0, -1, (0, 0)
    for i in order:
        if groups[i] != group or reach <= (starts[0][i], starts[1][i]):
            group, reach = groups[i], (ends[0][i], ends[1][i] + closed)
            order[count] = i
            count += 1
    return count


def earliest_ends(groups: Ints, starts: _Numbers, ends: _Numbers | int, closed: int) -> Ints:
    """The indices of a largest disjoint set, by group and start. `ends` may be the one length."""
    if isinstance(ends, int):
        ends, keys = (starts[0] + ends, starts[1]), [groups, *starts]
    else:
        keys = [groups, *ends, *starts]
    # Each key costs a whole sort. The sort is stable, so reversing puts the last of equals first.
    varying = [key[::-1] for key in reversed(keys) if np.any(key != key[0])]
    order = len(groups) - 1 - np.lexsort(varying or [groups])
    return order[: _greedy(order, groups, starts, ends, closed)]


def _joined(columns: list[Any]) -> _Numbers:
    return np.concatenate([each.whole for each in columns]), np.concatenate([each.part for each in columns])


class FastOptimum:
    """Stores every batch."""

    def __init__(self, places: int, length: int, half_open: bool) -> None:
        self.places, self.length, self.closed = places, length, int(not half_open)
        self.batches: list[Batch] = []

    def sift(self, values: NDArray[Any]) -> Ints:
        """Any value may be needed."""
        return np.arange(len(values))

    def take(self, first: int, whole: Ints) -> int:
        """It has no short cut for bare integers."""
        return 0

    def feed(self, batch: Batch) -> None:
        self.batches.append(batch)

    def held(self) -> Ints:
        return np.concatenate([batch.positions for batch in self.batches])

    def chosen(self) -> tuple[Ints, Ints]:
        groups = np.concatenate([batch.groups for batch in self.batches])
        starts = _joined([batch.starts for batch in self.batches])
        ends = self.length if self.batches[0].ends is None else _joined([batch.ends for batch in self.batches])
        chosen = earliest_ends(groups, starts, ends, self.closed)
        return groups[chosen], self.held()[chosen]

    def ceiling(self) -> int:
        return sum(len(batch.offsets) for batch in self.batches)

    def hand_over(self, engine: Engine) -> None:
        """Put a new reference engine in the state that it would have reached by itself."""
        for batch in self.batches:
            engine.feed(batch)
