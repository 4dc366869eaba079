"""Compiled chains with room for every slot of each cell, so that one vector instruction serves all levels."""

from __future__ import annotations

import numpy as np

from uisel.selection.batches import Fixed, Ints, zeros
from uisel.selection.compiled import slots
from uisel.selection.compiled.cell_rows import BASE, EMPTY
from uisel.selection.compiled.chains import NONE, FastChains, Filled, aligned, distinct
from uisel.selection.compiled.slots import Arrivals

DEEPEST = 8
"""Past this depth most of that room would stay empty."""

NARROW = 2**31
"""While the length and the positions are below this, slots take 32 bits and twice as many fit in the cache."""


def no_reach() -> Ints:
    """What `slots.choose` starts from."""
    return np.array([-1, 0, 0], np.int64)


class ShallowChains(FastChains):
    """`slots` describes the arrays."""

    def __init__(self, places: int, length: int, depth: int, half_open: bool) -> None:
        super().__init__(places, length, depth, half_open)
        self.slots, self.parts = self._empty_slots(np.int32 if length < NARROW else np.int64), NONE
        self.scratch = np.zeros(slots.SCRATCH, np.uint64)

    def _empty_slots(self, dtype: type) -> Ints:
        return aligned((len(self.keys), 2, 2 * self.depth), self.length, dtype)

    def _empty_parts(self) -> Ints:
        return np.zeros((len(self.keys), 2, self.depth), np.int64)

    def _move(self, old: Ints, new: Ints) -> None:
        filled, self.slots = self.slots.take(old, axis=0), self._empty_slots(self.slots.dtype.type)
        self.slots[new] = filled
        if len(self.parts):
            filled, self.parts = self.parts[old], self._empty_parts()
            self.parts[new] = filled

    def _advance(self, arrivals: Arrivals) -> int:
        whole, part, _, offsets, first = arrivals
        if first + (offsets[-1] if len(offsets) else len(whole)) >= NARROW:
            self.slots = self.slots.astype(np.int64, copy=False)
        if len(part) and not len(self.parts):
            self.parts = self._empty_parts()
        table, rule = (self.keys.ravel(), self.owners, self.room), (self.length, self.closed, (0,) * self.depth)
        done, self.room = slots.feed(table, (self.slots.ravel(), self.parts.ravel()), rule, arrivals, self.scratch)
        return done

    def _filled(self) -> Filled:
        rows, sides, levels = filled = np.nonzero(self.slots[..., : self.depth] != self.length)
        signs = 1 - 2 * sides
        parts = signs * self.parts[filled] if len(self.parts) else zeros(len(rows))
        starts = Fixed(self.places, self.keys[rows, BASE] + signs * self.slots[filled], parts)
        return Filled(rows, sides, levels, starts, self.slots[rows, sides, self.depth + levels])

    def held(self) -> Ints:
        wholes, positions = np.split(self.slots[self._rows()], 2, axis=2)
        return distinct(positions[wholes != self.length])

    def chosen(self) -> tuple[Ints, Ints]:
        return self.chosen_between(-EMPTY, EMPTY, no_reach())

    def chosen_between(self, low: int, high: int, reach: Ints) -> tuple[Ints, Ints]:
        """`chosen`, among the cells that start from the tick `low` up to `high`. It moves `reach` on."""
        bases = self.keys[:, BASE]
        rows = np.flatnonzero((low <= bases) & (bases < high))
        rows = rows[np.lexsort((bases[rows], self.owners[rows])[: 1 + self.grouped])]
        groups, positions = self.owners[rows], np.empty_like(rows)
        state, rule = (self.slots.ravel(), self.parts.ravel()), (self.length, self.closed, self.depth)
        slots.choose(state, rule, (rows, groups, bases[rows]), reach, positions)
        return groups[positions >= 0], positions[positions >= 0]
