"""What is asked of the recursion, of the rule for ties, and of the selectors that run them without the recursion."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product

from gmpy2 import mpq

from uisel.base import Selector
from uisel.endpoints import Point, listed
from uisel.layout import LayoutWindow
from uisel.layout_windows import LayoutWindows
from uisel.paper import AL, AR, TL, TR
from uisel.tree import Node, Window
from verification.core.finding import Comparison, Finding, compare
from verification.core.geometry import optimal
from verification.core.logic import Means
from verification.core.model import Scale, scale_for
from verification.core.property import Case, Given, Property
from verification.core.runner import Runner, blamed_on
from verification.core.spec import Stream
from verification.properties.mean_size import size_of_set, width_of_window
from verification.properties.means import mean_property, size_in_order
from verification.properties.stories import brief, one_run, worst_run
from verification.runners.in_process import InProcess
from verification.suites.chains.properties import most_kept_by_blocks
from verification.suites.layouts import patterns
from verification.suites.layouts.definitions import Levels, Starts
from verification.suites.layouts.model import allowed_outputs, fed_windows

_MOST_TO_LIST = 9
"""Every pick and every layout of a stream is listed, and there are up to 3^n."""


def levels_of(stream: Stream) -> Levels:
    """For closed intervals."""
    scale = scale_for(stream, half_open=False)
    return Levels(scale.ticks(stream), scale)


def _width(case: Case[Given]) -> int:
    if case.spec.delta is None:
        raise ValueError("the method must be one with windows")
    return case.spec.delta


def _after_the_stream(case: Case[Given]) -> Selector:
    running: Selector = InProcess.of(case.spec).new()
    with blamed_on():
        for x in case.stream:
            running.push(x)
    return running


def _picks(node: Node | None) -> set[tuple[Point, ...]]:
    """Of an instance of the real recursion. One that was never fed is None."""
    picks: set[tuple[Point, ...]] = {()}
    if node is None:
        return picks
    for split in node.splits:
        for left_child, slot, right_child in ((TL, split.R, AR), (AL, split.L, TR)):
            lefts = _picks(node.children.get((split.i, left_child)))
            rights = _picks(node.children.get((split.i, right_child)))
            middle = () if slot is None else (slot,)
            picks.update((*left, *middle, *right) for left, right in product(lefts, rights))
    return picks


def _none_of(what: str, offenders: Iterable[Starts], scale: Scale) -> Comparison:
    first = min(offenders, default=None)
    if first is None:
        return Comparison(True, what, "=", "none", "none")
    return Comparison(False, what, "=", "none", listed([mpq(x, scale.unit) for x in first]))


def _picks_are_layouts(case: Case[Given], runner: Runner) -> Finding:
    window = _after_the_stream(case)
    if not isinstance(window, Window):
        raise ValueError("the method must run the recursion on one window")
    levels = levels_of(case.stream)
    picks = set(map(levels.scale.ticks, _picks(window.root)))
    with blamed_on():
        output = levels.scale.ticks(window.output())
    findings = [
        _none_of("a pick that is no layout", (pick for pick in picks if not levels.is_layout(pick)), levels.scale),
        _none_of("a slot layout that is no pick", levels.slot_layouts() - picks, levels.scale),
        _none_of("an output that is no pick", {output} - picks, levels.scale),
        compare(
            "the size of the output, against a largest layout", len(output), "=", levels.largest_size(window.delta)
        ),
    ]
    return next((finding for finding in findings if not finding.holds), findings[-1])


PICKS_ARE_LAYOUTS = Property(
    "picks-are-layouts", Given, _picks_are_layouts, one_run, longest=_MOST_TO_LIST, looks_inside=True
)
"""Every pick of the recursion is a layout, every slot layout is a pick, and the output is a largest of both."""


def _has_every_mark(case: Case[Given], runner: Runner) -> Finding:
    delta = width_of_window(case.spec)
    levels = levels_of(case.stream)
    marked = levels.marked(delta).intersection(levels.scale.ticks(runner.selection(case.stream)))
    what = "the marked intervals of the selection, against the filled marking slots"
    return compare(what, len(marked), "=", len(levels.marking_slots(delta)))


EVERY_MARK = Property("every-mark", Given, _has_every_mark, one_run)
"""The selection has a marked interval in each cell whose marking slot is filled."""


def _is_largest_layout(case: Case[Given], runner: Runner) -> Finding:
    window = _after_the_stream(case)
    if not isinstance(window, LayoutWindow):
        raise ValueError("the method must be layout")
    levels = levels_of(case.stream)
    with blamed_on():
        word = window.layout().word
        output = tuple(window.output())
    if levels.slot_layout(word) != levels.scale.ticks(output):
        return Comparison(False, "the output", "=", "the slot layout of its word", brief(output))
    size = compare(
        "the size of the output, against a largest layout", len(output), "=", levels.largest_size(window.delta)
    )
    if not size.holds:
        return size
    stored = compare("the number stored, against the slots", window.stored, "=", len(levels.in_slots(window.delta - 1)))
    return _has_every_mark(case, runner) if stored.holds else stored


LARGEST_LAYOUT = Property("largest-layout", Given, _is_largest_layout, one_run, looks_inside=True)
"""The output is a largest slot layout with every mark, and the slots are stored. This serves at any Δ."""


def _unites_allowed_outputs(case: Case[Given], runner: Runner) -> Finding:
    windows = _after_the_stream(case)
    if not isinstance(windows, LayoutWindows):
        raise ValueError("the method must be layout-windows")
    scale = scale_for(case.stream, half_open=False)
    with blamed_on():
        union = set(scale.ticks(windows.union()))
    explained: set[int] = set()
    for origin, inside in fed_windows(scale.ticks(case.stream), scale, windows.delta):
        outputs = [{origin + x for x in pick} for pick in allowed_outputs(inside, scale, windows.delta)]
        contained = [output for output in outputs if output <= union]
        if not contained:
            what = f"the outputs that the window at {origin // scale.unit} may return and the union holds"
            return compare(what, 0, "≥", 1)
        explained.update(*contained)
    return _none_of("an interval of the union that is in no such output", [(x,) for x in union - explained], scale)


UNITES_ALLOWED_OUTPUTS = Property("unites-allowed-outputs", Given, _unites_allowed_outputs, one_run, looks_inside=True)
"""Before the last step: for each window, the union holds an output that the rule allows, and it holds nothing else."""


def _union_keeps_blocks(case: Case[Given], runner: Runner) -> Finding:
    due = most_kept_by_blocks(case.stream, _width(case) // 2 - 1)
    what = "the size of the selection, against what the blocks keep"
    return compare(what, len(runner.selection(case.stream)), "≥", due)


UNION_KEEPS_BLOCKS = Property("union-keeps-blocks", Given, _union_keeps_blocks, one_run)
"""The selection is as large as what the cut into blocks of depth ⌊Δ/2⌋ − 1 keeps of any independent subset."""


def _stores_blocks(case: Case[Given], runner: Runner) -> Finding:
    stored = tuple(_after_the_stream(case).held())
    what = "the optimum of all that is stored, against what the blocks keep"
    return compare(what, len(optimal(stored)), "≥", most_kept_by_blocks(case.stream, _width(case) - 1))


STORES_BLOCKS = Property("stores-blocks", Given, _stores_blocks, one_run, looks_inside=True)
"""What is stored holds an independent set as large as what the cut into blocks of depth Δ−1 keeps."""


def _is_tight(instance: Stream) -> bool:
    """Whether an independent set leaves no cell empty between its ends."""
    return bool(max(instance) // 1 - min(instance) // 1 == len(instance) - 1)


def _size_of_tight_packing(instance: Stream) -> int:
    size = size_of_set(instance)
    if not _is_tight(instance):
        raise ValueError("the intervals must lie in consecutive cells")
    return size


def _loses_at_patterns(case: Case[Given], runner: Runner) -> Finding:
    lost = _size_of_tight_packing(case.stream) - size_in_order(runner, case.stream)
    due = patterns.occurrences(patterns.steps_of(case.stream))
    return compare("the number lost, against the occurrences of the patterns", lost, "=", due)


LOSES_AT_PATTERNS = Property("loses-at-patterns", Given, _loses_at_patterns, one_run)
"""Of a tight packing, one interval is lost for each occurrence of a pattern."""


def _is_under_the_ceiling(case: Case[Given], means: Means) -> Finding:
    ceiling = Fraction(2 * _size_of_tight_packing(case.stream) + 2, 3)
    return compare("the expected size of the output", means.size(case.stream), "≤", ceiling)


CEILING = mean_property("window-ceiling", Given, _is_under_the_ceiling, worst_run)
"""On a tight packing of n intervals, the expected size is at most (2n+2)/3."""


def _tight_is_worst(case: Case[Given], means: Means) -> Finding:
    size = size_of_set(case.stream)
    what = f"the expected size of the output, against m({size})"
    return compare(what, means.size(case.stream), "=" if _is_tight(case.stream) else "≥", patterns.least_mean(size))


TIGHT_IS_WORST = mean_property("tight-is-worst", Given, _tight_is_worst, worst_run)
"""On an independent set of n intervals the expected size is at least m(n), and on a tight packing it is just that."""
