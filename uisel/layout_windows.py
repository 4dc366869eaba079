"""Shifting windows over Algorithm 1 with marks, without the recursion. All windows share one table of slots.

Guarantee: it returns the best of a union of outputs that the windows may return under the rule of `uisel.marks`.
For Δ ≥ 6 that is 35/47 of the optimum on average in random order.

Neighbouring windows agree on nearly all their moves, so each solves afresh only its two ends. In random order those
are a few cells long. In sorted order they are the whole window, and the output takes O(Δ log Δ) for each cell.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from uisel.base import Selector
from uisel.endpoints import Point
from uisel.intervals import Clear, closed, largest_independent
from uisel.layout import Layout, Stretch, check_delta, slots_of
from uisel.layout_moves import Dot, Move, fewest_moves, moves_from, rounds
from uisel.slot_table import SlotTable


class Sweep:
    """The windows over one cluster, which must be taken from left to right.

    A dot's move is sure once all the paths kept from that dot begin with it. It then begins a shortest path in every
    window that holds the dots reached so far. A window uses it only if those dots lie before its right marks. That
    limit never moves left, so a sure move that one window could use suits every later window too.
    """

    def __init__(self, table: SlotTable) -> None:
        self.table = table
        self.moves = cache(partial(moves_from, table))
        self.sure_moves: dict[Dot, Move] = {}
        self.skips: dict[Dot, Dot] = {}
        """From a dot to a later one, over sure moves whose intervals an earlier window has given."""

    def new_parts(self, stretch: Stretch) -> Iterator[Layout]:
        """The layout of the next window, less the moves in its middle that an earlier window made too."""
        dot = Dot(stretch.first - 1, False)
        if stretch.first == stretch.last:  # Most windows over sparse input. Its one cell gets a letter, if it can.
            if self.table.backward_level(stretch.first):
                yield stretch.marked_layout([Move(dot, 1, Dot(stretch.last + 1, False))])
            return

        head = []
        while dot.cell < stretch.left.beyond and (move := self._sure_move(dot, stretch.right.beyond)):
            head.append(move)
            dot = move.end

        middle = []
        dot = self._skip(dot)
        while move := self._sure_move(dot, stretch.right.beyond):
            middle.append(move)
            self.skips[dot] = move.end
            dot = self._skip(move.end)
        if middle:
            word = stretch.spelled(middle)
            yield Layout(word, slots_of(self.table, word))

        tail = fewest_moves(self.moves, dot, stretch.last + 1)
        yield stretch.marked_layout(head + tail)

    def _sure_move(self, dot: Dot, limit: int) -> Move | None:
        """The move from `dot`, if it is sure by the cell `limit`."""
        if dot not in self.sure_moves:
            for paths in rounds(self.moves, dot):
                if paths[0].last.end.cell > limit:
                    return None
                if paths[0].first is paths[-1].first:
                    self.sure_moves[dot] = paths[0].first
                    break
        return self.sure_moves[dot]

    def _skip(self, dot: Dot) -> Dot:
        """The first dot from `dot` on whose move is not yet given. The way there is shortened for the next time."""
        passed = []
        while dot in self.skips:
            passed.append(dot)
            dot = self.skips[dot]
        for earlier in passed:
            self.skips[earlier] = dot
        return dot


def starts_to_solve(cluster: range, delta: int) -> list[int]:
    """The windows that begin or end in the cluster. One that overhangs it on both sides repeats an answer of these."""
    ending_there = range(cluster.start - delta + 2, cluster.stop - delta + 2)
    return sorted({*ending_there, *cluster})


class LayoutWindows(Selector):
    """A window at every integer; the output is the best of their union."""

    def __init__(self, delta: int, clear: Clear = closed) -> None:
        check_delta(delta)
        self.delta = delta
        self.table = SlotTable(clear, delta - 1)

    def add(self, x: Point) -> None:
        self.table.add(x)

    def union(self) -> list[Point]:
        """The intervals that some window returns, ascending."""
        by_cell: dict[int, list[Point]] = {}
        for cluster in self.table.clusters():
            sweep = Sweep(self.table)
            for start in starts_to_solve(cluster, self.delta):
                for part in sweep.new_parts(Stretch(self.table, cluster, start, self.delta)):
                    for c, x in part.chosen.items():
                        if x not in by_cell.setdefault(c, []):
                            by_cell[c].append(x)
        union = []
        for c in sorted(by_cell):
            union += sorted(by_cell[c])
        return union

    def output(self) -> list[Point]:
        return largest_independent(self.union(), self.table.clear)

    def held(self) -> Iterator[Point]:
        return self.table.held()
