"""The reference selector for a mean: over the orders of one instance, most recursive instances recur.

The selector's own `Node` and rules still run on numbers, but only once for each domain and stream that a child is fed.
"""

from __future__ import annotations

from dataclasses import dataclass

from uisel.endpoints import Point
from uisel.paper import Domain, Output, Paper
from uisel.tree import Node, Window
from uisel.windows import Windows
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


def _sharing(window: Window) -> Window:
    rules = window.root.rules
    window.root = _Instance.running(rules, rules.root(window.delta))
    return window


class _SharingWindows(dict[int, Window]):
    """In place of the windows of a `Windows`, which puts each in before it feeds it."""

    def __setitem__(self, start: int, window: Window) -> None:
        super().__setitem__(start, _sharing(window))


@dataclass(frozen=True)
class _SharingInstances(InProcess):
    """It answers for the selection and for the parts of the top call, and not for what is stored."""

    def new(self) -> Window | Windows:
        selector: Window | Windows = super().new()
        if isinstance(selector, Window):
            return _sharing(selector)
        selector.active = _SharingWindows()
        return selector


def runner_for_means(spec: SelectorSpec) -> InProcess:
    """Instances are shared only by a built-in method that is the plain recursion, if the guard has no objection."""
    plain = InProcess.of(spec)
    if spec.is_external or type(plain.new()) not in (Window, Windows) or objection_to(spec):
        return plain
    return _SharingInstances(spec, plain.make)
