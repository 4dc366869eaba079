"""The whole of Algorithm 1 for a small Δ and n, as one formula on symbolic endpoints.

This is a second reading of the algorithm. On purpose it shares no code with the selectors, nor with
the inductive proofs; `disagreement` ties it back to the reference selector.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import z3

from verification.core.caches import cached
from verification.core.spec import SelectorSpec, Stream
from verification.engines.smt.terms import Expr, all_of, any_of, within
from verification.runners.in_process import InProcess
from verification.streams.regions import all_streams
from verification.suites.algorithm1.model import READINGS

Flag = Expr | None
"""A Boolean formula, or None if it is known to be false. That keeps the formula small."""

Flags = tuple[Flag, ...]
"""One for each position in the stream."""

_COMPARED_STREAMS = 24


def _either(flags: Iterable[Flag]) -> Flag:
    live = [flag for flag in flags if flag is not None]
    return any_of(*live) if live else None


def _both(flag: Flag, other: Flag) -> Flag:
    return None if flag is None or other is None else all_of(flag, other)


def _formula(flag: Flag) -> Expr:
    return z3.BoolVal(False) if flag is None else flag


def _chosen_by(condition: Expr, if_so: Flag, otherwise: Flag) -> Flag:
    if if_so is None and otherwise is None:
        return None
    return z3.If(condition, _formula(if_so), _formula(otherwise))


def _are_all_false(flags: Flags) -> bool:
    return all(flag is None for flag in flags)


def clears(x: Expr, y: Expr) -> Expr:
    """The algorithm's test that the interval at `x` ends before the one at `y` begins."""
    return x + 1 < y


def count(flags: Flags) -> Expr:
    return z3.Sum([z3.If(_formula(flag), 1, 0) for flag in flags])


def _at_least(k: int, flags: Flags) -> Flag:
    """Whether k of them are set. Solvers find this much easier than a sum."""
    live = [flag for flag in flags if flag is not None]
    return _either(all_of(*subset) for subset in combinations(live, k))


def _more(flags: Flags, than: Flags) -> Flag:
    ways = []
    for k in range(1, len(flags) + 1):
        reached, matched = _at_least(k, flags), _at_least(k, than)
        ways.append(reached if matched is None else _both(reached, z3.Not(matched)))
    return _either(ways)


@dataclass(frozen=True)
class _Fed:
    """The arrivals that a node is fed: those in [low, high) that pass every gate on the way down."""

    low: int
    high: int
    gates: frozenset[int] = frozenset()


@dataclass(frozen=True)
class _Side:
    """The arrivals on one side of a split."""

    in_slot: Flags
    """It ends up nearest to the split."""
    beyond: Flags
    """It is clear of an earlier one that is nearer."""


