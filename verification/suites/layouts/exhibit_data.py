"""Every value on the page about Theorem 1. The examples come from running the selectors."""

from __future__ import annotations

from fractions import Fraction
from itertools import permutations
from math import factorial

from msgspec import Struct

from uisel.endpoints import fraction, rounded_down
from uisel.methods import method_named
from uisel.ratios import rho
from uisel.tight_packing import mean_output_enclosure
from verification.core.exhibit import fractions
from verification.core.profiles import Profile
from verification.core.spec import SelectorSpec
from verification.runners.in_process import InProcess
from verification.suites.chains.blocks import is_block
from verification.suites.layouts import full_width
from verification.suites.layouts.cases import EXAMPLE, EXAMPLE_DELTA
from verification.suites.layouts.definitions import rank
from verification.suites.layouts.properties import levels_of
from verification.suites.windows.enclosure import tabulated

DEPTH = 2

_PLACES = 6


class Arrival(Struct, frozen=True):
    """An interval of the example, and what the layout with marks makes of it."""

    start: Fraction
    forward_level: int
    backward_level: int
    is_marked: bool
    letter: str | None
    rank: int | None


class Example(Struct, frozen=True):
    delta: int
    arrivals: list[Arrival]
    word: str
    """On the cells from −1 on."""
    by_paper: list[Fraction]
    by_marks: list[Fraction]


class RatioRow(Struct, frozen=True):
    """Expected ratios at one Δ, rounded down."""

    delta: int
    claimed: str
    """For one window, by Lemma 6."""
    one_window: str
    union: str
    """What is guaranteed with our rule for ties."""


class TheoremOne(Struct, frozen=True):
    example: Example
    ratios: list[RatioRow]
    sample: full_width.Sample
    block_chances: list[Fraction]
    """That the first 1, 2, … cells of a row make a block."""
    rho: Fraction


def _example() -> Example:
    window = InProcess.of(SelectorSpec("layout", EXAMPLE_DELTA)).new()
    for x in EXAMPLE:
        window.push(x)
    layout = window.layout()
    levels = levels_of(EXAMPLE)
    marked = levels.marked(EXAMPLE_DELTA)
    arrivals = []
    for x, ticks in zip(EXAMPLE, levels.scale.ticks(EXAMPLE), strict=True):
        c = levels.cell(ticks)
        is_chosen = layout.chosen.get(c) == x
        arrivals.append(
            Arrival(
                start=fraction(x),
                forward_level=levels.level("F", ticks),
                backward_level=levels.level("B", ticks),
                is_marked=ticks in marked,
                letter=layout.word[c] if is_chosen else None,
                rank=rank(layout.word, c) if is_chosen else None,
            )
        )
    word = "".join(layout.word.get(c, ".") for c in range(-1, EXAMPLE_DELTA))
    return Example(EXAMPLE_DELTA, arrivals, word, _selected("paper"), _selected("marks"))


def _selected(method: str) -> list[Fraction]:
    return fractions(InProcess.of(SelectorSpec(method, EXAMPLE_DELTA)).selection(EXAMPLE))


def _ratios() -> list[RatioRow]:
    rows = []
    for bounds in tabulated().values():
        delta = bounds.delta
        one_window = mean_output_enclosure(delta - 1).lower / (delta - 1)
        union = method_named("marks-windows").guarantee(delta).ratio
        rows.append(RatioRow(delta, *(rounded_down(x, _PLACES) for x in (bounds.high, one_window, union))))
    return rows


def _block_chance(length: int) -> Fraction:
    blocks = sum(is_block(times, DEPTH) for times in permutations(range(length)))
    return Fraction(blocks, factorial(length))


def compute(profile: Profile) -> TheoremOne:
    block_chances = [_block_chance(length) for length in range(1, 2 * DEPTH + 1)]
    sample = full_width.sample(profile.full_width_orders)
    return TheoremOne(_example(), _ratios(), sample, block_chances, rho(DEPTH))
