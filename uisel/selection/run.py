"""One pass: picks the engine, and changes to rational arithmetic when a value does not fit."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Protocol, cast

import numpy as np

from uisel.chains import Chains
from uisel.endpoints import Point, decimal_text
from uisel.exact import Exact
from uisel.methods import selector
from uisel.selection.batches import MAX_TICKS, PART_DIGITS, Batch, Column, Fixed, Ints, Parsed, Texts, read_each
from uisel.selection.reference import Engine, ReferenceOptimum, ReferenceStream

if TYPE_CHECKING:
    from uisel.selection.compiled.chains import FastChains
    from uisel.selection.compiled.optimum import FastOptimum

SHORT = 5000
"""Input of fewer intervals is done in rational arithmetic before numba would have loaded."""


def can_compile() -> bool:
    """Whether the compiled path is there. It needs numba, which this imports."""
    try:
        import numba  # noqa: F401
    except ImportError:
        return False
    return True


class Notation(Protocol):
    """A way to write starts."""

    def exact(self, text: bytes) -> Point:
        """The value, or a ValueError that quotes the text."""

    def compiled(self, texts: Texts, places: int) -> Parsed:
        """The texts in fixed point, but for those that are left for `exact`."""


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
    """A method at work on intervals of one length; `exact` also takes batches with their own ends.

    `options`, such as `delta` and `depth`, go to `uisel.selector`.
    """

    def __init__(self, method: str, length: Point, half_open: bool = False, **options: int | None) -> None:
        if length <= 0:
            raise ValueError(f"the length must be above 0, not {decimal_text(length)}")
        make = partial(selector, method, half_open=half_open, **options)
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
        # A subclass has rules of its own, which the compiled loops know nothing of.
        if places is None or not (type(self.model) in (Chains, Exact) and can_compile()):
            return
        ticks = int(self.length * 10**places)
        if isinstance(self.model, Chains):
            from uisel.selection.compiled.deep_chains import DeepChains
            from uisel.selection.compiled.shallow_chains import DEEPEST, ShallowChains

            kind = ShallowChains if self.model.depth <= DEEPEST else DeepChains
            self.fast = kind(places, ticks, self.model.depth, self.half_open)
        else:
            from uisel.selection.compiled.optimum import FastOptimum

            self.fast = FastOptimum(places, ticks, self.half_open)

    def in_blocks(self, integers: Ints) -> Ints | None:
        """The answer for a whole array by blocks of cells, or None where that does not apply or would not pay."""
        suits = type(self.model) is Chains and len(integers) >= SHORT and _places(self.length, 0, True) == 0
        if not (suits and can_compile()):
            return None
        from uisel.selection.compiled import blocks, shallow_chains

        length, depth = int(self.length), cast(Chains, self.model).depth
        cells = depth <= shallow_chains.DEEPEST and blocks.crowded_cells(integers, length)
        return blocks.choose_in_blocks(integers, cells, length, depth, self.half_open) if cells else None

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
