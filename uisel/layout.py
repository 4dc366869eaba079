"""Algorithm 1 on one window, without its recursion.

Guarantee: it returns intervals that the recursion may return under the rule of `uisel.marks`, and so as many as
`Paper` does. An arrival takes O(log Δ) comparisons, and the output O(log Δ) for each occupied cell.

A layout writes F, B or a dot in each cell, with neither `BF` nor `B.F`. The k-th F of a run chooses the slot F(c, k) of
its cell c, and the k-th B from the right chooses B(c, k). These must be filled and independent. The recursion returns
as many intervals as a largest layout has letters, and with suitable ties it returns any largest layout.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from uisel.base import Selector
from uisel.endpoints import Point
from uisel.intervals import Clear, closed
from uisel.layout_moves import Dot, Move, fewest_moves, moves_from
from uisel.marks import marking_depth
from uisel.slot_table import SlotTable
from uisel.tree import check_inside, check_room

MAX_DELTA = 100_000

Word: TypeAlias = dict[int, str]
"""The letter of each cell that has one. The other cells are dots."""


def check_delta(delta: int) -> None:
    """Refuse a window that holds no interval, or one past the limit."""
    check_room(delta)
    if delta > MAX_DELTA:
        raise ValueError(f"delta {delta} is past the limit of {MAX_DELTA}. The method 'chains' needs no window")


@dataclass(slots=True)
class Layout:
    """A word, and the interval that each of its letters chooses."""

    word: Word
    chosen: dict[int, Point]


@dataclass(slots=True)
class End:
    """One end of a window, with its filled marking slots from the outside in."""

    letter: str
    outermost: int
    inward: int
    """The step from one cell to the next: 1 at the left end, −1 at the right."""
    slots: list[Point]

    @property
    def beyond(self) -> int:
        """The first cell that has no marking slot."""
        return self.outermost + self.inward * len(self.slots)

    def push_out_dot(self, word: Word) -> None:
        """If the marked cells or the one beyond hold a dot, give all the marked cells this end's letter."""
        cells = range(self.outermost, self.beyond + self.inward, self.inward)
        if self.slots and any(c not in word for c in cells):
            word.update(dict.fromkeys(cells, self.letter))
            del word[cells[-1]]

    def replace_unmarked(self, layout: Layout) -> None:
        """Put the marking slots in place of the innermost unmarked interval and of all outside it."""
        replacing = False
        for depth in reversed(range(len(self.slots))):
            c = self.outermost + self.inward * depth
            slot = self.slots[depth]
            marked = layout.chosen[c] <= slot if self.letter == "F" else layout.chosen[c] >= slot
            if replacing or not marked:
                replacing = True
                layout.word[c] = self.letter
                layout.chosen[c] = slot


class Stretch:
    """The cells that the window at `start` shares with a cluster. An end has marks only if it is the window's own."""

    def __init__(self, table: SlotTable, cluster: range, start: int, delta: int) -> None:
        self.table = table
        end = start + delta - 2
        self.first = max(start, cluster[0])
        self.last = min(end, cluster[-1])
        self.left = End("F", self.first, 1, table.forward_run(start, marking_depth(delta)) if start in cluster else [])
        self.right = End("B", self.last, -1, table.backward_run(end, marking_depth(delta)) if end in cluster else [])

    def marked_layout(self, moves: Iterable[Move]) -> Layout:
        """The layout of a shortest path, rewritten at both ends so that it has every mark and is no smaller."""
        word = self.spelled(moves)
        self.left.push_out_dot(word)
        self.right.push_out_dot(word)
        layout = Layout(word, slots_of(self.table, word))
        self.left.replace_unmarked(layout)
        self.right.replace_unmarked(layout)
        return layout

    def spelled(self, moves: Iterable[Move]) -> Word:
        """The letters that these moves pass over, up to the last cell."""
        word: Word = {}
        for move in moves:
            last_rising = move.start.cell + move.rising
            for c in range(move.start.cell + 1, min(move.end.cell, self.last + 1)):
                word[c] = "F" if c <= last_rising else "B"
        return word


def slots_of(table: SlotTable, word: Word) -> dict[int, Point]:
    """The slot that each letter chooses, by its rank in its run."""
    cells = sorted(word)
    chosen = {}
    ranks: dict[int, int] = {}
    for c in cells:
        if word[c] == "F":
            ranks[c] = ranks.get(c - 1, 0) + 1
            chosen[c] = table.forward(c, ranks[c])
    ranks = {}
    for c in reversed(cells):
        if word[c] == "B":
            ranks[c] = ranks.get(c + 1, 0) + 1
            chosen[c] = table.backward(c, ranks[c])
    return chosen


class LayoutWindow(Selector):
    """The top call, for intervals in [0, Δ)."""

    def __init__(self, delta: int, clear: Clear = closed) -> None:
        check_delta(delta)
        self.delta = delta
        self.table = SlotTable(clear, delta - 1)

    def add(self, x: Point) -> None:
        check_inside(x, self.delta)
        self.table.add(x)

    def layout(self) -> Layout:
        """A largest layout with every mark. Clusters do not interact, so each is solved alone."""
        whole = Layout({}, {})
        for cluster in self.table.clusters():
            moves = fewest_moves(partial(moves_from, self.table), Dot(cluster.start - 1, False), cluster.stop)
            part = Stretch(self.table, cluster, 0, self.delta).marked_layout(moves)
            whole.word.update(part.word)
            whole.chosen.update(part.chosen)
        return whole

    def output(self) -> list[Point]:
        chosen = self.layout().chosen
        return [chosen[c] for c in sorted(chosen)]

    def held(self) -> Iterator[Point]:
        return self.table.held()
