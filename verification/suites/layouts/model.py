"""Algorithm 1 with marks as a function of the whole stream: every output that the rule allows, and the first."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import accumulate, product

from verification.core.model import Model, Scale
from verification.suites.algorithm1.model import READINGS, one_window
from verification.suites.layouts.definitions import Levels, Starts
from verification.suites.layouts.patterns import least_mean

MAX_DELTA = 12

NARROW = {2: Fraction(1, 2), 3: Fraction(2, 3), 4: Fraction(9, 13), 5: Fraction(53, 78)}
"""What shifting windows keep below Δ=6, with any ties."""


def _clear_of_the_slot(arrivals: Starts, direction: int, gap: int) -> Starts:
    """Those that an A child is fed: each lies beyond some earlier one."""
    if len(arrivals) < 2:
        return ()
    nearest = accumulate((direction * y for y in arrivals), min)
    return tuple(x for x, earlier in zip(arrivals[1:], nearest, strict=False) if direction * x - earlier >= gap)


def _joined(lefts: list[Starts], slot: list[int], rights: list[Starts]) -> list[Starts]:
    return [(*left, *slot, *right) for left, right in product(lefts, rights)]


@lru_cache(256)
def allowed_outputs(starts: Starts, scale: Scale, delta: int) -> list[Starts]:
    """The largest picks that have the most marks, in the order of the candidates."""
    if delta > MAX_DELTA:
        raise ValueError(f"the model is the recursion, so it takes no delta past {MAX_DELTA}")
    marked = Levels(starts, scale).marked(delta)

    def merit(pick: Starts) -> tuple[int, int]:
        return len(pick), len(marked.intersection(pick))

    @cache
    def best(a: int, b: int, fed: Starts) -> list[Starts]:
        candidates: list[Starts] = [()]
        if not fed:
            return candidates
        for i in range(a + 1, b):
            left = tuple(x for x in fed if x < (i - 1) * scale.unit)
            right = tuple(x for x in fed if x >= i * scale.unit)
            if not left and not right:
                continue
            far_left = _clear_of_the_slot(left, -1, scale.gap)
            far_right = _clear_of_the_slot(right, 1, scale.gap)
            candidates += _joined(best(a, i, left), sorted(right)[:1], best(i, b, far_right))
            candidates += _joined(best(a, i, far_left), sorted(left)[-1:], best(i, b, right))
        merits = {pick: merit(pick) for pick in dict.fromkeys(candidates)}
        highest = max(merits.values())
        return [pick for pick in merits if merits[pick] == highest]

    return best(-1, delta + 1, starts)


def fed_windows(starts: Starts, scale: Scale, delta: int) -> Iterator[tuple[int, Starts]]:
    """From left to right, the origin of each window that is fed, and its stream as seen from there."""
    fed = defaultdict[int, list[int]](list)
    for x in starts:
        for cells_back in range(delta - 1):
            origin = (x // scale.unit - cells_back) * scale.unit
            fed[origin].append(x - origin)
    for origin in sorted(fed):
        yield origin, tuple(fed[origin])


def _first_union(starts: Starts, scale: Scale, delta: int) -> list[int]:
    union: set[int] = set()
    for origin, inside in fed_windows(starts, scale, delta):
        union.update(origin + x for x in allowed_outputs(inside, scale, delta)[0])
    return scale.largest(union)


def _marks(starts: Starts, scale: Scale, delta: int) -> tuple[list[int], int]:
    _, stored = one_window(READINGS["paper"], starts, scale, delta)
    return list(allowed_outputs(starts, scale, delta)[0]), len(stored)


def _marks_windows(starts: Starts, scale: Scale, delta: int) -> tuple[list[int], int]:
    stored: set[int] = set()
    window = cache(partial(one_window, READINGS["paper"], scale=scale, delta=delta))  # Many windows are fed alike.
    for origin, inside in fed_windows(starts, scale, delta):
        _, held = window(inside)
        stored.update(origin + x for x in held)
    return _first_union(starts, scale, delta), len(stored)


def _layout(starts: Starts, scale: Scale, delta: int) -> tuple[list[int], int]:
    return list(allowed_outputs(starts, scale, delta)[0]), len(Levels(starts, scale).in_slots(delta - 1))


def _layout_windows(starts: Starts, scale: Scale, delta: int) -> tuple[list[int], int]:
    return _first_union(starts, scale, delta), len(Levels(starts, scale).in_slots(delta - 1))


def _one_window_allows(chosen: Starts, starts: Starts, scale: Scale, delta: int) -> bool:
    return chosen in allowed_outputs(starts, scale, delta)


def _windows_allow(chosen: Starts, starts: Starts, scale: Scale, delta: int) -> bool:
    """Whether the windows can each return an allowed output, so that the pass over their union takes `chosen`.

    It does so if the union holds all of `chosen`, and no one output holds an interval that the pass would prefer.
    """
    if tuple(scale.largest(chosen)) != chosen:
        return False
    still_missing = {frozenset[int]()}
    reached = 0
    for origin, inside in fed_windows(starts, scale, delta):
        end = bisect_left(chosen, origin + delta * scale.unit)
        # The pass weighs an interval only against the last one that it took before.
        nearby = chosen[max(0, bisect_left(chosen, origin) - 1) : end]
        outputs = []
        for pick in allowed_outputs(inside, scale, delta):
            output = {origin + x for x in pick}
            if tuple(scale.largest(output.union(nearby))) == nearby:
                outputs.append(output)
        newly_due = chosen[reached:end]
        reached = end
        remaining = {missing.union(newly_due) - output for missing, output in product(still_missing, outputs)}
        # No later window holds this one's first cell.
        still_missing = {missing for missing in remaining if all(x >= origin + scale.unit for x in missing)}
    return reached == len(chosen) and frozenset() in still_missing


def _ratio_of_window(delta: int) -> Fraction:
    return least_mean(delta - 1) / (delta - 1)


def _ratio_of_union(delta: int) -> Fraction:
    return NARROW.get(delta, Fraction(35, 47))


def _claim_of_union(delta: int) -> str:
    if delta in (4, 5):
        return "delta-5-any-ties"
    return "union-narrow" if delta in NARROW else "theorem-1"


MODELS = {
    "marks": Model(_marks, _ratio_of_window, "window-ratio"),
    "marks-windows": Model(_marks_windows, _ratio_of_union, _claim_of_union),
    "layout": Model(_layout, _ratio_of_window, "window-ratio", allows=_one_window_allows),
    "layout-windows": Model(_layout_windows, _ratio_of_union, _claim_of_union, allows=_windows_allow),
}
