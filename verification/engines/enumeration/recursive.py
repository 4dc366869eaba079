"""Algorithm 1 in all lanes at once, driven by the rules that the plain selector runs.

The step, the children and the candidates are taken from the rules by running them. Only the
recursion itself and "the first largest candidate wins" are written again here.

A value that differs between lanes is a dict from each of its cases to a mask. Few cases occur, so
a hundred thousand lanes cost a few dozen operations on big integers.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product
from operator import itemgetter
from typing import Any, TypeAlias

from uisel.paper import CHILDREN, Domain, Paper, Split
from uisel.tree import splits
from verification.engines.enumeration.lanes import ZERO, Cells, Lanes, Mask, Outputs, Spot, follow
from verification.engines.forking import Decide, Leaf, Tree, explore
from verification.memo import bounded

Fed: TypeAlias = bytes
"""A stream, one byte an arrival: 16 · cell + position. Bytes keep their hash, which the caches live on."""

Cases: TypeAlias = dict[Fed, Mask]
"""A node's outputs, the largest first."""

State: TypeAlias = tuple[Fed, ...]
"""One split in some lanes: what each of the four children was fed, then L and R."""

Offer: TypeAlias = tuple[int, Mask, list[Cases]]
"""A candidate in some lanes: the most that it can hold there, the lanes, and the cases of its parts."""

_L, _R, _X = 4, 5, 6
_START: State = (b"",) * 6


class RecursiveLanes:
    """`outputs(cells)` is the selector's output in every lane. Its caches stay within `budget` bytes."""

    def __init__(self, rules: Paper, delta: int, lanes: Lanes, budget: int) -> None:
        self.rules = rules
        self.root = rules.root(delta)
        self.lanes = lanes
        self._node = bounded(self._run_node, budget // 2, lanes.bytes)
        self._split = bounded(self._run_split, budget // 2, lanes.bytes)
        self._step = cache(self._explore_step)
        self._plan = cache(self._read_plan)

    def outputs(self, cells: Cells) -> Outputs:
        cases = self._node(self.root, bytes(16 * c + position for position, c in enumerate(cells)))
        return {tuple(arrival % 16 for arrival in output): mask for output, mask in cases.items()}

    def _explore_step(self, at: tuple[int, int, int], *cells: int | None) -> Tree[tuple[Any, ...]]:
        """The rules' step for L, R and x in the given cells: the children fed, and the slots that moved."""

        def run(decide: Decide) -> tuple[Any, ...]:
            left, right, x = (None if c is None else Spot(_L + k, c, decide) for k, c in enumerate(cells))
            s = Split(*at, L=left, R=right)
            fed = [CHILDREN.index(name) for name in self.rules.step(s, x)]
            return fed, [(k, new.role) for k, new in ((_L, s.L), (_R, s.R)) if new and new.role != k]

        return explore(run)

    def _run_split(self, at: tuple[int, int, int], stream: Fed) -> dict[State, Mask]:
        if not stream:
            return {_START: self.lanes.all}
        x, below = stream[-1:], self.lanes.below

        def answer(question: tuple[int, int]) -> Mask:
            j, k = question
            return below[j if j == ZERO else known[j][0] % 16][known[k][0] % 16]

        states: dict[State, Mask] = {}
        for state, mask in self._split(at, stream[:-1]).items():
            known, left, right = (*state, x), state[_L], state[_R]
            tree = self._step(at, left[0] // 16 if left else None, right[0] // 16 if right else None, x[0] // 16)
            for (fed, moved), part in [(tree.result, mask)] if isinstance(tree, Leaf) else follow(tree, mask, answer):
                after = list(state)
                for child in fed:
                    after[child] += x
                for slot, source in moved:
                    after[slot] = known[source]
                key = tuple(after)
                states[key] = states[key] | part if key in states else part
        return states

    def _read_plan(self, domain: Domain) -> list[Any]:
        """For each split and candidate: how to pick its parts out of a State, and their domains."""
        plan = []
        for s in splits(self.rules, *domain):
            domains = self.rules.children(s.a, s.i, s.b)
            parts = {name: ((k, domains.get(name)),) for k, name in enumerate(CHILDREN)}
            s.L, s.R = (_L, None), (_R, None)
            candidates = [list(zip(*candidate, strict=True)) for candidate in self.rules.candidates(s, parts)]
            plan.append(((s.a, s.i, s.b), [(itemgetter(*fields), children) for fields, children in candidates]))
        return plan

    def _offers(self, domain: Domain, stream: Fed) -> Iterator[Offer]:
        for at, candidates in self._plan(domain):
            states = self._split(at, stream)
            for pick, children in candidates:
                views: dict[State, Mask] = {}
                for state, mask in states.items():
                    view = pick(state)
                    views[view] = views[view] | mask if view in views else mask
                for view, mask in views.items():
                    most, parts = 0, []
                    for k, fed in enumerate(view):
                        if fed:
                            parts.append(self._node(children[k], fed) if children[k] else {fed: self.lanes.all})
                            most += len(next(iter(parts[-1])))
                    yield most, mask, parts

    def _run_node(self, domain: Domain, stream: Fed) -> Cases:
        """Size by size from the top, so that most offers are never looked into."""
        offers = list(self._offers(domain, stream))
        everywhere = open_lanes = self.lanes.all
        best: Cases = {}
        for size in range(max((most for most, _, _ in offers), default=0), 0, -1):
            for most, mask, parts in offers:
                if most < size or not (lanes := open_lanes & mask):
                    continue
                for pieces in product(*parts):
                    output, won = b"".join(pieces), lanes
                    if len(output) != size:
                        continue
                    for piece, part in enumerate(parts):
                        if (more := part[pieces[piece]]) is not everywhere:
                            won &= more
                    if won:
                        best[output] = best[output] | won if output in best else won
                        open_lanes ^= won
                if not open_lanes:
                    return best if len(best) > 1 else dict.fromkeys(best, everywhere)
        return best | {b"": open_lanes}
