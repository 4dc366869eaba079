"""The rules of Algorithm 1 in the form that the mask evaluator follows. They are read by running them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from operator import itemgetter
from typing import TypeAlias

from uisel.paper import CHILDREN, Domain, Paper, Split
from uisel.tree import splits
from verification.core.caches import cached
from verification.core.spec import SelectorSpec
from verification.engines.code_reach import keeping_no_state
from verification.engines.enumeration.symbolic import SymbolicEndpoint
from verification.engines.forking import Decide, Tree, explore
from verification.engines.opaque import refuse
from verification.suites.algorithm1.rules import SLOTS, fed_once, layouts, rules_of

Fed: TypeAlias = bytes
"""Arrivals by their positions, one byte each. Bytes keep their hash, which the caches live on."""

State: TypeAlias = tuple[Fed, ...]
"""One split in some lanes. Its fields are those of `_FIELDS`, and then one that is always empty."""

Place: TypeAlias = tuple[int, int, int]
"""A split as a, i and b."""

Picker: TypeAlias = Callable[[State], State]

_FIELDS = (*CHILDREN, *SLOTS)
"""What each of the four children was fed, and what L and R hold."""

L, R = _FIELDS.index("L"), _FIELDS.index("R")
EMPTY = len(_FIELDS)
ARRIVAL = EMPTY + 1
"""During a step, the arrival stands after the fields of the state."""

START: State = (b"",) * (EMPTY + 1)


Effect: TypeAlias = tuple[tuple[int, ...], tuple[tuple[int, int], ...]]
"""The fields of the children that a step feeds, and each slot that it changes with the field that this takes.

The inner loop unpacks this and the next, which is fastest for plain tuples.
"""

Domains: TypeAlias = tuple[Domain | None, ...]
"""Those of a candidate's parts. A slot has none."""

Offer: TypeAlias = tuple[Picker, Domains]
"""A candidate, with how to pick its parts out of a state."""


@dataclass(frozen=True, eq=False)
class Step:
    """A step as a decision tree. Equal trees are one object, so splits that act alike can share their states."""

    tree: Tree[Effect]


@dataclass(frozen=True)
class LaneRules:
    """Each of the two remembers its answers."""

    step: Callable[[Place, int | None, int | None, int], Step]
    """For the cells of L, of R and of the arrival."""
    offers: Callable[[Domain], list[tuple[Place, list[Offer]]]]
    """Each split of a domain, with its candidates."""


_shared_step = cache(Step)
_shared_picker = cache(itemgetter)


@cached(4)
def lane_rules(spec: SelectorSpec) -> LaneRules:
    """For all the evaluators of one selector. Rules that keep state show it in the top call, and are refused."""
    rules = rules_of(spec)
    with keeping_no_state(rules):
        for split in splits(rules, *rules.root(spec.delta)):
            layouts(rules, split)
            for left, right, arrival in product((None, split.i - 2), (None, split.i), range(split.a, split.b)):
                _explore_step(rules, (split.a, split.i, split.b), left, right, arrival)
    return LaneRules(cache(partial(_explore_step, rules)), cache(partial(_read_offers, rules)))


def _explore_step(rules: Paper, at: Place, left_cell: int | None, right_cell: int | None, arrival_cell: int) -> Step:
    def run(decide: Decide) -> Effect:
        left = None if left_cell is None else SymbolicEndpoint(L, left_cell, decide)
        right = None if right_cell is None else SymbolicEndpoint(R, right_cell, decide)
        arrival = SymbolicEndpoint(ARRIVAL, arrival_cell, decide)
        split = Split(*at, L=left, R=right)
        fed = fed_once(rules.step(split, arrival))
        if (split.a, split.i, split.b) != at or not rules.children(*at).keys() >= set(fed):
            refuse("its step changes the domain, or feeds a child that has none")

        # An unknown endpoint refuses to be hashed, so it is known by its identity.
        field_of = {id(left): L, id(right): R, id(arrival): ARRIVAL, id(None): EMPTY}
        moves = []
        for slot, old, new in ((L, left, split.L), (R, right, split.R)):
            if id(new) not in field_of:
                refuse("its step puts something in a slot that is neither the arrival nor a slot's interval")
            if new is not old:
                moves.append((slot, field_of[id(new)]))
        return tuple(map(_FIELDS.index, fed)), tuple(moves)

    return _shared_step(explore(run))


def _read_offers(rules: Paper, domain: Domain) -> list[tuple[Place, list[Offer]]]:
    by_split = []
    for split in splits(rules, *domain):
        at = split.a, split.i, split.b
        domains = rules.children(*at)
        offers: list[Offer] = []
        for layout in filter(None, layouts(rules, split)):
            # With the field that is always empty, even a candidate of one part is picked as a tuple.
            pick = _shared_picker(*map(_FIELDS.index, layout), EMPTY)
            offers.append((pick, tuple(map(domains.get, layout))))
        by_split.append((at, offers))
    return by_split
