"""One split of one node, as formulas that come from running the rules' own methods."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import z3

from uisel.paper import CHILDREN, Paper, Split
from verification.engines.proofs.terms import Expr, Path, Run, Slot, Term, call_pair, expr
from verification.memo import remembered


@dataclass(frozen=True)
class Slots:
    """L and R of one split."""

    L: Slot
    R: Slot

    @classmethod
    def named(cls, prefix: str = "") -> Slots:
        return cls(Slot.named(f"{prefix}L"), Slot.named(f"{prefix}R"))

    @classmethod
    def initial(cls) -> Slots:
        new = Split(0, 0, 0)
        return cls(Slot.of(new.L), Slot.of(new.R))

    def shown(self, when: str) -> dict[str, Slot]:
        return {f"L {when}": self.L, f"R {when}": self.R}


@dataclass(frozen=True)
class Step:
    """The slots after an arrival, and whether each child was fed it."""

    slots: Slots
    fed: dict[str, Expr]

    def shown(self) -> dict[str, Expr | Slot]:
        return self.slots.shown("afterwards") | {f"{name} is fed": fed for name, fed in self.fed.items()}


@dataclass(frozen=True)
class Child:
    """Whether the child exists, and its domain [low, high)."""

    exists: Expr
    low: Expr
    high: Expr


@dataclass(frozen=True)
class Joined:
    """Children's outputs, by name, and slots, from left to right. The code can only join them."""

    parts: tuple[str | Term, ...]

    def __add__(self, other: Any) -> Joined:
        return Joined(self.parts + (other.parts if isinstance(other, Joined) else other))

    def __radd__(self, other: tuple[Term, ...]) -> Joined:
        return Joined(other + self.parts)


@dataclass(frozen=True)
class Place:
    """The split i of a node on [a, b), for any three integer expressions."""

    rules: Paper
    a: Expr
    i: Expr
    b: Expr

    @classmethod
    def anywhere(cls, rules: Paper) -> Place:
        return cls(rules, *z3.Ints("a i b"))

    def shown(self) -> dict[str, Expr]:
        return {"the domain's start": self.a, "its end": self.b, "the split": self.i}

    def exists(self) -> Expr:
        """i is one of the node's split points."""
        first, last = call_pair(self.rules.split_points, self.a, self.b)
        return z3.And(first <= self.i, self.i <= last)

    def _split(self, path: Path, slots: Slots) -> Split:
        a, i, b = map(path.term, (self.a, self.i, self.b))
        return Split(a, i, b, L=path.slot(slots.L), R=path.slot(slots.R))

    def step(self, slots: Slots, x: Expr) -> Step:
        """The rules' step is explored once, and its formula is then applied to these inputs."""
        general, names = _general_step(self.rules)
        pairs = list(zip(names, self.inputs(slots, x), strict=True))

        def here(formula: Expr) -> Expr:
            return z3.substitute(formula, *pairs)

        left, right = (Slot(here(s.filled), here(s.value)) for s in (general.slots.L, general.slots.R))
        return Step(Slots(left, right), {name: here(fed) for name, fed in general.fed.items()})

    def inputs(self, slots: Slots, x: Expr) -> list[Expr]:
        return [self.a, self.i, self.b, slots.L.filled, slots.L.value, slots.R.filled, slots.R.value, x]

    def explore_step(self, slots: Slots, x: Expr) -> Step:
        def code(path: Path) -> tuple[Split, list[str]]:
            split = self._split(path, slots)
            fed = list(self.rules.step(split, path.term(x)))
            return split, fed

        run = Run(code)
        fed = {name: run.flag(lambda done: name in done[1]) for name in CHILDREN}  # noqa: B023
        return Step(Slots(run.slot(lambda done: done[0].L), run.slot(lambda done: done[0].R)), fed)

    def child(self, name: str) -> Child:
        run = Run(lambda path: self.rules.children(*map(path.term, (self.a, self.i, self.b))))
        return Child(
            run.flag(lambda children: name in children),
            run.value(lambda children: expr(children.get(name, (0, 0))[0])),
            run.value(lambda children: expr(children.get(name, (0, 0))[1])),
        )

    def candidates(self, slots: Slots) -> Run[list[Joined]]:
        outputs: Any = {name: Joined((name,)) for name in CHILDREN}

        def code(path: Path) -> list[Any]:
            return self.rules.candidates(self._split(path, slots), outputs)

        return Run(code)

    def largest(self, slots: Slots, sizes: Mapping[str, Expr]) -> Expr:
        """The size of the split's larger candidate, given those of its children's outputs."""

        def pick(candidates: list[Joined]) -> Expr:
            best = z3.IntVal(0)
            for candidate in candidates:
                size = z3.IntVal(0) + sum(sizes[p] if isinstance(p, str) else 1 for p in candidate.parts)
                best = z3.If(size > best, size, best)
            return best

        return self.candidates(slots).value(pick)


@remembered()
def _general_step(rules: Paper) -> tuple[Step, list[Expr]]:
    at, slots, x = Place.anywhere(rules), Slots.named(), z3.Real("x")
    return at.explore_step(slots, x), at.inputs(slots, x)


def child_sizes(prefix: str = "") -> tuple[dict[str, Expr], Expr]:
    """Unknown sizes for the four children's outputs, and the fact that none is negative."""
    sizes = {name: z3.Int(f"{prefix}size.{name}") for name in CHILDREN}
    return sizes, z3.And(*(size >= 0 for size in sizes.values()))
