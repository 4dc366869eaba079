"""A variant of Algorithm 1: what do the T children buy? This one never feeds them.

From this directory:

    uisel-verify gate --factory variant:make --delta 5 --monotone
    uisel-verify expect --factory variant:make --delta 5 0 1.1 2.2 3.3
    uisel-verify worst-case --factory variant:make --delta 6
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
