"""The size of Algorithm 1's output in all lanes at once. It is faster than naming the intervals, and serves Lemma 1."""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

from uisel.paper import Domain
from verification.core.caches import Bounded
from verification.core.logic import FOREIGN, Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import NONE, Cells, Lanes, Outputs
from verification.suites.algorithm1.lane_rules import lane_rules
from verification.suites.algorithm1.rules import last_largest_wins, rules_of
from verification.suites.algorithm1.split_states import Placed, SplitStates

Size: TypeAlias = tuple[int, list[Mask]]
"""A number that it reaches in every lane, and then the lanes in which it is at least one more, two more, and so on."""


def _added(ours: list[Mask], theirs: list[Mask]) -> list[Mask]:
    """For two sizes, as the lanes in which each is at least 1, 2, and so on: the same for their sum."""
    total = ours + [NONE] * len(theirs)
    for k, lanes in enumerate(theirs):
        total[k] |= lanes
        for j, our_lanes in enumerate(ours):
            total[j + k + 1] |= lanes & our_lanes
    return total


class RecursiveSizes:
    """`outputs(cells)` has the right sizes, and names no interval. Its caches stay within `budget` bytes."""

    def __init__(self, spec: SelectorSpec, lanes: Lanes, budget: int) -> None:
        rules = rules_of(spec)
        last_largest_wins(rules)  # This refuses rules that keep anything but a largest candidate.
        self.root = rules.root(spec.delta)
        self.lanes = lanes
        self._rules = lane_rules(spec)
        self._splits = SplitStates(self._rules, lanes, budget // 2)
        # A size is a pair, and holds fewer masks than there are arrivals.
        self._node = Bounded(self._run_node, budget // 2, lanes.n * lanes.bytes // 2)

    def outputs(self, cells: Cells) -> Outputs:
        size, more = self._node[self.root, self._splits.pattern(cells)]
        outputs = {}
        at_least = self.lanes.all
        for larger in (*more, NONE):
            if exactly := at_least ^ larger:
                outputs[(FOREIGN,) * size] = exactly
            at_least = larger
            size += 1
        return outputs

    def _run_node(self, key: tuple[Domain | None, Placed]) -> Size:
        """The largest of its candidates. It is `sure` in every lane, and more than k in the lanes `above[k]`.

        Each view of a candidate is added up and then merged here, since a call for each would be much of its cost.
        """
        domain, stream = key
        assert domain is not None
        everywhere = self.lanes.all
        states_after = self._splits.after
        with_cells = self._splits.with_cells
        size_of = self._node
        sure = 0
        above: dict[int, Mask] = defaultdict(int)
        for at, candidates in self._rules.offers(domain):
            states = states_after[at, stream]
            for pick, domains in candidates:
                if pick not in states.views:
                    states.look(pick, domains, names_slots=False)
                for filled, children, _, mask in states.views[pick]:
                    size = filled
                    more: list[Mask] = []
                    for place, fed in children:
                        its_size, its_more = size_of[domains[place], fed.translate(with_cells)]
                        size += its_size
                        if its_more:
                            more = _added(more, its_more) if more else its_more
                    if size > sure:
                        if mask == everywhere:
                            sure = size
                        for smaller in range(sure, size):
                            above[smaller] |= mask
                    for exceeded, lanes in enumerate(more, size) if more else ():
                        if exceeded >= sure:
                            above[exceeded] |= lanes & mask
        while above[sure] == everywhere:
            sure += 1
        larger: list[Mask] = []
        while lanes := above[sure + len(larger)]:
            larger.append(lanes)
        return sure, larger