class Unrolled:
    """`output(present)` flags the arrivals that are chosen, when only those flagged `present` arrive."""

    def __init__(self, spec: SelectorSpec, n: int) -> None:
        if spec.method not in READINGS or spec.delta is None:
            raise ValueError(f"there is no unrolled formula for {spec}")
        self.spec = spec
        self.reading = READINGS[spec.method]
        self.delta = spec.delta
        self.positions = range(n)
        self.endpoints = [z3.Real(f"x{k}") for k in self.positions]
        self.premises = [within(x, 0, self.delta) for x in self.endpoints]
        self.disagreement = cache(self._compare)
        self._within = cache(lambda k, low, high: within(self.endpoints[k], low, high))
        self._flags = cache(self._read_flags)
        self._side = cache(self._read_side)
        self._node = cache(self._read_node)
        self._gates: list[Flags] = []

    def output(self, present: Flags | None = None) -> tuple[Expr, ...]:
        fed = _Fed(0, self.delta)
        if present is not None:
            fed = self._gated(fed, present)
        padding = self.reading.padding
        return tuple(map(_formula, self._node(-padding, self.delta + padding, fed)))

    def _gated(self, fed: _Fed, gate: Flags) -> _Fed:
        self._gates.append(gate)
        return _Fed(fed.low, fed.high, fed.gates | {len(self._gates) - 1})

    def _read_flags(self, fed: _Fed) -> Flags:
        def is_fed(k: int) -> Flag:
            passes = [self._gates[gate][k] for gate in sorted(fed.gates)]
            if fed.high - fed.low < 2 or any(flag is None for flag in passes):
                return None
            return all_of(self._within(k, fed.low, fed.high), *passes)

        return tuple(map(is_fed, self.positions))

    def _read_side(self, fed: _Fed, sign: int) -> _Side:
        """`sign` is 1 to the right of the split, and −1 to its left."""
        flags = self._flags(fed)
        distances = [x if sign > 0 else -x for x in self.endpoints]
        live = [k for k in self.positions if flags[k] is not None]

        def displaces(j: int, k: int) -> Expr:
            """Of two at one place, the earlier keeps the slot."""
            return distances[j] <= distances[k] if j < k else distances[j] < distances[k]

        def in_slot(k: int) -> Flag:
            has_rival = _either(all_of(flags[j], displaces(j, k)) for j in live if j != k)
            return _both(flags[k], z3.Not(_formula(has_rival)))

        def beyond(k: int) -> Flag:
            return _either(all_of(flags[j], clears(distances[j], distances[k])) for j in live if j < k)

        return _Side(tuple(map(in_slot, self.positions)), tuple(map(beyond, self.positions)))

    def _candidates(self, a: int, i: int, b: int, fed: _Fed) -> list[list[Flags]]:
        """The three parts of each."""
        fed_left = _Fed(fed.low, min(i, fed.high), fed.gates)
        fed_right = _Fed(max(i, fed.low), fed.high, fed.gates)
        left, right = self._side(fed_left, -1), self._side(fed_right, 1)
        beyond_l = left.beyond
        if self.reading.has_misprint:
            r_is_filled = [_either(self._flags(fed_right)[:k]) for k in self.positions]
            beyond_l = tuple(map(_both, beyond_l, r_is_filled))
        trim = self.reading.trim
        candidates = []
        if i < b:
            far_right = self._gated(_Fed(fed_right.low + 1, fed_right.high, fed.gates), right.beyond)
            candidates.append([self._node(a, i, fed_left), right.in_slot, self._node(i + trim, b, far_right)])
        if a < i:
            far_left = self._gated(_Fed(fed_left.low, fed_left.high - 1, fed.gates), beyond_l)
            candidates.append([self._node(a, i - trim, far_left), left.in_slot, self._node(i, b, fed_right)])
        return candidates

    def _read_node(self, a: int, b: int, fed: _Fed) -> Flags:
        best: Flags = (None,) * len(self.positions)
        if _are_all_false(self._flags(fed)):
            return best
        for i in self.reading.split_points(a, b):
            for parts in self._candidates(a, i, b, fed):
                candidate = tuple(map(_either, zip(*parts, strict=True)))
                if not _are_all_false(candidate):
                    is_larger = _more(candidate, best)
                    best = tuple(_chosen_by(is_larger, new, old) for new, old in zip(candidate, best, strict=True))
        return best

    def chosen(self, position: int) -> Expr:
        return self.output()[position]

    def size(self) -> Expr:
        return count(self.output())

    def size_after_a_deletion(self) -> Expr:
        return count(self.output(tuple(z3.Int("deleted") != k for k in self.positions)))

    def independent(self, positions: Sequence[int]) -> Expr:
        pairs = combinations((self.endpoints[k] for k in positions), 2)
        return all_of(*(any_of(x + 1 < y, y + 1 < x) for x, y in pairs))

    def all(self, facts: Sequence[Expr]) -> Expr:
        return all_of(*facts)

    def _compare(self) -> Stream | None:
        """The first of some evenly spread regions on which the formula and the reference selector differ."""
        flags = self.output()
        reference = InProcess.of(self.spec)
        streams = list(all_streams(self.delta, len(self.positions)))
        odd_stride = len(streams) // _COMPARED_STREAMS | 1
        for stream in streams[::odd_stride]:
            model = z3.Model()
            for x, value in zip(self.endpoints, stream, strict=True):
                model.update_value(x, z3.Q(int(value.numerator), int(value.denominator)))
            chosen = sorted(x for x, flag in zip(stream, flags, strict=True) if z3.is_true(model.eval(flag)))
            if chosen != list(reference.selection(stream)):
                return stream
        return None


@cached(12)
def encode(spec: SelectorSpec, n: int) -> Unrolled:
    """The formula, which several properties share."""
    return Unrolled(spec, n)
