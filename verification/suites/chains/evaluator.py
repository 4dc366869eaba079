"""The chains selector in all lanes at once, driven by its own `step`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cache, lru_cache, partial
from typing import TypeAlias

from uisel.chains import Chains
from uisel.intervals import closed
from verification.core.evidence import Unsupported
from verification.core.logic import Mask
from verification.core.spec import SelectorSpec
from verification.engines.enumeration.order_masks import NONE, ZERO, Cells, Lanes, Outputs, follow
from verification.engines.enumeration.routes import Route, on_masks
from verification.engines.enumeration.symbolic import SymbolicEndpoint
from verification.engines.forking import Decide, Tree, explore
from verification.engines.slot_table import SlotTable
from verification.runners.in_process import InProcess

Role: TypeAlias = Hashable
"""The name of an endpoint within one step: a slot, as its table, cell and level, or `_ARRIVAL`, or `ZERO`."""

Contents: TypeAlias = dict[int, Mask]
"""The positions in the stream that a slot may hold, each with its lanes. Elsewhere it is empty."""

Slots: TypeAlias = dict[Role, Contents]

Writes: TypeAlias = dict[Role, Role]
"""For each slot that a step changes, where its new content comes from."""

_ARRIVAL = "x"


class _Table(SlotTable):
    """Stands in for `forward` or `backward`: asks whether a slot is set, and notes what is written."""

    def __init__(self, name: str, decide: Decide, writes: Writes) -> None:
        self.name = name
        self.decide = decide
        self.writes = writes

    def read(self, key: tuple[int, int]) -> SymbolicEndpoint | None:
        cell, level = key
        slot = (self.name, cell, level)
        return SymbolicEndpoint(slot, cell, self.decide) if self.decide((slot,)) else None

    def __setitem__(self, key: tuple[int, int], value: SymbolicEndpoint) -> None:
        slot = (self.name, *key)
        if value.role != slot:
            self.writes[slot] = value.role


class ChainLanes:
    """`outputs(cells)` is the selector's output in every lane."""

    def __init__(self, spec: SelectorSpec, lanes: Lanes, budget: int) -> None:
        selector = InProcess.of(spec).new()
        if type(selector) is not Chains or vars(selector) != vars(Chains(selector.depth, closed)):
            raise Unsupported("it is more than a new uisel.chains.Chains for closed intervals")
        self.depth = selector.depth
        self.lanes = lanes
        self._step = cache(self._explore_step)
        # Patterns come in lexicographic order, so a few recent prefixes are all that is reused.
        self.slots = lru_cache(4 * lanes.n + 1)(self._run)

    def _explore_step(self, c: int, j: int) -> Tree[Writes]:
        def run(decide: Decide) -> Writes:
            writes: Writes = {}
            chains = Chains(self.depth)
            for name in ("forward", "backward"):
                setattr(chains, name, _Table(name, decide, writes))
            chains.step(c, j, SymbolicEndpoint(_ARRIVAL, c, decide))
            return writes

        return explore(run)

    def _answer(self, slots: Slots, question: tuple[Role, ...]) -> Mask:
        """The lanes where one slot is set, or where the fractional part in one is below that in another."""
        yes = NONE
        for j, mask in slots.get(question[0], {}).items():
            if len(question) == 1:
                yes |= mask
            else:
                for k, other in slots.get(question[1], {}).items():
                    yes |= mask & other & self.lanes.below[j][k]
        return yes

    def _run(self, cells: Cells) -> Slots:
        if not cells:
            return {}
        everywhere = self.lanes.all
        slots: Slots = self.slots(cells[:-1]) | {_ARRIVAL: {len(cells) - 1: everywhere}, ZERO: {ZERO: everywhere}}
        for level in range(self.depth):
            before = slots
            slots = dict(before)
            for writes, lanes in follow(self._step(cells[-1], level), everywhere, partial(self._answer, before)):
                for slot, source in writes.items():
                    slots[slot] = _overwritten(slots.get(slot, {}), before[source], lanes)
        del slots[_ARRIVAL], slots[ZERO]
        return slots

    def outputs(self, cells: Cells) -> Outputs:
        stored: Contents = {}
        for contents in self.slots(cells).values():
            for position, mask in contents.items():
                stored[position] = stored.get(position, NONE) | mask
        return dict(self._greedy(cells, stored, (), self.lanes.all))

    def _greedy(
        self, cells: Cells, fitting: Contents, chosen: tuple[int, ...], lanes: Mask
    ) -> Iterator[tuple[tuple[int, ...], Mask]]:
        """In each lane, take the leftmost stored interval that fits, until none does."""
        less = partial(self.lanes.less, cells)
        for j, mask in fitting.items():
            if not (leftmost := mask & lanes):
                continue
            for k, other in fitting.items():
                if leftmost and k != j and cells[k] <= cells[j]:
                    leftmost ^= leftmost & other & less(k, j)
            if leftmost:
                lanes ^= leftmost
                rest = {k: other & less(j, k, 1) for k, other in fitting.items() if cells[k] > cells[j]}
                yield from self._greedy(cells, rest, (*chosen, j), leftmost)
        if lanes:
            yield chosen, lanes


def _overwritten(old: Contents, new: Contents, lanes: Mask) -> Contents:
    """`new` in these lanes, and `old` in the others."""
    contents = {position: mask ^ (mask & lanes) for position, mask in old.items()}
    for position, mask in new.items():
        contents[position] = contents.get(position, NONE) | (mask & lanes)
    return {position: mask for position, mask in contents.items() if mask}


ROUTE = Route("bit masks, from its step", ChainLanes, on_masks)
