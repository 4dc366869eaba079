"""Seeded streams of the shapes that small regions never reach: long, wide, crowded, distant and a hair apart."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from gmpy2 import mpq

from uisel.endpoints import Point
from verification.core.spec import SelectorSpec, Stream

FAR = 2**60


@dataclass(frozen=True)
class Size:
    """Streams of this many arrivals in this many cells, for one selector. A window has no more cells than it holds."""

    spec: SelectorSpec
    arrivals: int
    cells: int = 12
    shapes: int = 4
    """How many of the shapes it gets, in turn. One is enough where a run is costly."""


def crowded(seeded: Random, arrivals: int, cells: int, grain: int) -> list[Point]:
    """Uniform starts. A coarse grain makes many of them tie or touch."""
    return [mpq(seeded.randrange(cells * grain), grain) for _ in range(arrivals)]


def near_misses(seeded: Random, arrivals: int, cells: int, hair: Point) -> list[Point]:
    """Starts a few hairs from an integer or a half, so that neighbours just meet or just miss."""
    parts = [k * hair for k in range(3)] + [mpq(1, 2) + k * hair for k in range(-1, 2)] + [1 - hair]
    return [seeded.randrange(cells) + seeded.choice(parts) for _ in range(arrivals)]


def ladder(seeded: Random, arrivals: int, cells: int, grain: int) -> list[Point]:
    """A tight packing that arrives in long rising or falling runs, then decoys that crowd it out of both cell ends."""
    cells = min(cells, arrivals, grain // 4)
    rungs = [c + mpq(grain // 3 + c, grain) for c in range(cells)]
    turn = seeded.choice((0, cells, seeded.randrange(cells + 1)))
    decoys = [c + mpq(edge - c, grain) for c in range(cells) for edge in (cells, grain - 1)]
    seeded.shuffle(decoys)
    return [*rungs[:turn], *rungs[turn:][::-1], *decoys][:arrivals]


def streams(size: Size, turn: int) -> Iterator[Stream]:
    """The streams for one size. Each `turn` has other ones, and on the whole line they lie elsewhere."""
    window, seeded = size.spec.window, Random(f"{size.spec}/{size.spec.delta}/{size.arrivals}/{turn}")
    count, cells = size.arrivals, size.cells if window is None else min(size.cells, window - 1)
    for k in range(turn, turn + size.shapes):
        stream = (
            lambda: crowded(seeded, count, cells, 1000),
            lambda: near_misses(seeded, count, cells, mpq(1, seeded.choice((10**7, 10**12, 2**70)))),
            lambda: ladder(seeded, count, cells, 10**4),
            lambda: crowded(seeded, count, cells, 4),
        )[k % 4]()
        origin = 0 if window else (-(cells // 2), FAR, 0, -FAR - cells, 2**32 - cells // 2)[(k + k // 4) % 5]
        yield tuple(origin + x for x in stream)
