"""Properties of an instance in random order. The stream of a case is the instance."""

from __future__ import annotations

from fractions import Fraction

from uisel.endpoints import Point, decimal_text, exact, fraction
from uisel.guarantee import rho
from uisel.intervals import cell
from uisel.paper import AL, AR, TL, TR
from uisel.recurrence import factors, values
from verification.subject import Runner, Stream
from verification.witness.means import PlainMeans, mean_size
from verification.witness.record import Case, Finding, compare
from verification.witness.single import is_independent, optimal


def _first(case: Case) -> tuple[Point, int, int]:
    """The first arrival of an independent set, and how many intervals stand to its left and right."""
    first = exact(case.given["first"])
    if first not in case.stream or not is_independent(case.stream):
        raise ValueError("the stream must be an independent set that holds the first arrival")
    return first, sum(x < first for x in case.stream), sum(x > first for x in case.stream)


def _given(first: Point, what: str) -> str:
    return f"the expected size of {what}, given that {decimal_text(first)} arrives first"


def near_part(case: Case) -> tuple[int, str]:
    """The split beside the first arrival, and the A child that takes all beyond it on `side`."""
    c = cell(exact(case.given["first"]))
    return (c, AR) if case.given["side"] == "right" else (c + 2, AL)


def far_part(case: Case) -> tuple[int, str]:
    """The split beside the first arrival, and the T child that takes what lies past it on `side`."""
    c = cell(exact(case.given["first"]))
    return (c + 2, TR) if case.given["side"] == "right" else (c, TL)


def near_side(case: Case, means: PlainMeans) -> Finding:
    """The slot that holds the first arrival, with the child that takes all beyond it."""
    (first, left, right), (split, child) = _first(case), near_part(case)
    slot, beyond = ("R", right) if child == AR else ("L", left)
    found = means.size(case.stream, first, (split, slot)) + means.size(case.stream, first, (split, child))
    what = _given(first, f"{slot} with the child {child} at split {split}")
    return compare(what, found, case.given["test"], 1 + means.worst(beyond))


def far_side(case: Case, means: PlainMeans) -> Finding:
    """The child across the split, which may miss the first arrival's neighbour and no more."""
    (first, left, right), (split, child) = _first(case), far_part(case)
    what = _given(first, f"the child {child} at split {split}")
    found = means.size(case.stream, first, (split, child))
    return compare(what, found, "≥", means.worst((right if child == TR else left) - 1))


def both_sides(case: Case, means: PlainMeans) -> Finding:
    """The whole output, against the better of the two candidates around the first arrival."""
    (first, left, right), out = _first(case), means.worst
    claimed = 1 + max(out(left) + out(right - 1), out(right) + out(left - 1))
    return compare(_given(first, "the output"), means.size(case.stream, first), "≥", claimed)


def _window(case: Case) -> tuple[int, int]:
    assert case.subject.delta is not None
    if not case.stream or not is_independent(case.stream):
        raise ValueError("the stream must be an independent set, and not empty")
    return case.subject.delta, len(case.stream)


def window_ratio(case: Case, means: PlainMeans) -> Finding:
    """Against the least ratio that the recurrence has in this window."""
    delta, size = _window(case)
    claimed = size * factors(delta).restricted
    return compare("the expected size of the output", means.size(case.stream), "≥", claimed)


def recurrence(case: Case, means: PlainMeans) -> Finding:
    """Against the recurrence at the instance's own size, which is the stronger demand."""
    _, size = _window(case)
    return compare("the expected size of the output", means.size(case.stream), "≥", values(size)[size])


def beats_two_thirds(case: Case, means: PlainMeans) -> Finding:
    """What this instance leaves of the overall factor, after shifting windows have taken their share."""
    delta, size = _window(case)
    found = Fraction(delta - 1, delta) * means.size(case.stream) / size
    what = f"the overall factor, {delta - 1}/{delta} of the expected share of this instance"
    return compare(what, found, ">", Fraction(2, 3))


def share_of_optimum(case: Case, mean: Fraction) -> Finding:
    """An expected size against `ratio` of the optimum. The default is ρ at the subject's depth."""
    ratio = fraction(exact(case.given["ratio"])) if "ratio" in case.given else rho(case.subject.levels or 1)
    optimum = len(optimal(case.stream))
    return compare(f"the expected size, where the optimum is {optimum}", mean, "≥", ratio * optimum)


def against_optimum_alone(instance: Stream, mean: Fraction, alone: Fraction) -> Finding:
    what = f"the expected size, against that on its optimum of {len(optimal(instance))} alone"
    return compare(what, mean, "≥", alone)


def ratio(case: Case, runner: Runner) -> Finding:
    return share_of_optimum(case, mean_size(runner, case.stream))


def extra_intervals(case: Case, runner: Runner) -> Finding:
    alone = mean_size(runner, optimal(case.stream))
    return against_optimum_alone(case.stream, mean_size(runner, case.stream), alone)
