"""The recursion of Algorithm 1 on one window, for any variant of its rules."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from uisel.base import Selector
from uisel.endpoints import Point, decimal_text
from uisel.intervals import inside
from uisel.paper import CHILDREN, Output, Paper, Split

MAX_DELTA = 12

_NONE_FED: dict[str, Output] = dict.fromkeys(CHILDREN, ())


def check_room(delta: int | None) -> None:
    """Refuse a window that holds no interval. None means the whole line."""
    if delta is not None and delta < 2:
        raise ValueError(f"delta must be at least 2, not {delta}: a narrower window holds no interval")


def check_delta(delta: int) -> None:
    """Refuse a window that holds no interval, or whose recursion is too large to run."""
    check_room(delta)
    if delta > MAX_DELTA:
        raise ValueError(
            f"delta {delta} is past the limit of {MAX_DELTA}: a domain of width k has 5^(k-1) "
            "recursive instances. The methods 'layout' and 'layout-windows' run Algorithm 1 without them, "
            "and 'chains' needs no window"
        )


def check_inside(x: Point, delta: int) -> None:
    """Refuse an interval that leaves the window."""
    if not inside(x, 0, delta):
        raise ValueError(
            f"the interval at {decimal_text(x)} is outside the window [0, {delta}): "
            f"it must start at 0 or later and before {delta - 1}"
        )


def splits(rules: Paper, a: int, b: int) -> list[Split]:
    """The splits of a new instance on [a, b)."""
    first, last = rules.split_points(a, b)
    if first == last:  # Most instances are this narrow.
        return [Split(a, first, b)]
    return [Split(a, i, b) for i in range(first, last + 1)]


class Node:
    """One instance on the domain [a, b). A child is created when it is first fed."""

    __slots__ = ("children", "rules", "splits")

    def __init__(self, rules: Paper, a: int, b: int) -> None:
        self.rules = rules
        self.splits = splits(rules, a, b)
        self.children: dict[tuple[int, str], Any] = {}  # of this node's own class

    def add(self, x: Point) -> None:
        for s in self.splits:
            for name in self.rules.step(s, x):
                key = s.i, name
                if key not in self.children:
                    a, b = self.rules.children(s.a, s.i, s.b)[name]
                    self.children[key] = type(self)(self.rules, a, b)
                self.children[key].add(x)

    def outputs_at(self, s: Split) -> dict[str, Output]:
        """What the four children at one split return."""
        return {name: child.output() if (child := self.children.get((s.i, name))) else () for name in CHILDREN}

    def output(self) -> Output:
        rules = self.rules
        best: Output = ()
        # One pass over the children that exist is much faster than `outputs_at` for every split.
        outputs: dict[int, dict[str, Output]] = {}
        for (i, name), child in self.children.items():
            if i not in outputs:
                outputs[i] = _NONE_FED.copy()
            outputs[i][name] = child.output()
        for s in self.splits:
            if s.L is None and s.R is None and s.i not in outputs:
                continue  # It holds nothing to offer.
            for candidate in rules.candidates(s, outputs.get(s.i, _NONE_FED)):
                if rules.beats(len(candidate), len(best)):
                    best = candidate
        return best

    def held(self) -> Iterator[Point]:
        for s in self.splits:
            if s.L is not None:
                yield s.L
            if s.R is not None:
                yield s.R
        for child in self.children.values():
            yield from child.held()


class Window(Selector):
    """The top call, for intervals in [0, Δ)."""

    def __init__(self, rules: Paper, delta: int) -> None:
        check_delta(delta)
        self.delta = delta
        self.root = Node(rules, *rules.root(delta))

    def add(self, x: Point) -> None:
        check_inside(x, self.delta)
        self.root.add(x)

    def output(self) -> Output:
        return self.root.output()

    def held(self) -> Iterator[Point]:
        return self.root.held()
