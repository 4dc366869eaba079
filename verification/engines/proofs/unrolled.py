"""The whole of Algorithm 1 for a small Δ and n, as one formula on symbolic endpoints.

This is a second reading of the algorithm. On purpose it shares no code with the selectors, nor with
the inductive proofs; `disagreement` ties it back to the plain selector.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import z3

from verification.engines.proofs.obligations import Obligation
from verification.engines.proofs.terms import Expr, within
from verification.engines.regions import all_streams
from verification.subject import Stream, Subject

Flags = tuple[Expr, ...]
"""One Boolean for each position in the stream. None is a flag that is known to be false."""


def _any(flags: list[Expr]) -> Expr:
    flags = [flag for flag in flags if flag is not None]
    return z3.Or(*flags) if len(flags) > 1 else flags[0] if flags else None


def _flag(flag: Expr) -> Expr:
    return z3.BoolVal(False) if flag is None else flag


def count(flags: Flags) -> Expr:
    return z3.Sum([z3.If(_flag(flag), 1, 0) for flag in flags])


@dataclass(frozen=True)
class _Fed:
    """The arrivals that a node is fed: those in [low, high) that pass every gate on the way down."""

    low: int
    high: int
    gates: frozenset[int] = frozenset()


class Unrolled:
    """`output(present)` flags the arrivals that are chosen, when only those flagged `present` arrive."""

    def __init__(self, method: str, delta: int, n: int) -> None:
        if method not in ("literal", "paper", "repaired"):
            raise ValueError(f"there is no unrolled formula for {method}")
        self.method, self.delta = method, delta
        self.xs = z3.Reals(" ".join(f"x{k}" for k in range(n)))
        self.premises = [within(x, 0, delta) for x in self.xs]
        self._gates: list[Flags] = []
        self._outputs: dict[tuple[int, int, _Fed], Flags] = {}

    def output(self, present: Flags | None = None) -> Flags:
        pad = 0 if self.method == "repaired" else 1
        fed = _Fed(0, self.delta)
        chosen = self._node(-pad, self.delta + pad, fed if present is None else self._gated(fed, present))
        return tuple(map(_flag, chosen))

    def _gated(self, fed: _Fed, gate: Flags) -> _Fed:
        self._gates.append(gate)
        return _Fed(fed.low, fed.high, fed.gates | {len(self._gates) - 1})

    def _flags(self, fed: _Fed) -> Flags:
        gates = [self._gates[g] for g in sorted(fed.gates)]
        return tuple(
            None
            if fed.high - fed.low < 2 or any(gate[k] is None for gate in gates)
            else z3.And(within(x, fed.low, fed.high), *(gate[k] for gate in gates))
            for k, x in enumerate(self.xs)
        )

    def _side(self, fed: _Fed, sign: int) -> tuple[Flags, Flags]:
        """Which arrival ends up nearest to the split, and which are clear of one that came earlier."""
        flags, xs = self._flags(fed), [x if sign > 0 else -x for x in self.xs]
        live = [k for k, flag in enumerate(flags) if flag is not None]

        def nearest(k: int) -> Expr:
            rivals = [z3.And(flags[j], xs[j] <= xs[k] if j < k else xs[j] < xs[k]) for j in live if j != k]
            return z3.And(flags[k], z3.Not(_flag(_any(rivals)))) if k in live else None

        def beyond(k: int) -> Expr:
            return _any([z3.And(flags[j], xs[j] + 1 < xs[k]) for j in live if j < k])

        return tuple(map(nearest, range(len(xs)))), tuple(map(beyond, range(len(xs))))

    def _candidates(self, a: int, i: int, b: int, fed: _Fed) -> list[list[Flags]]:
        left, right = _Fed(fed.low, min(i, fed.high), fed.gates), _Fed(max(i, fed.low), fed.high, fed.gates)
        (slot_l, past_l), (slot_r, past_r) = self._side(left, -1), self._side(right, 1)
        if self.method == "literal":
            seen = [_any(list(self._flags(right)[:k])) for k in range(len(self.xs))]
            past_l = tuple(None if p is None or r is None else z3.And(p, r) for p, r in zip(past_l, seen, strict=True))
        gap, found = int(self.method == "repaired"), []
        if i < b:
            beyond = self._gated(_Fed(right.low + 1, right.high, right.gates), past_r)
            found.append([self._node(a, i, left), slot_r, self._node(i + gap, b, beyond)])
        if a < i:
            beyond = self._gated(_Fed(left.low, left.high - 1, left.gates), past_l)
            found.append([self._node(a, i - gap, beyond), slot_l, self._node(i, b, right)])
        return found

    def _node(self, a: int, b: int, fed: _Fed) -> Flags:
        best: Flags = (None,) * len(self.xs)
        if all(flag is None for flag in self._flags(fed)):
            return best
        if (a, b, fed) not in self._outputs:
            for i in range(a, b + 1) if self.method == "repaired" else range(a + 1, b):
                for parts in self._candidates(a, i, b, fed):
                    new = tuple(_any(list(flags)) for flags in zip(*parts, strict=True))
                    better = count(new) > count(best)
                    best = tuple(
                        None if u is None and v is None else z3.If(better, _flag(u), _flag(v))
                        for u, v in zip(new, best, strict=True)
                    )
            self._outputs[a, b, fed] = best
        return self._outputs[a, b, fed]

    def obligation(self, kind: str) -> Obligation:
        """`kind` is validity, monotonicity or small-optimum."""
        xs, chosen = self.xs, self.output()
        positions = range(len(xs))

        def apart(*ks: int) -> Expr:
            return z3.And(*(z3.Or(xs[j] + 1 < xs[k], xs[k] + 1 < xs[j]) for j, k in combinations(ks, 2)))

        if kind == "validity":
            says = "the output is independent"
            goal = z3.And(
                *(z3.Implies(z3.And(chosen[j], chosen[k]), apart(j, k)) for j, k in combinations(positions, 2))
            )
        elif kind == "monotonicity":
            says, gone = "deleting one arrival never makes the output larger", z3.Int("deleted")
            goal = count(self.output(tuple(gone != k for k in positions))) <= count(chosen)
        elif kind == "small-optimum":
            says = "the output is optimal where the optimum is at most 2"
            two, three = (_flag(_any([apart(*ks) for ks in combinations(positions, m)])) for m in (2, 3))
            goal = z3.Or(three, count(chosen) >= z3.If(two, 2, 1))
        else:
            raise ValueError(f"there is no unrolled formula for {kind}")
        shown = {f"arrival {k + 1}": x for k, x in enumerate(xs)}
        return Obligation(f"unrolled-{self.delta}-{len(xs)}", says, self.premises, goal, shown)

    def disagreement(self) -> Stream | None:
        """The first of some evenly spread regions on which the formula and the plain selector differ."""
        chosen, streams = self.output(), list(all_streams(self.delta, len(self.xs)))
        for stream in streams[:: len(streams) // 24 | 1]:
            model = z3.Model()
            for x, value in zip(self.xs, stream, strict=True):
                model.update_value(x, z3.Q(int(value.numerator), int(value.denominator)))
            ours = sorted(x for x, flag in zip(stream, chosen, strict=True) if z3.is_true(model.eval(flag)))
            if ours != list(Subject(self.method, self.delta).run(stream).selection):
                return stream
        return None
