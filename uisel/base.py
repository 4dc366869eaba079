"""What every selector offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction

from uisel.endpoints import Endpoint, Point, exact, fraction


class Selector(ABC):
    """Sees each unit interval once, and can name an independent subset of them at any time."""

    def push(self, left: Endpoint) -> None:
        """Take the interval that starts at `left`. A ValueError leaves the selector as it was."""
        self.add(exact(left))

    def selection(self) -> list[Fraction]:
        """The left endpoints of the chosen intervals, ascending. Asking changes nothing."""
        return [fraction(x) for x in self.output()]

    @property
    def stored(self) -> int:
        """How many intervals it holds now. One that fills several slots counts once."""
        return len(set(self.held()))

    @abstractmethod
    def add(self, x: Point) -> None:
        """`push`, for a value that is exact already."""

    @abstractmethod
    def output(self) -> Sequence[Point]:
        """`selection`, as the values that were added."""

    @abstractmethod
    def held(self) -> Iterable[Point]:
        """The content of every slot that is set."""


def overridden(instance: object, base: type, *names: str) -> list[str]:
    """Those of the methods `names` for which `instance` does not run the code of `base`."""
    return [name for name in names if getattr(getattr(instance, name), "__func__", None) is not getattr(base, name)]
