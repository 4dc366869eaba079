"""The output size of Algorithm 1 on every arrival order of every subset of an instance.

The streams form a trie, and each child of a node is fed one of the streams of a smaller trie. So
one array for each node holds all its sizes, and a parent looks its children up. The slots and the
feeding come from running the rules' own step on each pair of a state and an arrival.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import compress
from math import factorial

import numpy as np
from numpy.typing import NDArray

from uisel.endpoints import Point, listed
from uisel.paper import CHILDREN, Domain, Paper, Split
from uisel.tree import Window, check_delta, check_inside, splits
from verification.core.evidence import DriftError
from verification.core.spec import Stream
from verification.suites.algorithm1.rules import SLOTS, last_largest_wins, layouts
from verification.suites.algorithm1.stream_trie import Integers, trie

Sizes = NDArray[np.uint8]


@dataclass(frozen=True)
class _Machine:
    """The step at one split as a table. A transition is numbered state · m + item, and state 0 is the first."""

    states: list[tuple[Point | None, Point | None]]
    """What L and R hold."""
    next_state: NDArray[np.int16]
    feeds: dict[str, NDArray[np.bool_]]
    """For each child, the transitions in which it is fed."""

    @classmethod
    def of(cls, rules: Paper, split: Split, items: Stream) -> _Machine:
        states = [(split.L, split.R)]
        numbers = {states[0]: 0}
        next_state = []
        fed = []
        for left, right in states:  # The list grows as new states are reached.
            for x in items:
                after = Split(split.a, split.i, split.b, left, right)
                fed.append(set(rules.step(after, x)))
                reached = after.L, after.R
                if reached not in numbers:
                    numbers[reached] = len(states)
                    states.append(reached)
                next_state.append(numbers[reached])

        def feeding(child: str) -> NDArray[np.bool_]:
            return np.array([child in children for children in fed])

        return cls(states, np.array(next_state, np.int16), {child: feeding(child) for child in CHILDREN})


class OrderTable:
    """Exact means over arrival orders, for the subsets of `items`, which are named by position."""

    def __init__(self, rules: Paper, delta: int, items: Stream) -> None:
        check_delta(delta)
        for x in items:
            check_inside(x, delta)
        last_largest_wins(rules)  # This refuses rules that keep anything but a largest candidate.
        self.rules = rules
        self.delta = delta
        self.items = items
        self._layouts = cache(lambda *at: layouts(rules, Split(*at)))
        self._node = cache(self._run_node)
        self._totals = cache(self._sum_up)
        self._compare_with_reference()

    def mean(self, subset: Sequence[int], first: int | None = None, part: tuple[int, str] | None = None) -> Fraction:
        """The mean size of the output, or of one `part` of the top call: a split, and a child or slot."""
        totals = self._totals(part)[sum(1 << k for k in subset)]
        if first is None:
            return Fraction(int(totals.sum()), factorial(len(subset)))
        return Fraction(int(totals[first]), factorial(len(subset) - 1))

    def _sum_up(self, part: tuple[int, str] | None) -> NDArray[np.int64]:
        """Sizes summed by the set of items and the first arrival."""
        streams = trie(len(self.items))
        sizes = self._top_call() if part is None else self._part_of_top_call(*part)
        totals = np.zeros(streams.m << streams.m, np.int64)
        np.add.at(totals, streams.used.astype(np.intp) * streams.m + streams.first, sizes.astype(np.int64))
        return totals.reshape(-1, streams.m)

    def _top_call(self) -> Sizes:
        return self._node(self.rules.root(self.delta), self.items)

    def _part_of_top_call(self, split_point: int, name: str) -> Sizes:
        for split in splits(self.rules, *self.rules.root(self.delta)):
            if split.i == split_point:
                for part, sizes in self._parts(split, self.items):
                    if part == name:
                        return sizes
        return np.zeros(len(trie(len(self.items))), np.uint8)

    def _parts(self, split: Split, items: Stream) -> Iterator[tuple[str, Sizes]]:
        """For every stream: whether L and R are set, and the size of each child that is ever fed."""
        m = len(items)
        machine = _Machine.of(self.rules, split, items)
        # By length: the state after each stream, and the transition that its last arrival took.
        reached = [np.zeros(1, np.int16)]
        transitions = []
        for length, last in enumerate(trie(m).last):
            transitions.append(np.repeat(reached[-1] * m, m - length) + last)
            reached.append(machine.next_state[transitions[-1]])
        final_states = np.concatenate(reached)
        for side, slot in enumerate(SLOTS):
            is_set = np.array([state[side] is not None for state in machine.states], np.uint8)
            yield slot, is_set[final_states]
        for child, feeds in machine.feeds.items():
            if feeds.any():
                domain = self.rules.children(split.a, split.i, split.b)[child]
                yield child, self._child_sizes(domain, items, feeds, transitions)

    def _child_sizes(
        self, domain: Domain, items: Stream, feeds: NDArray[np.bool_], transitions: Sequence[Integers]
    ) -> Sizes:
        """For every stream of the parent, the child's size on the part of it that the child is fed."""
        m = len(items)
        is_ever_fed = np.logical_or.reduce(feeds.reshape(-1, m))
        childs_items = tuple(compress(items, is_ever_fed))
        childs_sizes = self._node(domain, childs_items)
        childs_trie = trie(len(childs_items))
        renumbered = (np.cumsum(is_ever_fed) - is_ever_fed).astype(np.uint8)

        childs_streams = np.zeros(1, np.int32)
        by_length = [childs_sizes[childs_streams]]
        for length, (last, transition) in enumerate(zip(trie(m).last, transitions, strict=True)):
            childs_streams = np.repeat(childs_streams, m - length)
            fed = np.flatnonzero(feeds[transition])
            childs_streams[fed] = childs_trie.extend(childs_streams[fed], renumbered[last[fed]])
            by_length.append(childs_sizes[childs_streams])
        return np.concatenate(by_length)

    def _run_node(self, domain: Domain, items: Stream) -> Sizes:
        best = np.zeros(len(trie(len(items))), np.uint8)
        for split in splits(self.rules, *domain):
            parts = dict(self._parts(split, items))
            for layout in self._layouts(split.a, split.i, split.b):
                np.maximum(best, sum(parts[name] for name in layout if name in parts), out=best)
        return best

    def _compare_with_reference(self) -> None:
        m = len(self.items)
        sizes = self._top_call()
        seeded = random.Random(m)
        # In a wide window, one long stream would cost the reference selector gigabytes.
        samples = 6 if self.delta < 7 else 1
        length = m if self.delta < 9 else min(m, 4)
        for _ in range(samples):
            order = seeded.sample(range(m), length)
            reference = Window(self.rules, self.delta)
            number: Integers = np.zeros((), np.int32)
            for position in order:
                reference.add(self.items[position])
                number = trie(m).extend(number, np.array(position, np.uint8))
            if len(reference.output()) != sizes[number]:
                stream = listed(self.items[position] for position in order)
                raise DriftError(f"the table of orders and the reference selector disagree on {stream}")
