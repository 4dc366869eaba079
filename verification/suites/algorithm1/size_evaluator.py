"""The size of Algorithm 1's output in all lanes at once. It is faster than naming the intervals, and serves Lemma 1."""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

from uisel.paper import Domain
from verification.core.caches import Bounded
from verification.core.logic import FOREIGN, Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import NONE, Cells, Lanes, Outputs
from verification.suites.algorithm1.lane_rules import Picker, lane_rules
from verification.suites.algorithm1.rules import last_largest_wins, rules_of
from verification.suites.algorithm1.split_states import BETWEEN_PARTS, Placed, SplitStates, States, Views

Size: TypeAlias = tuple[int, list[Mask]]
"""A number that it reaches in every lane, and then the lanes in which it is at least one more, two more, and so on."""

_FILLED = b"\xfe"
"""In a view, in place of what a slot holds."""


def _views(states: States, pick: Picker, domains: tuple[Domain | None, ...]) -> Views:
    """Without a candidate that is empty."""
    views: dict[bytes, Mask] = {}
    for state, mask in states.lanes.items():
        parts = []
        for part, domain in zip(pick(state), domains, strict=False):
            parts.append(_FILLED if part and domain is None else part)
        if any(parts):
            view = BETWEEN_PARTS.join(parts)
            views[view] = views[view] | mask if view in views else mask
    return states.views.setdefault(pick, list(views.items()))


def _added(ours: list[Mask], theirs: list[Mask]) -> list[Mask]:
    """For two sizes, as the lanes in which each is at least 1, 2, and so on: the same for their sum."""
    if not ours or not theirs:
        return ours or theirs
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
        self._node = Bounded(self._run_node, budget // 4, lanes.n * lanes.bytes // 2)
        self._candidate = Bounded(self._run_candidate, budget // 4, lanes.n * lanes.bytes // 2)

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

    def _run_candidate(self, key: tuple[tuple[Domain | None, ...], Placed]) -> Size:
        domains, parts = key
        size = 0
        more: list[Mask] = []
        for domain, fed in zip(domains, parts.split(BETWEEN_PARTS), strict=True):
            if not fed:
                continue
            if domain is None:  # A slot.
                size += 1
            else:
                its_size, its_more = self._node[domain, fed]
                size += its_size
                more = _added(more, its_more)
        return size, more

    def _run_node(self, key: tuple[Domain, Placed]) -> Size:
        """The largest of its candidates. What is `sure` in every lane needs no masks."""
        domain, stream = key
        everywhere = self.lanes.all
        states_after = self._splits.after
        with_cells = self._splits.with_cells
        size_of = self._candidate
        sure = 0
        above: dict[int, Mask] = defaultdict(int)
        for at, candidates in self._rules.offers(domain):
            states = states_after[at, stream]
            for pick, domains in candidates:
                views = states.views.get(pick)
                for view, mask in _views(states, pick, domains) if views is None else views:
                    size, more = size_of[domains, view.translate(with_cells)]
                    if size > sure:
                        if mask == everywhere:
                            sure = size
                        for smaller in range(sure, size):
                            above[smaller] |= mask
                    for lanes in more:
                        if size >= sure:
                            above[size] |= lanes & mask
                        size += 1
        while above[sure] == everywhere:
            sure += 1
        larger: list[Mask] = []
        while lanes := above[sure + len(larger)]:
            larger.append(lanes)
        return sure, larger
