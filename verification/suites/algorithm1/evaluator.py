"""Algorithm 1 in all lanes at once, driven by the rules that the reference selector runs.

The step, the children and the candidates are taken from the rules by running them. Only the
recursion itself and "a largest candidate wins" are written again here.

An output names its arrivals by their positions. `split_states` has what each child is fed.
"""

from __future__ import annotations

from operator import itemgetter
from typing import TypeAlias

from uisel.paper import Domain
from verification.core.caches import Bounded
from verification.core.logic import Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import Cells, Lanes, Outputs
from verification.engines.enumeration.routes import Route, on_masks
from verification.suites.algorithm1.lane_rules import Fed, Picker, lane_rules
from verification.suites.algorithm1.rules import last_largest_wins, rules_of
from verification.suites.algorithm1.size_evaluator import RecursiveSizes
from verification.suites.algorithm1.split_states import BETWEEN_PARTS, Placed, SplitStates, States, Views

Cases: TypeAlias = dict[Fed, Mask]
"""A node's outputs."""

Joins: TypeAlias = list[tuple[int, Fed, Mask]]
"""What a candidate may come to, the largest first: each size and output, with its lanes."""

_SIZE = itemgetter(0)
_TO_POSITIONS = bytes(arrival % 16 for arrival in range(256))
"""A table for `bytes.translate`."""


def _views(states: States, pick: Picker) -> Views:
    views: dict[bytes, Mask] = {}
    for state, mask in states.lanes.items():
        view = BETWEEN_PARTS.join(pick(state))
        views[view] = views[view] | mask if view in views else mask
    return states.views.setdefault(pick, list(views.items()))


class RecursiveLanes:
    """`outputs(cells)` is the selector's output in every lane. Its caches stay within `budget` bytes."""

    def __init__(self, spec: SelectorSpec, lanes: Lanes, budget: int) -> None:
        rules = rules_of(spec)
        self.root = rules.root(spec.delta)
        self.last_wins = last_largest_wins(rules)
        self.lanes = lanes
        self._rules = lane_rules(spec)
        self._splits = SplitStates(self._rules, lanes, budget // 2)
        self._node = Bounded(self._run_node, budget // 4, lanes.bytes)
        # Its entries keep the cases of nodes alive, so each counts as if it held them.
        self._candidate = Bounded(self._run_candidate, budget // 4, lanes.bytes)

    def outputs(self, cells: Cells) -> Outputs:
        cases = self._node[self.root, self._splits.pattern(cells)]
        return {tuple(output): mask for output, mask in cases.items()}

    def _run_candidate(self, key: tuple[tuple[Domain | None, ...], Placed]) -> Joins:
        """Given its parts' domains and what each was fed or holds. Many streams share that."""
        domains, parts = key
        everywhere = self.lanes.all
        joins = [(b"", everywhere)]
        for domain, fed in zip(domains, parts.split(BETWEEN_PARTS), strict=False):
            if not fed:
                continue
            if domain is None:  # A slot.
                held = fed.translate(_TO_POSITIONS)
                joins = [(output + held, mask) for output, mask in joins]
                continue
            cases = self._node[domain, fed].items()
            longer = []
            for output, mask in joins:
                for more, lanes in cases:
                    if lanes is everywhere:
                        longer.append((output + more, mask))
                    elif both := (lanes if mask is everywhere else mask & lanes):
                        longer.append((output + more, both))
            joins = longer
        return sorted([(len(output), output, mask) for output, mask in joins], key=_SIZE, reverse=True)

    def _offers(self, domain: Domain, stream: Placed) -> list[tuple[Joins, Mask]]:
        """Each candidate, in the lanes that share what its parts were fed. Of equal ones, the first wins."""
        offers = []
        states_of = self._splits.after
        joins_of = self._candidate
        with_cells = self._splits.with_cells
        for at, candidates in self._rules.offers(domain):
            states = states_of[at, stream]
            for pick, domains in candidates:
                for view, mask in states.views.get(pick) or _views(states, pick):
                    offers.append((joins_of[domains, view.translate(with_cells)], mask))
        return offers[::-1] if self.last_wins else offers

    def _run_node(self, key: tuple[Domain, Placed]) -> Cases:
        """Size by size from the top, so that most offers are never looked into."""
        offers = self._offers(*key)
        everywhere = open_lanes = self.lanes.all
        largest = max([joins[0][0] for joins, _ in offers], default=0)
        best: Cases = {}
        for size in range(largest, 0, -1):
            for joins, mask in offers:
                if joins[0][0] < size or not (lanes := open_lanes & mask):
                    continue
                for length, output, its_lanes in joins:
                    if length == size and (won := lanes if its_lanes is everywhere else lanes & its_lanes):
                        best[output] = best[output] | won if output in best else won
                        open_lanes ^= won
                if not open_lanes:
                    return best if len(best) > 1 else dict.fromkeys(best, everywhere)
        return best | {b"": open_lanes}


ROUTE = Route("bit masks, from its rules", RecursiveLanes, on_masks, of_sizes=RecursiveSizes)
