"""The families for a selector that tidies up, or cuts a corner, once it has taken in enough.

The optimum needs an interval in the midst of its cell, which neither a greedy pass nor the cell's ends would keep.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from uisel.endpoints import Point
from verification.core.spec import Stream
from verification.core.stream_family import Reach, StreamFamily
from verification.streams import shapes, traps
from verification.streams.stress import needing_the_last_level
from verification.streams.thresholds import scales

_TRAP_CELLS = 3
_PAST_DOUBLES = mpq(1, 2**70)
_MANY_DECOYS = 20
_LULL_SHARE = 8
"""Traps with many decoys are sent only where they take at most one in so many of the arrivals."""
_CROWD_CELLS = 64
_CROWD_GRAIN = 64
_ARRIVALS_PER_CELL = 5
_CROWD_SHARE = 16
"""A crowd takes no more than about one in so many of the arrivals that a selector can afford."""


class _Cut(NamedTuple):
    """A stream from cell 0 in two parts, and an arrival that may be repeated between them without giving it away."""

    before: Stream
    repeat: Point
    after: Stream

    @property
    def arrivals(self) -> int:
        return len(self.before) + len(self.after)

    @property
    def cells(self) -> int:
        return int(max(*self.before, *self.after)) + 1


def _cuts(trap: Stream) -> list[_Cut]:
    """The hidden one comes after all else; before its decoys; with them; or again after all its copies."""
    first, middle, *decoys, last = trap
    return [
        _Cut((first, *decoys, last), decoys[0], (middle,)),
        _Cut((first, middle), first, (*decoys, last)),
        _Cut((middle, *decoys), decoys[0], (first, last)),
        _Cut(tuple(decoys), middle, (first, middle, last)),
    ]


def _chains_from_one_cell(reach: Reach) -> list[_Cut]:
    """The cell that arrives first is left alone for long, and a chain must still grow from it."""
    cuts = []
    for chain in needing_the_last_level(reach):
        early = sum(x // 1 == chain[0] // 1 for x in chain)
        if early < len(chain):
            cuts.append(_Cut(chain[:early], chain[0], chain[early:]))
    return cuts


def _crowd(reach: Reach) -> _Cut:
    """Seeded, for the mistakes that no trap foresees. Some of the first part comes again."""
    seeded = Random("returns")
    cells = max(1, min(_CROWD_CELLS, reach.dense // _CROWD_SHARE))
    starts = shapes.crowded(seeded, _ARRIVALS_PER_CELL * cells, cells, _CROWD_GRAIN)
    half = len(starts) // 2
    return _Cut(tuple(starts[:half]), starts[0], (*starts[half:], *starts[:half:2]))


def _side_by_side(cuts: Sequence[_Cut]) -> _Cut:
    """All in one stream, so that they share its length. The last one's arrival is repeated."""
    before: list[Point] = []
    after: list[Point] = []
    origin = 0
    for cut in cuts:
        before += [origin + x for x in cut.before]
        after += [origin + x for x in cut.after]
        repeat = origin + cut.repeat
        origin += cut.cells + 1
    return _Cut(tuple(before), repeat, tuple(after))


def _fits(reach: Reach, cut: _Cut) -> bool:
    return reach.fit(cut.cells) == cut.cells and cut.arrivals <= reach.dense


def _lulls(reach: Reach) -> Iterator[Stream]:
    """Cuts that do not fit side by side share the arrivals of the longest stream."""
    cuts = _cuts(traps.needing_a_slot(reach.crowd)[0])
    usual = [*_chains_from_one_cell(reach), *cuts]
    few = _side_by_side(usual)
    many = _side_by_side([*_cuts(traps.needing_a_slot(_MANY_DECOYS)[0]), *usual])
    if _fits(reach, many) and many.arrivals * _LULL_SHARE <= reach.longest:
        cuts = [many]
    elif _fits(reach, few):
        cuts = [few]
    for length in scales(reach.longest // len(cuts)):
        for cut in cuts:
            if _fits(reach, cut) and cut.arrivals < length:
                yield (*cut.before, *[cut.repeat] * (length - cut.arrivals), *cut.after)


LULLS = StreamFamily("lulls", "a hidden interval that matters only after many repeats", _lulls)


def _around_a_row(reach: Reach, cut: _Cut, cells: int) -> Iterator[Stream]:
    start = cut.cells + 1
    if row := range(start, reach.fit(start + 2 * (cells - cut.cells)), 2):
        yield (*cut.before, *map(mpq, row), *cut.after)


def _returns(reach: Reach) -> Iterator[Stream]:
    """In the second, the starts of a trap are a hair apart, so a large table must be as exact as a small one."""
    trap, with_a_repeat, _ = traps.needing_a_slot(reach.crowd)
    all_after_the_row = _Cut((), trap[0], with_a_repeat)
    yield from _around_a_row(reach, _side_by_side([*_cuts(trap), all_after_the_row, _crowd(reach)]), reach.widest)
    if not reach.only_doubles:
        squeezed = _side_by_side(_cuts(traps.squeezed(trap, _PAST_DOUBLES)))
        yield from _around_a_row(reach, squeezed, reach.widest)


RETURNS = StreamFamily("returns", "crowded cells to which the stream returns after many others", _returns)


def _tiled(reach: Reach) -> Iterator[Stream]:
    """No two cells in a row are empty. Any border between cells cuts a trap in each way, in one of the streams."""
    trap = traps.needing_a_slot(reach.crowd)[0]
    may_be_recursive = reach.may_use_windows and not reach.has_any_depth
    arrivals = reach.dense if may_be_recursive else reach.longest
    period = _TRAP_CELLS + 1
    tiles = min((arrivals - 2) // len(trap), reach.widest // period)
    for first in range(period):
        stream = [mpq(c) for c in range(0, first, 2)]
        for origin in range(first, reach.fit(first + tiles * period) - _TRAP_CELLS + 1, period):
            stream += [origin + x for x in trap]
        if len(stream) >= 2 * len(trap):
            yield tuple(stream)


TILED = StreamFamily("tiled", "a hidden interval in every fourth cell of one long cluster", _tiled)


def _buried(reach: Reach) -> Iterator[Stream]:
    if reach.fit(_TRAP_CELLS) == _TRAP_CELLS and reach.dense >= 8:
        for crowd in scales((reach.dense - 3) // 2):
            yield traps.buried(crowd, crowd)
            yield traps.needing_a_slot(crowd)[0]


BURIED = StreamFamily("buried", "one interval that matters, among many distinct starts in its cell", _buried)
