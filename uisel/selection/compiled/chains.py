"""The chains selector in fixed point. `uisel.chains` is its model, slot for slot."""

from __future__ import annotations

from math import prod
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from uisel.chains import Chains
from uisel.selection.batches import Batch, Fixed, Ints, all_zero, zeros
from uisel.selection.compiled import slots
from uisel.selection.compiled.slots import BASE, BLOCK, EMPTY
from uisel.selection.reference import Engine, ReferenceStream

NARROW = 2**31
"""While the length and the positions are below this, slots take 32 bits and twice as many fit in the cache."""

_CACHE_LINE = 64


def _table(shape: tuple[int, ...], fill: int, dtype: type) -> Ints:
    """Starts on a cache line, so that no row's side straddles two."""
    words: Ints = np.full(prod(shape) + _CACHE_LINE, fill, dtype)
    skip = -words.ctypes.data % _CACHE_LINE // words.itemsize
    return words[skip : skip + prod(shape)].reshape(shape)


class FastChains:
    """Memory follows the occupied cells, however far apart they lie. `slots` describes the arrays."""

    def __init__(self, places: int, length: int, depth: int, half_open: bool) -> None:
        self.places, self.length, self.depth, self.closed = places, length, depth, int(not half_open)
        self.fractional = self.grouped = False
        self._allocate(8 * BLOCK, np.int32 if length < NARROW else np.int64)

    def _allocate(self, size: int, dtype: type) -> None:
        self.keys = _table((size + 1, 4), EMPTY, np.int64)
        self.slots = _table((size + 1, 2, 2 * self.depth), self.length, dtype)
        self.owners, self.parts = np.zeros(size + 1, np.int64), np.zeros((size + 1, 2, self.depth), np.int64)
        self.room = size * 4 // 5

    def _rows(self) -> Ints:
        return np.flatnonzero(self.keys[:, BASE] != EMPTY)

    def _cells(self, rows: Ints) -> Ints:
        return cast(Ints, self.keys[rows, BASE] // self.length)

    def _grow(self) -> None:
        rows, keys, filled, parts = self._rows(), self.keys, self.slots, self.parts
        groups, cells = self.owners[rows], self._cells(rows)
        # While the table is small, a long stride costs less than moving the rows several times.
        self._allocate((len(keys) - 1) * (16 if filled.nbytes < 2**20 else 2), filled.dtype.type)
        moved = slots.rehash(self.keys.ravel(), self.owners, groups, cells, self.length)
        self.keys[moved, :BASE], self.slots[moved] = keys[rows, :BASE], filled.take(rows, axis=0)
        if self.fractional:
            self.parts[moved] = parts[rows]
        self.room -= len(rows)

    def sift(self, values: NDArray[Any]) -> Ints:
        """The indices of the floats that are worth printing and feeding, in a stream of one group."""
        # A float is within half an epsilon of the decimal that it prints as; the rest covers the
        # roundings in the test itself.
        error = 4 * float(np.finfo(values.dtype).eps)
        return slots.sift(self.keys.ravel(), values.astype(np.float64), 10.0**self.places, self.length, error)

    def feed(self, batch: Batch) -> None:
        starts = cast(Fixed, batch.starts)
        self.fractional = self.fractional or not all_zero(starts.part)
        self.grouped = self.grouped or not all_zero(batch.groups)
        self.take(batch.first, starts.whole, batch.offsets, starts.part, batch.groups)

    def take(self, first: int, whole: Ints, *details: Ints) -> int:
        """Feed whole ticks until one is too large, and return how many were fed.

        `details` are their offsets, parts and groups. Bare integers need none, and no pass but this.
        """
        at, (offsets, part, groups) = 0, details or (None, zeros(len(whole)), zeros(len(whole)))
        part = np.array(part if self.fractional else part[:0])
        if first + (len(whole) if offsets is None else offsets.max(initial=0)) >= NARROW:
            self.slots = self.slots.astype(np.int64, copy=False)
        while at < len(whole):
            if self.room < BLOCK:
                self._grow()
            done, self.room = slots.feed(
                (self.keys.ravel(), self.owners, self.slots.ravel(), self.room),
                self.parts.ravel() if self.fractional else None,
                (self.length, self.closed, (0,) * self.depth),
                whole[at:],
                part[at:],
                np.array(groups[at:]) if self.grouped else None,
                first + at if offsets is None else first,
                None if offsets is None else offsets[at:],
            )
            if not done:
                break
            at += done
        return at

    def held(self) -> Ints:
        wholes, positions = np.split(self.slots[self._rows()], 2, axis=2)
        positions = np.sort(positions[wholes != self.length]).astype(np.int64)
        return positions[np.diff(positions, prepend=-1) > 0]

    def chosen(self) -> tuple[Ints, Ints]:
        rows = self._rows()
        rows = rows[np.lexsort((self.keys[rows, BASE], self.owners[rows]))]
        groups, parts = self.owners[rows], self.parts if self.fractional else None
        positions = slots.choose(self.slots, parts, (rows, groups, self.keys[rows, BASE]), self.length, self.closed)
        return groups[positions >= 0], positions[positions >= 0]

    def ceiling(self) -> int:
        return len(self._rows())

    def hand_over(self, engine: Engine) -> None:
        """Put a new plain engine in the state that it would have reached by itself."""
        plain = cast(ReferenceStream, engine)
        rows, sides, levels = filled = np.nonzero(self.slots[..., : self.depth] != self.length)
        signs, positions = 1 - 2 * sides, self.slots[rows, sides, self.depth + levels]
        starts = Fixed(self.places, self.keys[rows, BASE] + signs * self.slots[filled], signs * self.parts[filled])
        facts = np.column_stack((self.owners[rows], self._cells(rows), sides, levels, positions))
        for i, (group, cell, side, level, position) in enumerate(facts.tolist()):
            chains, x = cast(Chains, plain.selectors[group]), starts[i] / plain.length
            (chains.backward if side else chains.forward)[cell, level] = x
            plain.note(group, x, position)
