"""A model: a selector written again, as one small function of the whole stream, in integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from math import lcm

from gmpy2 import mpq, mpz

from uisel.endpoints import Point
from verification.core.spec import SelectorSpec, Stream


@dataclass(frozen=True)
class Scale:
    """Endpoints are whole ticks. An interval is `unit` ticks long, and two are independent `gap` ticks apart."""

    unit: int
    gap: int

    def ticks(self, points: Iterable[Point]) -> tuple[int, ...]:
        """Each must be a whole number of ticks."""
        unit = mpz(self.unit)
        return tuple([int(x.numerator * (unit // x.denominator)) for x in points])

    def largest(self, starts: Iterable[int]) -> list[int]:
        """The independent subset that a pass from the left takes."""
        chosen = []
        free_from = None
        for x in sorted(starts):
            if free_from is None or x >= free_from:
                chosen.append(x)
                free_from = x + self.gap
        return chosen


def scale_for(stream: Stream, half_open: bool) -> Scale:
    """The coarsest on which every start is a whole number of ticks."""
    unit = lcm(*{x.denominator for x in stream})
    return Scale(unit, unit if half_open else unit + 1)


@dataclass(frozen=True)
class Model:
    """`run` takes the starts, the scale and the method's parameters. It returns the output and `stored`."""

    run: Callable[..., tuple[list[int], int]]
    ratio: Callable[..., Fraction]
    """The ratio that `uisel guarantee` should print for these parameters."""
    claim: str | Callable[..., str] | None
    """The claim whose verdict says whether that ratio is proved, or a function that names it for the parameters.

    None is for a method that is optimal by definition.
    """
    allows: Callable[..., bool] | None = None
    """For a method that is free in its ties: takes an output and then what `run` does, and says if that may be it."""
    stores_repeats: bool = False
    """Otherwise an arrival that repeats the one just before changes nothing, and `run` is spared it."""

    def claim_for(self, spec: SelectorSpec) -> str | None:
        return self.claim(**spec.settings) if callable(self.claim) else self.claim

    def answer(
        self, spec: SelectorSpec, stream: Stream, half_open: bool, offered: Sequence[Point] | None = None
    ) -> tuple[list[Point], int]:
        """The output that is due, and `stored`. If the model allows the `offered` output too, that one is due."""
        if not self.stores_repeats:
            stream = tuple(x for x, _ in groupby(stream))
        scale = scale_for(stream, half_open)
        starts = scale.ticks(stream)
        chosen, stored = self.run(starts, scale, **spec.settings)
        due = [mpq(x, scale.unit) for x in chosen]
        if offered is not None and self.allows and list(offered) != due:
            has_arrived = set(offered) <= set(stream)
            if has_arrived and self.allows(scale.ticks(offered), starts, scale, **spec.settings):
                return list(offered), stored
        return due, stored
