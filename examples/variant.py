"""A variant of Algorithm 1: what do the T children buy? This one never feeds them.

uisel-verify audit --factory examples/variant.py:make --delta 5
uisel trace --factory examples/variant.py:make --delta 5 1.1 0 2.2 3.3
"""

from collections.abc import Iterator

from uisel.endpoints import Point
from uisel.paper import AL, AR, Split
from uisel.repaired import Repaired
from uisel.tree import Window


class WithoutT(Repaired):
    def step(self, s: Split, x: Point) -> Iterator[str]:
        return (child for child in super().step(s, x) if child in (AL, AR))


def make(delta: int) -> Window:
    return Window(WithoutT(), delta)
