"""One pass: picks the engine, and changes to rational arithmetic when a value does not fit."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np
from numpy.typing import NDArray

from uisel.chains import Chains
from uisel.endpoints import Point, decimal_text
from uisel.methods import selector
from uisel.selection.batches import MAX_TICKS, PART_DIGITS, Batch, Column, Fixed, Ints, Texts, read_each
from uisel.selection.reference import Engine, ReferenceOptimum, ReferenceStream

if TYPE_CHECKING:
    from uisel.selection.compiled.chains import FastChains
    from uisel.selection.compiled.optimum import FastOptimum

SHORT = 5000
"""Input of fewer intervals is done in rational arithmetic before numba would have loaded."""


class Notation(Protocol):
    """A way to write starts."""

    def exact(self, text: bytes) -> Point:
        """The value, or a ValueError that quotes the text."""

    def compiled(self, texts: Texts, places: int) -> tuple[Ints, Ints, NDArray[np.bool_]]:
        """The whole ticks and the parts, and which texts are left for `exact`."""


def _places(length: Point, first: Point, whole_numbers: bool) -> int | None:
    """The decimals of a tick, or None if the length is no whole number of any tick.

    A million ticks to the length leave room for the 17 digits of a double very near zero. A large
    first value asks for coarser ticks, so that a hundred times as much still fits.
    """
    usable = [k for k in range(PART_DIGITS + 1) if (length * 10**k).denominator == 1]
    if not usable or length * 10 ** usable[0] >= MAX_TICKS // 4:
        return None
    finer = [k for k in usable if length * 10**k < 10**7 and abs(first) * 10**k < MAX_TICKS // 100]
    return usable[0] if whole_numbers or not finer else finer[-1]


class Run:
    """A method at work on intervals of one length; `exact` also takes batches with their own ends."""

    def __init__(self, method: str, length: Point, delta: int | None, depth: int | None, half_open: bool) -> None:
        if length <= 0:
            raise ValueError(f"the length must be above 0, not {decimal_text(length)}")
        make = partial(selector, method, delta, depth=depth, half_open=half_open)
        self.model = make()
        self.method, self.length, self.half_open = method, length, half_open
        self.reference = ReferenceOptimum(length, half_open) if method == "exact" else ReferenceStream(make, length)
        self.fast: FastChains | FastOptimum | None = None

    @property
    def engine(self) -> Engine:
        return self.fast or self.reference

    def speed_up(self, first: Point, whole_numbers: bool = False) -> None:
        """Take the compiled path if the method and the length have one. Call it before `feed`."""
        places = _places(self.length, first, whole_numbers)
        if places is None:
            return
        ticks = int(self.length * 10**places)
        if isinstance(self.model, Chains):
            from uisel.selection.compiled.chains import FastChains

            self.fast = FastChains(places, ticks, self.model.depth, self.half_open)
        elif self.method == "exact":
            from uisel.selection.compiled.optimum import FastOptimum

            self.fast = FastOptimum(places, ticks, self.half_open)

    def column(self, points: list[Point]) -> Column:
        """Rationals, in fixed point if the engine and the values allow it."""
        return (self.fast and Fixed.of(points, self.fast.places)) or points

    def parse(self, texts: Texts, notation: Notation) -> Column:
        """Written values, in fixed point if the engine and the values allow it."""
        if self.fast:
            whole, part, declined = notation.compiled(texts, self.fast.places)
            rest = np.flatnonzero(declined)
            points = read_each(notation.exact, zip(rest.tolist(), texts.at(rest), strict=True))
            if fixed := Fixed.of(points, self.fast.places):
                whole[rest], part[rest] = fixed.whole, fixed.part
                return Fixed(fixed.places, whole, part)
        return read_each(notation.exact, enumerate(texts))

    def feed(self, batch: Batch) -> None:
        if self.fast and (isinstance(batch.starts, list) or isinstance(batch.ends, list)):
            self.fast.hand_over(self.reference)
            self.fast = None
        self.engine.feed(batch)
