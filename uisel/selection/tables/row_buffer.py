"""The bytes of the rows that the selector holds, and of the latest arrivals."""

from __future__ import annotations

import numpy as np

from uisel.selection.batches import Ints, Texts

SPARE_BYTES = 1 << 23

_BYTES_A_ROW = 64
"""About what a kept row costs beside its text."""


class RowBuffer:
    """Rows wait in the blocks that they came in. `thin` copies out the held ones and lets the blocks go."""

    def __init__(self) -> None:
        self.positions = self.sizes = np.empty(0, np.int64)
        self.rows = np.empty(0, object)
        self.waiting: list[tuple[int, Texts]] = []
        self.blocks: set[int] = set()
        self.room = SPARE_BYTES

    def add(self, first: int, rows: Texts) -> None:
        """Take the rows from position `first` on."""
        self.waiting.append((first, rows))
        self.room -= 2 * rows.starts.nbytes + (0 if id(rows.data) in self.blocks else len(rows.data))
        self.blocks.add(id(rows.data))

    def thin(self, held: Ints) -> None:
        """Keep only the rows at these ascending positions."""
        old = np.searchsorted(self.positions, held[held < self.waiting[0][0]] if self.waiting else held)
        rows, sizes = [self.rows[old]], [self.sizes[old]]
        for first, texts in self.waiting:
            low, high = np.searchsorted(held, (first, first + len(texts)))
            new = texts.at(held[low:high] - first)
            rows.append(np.fromiter(new, object, len(new)))
            sizes.append(new.ends - new.starts)
        self.positions, self.rows, self.sizes = held, np.concatenate(rows), np.concatenate(sizes)
        self.waiting, self.blocks = [], set()
        # Thinning takes time in proportion to what is kept, so it waits for as much new input.
        self.room = max(SPARE_BYTES, int(self.sizes.sum()) + _BYTES_A_ROW * len(held))

    def at(self, positions: Ints) -> list[bytes]:
        """These rows, in this order. All others are dropped."""
        self.thin(np.sort(positions))
        return list(self.rows[np.searchsorted(self.positions, positions)])
