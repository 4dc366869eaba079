"""The reference selector for many related streams, such as all orders of an instance. Most recursive instances recur.

The selector's own `Node` and rules still run on numbers, but only once for each domain and stream that a child is fed.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

from gmpy2 import mpq

from uisel.endpoints import Point
from uisel.paper import Domain, Output, Paper
from uisel.tree import Node, Window
from uisel.windows import Windows
from verification.core.caches import cached
from verification.core.spec import SelectorSpec, Stream
from verification.runners.in_process import InProcess

_REMEMBERED = 1 << 16
_PROBED_DELTA = 4
_PROBE = (mpq(1, 4), mpq(3, 2), mpq(11, 4))


class _Instance(Node):
    """A `Node` makes children of its own class. Those only note what they are fed, until someone looks inside."""

    __slots__ = ("domain", "fed")

    def __init__(self, rules: Paper, a: int, b: int) -> None:
        self.rules = rules
        self.domain = a, b
        self.fed: list[Point] | None = []

    def run_now(self) -> _Instance:
        """From here on it takes each step at once, as any `Node` does."""
        fed, self.fed = self.fed, None
        super().__init__(self.rules, *self.domain)
        for x in fed or ():
            super().add(x)
        return self

    def __getattr__(self, name: str) -> object:
        if name in _Instance.__slots__ or name.startswith("__") or self.fed is None:
            raise AttributeError(name)
        return getattr(self.run_now(), name)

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
    node = _Instance(rules, *domain)
    node.fed = list(stream)
    return node.run_now().output()


def _sharing(window: Window) -> Window:
    rules = window.root.rules
    window.root = _Instance(rules, *rules.root(window.delta))
    return window


class _SharingWindows(dict[int, Window]):
    """In place of the windows of a `Windows`, which puts each in before it feeds it."""

    def __setitem__(self, start: int, window: Window) -> None:
        super().__setitem__(start, _sharing(window))


@dataclass(frozen=True)
class _SharingInstances(InProcess):
    def new(self) -> Window | Windows:
        selector: Window | Windows = super().new()
        if isinstance(selector, Window):
            return _sharing(selector)
        selector.active = _SharingWindows()
        return selector


@cached(64)
def sharing_runner(spec: SelectorSpec) -> InProcess:
    """Instances are shared only by a built-in method that is the plain recursion.

    One narrow run must also agree, so that a `Node` that is written another way costs time and no verdict.
    """
    plain = InProcess.of(spec)
    if spec.is_external or type(plain.new()) not in (Window, Windows):
        return plain
    narrow = InProcess.of(replace(spec, delta=_PROBED_DELTA))
    with suppress(Exception):
        if _SharingInstances(narrow.spec, narrow.make).selection(_PROBE) == narrow.selection(_PROBE):
            return _SharingInstances(spec, plain.make)
    return plain
