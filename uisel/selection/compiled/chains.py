"""The chains selector in fixed point. `uisel.chains` is its model, slot for slot."""

from __future__ import annotations

from abc import ABC, abstractmethod
from math import prod
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from uisel.chains import Chains
from uisel.selection.batches import Batch, Fixed, Ints, all_zero
from uisel.selection.compiled import cell_rows
from uisel.selection.compiled.cell_rows import BASE, EMPTY
from uisel.selection.compiled.slots import STRETCH, Arrivals
from uisel.selection.reference import Engine, ReferenceStream

FIRST_ROWS = 8 * STRETCH
NONE: Ints = np.empty(0, np.int64)

_CACHE_LINE = 64


def aligned(shape: tuple[int, ...], fill: int, dtype: type) -> Ints:
    """An array that starts on a cache line, so that no row's side straddles two."""
    words: Ints = np.full(prod(shape) + _CACHE_LINE, fill, dtype)
    skip = -words.ctypes.data % _CACHE_LINE // words.itemsize
    return words[skip : skip + prod(shape)].reshape(shape)


class Filled(NamedTuple):
    """Slots that hold an interval. Each stands for those below it too, down to the next that is listed."""

    rows: Ints
    sides: Ints
    levels: Ints
    starts: Fixed
    positions: Ints


class FastChains(ABC):
    """The table of cells, which `cell_rows` describes. A subclass keeps their slots.

    Memory follows the occupied cells, however far apart they lie.
    """

    def __init__(self, places: int, length: int, depth: int, half_open: bool) -> None:
        self.places, self.length, self.depth, self.closed = places, length, depth, int(not half_open)
        self.fractional = self.grouped = False
        self._allocate(FIRST_ROWS)

    @abstractmethod
    def _advance(self, arrivals: Arrivals) -> int:
        """Feed the first of the arrivals and return their number, which is 0 only if a value is too large."""

    @abstractmethod
    def _move(self, old: Ints, new: Ints) -> None:
        """The table has grown, and these rows have changed places."""

    @abstractmethod
    def _filled(self) -> Filled:
        """Within a side, levels ascend."""

    @abstractmethod
    def held(self) -> Ints:
        """As for any `Engine`."""

    @abstractmethod
    def chosen(self) -> tuple[Ints, Ints]:
        """As for any `Engine`."""

    def _allocate(self, size: int) -> None:
        self.keys, self.owners = aligned((size + 1, 4), EMPTY, np.int64), np.zeros(size + 1, np.int64)
        self.room = size * 4 // 5

    def _rows(self) -> Ints:
        return np.flatnonzero(self.keys[:, BASE] != EMPTY)

    def _cells(self, rows: Ints) -> Ints:
        return cast(Ints, self.keys[rows, BASE] // self.length)

    def _grow(self) -> None:
        old, keys = self._rows(), self.keys
        groups, cells, new = self.owners[old], self._cells(old), np.empty_like(old)
        # While the table is small, a long stride costs less than moving the rows several times.
        self._allocate((len(keys) - 1) * (16 if len(keys) < 2 * FIRST_ROWS else 2))
        cell_rows.rehash(self.keys.ravel(), self.owners, groups, cells, self.length, new)
        self.keys[new, :BASE] = keys[old, :BASE]
        self.room -= len(old)
        self._move(old, new)

    def sift(self, values: NDArray[Any]) -> Ints:
        """The indices of the floats that are worth printing and feeding, in a stream of one group."""
        # A float is within half an epsilon of the decimal that it prints as; the rest covers the
        # roundings in the test itself.
        error, kept = 4 * float(np.finfo(values.dtype).eps), np.empty(len(values), np.int64)
        doubles = values.astype(np.float64)
        return kept[: cell_rows.sift(self.keys.ravel(), doubles, 10.0**self.places, self.length, error, kept)]

    def feed(self, batch: Batch) -> None:
        starts = cast(Fixed, batch.starts)
        self.fractional = self.fractional or not all_zero(starts.part)
        self.grouped = self.grouped or not all_zero(batch.groups)
        part = np.array(starts.part) if self.fractional else NONE
        self.take(batch.first, starts.whole, batch.offsets, part, np.array(batch.groups) if self.grouped else NONE)

    def take(self, first: int, whole: Ints, offsets: Ints = NONE, part: Ints = NONE, groups: Ints = NONE) -> int:
        """Feed whole ticks until one is too large, and return how many were fed. `Arrivals` explains the rest."""
        at = 0
        while at < len(whole):
            if self.room < STRETCH:
                self._grow()
            origin = first if len(offsets) else first + at
            if not (done := self._advance((whole[at:], part[at:], groups[at:], offsets[at:], origin))):
                break
            at += done
        return at

    def ceiling(self) -> int:
        return len(self._rows())

    def hand_over(self, engine: Engine) -> None:
        """Put a new reference engine in the state that it would have reached by itself."""
        reference, filled = cast(ReferenceStream, engine), self._filled()
        facts = self.owners[filled.rows], self._cells(filled.rows), filled.sides, filled.levels, filled.positions
        for i, (group, cell, side, top, position) in enumerate(np.column_stack(facts).tolist()):
            chains, x = cast(Chains, reference.selectors[group]), filled.starts[i] / reference.length
            for level in range(top + 1):
                (chains.backward if side else chains.forward).setdefault((cell, level), x)
            reference.note(group, x, position)


def distinct(positions: Ints) -> Ints:
    """Ascending, each once."""
    ascending = np.sort(positions).astype(np.int64)
    return ascending[np.diff(ascending, prepend=-1) > 0]
