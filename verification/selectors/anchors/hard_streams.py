"""Seeded streams in which anchors matter. Small regions have too few intervals to hide one from both ends."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random

from gmpy2 import mpq

from uisel.endpoints import Point
from uisel.hard_instances import TWO_CLIQUES, ladder
from verification.core.check import Check
from verification.core.evidence import Outcome
from verification.core.profiles import Profile
from verification.core.spec import SelectorSpec
from verification.core.witness import Case, Json, Property
from verification.engines.listed_cases import listed_cases
from verification.engines.shapes import crowded


def _partly_hidden(seeded: Random, hiding: int) -> list[Point]:
    """A tight packing, of which about two in three have `hiding` decoys on each side. Few decoys fit a neighbour."""
    count, starts = seeded.randrange(4, 10), list[Point]()
    for c in range(count):
        starts.append(c + mpq(100 + c, 200))
        if seeded.randrange(3):
            starts += [c + mpq(edge - 9 * c - r, 200) for edge in (95, 199) for r in range(hiding)]
    return starts


def _streams(spec: SelectorSpec, count: int) -> Iterator[tuple[Point, ...]]:
    seeded, hiding = Random(str(spec)), max(spec.settings["anchors"], 1)
    shapes = (
        lambda: _partly_hidden(seeded, hiding),
        lambda: TWO_CLIQUES.drawn(2 * hiding + 2, seeded),
        lambda: ladder(seeded.randrange(4, 7), hiding),
        lambda: crowded(seeded, 30, seeded.randrange(1, 5), 12),
    )
    for k in range(count):
        starts = shapes[k % len(shapes)]()
        yield tuple(seeded.sample(starts, len(starts)))


def on_hard_streams(
    kind: Property, specs: Sequence[SelectorSpec], given: Callable[..., Json] = lambda **_: {}
) -> Check:
    """`given` takes a selector's parameters, and returns the rest of the question."""

    def work(profile: Profile) -> tuple[str, Iterator[Case]]:
        count = profile.samples * profile.rounds // 2
        cases = (Case(kind, spec, one, given(**spec.settings)) for spec in specs for one in _streams(spec, count))
        return "seeded ladders, gadgets and crowds of up to {longest} intervals, at {settings}", cases

    return listed_cases(work, Outcome.SAMPLED, "hard streams")
