"""Compiled chains whose memory follows the stored intervals, whatever the depth."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from uisel.selection.batches import Fixed, Ints
from uisel.selection.compiled import steps
from uisel.selection.compiled.chains import FIRST_ROWS, NONE, FastChains, Filled, distinct
from uisel.selection.compiled.optimum import earliest_ends
from uisel.selection.compiled.slots import Arrivals
from uisel.selection.compiled.steps import LEVEL, NEXT, PART, POSITION, WHOLE


class DeepChains(FastChains):
    """`steps` describes the arrays."""

    def __init__(self, places: int, length: int, depth: int, half_open: bool) -> None:
        super().__init__(places, length, depth, half_open)
        self.heads = np.zeros((len(self.keys), 2), np.int64)
        self.steps = np.zeros((FIRST_ROWS, NEXT + 1), np.int64)

    def _move(self, old: Ints, new: Ints) -> None:
        heads, self.heads = self.heads[old], np.zeros((len(self.keys), 2), np.int64)
        self.heads[new] = heads

    def _advance(self, arrivals: Arrivals) -> int:
        if self.steps[0, LEVEL] + 2 >= len(self.steps):
            used, self.steps = self.steps, np.zeros((2 * len(self.steps), NEXT + 1), np.int64)
            self.steps[: len(used)] = used
        table, rule = (self.keys.ravel(), self.owners, self.room), (self.length, self.closed, self.depth)
        done, self.room = steps.feed(table, (self.heads.ravel(), self.steps), rule, arrivals)
        return done

    def _climb(self) -> Iterator[tuple[Ints, Ints]]:
        """The sides that have a lowest step, and those steps; then the same for the second step, and so on."""
        sides = np.flatnonzero(self.heads)
        lines = self.heads.ravel()[sides]
        while len(lines):
            yield sides, lines
            above = self.steps[lines, NEXT]
            sides, lines = sides[above > 0], above[above > 0]

    def _filled(self) -> Filled:
        sides, lines = map(np.concatenate, zip((NONE, NONE), *self._climb(), strict=True))
        signs = 1 - 2 * (sides % 2)
        starts = Fixed(self.places, signs * self.steps[lines, WHOLE], signs * self.steps[lines, PART])
        return Filled(sides // 2, sides % 2, self.steps[lines, LEVEL], starts, self.steps[lines, POSITION])

    def held(self) -> Ints:
        return distinct(np.concatenate([NONE, *(self.steps[lines, POSITION] for _, lines in self._climb())]))

    def chosen(self) -> tuple[Ints, Ints]:
        rows, _, _, starts, positions = self._filled()
        groups = self.owners[rows]
        chosen = earliest_ends(groups, (starts.whole, starts.part), self.length, self.closed)
        return groups[chosen], positions[chosen]
