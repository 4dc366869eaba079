"""The streams on which a selector, as users run it, is compared with its model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle, product
from random import Random

from gmpy2 import mpq

from verification.core.profiles import Profile
from verification.core.property import Case, Property
from verification.core.spec import SelectorSpec
from verification.properties.conformance import Usage
from verification.streams.notation import FORMS
from verification.streams.shapes import FAR, Size, crowded, streams

_TOUCHING_A_ROUND = 8
_INEXACT = mpq(36, 100)
"""No float is exactly this."""


def of_sizes(prop: Property[Usage], sizes: Sequence[Size], profile: Profile) -> Iterator[Case[Usage]]:
    """The counts of forms and of kinds of end have no common factor with that of the shapes, so all meet."""
    forms = cycle([*FORMS, "text"])
    half_open = cycle((False, True, False))
    shortest_first = sorted(sizes, key=lambda size: size.arrivals)
    for size, turn in product(shortest_first, range(profile.rounds)):
        for stream in streams(size, turn + size.arrivals + (size.spec.delta or 0)):
            yield Case(prop, size.spec, stream, Usage(next(half_open), next(forms)))


def in_every_form(prop: Property[Usage], spec: SelectorSpec) -> Iterator[Case[Usage]]:
    """Pairs that just meet or just miss, closed and half-open."""
    origins = (0,) if spec.window else (0, -3, FAR + 1)
    gaps = (0, mpq(1, 10**7), mpq(1, 10**30), mpq(1, 10**300))
    for form, start, gap, origin in product(FORMS, (mpq(0), _INEXACT), gaps, origins):
        if gap == gaps[-1] and (form != "fraction" or origin > 0):
            continue  # `extremes` has such gaps in the other forms.
        x = origin + start
        usage = Usage(half_open=start == _INEXACT and gap == 0, written=form)
        yield Case(prop, spec, (x, x + 1 + gap), usage)


def touching(prop: Property[Usage], small: SelectorSpec, spec: SelectorSpec, profile: Profile) -> Iterator[Case[Usage]]:
    """Short streams full of ties, mostly half-open, and asked after every arrival."""
    seeded = Random(f"touching {spec}")
    cells = (spec.window or 5) - 1
    for turn in range(_TOUCHING_A_ROUND * profile.rounds):
        row = [c + mpq(1, 2) for c in range(cells)]
        row += crowded(seeded, turn % 4 * 2, cells, 4)
        usage = Usage(half_open=turn % 3 > 0, always_asked=True)
        yield Case(prop, spec, tuple(seeded.sample(row, len(row))), usage)
        yield Case(prop, small, tuple(crowded(seeded, 10, 2, 16)), usage)
