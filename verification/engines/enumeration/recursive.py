"""Algorithm 1 in all lanes at once, driven by the rules that the plain selector runs.

The step, the children and the candidates are taken from the rules by running them. Only the
recursion itself and "the first largest candidate wins" are written again here.

A value that differs between lanes is a dict from each of its cases to a mask. Few cases occur, so
a hundred thousand lanes cost a few dozen operations on big integers.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import Any, TypeAlias

from uisel.paper import CHILDREN, Domain, Paper, Split
from uisel.tree import splits
from verification.engines.enumeration.lanes import ZERO, Cells, Lanes, Mask, Outputs, Spot, follow
from verification.engines.forking import Decide, Leaf, Tree, explore

Arrival: TypeAlias = tuple[int, int]
"""A position in the stream, and a cell."""

Fed: TypeAlias = tuple[Arrival, ...]
State: TypeAlias = tuple[Any, ...]
"""One split in some lanes: what each of the four children was fed, then L and R as Fed of length ≤ 1."""

_L, _R, _X = 4, 5, 6
_START: State = ((),) * 6


class RecursiveLanes:
    """`outputs(cells)` is the selector's output in every lane. Its caches stay near `budget` bytes."""

    def __init__(self, rules: Paper, delta: int, lanes: Lanes, budget: int) -> None:
        self.rules = rules
        self.root = rules.root(delta)
        self.lanes = lanes
        entries = budget // (8 * lanes.bytes + 3000)
        self._node = lru_cache(entries)(self._run_node)
        self._split = lru_cache(entries)(self._run_split)
        self._step = cache(self._explore_step)
        self._plan = cache(self._read_plan)

    def outputs(self, cells: Cells) -> Outputs:
        cases = self._node(self.root, tuple(enumerate(cells)))
        return {tuple(position for position, _ in output): mask for output, mask in cases.items()}

    def _explore_step(self, at: tuple[int, int, int], *cells: int | None) -> Tree[tuple[Any, ...]]:
        """The rules' step for L, R and x in the given cells: the children fed, and the new L and R."""

        def run(decide: Decide) -> tuple[Any, ...]:
            left, right, x = (
                None if c is None else Spot(role, c, decide) for role, c in zip((_L, _R, _X), cells, strict=True)
            )
            s = Split(*at, L=left, R=right)
            fed = [CHILDREN.index(name) for name in self.rules.step(s, x)]
            return fed, [(k, new.role) for k, new in ((_L, s.L), (_R, s.R)) if new and new.role != k]

        return explore(run)

    def _run_split(self, at: tuple[int, int, int], stream: Fed) -> dict[State, Mask]:
        if not stream:
            return {_START: self.lanes.all}
        x, below = stream[-1:], self.lanes.below
        states: dict[State, Mask] = {}
        for state, mask in self._split(at, stream[:-1]).items():
            known = (*state, x, ((ZERO, 0),))
            left, right = state[_L], state[_R]
            tree = self._step(at, left[0][1] if left else None, right[0][1] if right else None, x[0][1])
            if isinstance(tree, Leaf):
                paths: Any = ((tree.result, mask),)
            else:
                paths = follow(tree, mask, lambda q: below[known[q[0]][0][0]][known[q[1]][0][0]])  # noqa: B023
            for (fed, moved), part in paths:
                after = list(state)
                for child in fed:
                    after[child] += x
                for slot, source in moved:
                    after[slot] = known[source]
                key = tuple(after)
                states[key] = states[key] | part if key in states else part
        return states

    def _read_plan(self, domain: Domain) -> list[Any]:
        """For each split, its candidates: the fields of State that they join, with each child's domain."""
        plan = []
        for s in splits(self.rules, *domain):
            domains = self.rules.children(s.a, s.i, s.b)
            parts = {name: ((k, domains.get(name)),) for k, name in enumerate(CHILDREN)}
            s.L, s.R = (_L, None), (_R, None)
            plan.append(((s.a, s.i, s.b), self.rules.candidates(s, parts)))
        return plan

    def _run_node(self, domain: Domain, stream: Fed) -> dict[Fed, Mask]:
        # Candidates by size, each with the masks that must all hold. Most are never evaluated.
        offers: dict[int, list[tuple[Fed, tuple[Mask, ...]]]] = {}
        for at, candidates in self._plan(domain):
            states = self._split(at, stream)
            for candidate in candidates:
                views: dict[State, Mask] = {}
                for state, mask in states.items():
                    view = tuple([state[field] for field, _ in candidate])
                    views[view] = views[view] | mask if view in views else mask
                for view, mask in views.items():
                    joined: list[tuple[Fed, tuple[Mask, ...]]] = [((), (mask,))]
                    for fed, (field, child) in zip(view, candidate, strict=True):
                        if not fed:
                            continue
                        if field >= _L:
                            joined = [(output + fed, masks) for output, masks in joined]
                        else:
                            cases = self._node(child, fed).items()
                            joined = [(o + more, (*masks, m)) for o, masks in joined for more, m in cases]
                    for offer in joined:
                        offers.setdefault(len(offer[0]), []).append(offer)
        return self._first_largest(offers)

    def _first_largest(self, offers: dict[int, list[tuple[Fed, tuple[Mask, ...]]]]) -> dict[Fed, Mask]:
        everywhere = open_lanes = self.lanes.all
        best: dict[Fed, Mask] = {}
        for size in sorted(offers, reverse=True):
            for output, masks in offers[size]:
                won = open_lanes
                for mask in masks:
                    if mask is not everywhere:
                        won &= mask
                if won:
                    best[output] = best[output] | won if output in best else won
                    open_lanes ^= won
                    if not open_lanes:
                        return best
        return best | {(): open_lanes}
