"""What is asked of shifting windows, and of the one window inside them."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations, product

from uisel.endpoints import Point
from uisel.methods import SHIFTING
from verification.core.finding import Finding, compare, same
from verification.core.geometry import is_independent, optimal
from verification.core.logic import Means
from verification.core.property import Case, Given, Property
from verification.core.runner import Runner, blamed_on
from verification.core.spec import SelectorSpec
from verification.properties.mean_size import size_of_set, width_of_window
from verification.properties.means import mean_property
from verification.properties.stories import one_run, worst_run
from verification.runners.in_process import InProcess

Times = Mapping[int, int]
"""The time of the arrival in each cell that has one."""

_EVERY_OPTIMUM = 12
"""Of a longer stream, only one optimum is tried."""


def _width(spec: SelectorSpec) -> int:
    if spec.method not in SHIFTING or spec.delta is None:
        raise ValueError("the method must be one with shifting windows")
    return spec.delta


def _starts_of_windows(cells: set[int], delta: int) -> set[int]:
    """Of those that hold one of these cells."""
    return {c - offset for c, offset in product(cells, range(delta - 1))}


def _is_union_of_windows(case: Case[Given], runner: Runner) -> Finding:
    delta = _width(case.spec)
    one_window = InProcess.of(SelectorSpec(case.spec.method.removesuffix("-windows"), delta))
    windows = InProcess.of(case.spec).new()
    with blamed_on():
        for x in case.stream:
            windows.push(x)
    due_starts = _starts_of_windows({int(x // 1) for x in case.stream}, delta)
    union: list[Point] = []
    for start in sorted(due_starts | windows.active.keys()):
        due = one_window.selection([x - start for x in case.stream if start <= x and x + 1 < start + delta])
        output = windows.active[start].output() if start in windows.active else ()
        finding = same(f"the output of the window at {start}", output, due)
        if not finding.holds:
            return finding
        union += [start + x for x in due]
    what = "the size of the selection, against the optimum of the windows' outputs"
    return compare(what, len(windows.output()), "=", len(optimal(tuple(union))))


WINDOW_UNION = Property("window-union", Given, _is_union_of_windows, one_run, looks_inside=True)
"""Each window that holds an interval runs the one-window method on just those, and the best of all is taken."""


def valleys(times: Times, start: int, delta: int) -> list[int]:
    """The cells of the window at `start` that arrive before both their neighbours, which are in that window too."""
    inner = [c for c in range(start + 1, start + delta - 2) if times.keys() >= {c - 1, c, c + 1}]
    return [c for c in inner if times[c] < min(times[c - 1], times[c + 1])]


def kept(times: Times, start: int, delta: int) -> list[int]:
    """The other cells of that window that have an arrival."""
    lost = valleys(times, start, delta)
    return [c for c in range(start, start + delta - 1) if c in times and c not in lost]


def most_kept(times: Times, delta: int) -> int:
    """By the best choice of disjoint windows."""
    best_ending_at: dict[int, int] = {}
    for start in sorted(_starts_of_windows(set(times), delta)):
        before = [count for earlier, count in best_ending_at.items() if earlier + delta <= start]
        best_ending_at[start] = max(before, default=0) + len(kept(times, start, delta))
    return max(best_ending_at.values(), default=0)


def _matches_disjoint_windows(case: Case[Given], runner: Runner) -> Finding:
    delta = _width(case.spec)
    stream = case.stream
    optima = [optimal(stream)]
    if len(stream) <= _EVERY_OPTIMUM:
        optima = list(filter(is_independent, combinations(stream, len(optima[0]))))
    due = 0
    for optimum in optima:
        times = {int(x // 1): stream.index(x) for x in optimum}
        due = max(due, most_kept(times, delta))
    what = "the size of the selection, against what disjoint windows keep"
    return compare(what, len(runner.selection(stream)), "≥", due)


DISJOINT_WINDOWS = Property("disjoint-windows", Given, _matches_disjoint_windows, one_run)
"""The selection is at least as large as what any disjoint windows keep of any optimum.

A window keeps the optimum's intervals in it, but for its valleys. The walk at Δ=4 and 5 is one such choice of windows,
and its blank arrivals can only add valleys. So this covers every start of the walk and every place for the blanks.
"""


def _beats_two_thirds(case: Case[Given], means: Means) -> Finding:
    size = size_of_set(case.stream)
    delta = width_of_window(case.spec)
    factor = Fraction(delta - 1, delta) * means.size(case.stream) / size
    what = f"the overall factor, {delta - 1}/{delta} of the expected share of this instance"
    return compare(what, factor, ">", Fraction(2, 3))


BEATS_TWO_THIRDS = mean_property("beats-two-thirds", Given, _beats_two_thirds, worst_run)
"""What an independent set leaves of the overall factor, after shifting windows take their share, beats 2/3."""
