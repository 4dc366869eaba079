"""The reference selector for a mean: over the orders of one instance, most recursive instances recur.

The selector's own `Node` and rules still run on numbers, but only once for each domain and stream that a child is fed.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from uisel.endpoints import Point
from uisel.paper import Domain, Output, Paper
from uisel.tree import Node, Window
from verification.core.caches import cached
from verification.core.spec import SelectorSpec, Stream
from verification.engines.guarding import objection_to
from verification.runners.in_process import InProcess

_REMEMBERED = 1 << 16


class _Instance(Node):
    """A `Node` makes children of its own class. Those only note what they are fed, and run when they are asked."""

    __slots__ = ("domain", "fed")

    def __init__(self, rules: Paper, a: int, b: int) -> None:
        self.rules = rules
        self.domain = a, b
        self.fed: list[Point] | None = []

    @classmethod
    def running(cls, rules: Paper, domain: Domain) -> _Instance:
        """One that takes each step at once, as any `Node` does."""
        node = cls(rules, *domain)
        Node.__init__(node, rules, *domain)
        node.fed = None
        return node

    def add(self, x: Point) -> None:
        if self.fed is None:
            super().add(x)
        else:
            self.fed.append(x)

    def output(self) -> Output:
        if self.fed is None:
            return super().output()
        return _output(self.rules, self.domain, tuple(self.fed))


@cached(_REMEMBERED)
def _output(rules: Paper, domain: Domain, stream: Stream) -> Output:
    node = _Instance.running(rules, domain)
    for x in stream:
        node.add(x)
    return node.output()


@dataclass(frozen=True)
class _SharingInstances(InProcess):
    """It answers for the selection and for the parts of the top call, and not for what is stored."""

    def new(self) -> Any:
        window = super().new()
        rules = window.root.rules
        window.root = _Instance.running(rules, rules.root(window.delta))
        return window


def runner_for_means(spec: SelectorSpec) -> InProcess:
    """Instances are shared only in one window of a built-in method, in which the guard finds no hidden state."""
    plain = InProcess.of(spec)
    if spec.is_external or type(plain.new()) is not Window or objection_to(spec):
        return plain
    return _SharingInstances(spec, plain.make)
