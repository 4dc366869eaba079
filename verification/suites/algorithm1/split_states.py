"""The states of each split in all lanes at once, driven by the step that the reference selector runs.

A value that differs between lanes is a dict from each of its cases to a mask. Few cases occur, so
a hundred thousand lanes cost a few dozen operations on big integers. This is the enumeration's inner
loop, and so it keeps to plain tuples.

A state names an arrival by its position alone. So all the cell patterns in which a split takes the same
steps share its states.
"""

from __future__ import annotations

from typing import TypeAlias

from verification.core.caches import Bounded
from verification.core.logic import Mask
from verification.engines.enumeration.order_masks import ZERO, Cells, Lanes, follow
from verification.engines.forking import Leaf
from verification.suites.algorithm1.lane_rules import START, Domains, Fed, L, LaneRules, Picker, Place, R, State, Step

Placed: TypeAlias = bytes
"""Arrivals with their cells, one byte each: 16 · cell + position."""

View: TypeAlias = tuple[int, list[tuple[int, Fed]], State, Mask]
"""A candidate in some lanes: how many slots are filled, the fed children by place, all its parts, and the lanes."""

_FILLED = b"\xff"
"""In place of what a slot holds, where only sizes matter."""


class States:
    """The states of a split after some stream, each with its lanes. It keeps the `views` that were asked for."""

    __slots__ = ("lanes", "slots", "views")

    def __init__(self, lanes: dict[State, Mask]) -> None:
        self.lanes = lanes
        self.slots = sorted({(state[L], state[R]) for state in lanes})
        self.views: dict[Picker, list[View]] = {}

    def __len__(self) -> int:
        return len(self.lanes)

    def look(self, pick: Picker, domains: Domains, *, names_slots: bool) -> None:
        """Add the views of one candidate, but for the lanes in which it is empty."""
        lanes_of: dict[State, Mask] = {}
        for state, mask in self.lanes.items():
            if not names_slots:
                state = (*state[:L], state[L] and _FILLED, state[R] and _FILLED, b"")
            parts = pick(state)
            lanes_of[parts] = lanes_of[parts] | mask if parts in lanes_of else mask
        views = self.views[pick] = []
        for parts, mask in lanes_of.items():
            children = [(place, parts[place]) for place, domain in enumerate(domains) if domain and parts[place]]
            filled = len(parts) - parts.count(b"") - len(children)
            if filled or children:
                views.append((filled, children, parts, mask))


class SplitStates:
    """`after[place, stream]`, for any part of the stream of the last `pattern`. It keeps within `budget` bytes."""

    def __init__(self, rules: LaneRules, lanes: Lanes, budget: int) -> None:
        self.after = Bounded(self._run_split, budget // 2, lanes.bytes)
        self.with_cells = b""
        """The table for `bytes.translate` that makes positions `Placed`."""
        self._rules = rules
        self._lanes = lanes
        self._cells: Cells = ()
        self._start = States({START: lanes.all})
        self._stepped = Bounded(self._run_step, budget // 2, 2 * lanes.bytes)

    def pattern(self, cells: Cells) -> Placed:
        """Turn to these cells, and give their whole stream."""
        stream = bytes(16 * c + position for position, c in enumerate(cells))
        self._cells = cells
        self.with_cells = bytes.maketrans(bytes(range(len(cells))), stream)
        return stream

    def _run_split(self, key: tuple[Place, Placed]) -> States:
        at, stream = key
        if not stream:
            return self._start
        before = self.after[at, stream[:-1]]
        step = self._rules.step
        cells = self._cells
        position = stream[-1] % 16
        cell = cells[position]
        steps = []
        for left, right in before.slots:
            steps.append(step(at, cells[left[0]] if left else None, cells[right[0]] if right else None, cell))
        return self._stepped[before, position, tuple(steps)]

    def _run_step(self, key: tuple[States, int, tuple[Step, ...]]) -> States:
        before, position, steps = key
        arrival = bytes([position])
        step_by_slots = dict(zip(before.slots, steps, strict=True))
        below = self._lanes.below

        def answer(question: tuple[int, int]) -> Mask:
            """The lanes where the fractional part in one field of `known` is below that in another."""
            j, k = question
            return below[j if j == ZERO else known[j][0]][known[k][0]]

        states: dict[State, Mask] = {}
        for state, mask in before.lanes.items():
            known = (*state, arrival)
            tree = step_by_slots[state[L], state[R]].tree
            effects = ((tree.result, mask),) if type(tree) is Leaf else follow(tree, mask, answer)
            for (fed, moves), lanes in effects:
                after = list(state)
                for child in fed:
                    after[child] += arrival
                for slot, source in moves:
                    after[slot] = known[source]
                reached = tuple(after)
                states[reached] = states[reached] | lanes if reached in states else lanes
        return before if states == before.lanes else States(states)
