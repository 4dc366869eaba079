"""The arrays in which a stretch of the stream travels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self, TypeAlias, TypeVar

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from uisel.endpoints import Point

Ints: TypeAlias = NDArray[np.int64]
Bytes: TypeAlias = NDArray[np.uint8]
Parsed: TypeAlias = tuple[Ints, Ints, NDArray[np.bool_]]
"""Whole ticks, parts, and which texts are left for the reader in Python."""

T = TypeVar("T")

PART_DIGITS = 18
PARTS: int = 10**PART_DIGITS
MAX_TICKS = 4 * 10**18
"""Values stay below this many ticks, and lengths below a quarter of it, so no sum overflows int64."""


def zeros(count: int) -> Ints:
    """Zeros that take no memory."""
    return np.ndarray(count, np.int64, bytes(8), strides=0)


def all_zero(array: Ints) -> bool:
    """Takes no time on `zeros`."""
    return not (array if array.strides[0] else array[:1]).any()


class Refused(ValueError):
    """A bad value, with its index in the batch, so that the caller can name its line or position."""

    def __init__(self, index: int, reason: object) -> None:
        super().__init__(str(reason))
        self.index = index


def read_each(read: Callable[[T], Point], items: Iterable[tuple[int, T]]) -> list[Point]:
    """The exact value of each indexed item."""
    points = []
    for index, item in items:
        try:
            points.append(read(item))
        except (TypeError, ValueError) as error:
            raise Refused(index, error) from error
    return points


@dataclass(frozen=True)
class Texts:
    """Many short texts, as spans of one buffer."""

    data: bytes
    starts: Ints
    ends: Ints

    @classmethod
    def of(cls, texts: Sequence[bytes]) -> Self:
        sizes = np.fromiter(map(len, texts), np.int64, len(texts))
        ends = np.cumsum(sizes)
        return cls(b"".join(texts), ends - sizes, ends)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, index: int) -> bytes:
        return self.data[self.starts[index] : self.ends[index]]

    def __iter__(self) -> Iterator[bytes]:
        return map(self.data.__getitem__, map(slice, self.starts.tolist(), self.ends.tolist()))

    def at(self, indices: Ints) -> Texts:
        return Texts(self.data, self.starts[indices], self.ends[indices])

    def arrays(self) -> tuple[Bytes, Ints, Ints]:
        """The form that compiled code takes."""
        return np.frombuffer(self.data, np.uint8), self.starts, self.ends

    def unparsed(self) -> Parsed:
        """What a compiled reader starts from."""
        return np.zeros(len(self), np.int64), np.zeros(len(self), np.int64), np.ones(len(self), np.bool_)


@dataclass(frozen=True)
class Fixed:
    """Exact fixed-point numbers: `whole + part / 10^18` ticks, where a tick is 10^-places."""

    places: int
    whole: Ints
    part: Ints

    @classmethod
    def of(cls, points: Sequence[Point], places: int) -> Self | None:
        """The same numbers, or None if one of them would have to be rounded or would overflow."""
        scale = 10**places * PARTS
        scaled = [x * scale for x in points]
        if any(x.denominator != 1 or abs(x) >= MAX_TICKS * PARTS for x in scaled):
            return None
        words = np.array([divmod(int(x), PARTS) for x in scaled], np.int64).reshape(-1, 2)
        return cls(places, words[:, 0].copy(), words[:, 1].copy())

    def __getitem__(self, index: int) -> Point:
        return mpq(int(self.whole[index]) * PARTS + int(self.part[index]), 10**self.places * PARTS)


Column: TypeAlias = Fixed | list[Point]


def points_of(column: Column) -> list[Point]:
    """A column as rationals."""
    return column if isinstance(column, list) else [column[i] for i in range(len(column.whole))]


@dataclass(frozen=True)
class Batch:
    """Arrivals in order. Groups are numbered, and do not compete with each other."""

    first: int
    offsets: Ints
    groups: Ints
    starts: Column
    ends: Column | None = None

    @property
    def positions(self) -> Ints:
        return self.first + self.offsets
