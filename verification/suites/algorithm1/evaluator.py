"""Algorithm 1 in all lanes at once, driven by the rules that the reference selector runs.

The step, the children and the candidates are taken from the rules by running them. Only the
recursion itself and "a largest candidate wins" are written again here.

An output names its arrivals by their positions. `split_states` has what each child is fed.
"""

from __future__ import annotations

from typing import TypeAlias

from uisel.paper import Domain
from verification.core.caches import Bounded
from verification.core.logic import Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import Cells, Lanes, Outputs
from verification.engines.enumeration.routes import Route, on_masks
from verification.suites.algorithm1.lane_rules import Domains, Fed, State, lane_rules
from verification.suites.algorithm1.rules import last_largest_wins, rules_of
from verification.suites.algorithm1.size_evaluator import RecursiveSizes
from verification.suites.algorithm1.split_states import Placed, SplitStates

Cases: TypeAlias = dict[Fed, Mask]
"""A node's outputs, the largest first."""

Offered: TypeAlias = tuple[int, Domains, State, Mask]
"""A candidate in some lanes: a bound on its size, its parts' domains, what they were fed or hold, and the lanes."""


class RecursiveLanes:
    """`outputs(cells)` is the selector's output in every lane. Its caches stay within `budget` bytes."""

    def __init__(self, spec: SelectorSpec, lanes: Lanes, budget: int) -> None:
        rules = rules_of(spec)
        self.root = rules.root(spec.delta)
        self.last_wins = last_largest_wins(rules)
        self.lanes = lanes
        self._rules = lane_rules(spec)
        self._splits = SplitStates(self._rules, lanes, budget // 2)
        self._node = Bounded(self._run_node, budget // 2, lanes.bytes)

    def outputs(self, cells: Cells) -> Outputs:
        cases = self._node[self.root, self._splits.pattern(cells)]
        return {tuple(output): mask for output, mask in cases.items()}

    def _offers(self, domain: Domain, stream: Placed) -> list[Offered]:
        """Of equal ones, the first wins."""
        offers = []
        states_after = self._splits.after
        with_cells = self._splits.with_cells
        cases_of = self._node
        for at, candidates in self._rules.offers(domain):
            states = states_after[at, stream]
            for pick, domains in candidates:
                if pick not in states.views:
                    states.look(pick, domains, names_slots=True)
                for bound, children, parts, mask in states.views[pick]:
                    for place, fed in children:
                        largest = next(iter(cases_of[domains[place], fed.translate(with_cells)]))
                        bound += len(largest)
                    offers.append((bound, domains, parts, mask))
        return offers[::-1] if self.last_wins else offers

    def _joined(self, domains: Domains, parts: State, lanes: Mask) -> list[tuple[Fed, Mask]]:
        """What a candidate comes to in these lanes."""
        everywhere = self.lanes.all
        joins = [(b"", lanes)]
        for domain, fed in zip(domains, parts, strict=False):
            if not fed:
                continue
            if domain is None:  # A slot.
                joins = [(output + fed, mask) for output, mask in joins]
                continue
            cases = self._node[domain, fed.translate(self._splits.with_cells)].items()
            longer = []
            for output, mask in joins:
                for more, its_lanes in cases:
                    if both := mask if its_lanes is everywhere else mask & its_lanes:
                        longer.append((output + more, both))
            joins = longer
        return joins

    def _run_node(self, key: tuple[Domain | None, Placed]) -> Cases:
        """Size by size from the top, so that most offers are never looked into."""
        domain, stream = key
        assert domain is not None
        offers = self._offers(domain, stream)
        everywhere = open_lanes = self.lanes.all
        joins_of: dict[int, list[tuple[Fed, Mask]]] = {}
        best: Cases = {}
        for size in range(max([offer[0] for offer in offers], default=0), 0, -1):
            for number, (bound, domains, parts, mask) in enumerate(offers):
                if bound < size or not (lanes := open_lanes & mask):
                    continue
                if number not in joins_of:
                    joins_of[number] = self._joined(domains, parts, lanes)
                for output, its_lanes in joins_of[number]:
                    if len(output) == size and (won := lanes & its_lanes):
                        best[output] = best[output] | won if output in best else won
                        open_lanes ^= won
                if not open_lanes:
                    return best if len(best) > 1 else dict.fromkeys(best, everywhere)
        return best | {b"": open_lanes}


ROUTE = Route("bit masks, from its rules", RecursiveLanes, on_masks, of_sizes=RecursiveSizes)
