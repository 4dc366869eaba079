"""Algorithm 1 as a function of the whole stream. It shares no code with `uisel`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial

from verification.core.model import Model, Scale
from verification.core.recurrence_by_sum import least_ratio_by_sum

Starts = tuple[int, ...]


@dataclass(frozen=True)
class Reading:
    """How a variant differs: the repair moves the split points to the ends, and the misprint waits for R."""

    is_repaired: bool = False
    has_misprint: bool = False

    @property
    def padding(self) -> int:
        """How far the top call reaches past each end of the window."""
        return 0 if self.is_repaired else 1

    @property
    def trim(self) -> int:
        """How far from the split the domain of an A child begins."""
        return 1 if self.is_repaired else 0

    def split_points(self, a: int, b: int) -> range:
        return range(a, b + 1) if self.is_repaired else range(a + 1, b)


def _beyond(arrivals: Starts, sign: int, gap: int) -> Starts:
    """The arrivals that are independent of an earlier one nearer to the split. `sign` is 1 on its right."""
    beyond = []
    nearest = None
    for x in arrivals:
        distance = sign * x
        if nearest is None or distance < nearest:
            nearest = distance
        elif distance - nearest >= gap:
            beyond.append(x)
    return tuple(beyond)


def _misprinted_beyond(fed: Starts, left: Starts, right: Starts, gap: int) -> Starts:
    """What A^L gets as printed: nothing until R is filled."""
    if not right:
        return ()
    on_the_left = set(left)
    early = tuple(x for x in fed[: fed.index(right[0])] if x in on_the_left)
    missed = len(_beyond(early, -1, gap))
    return _beyond(left, -1, gap)[missed:]


def one_window(reading: Reading, starts: Starts, scale: Scale, delta: int) -> tuple[list[int], set[int]]:
    """The output, and all that is stored."""
    unit = scale.unit
    trim = reading.trim
    stored: set[int] = set()

    def within(fed: Starts, a: int, b: int) -> Starts:
        low, high = a * unit, (b - 1) * unit
        return tuple([x for x in fed if low <= x < high]) if low < high else ()

    @cache
    def output(a: int, b: int, fed: Starts) -> Starts:
        if not fed:
            return ()
        offers: list[Starts] = [()]
        for i in reading.split_points(a, b):
            left = within(fed, a, i)
            right = within(fed, i, b)
            if not left and not right:
                continue
            far_right = _beyond(right, 1, scale.gap)
            if reading.has_misprint:
                far_left = _misprinted_beyond(fed, left, right, scale.gap)
            else:
                far_left = _beyond(left, -1, scale.gap)
            slot_l = sorted(left)[-1:]
            slot_r = sorted(right)[:1]
            stored.update(slot_l, slot_r)
            if i < b:
                offers.append((*output(a, i, left), *slot_r, *output(i + trim, b, far_right)))
            if a < i:
                offers.append((*output(a, i - trim, far_left), *slot_l, *output(i, b, right)))
        return max(offers, key=len)

    return list(output(-reading.padding, delta + reading.padding, starts)), stored


def _run(reading: Reading, starts: Starts, scale: Scale, delta: int) -> tuple[list[int], int]:
    chosen, stored = one_window(reading, starts, scale, delta)
    return chosen, len(stored)


READINGS = {"literal": Reading(has_misprint=True), "paper": Reading(), "repaired": Reading(is_repaired=True)}


def _papers_claim(delta: int) -> str:
    """Up to Δ=5 the recurrence gives the true ratio."""
    return "window-ratio" if delta <= 5 else "lemma-6"


MODELS = {
    "literal": Model(partial(_run, READINGS["literal"]), least_ratio_by_sum, "literal-lemma-2"),
    "paper": Model(partial(_run, READINGS["paper"]), least_ratio_by_sum, _papers_claim),
    "repaired": Model(partial(_run, READINGS["repaired"]), least_ratio_by_sum, "repaired-lemma-6"),
}
