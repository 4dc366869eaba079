"""What the enumeration and the solvers offer a property, so that its file needs to import neither."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeAlias

Mask: TypeAlias = Any
"""A set of regions that share their cells, one bit of a big integer each. A bit is called a lane."""

Levels: TypeAlias = Sequence[Mask]
"""A size in every lane: entry k holds the lanes in which it is at least k."""

FOREIGN = -1
"""In an output, in place of a position: an interval that never arrived, or a crash."""


class Masks(Protocol):
    """One selector's runs on all the regions of one cell pattern. Arrivals are named by their position."""

    @property
    def cells(self) -> tuple[int, ...]: ...

    @property
    def settings(self) -> Mapping[str, int]:
        """The selector's parameters."""

    @property
    def everywhere(self) -> Mask: ...

    @property
    def outputs(self) -> Mapping[tuple[int, ...], Mask]:
        """Each output that occurs, with the lanes in which it does."""

    @property
    def size(self) -> Levels: ...

    @property
    def optimum(self) -> Levels: ...

    def size_of(self, method: str) -> Levels:
        """The size of another selector's output."""

    def independent(self, positions: Sequence[int]) -> Mask:
        """The lanes in which these arrivals are pairwise independent."""

    def larger_without(self, position: int) -> Mask:
        """The lanes in which the output is larger if this arrival is deleted."""


def smaller(size: Levels, other: Levels) -> Mask:
    """The lanes in which the first size is below the second."""
    found = 0
    for ours, theirs in zip(size, other, strict=False):
        found |= theirs ^ (theirs & ours)
    return found


class Formula(Protocol):
    """One selector's run on a stream of unknown endpoints. Truth values combine with `&`, `|` and `~`."""

    @property
    def positions(self) -> range: ...

    def chosen(self, position: int) -> Any:
        """This arrival is in the output."""

    def size(self) -> Any: ...

    def size_after_a_deletion(self) -> Any:
        """The size of the output if one arrival, any one, is deleted."""

    def independent(self, positions: Sequence[int]) -> Any: ...

    def all(self, facts: Sequence[Any]) -> Any: ...
