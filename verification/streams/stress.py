"""The families that go past small regions: fine, distant, deep and crowded streams. Doubles hold them all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from random import Random

from gmpy2 import mpq

from uisel.chains import MAX_DEPTH
from uisel.endpoints import Point
from uisel.hard_instances import ladder
from verification.core.spec import Stream
from verification.core.stream_family import Reach, StreamFamily
from verification.streams import shapes, traps
from verification.streams.packings import GRAIN
from verification.streams.reach import finest_hair, in_window, placed
from verification.streams.regions import normal

_FAR = (2**32 - 2, -(2**32) - 2, 2**44)
_MOST_CROWDED = 2100
"""More arrivals than this add only more streams of the same shapes."""
_FEW_CELLS = 35


def _spread(reach: Reach) -> int:
    """The occupied cells in a stream of distinct starts."""
    return max(1, min(reach.widest, reach.dense // 2))


def _scattered(reach: Reach) -> int:
    """The same where they are not neighbours. Each may then cost a selector several windows."""
    return min(_spread(reach), _FEW_CELLS) if reach.may_use_windows else _spread(reach)


def _every_other_cell(start: int, stop: int) -> list[Point]:
    return [mpq(c) for c in range(start, stop, 2)]


def _window_ends(window: int) -> list[int]:
    """The origins of three cells at each end."""
    return sorted({0, max(0, window - 4)})


def _boundaries(reach: Reach) -> Iterator[Stream]:
    origins = _window_ends(reach.window) if reach.window else [0, -2, -(2**24), 2**24, 2**31 - 2, -(2**40)]
    for origin in origins:
        hair = mpq(1, 1024) if abs(origin) < 2**20 else mpq(1, GRAIN)
        for shape in traps.nearly_touching(hair):
            stream = in_window(reach, shape, origin)
            yield stream
            yield stream[::-1]


BOUNDARIES = StreamFamily("boundaries", "touching, nearly touching, repeated and outermost intervals", _boundaries)


def _hairlines(reach: Reach) -> Iterator[Stream]:
    yield from placed(reach, traps.hairlines(mpq(1, 2**32)))
    for origin in _window_ends(reach.window) if reach.window else [0, -2, *_FAR]:
        streams = list(traps.hairlines(finest_hair(reach, origin, 3)))
        if origin == 0:
            streams += [stream[::-1] for stream in streams]
        yield from placed(reach, streams, origin)


HAIRLINES = StreamFamily("hairlines", "gaps down to the least that a double holds", _hairlines)


def far_apart(step: int) -> list[Stream]:
    """Multiples of `step`. A cell that is taken for two others loses its interval to theirs."""
    return [(mpq(0), mpq(step), mpq(2 * step)), (mpq(-step), mpq(step), mpq(-2 * step), mpq(0))]


def _distant(reach: Reach) -> Iterator[Stream]:
    for bits in (4, 8, 16, 32, 40, 50):
        if reach.window is None or 2 << bits < reach.window - 1:
            yield from placed(reach, far_apart(1 << bits))


DISTANT = StreamFamily("distant", "cells far apart, whose numbers agree in their low bits", _distant)


def _with_mirror_images(streams: Sequence[Stream]) -> list[Stream]:
    return [*streams, *map(traps.mirrored, streams)]


def _buried(reach: Reach) -> list[Stream]:
    return [traps.buried(below, reach.crowd + 1) for below in (reach.crowd - 1, reach.crowd)]


def _deep(reach: Reach) -> list[Stream]:
    """Those that tell the depth, and the crowd that a cell withstands, from one less and one more."""
    shallow = range(3, min(reach.depth, 8) + 1)
    telling = (reach.depth + 1, reach.depth + 2)
    widths = sorted({reach.fit(cells) for cells in (*shallow, *telling)})
    streams = [traps.staircase(cells, reach.crowd) for cells in widths]
    if not reach.may_use_windows:
        streams += [traps.staircase(reach.fit(cells + 1), reach.crowd, late=True) for cells in telling]
    streams = _with_mirror_images(streams + _buried(reach))
    if reach.has_any_depth:
        streams.append(traps.staircase(reach.fit(MAX_DEPTH + 2), 1))
    return placed(reach, streams)


DEEP = StreamFamily("deep", "streams whose optimum needs long chains, or a buried interval", _deep)


def needing_the_last_level(reach: Reach) -> list[Stream]:
    """Crowded chains from cell 0, on which the selector has no level and no anchor to spare."""
    cells = reach.fit(reach.depth + 1)
    streams = [traps.staircase(cells, reach.crowd, touching=True)]
    if reach.crowd > 1:
        streams.append(traps.staircase(reach.fit(cells + 1), reach.crowd, late=True, touching=True))
        streams += _buried(reach)
    return [stream for stream in placed(reach, _with_mirror_images(streams)) if len(stream) <= reach.dense]


def _variations(reach: Reach, chains: Sequence[Stream]) -> Iterator[Stream]:
    """Elsewhere, finer, with repeats, and after much else."""
    span = int(max(map(max, chains))) + 1
    origins = [reach.window - 1 - span] if reach.window else [-span, -(span // 2), 2**32, -(2**32) - span]
    for origin in origins:
        if origin != 0:
            yield from placed(reach, chains, origin)
    for chain in chains:
        doubled: list[Point] = []
        for x in chain:
            doubled += [x, x]
        yield from placed(reach, [traps.squeezed(chain, finest_hair(reach, 0, span)), doubled])
        yield chain + chain[:1]
    chain = chains[0]
    yield chain[:1] * (reach.dense // 2) + chain
    if elsewhere := _every_other_cell(span + 1, reach.fit(span + 1 + 2 * _scattered(reach))):
        yield (*elsewhere, *chain)


def _remembering(reach: Reach) -> list[Stream]:
    """One slot must outlast a repeat, a flood of its own cell, many other cells, and cells that hash alike."""
    streams = traps.needing_a_slot(reach.crowd)
    if reach.may_use_windows:
        return placed(reach, streams)
    trap = streams[0]
    streams.append(trap[:-1] + trap[-2:-1] * (reach.dense // 2) + trap[-1:])
    streams.append((trap[0], *_every_other_cell(4, reach.fit(4 + 2 * _spread(reach))), *trap[1:]))
    sites = range(0, reach.fit(2**31), 4)
    copies = min(len(sites), reach.dense // len(trap), reach.widest)
    everywhere: list[Point] = []
    for origin in Random("remembering").sample(sites, copies):
        everywhere += [origin + x for x in trap]
    return placed(reach, [*streams, everywhere])


def _varied(reach: Reach) -> list[Stream]:
    chains = needing_the_last_level(reach)
    if not chains:
        return []
    return [stream for stream in (*_variations(reach, chains), *_remembering(reach)) if len(stream) <= reach.dense]


VARIED = StreamFamily("varied", "long chains moved, a hair apart, with repeats, and after many arrivals", _varied)


def _crowded(reach: Reach) -> Iterator[Stream]:
    seeded = Random("crowded")
    arrivals_left = min(reach.dense, _MOST_CROWDED) * 3 // 2
    for turn in count():
        if arrivals_left <= 0:
            return
        cells = reach.fit(seeded.randint(3, 9))
        origins = (0, -(cells // 2), 0, -cells, _FAR[turn // 5 % len(_FAR)])
        origin = 0 if reach.window else origins[turn % 5]
        arrivals = min(reach.dense, cells * seeded.randint(2, 6))
        match turn % 4:
            case 0:
                stream = shapes.crowded(seeded, arrivals, cells, 128)
            case 1:
                stream = list(normal(ladder(cells, min(reach.crowd, 4))))
                seeded.shuffle(stream)
            case 2:
                stream = shapes.crowded(seeded, arrivals, cells, GRAIN)
            case _:
                stream = shapes.near_misses(seeded, arrivals, cells, finest_hair(reach, origin, cells))
        yield from placed(reach, [stream], origin)
        arrivals_left -= len(stream)


CROWDED = StreamFamily("crowded", "seeded streams that crowd a few cells", _crowded)


def _dense(reach: Reach) -> list[Stream]:
    """The short ones come too, since a fault is sooner shrunk from them."""
    seeded = Random("long")
    streams: list[Sequence[Point]] = []
    for length in sorted({min(reach.dense, length) for length in (70, 300, reach.dense)}):
        cells = reach.fit(min(_spread(reach), max(1, length // 2)))
        streams.append(traps.bookends(seeded, length, reach.fit(min(5, length))))
        packed = traps.packed(cells)
        streams.append(seeded.sample(packed, cells))
        crowded_cells = reach.fit(max(1, min(cells, 600) // 4))
        streams.append(shapes.crowded(seeded, min(length // 2, 600), crowded_cells, 1024))
    streams += [packed, packed[::-1]]  # The longest, in order.
    # Falling, and so scattered that two cells meet in a hash table of any modest size.
    room = range(0, reach.fit(2**31), 2) if reach.window else range(-(2**31), 2**29, 2)
    scattered = seeded.sample(room, min(_scattered(reach), len(room)))
    streams.append(sorted(map(mpq, scattered), reverse=True))
    return placed(reach, streams, 0 if reach.window else -2)


DENSE = StreamFamily("dense", "many distinct starts: crowded, packed and scattered", _dense)


def _interrupted(reach: Reach) -> list[Stream]:
    """An answer may cost as much as many arrivals, so they are short."""
    seeded = Random("interrupted")
    arrivals = min(reach.dense, _MOST_CROWDED) // 30
    widths = [reach.fit(max(1, arrivals // per_cell)) for per_cell in (2, 4, 12)]
    return placed(reach, [shapes.crowded(seeded, arrivals, cells, 128) for cells in widths])


INTERRUPTED = StreamFamily("interrupted", "crowded streams, to ask after every arrival", _interrupted)


def _floods(bound: int, is_spread: bool, reach: Reach) -> list[Stream]:
    seeded = Random("floods")
    too_many = bound + 1
    rising = traps.clique(too_many)
    streams: list[Sequence[Point]] = [rising, rising[::-1], rising[:1] * too_many]
    if is_spread and reach.fit(2 * too_many) > 2:
        streams.append(_every_other_cell(0, reach.fit(2 * too_many)))
    many_more = min(8 * too_many, reach.dense)
    if many_more > too_many:
        streams.append(traps.clique(reach.dense))
        streams.append([x * reach.fit(3) for x in seeded.sample(traps.clique(many_more), many_more)])
        if is_spread:
            streams.append(shapes.crowded(seeded, many_more, reach.fit(max(1, many_more // 24)), 1024))
    last_cell = reach.window - 2 if reach.window else _FAR[1]
    return placed(reach, streams) + placed(reach, [rising], last_cell)


def floods(bound: int, *, is_spread: bool) -> StreamFamily:
    """Streams on which a selector passes `bound` if it keeps every arrival, a share of them, every record or copy.

    If they are spread, it also passes it by keeping one for each cell.
    """
    return StreamFamily("floods", "more arrivals than the bound allows", partial(_floods, bound, is_spread))
