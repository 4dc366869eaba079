"""A selector's options over their whole range, closed and half-open, each on a stream that tells it from the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random

from gmpy2 import mpq

from uisel import layout, tree
from verification.core.profiles import Profile
from verification.core.property import Case, Property
from verification.core.spec import SelectorSpec, Stream
from verification.properties.conformance import OPTIMAL_IN_ORDER, Usage
from verification.streams import shapes, traps
from verification.streams.thresholds import round_numbers

_ALWAYS_DRAWN = 9
_COSTLY_DELTA = 7
_WIDEST_ON_A_TRAP = 9
_MOST_CROWDED = 24
_LONGEST_ROW = 130
_LONGEST_SHIFTED_ROW = 10


def _drawn(least: int, most: int, profile: Profile) -> list[int]:
    """The small values, the one past each round number, and the greatest. With more rounds, all."""
    if profile.rounds > 1:
        return list(range(least, most + 1))
    past_round = (number + 1 for number in round_numbers(_ALWAYS_DRAWN, most))
    return sorted({*range(least, _ALWAYS_DRAWN + 1), *past_round, most})


def _ends(value: int, profile: Profile) -> tuple[bool, ...]:
    """Whether the intervals are half-open. In one round a large value gets only those, which test it just as well."""
    return (False, True) if value <= _ALWAYS_DRAWN or profile.rounds > 1 else (True,)


def _with(spec: SelectorSpec, **parameters: int) -> SelectorSpec:
    return SelectorSpec.of(spec.method, spec.delta, **{**dict(spec.parameters), **parameters})


def _both_ways(stream: Stream, gap: int) -> Stream:
    """With its mirror image, `gap` cells to the left."""
    return (*stream, *(-gap - x for x in stream))


def _depths(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    shape = shapes.shadowed if "anchors" in small.settings else shapes.undercut
    for depth in _drawn(1, small.greatest_settings["depth"], profile):
        for half_open in _ends(depth, profile):
            stream = _both_ways(shape(depth + 2, rise=0 if half_open else 1), gap=2)
            yield Case(prop, _with(small, depth=depth), stream, Usage(half_open, asking="last"))


def _anchors(prop: Property[Usage], small: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    seeded = Random("anchors")
    most = small.greatest_settings["anchors"]
    for anchors in _drawn(0, most, profile):
        for half_open in _ends(anchors, profile):
            crowd = shapes.crowded(seeded, min(6 * anchors + 6, _MOST_CROWDED), 3, 32)
            trap = traps.buried(max(0, anchors - 1), anchors + 2)
            repeated = (min(trap[:-2]), max(trap[:-2]))  # They must take no place in the full row of anchors.
            stream = (*trap, *repeated, *(x + 5 for x in crowd), mpq(10), mpq(11))
            spec = _with(small, anchors=anchors, depth=2 + anchors % 3)
            yield Case(prop, spec, stream, Usage(half_open, asking="last"))
    greatest = _with(small, **small.greatest_settings)
    yield Case(prop, greatest, (*traps.clique(2 * most + 1), mpq(1)), Usage(half_open=True, asking="last"))


def _touching_pairs(prop: Property[Usage], method: str, deltas: Iterable[int]) -> Iterator[Case[Usage]]:
    """In the last two cells of the window, which a narrower one would refuse."""
    for delta in deltas:
        pair = (mpq(2 * delta - 5, 2), mpq(2 * delta - 3, 2))
        yield Case(prop, SelectorSpec(method, delta), pair, Usage(half_open=True, asking="last"))


def _late_middles(prop: Property[Usage], method: str, deltas: Iterable[int]) -> Iterator[Case[Usage]]:
    """The answer grows after it was asked for, by an arrival that is neither least nor greatest in its cell."""
    first, middle, *others = traps.needing_a_slot(1)[0]
    for delta in deltas:
        yield Case(prop, SelectorSpec(method, delta), (first, *others, first, middle), Usage(asking="late"))


def _widths_past_the_model(small: SelectorSpec) -> Iterator[Case[Usage]]:
    """A row at the end of the window, as long as is cheap. It takes a rank for each of its cells."""
    past_round = (number + 1 for number in round_numbers(tree.MAX_DELTA, layout.MAX_DELTA))
    for delta in sorted({tree.MAX_DELTA + 1, *past_round, layout.MAX_DELTA}):
        cells = min(delta - 1, _LONGEST_ROW if small.window else _LONGEST_SHIFTED_ROW)
        first = delta - 1 - cells
        spec = SelectorSpec(small.method, delta)
        packed = tuple(first + x for x in traps.packed(cells))
        touching = tuple(mpq(first + c) for c in range(cells))
        yield Case(OPTIMAL_IN_ORDER, spec, packed, Usage(asking="last"))
        yield Case(OPTIMAL_IN_ORDER, spec, touching, Usage(half_open=True, asking="last"))


def _one_long_chain(method: str, profile: Profile) -> Case[Usage]:
    """A row with no cell to spare, far longer than those. The answer grows after it was asked for, in no new cell."""
    *row, last = traps.packed(min(max(2, profile.costly_row), layout.MAX_DELTA - 1))
    too_early = row[-1] + 1
    stream = (*row, too_early, too_early, last)
    return Case(OPTIMAL_IN_ORDER, SelectorSpec(method, layout.MAX_DELTA), stream, Usage(asking="late"))


def cases(prop: Property[Usage], small: SelectorSpec, profile: Profile, spare_delta: int) -> Iterator[Case[Usage]]:
    """One option varies at a time. A recursion goes `spare_delta` past the profile's Δ."""
    if "depth" in small.settings:
        yield from _depths(prop, small, profile)
    if "anchors" in small.settings:
        yield from _anchors(prop, small, profile)
    if small.runs_the_recursion:
        widest = min(profile.recursion_delta + spare_delta, tree.MAX_DELTA)
        below = widest if profile.rounds > 1 else min(widest, _COSTLY_DELTA)
        yield from _touching_pairs(prop, small.method, [*range(3, below), widest])
        if profile.rounds > 1 and small.window:
            yield from _late_middles(prop, small.method, range(4, min(widest, _WIDEST_ON_A_TRAP) + 1))
    elif "delta" in small.settings:
        yield from _touching_pairs(prop, small.method, range(3, tree.MAX_DELTA + 1))
        yield from _widths_past_the_model(small)
        if small.window:
            yield _one_long_chain(small.method, profile)
