"""A built-in selector, as users run it, against what the proofs are about: its slots, its model, and Lean's model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from gmpy2 import mpq

from uisel.endpoints import Point, exact, listed
from uisel.intervals import cell
from uisel.methods import selector
from verification.core.finding import Comparison, Finding, compare
from verification.core.model import Model, scale_for
from verification.core.plurals import counted
from verification.core.property import Case, Given, Property, Story
from verification.core.runner import Runner, before_the_last_eighth, blamed_on
from verification.core.spec import Stream
from verification.properties.stories import brief, one_run
from verification.runners.in_process import InProcess
from verification.streams.notation import Form, written

_SHARED_START = 8
"""Two selections that agree for longer than this are shown only from near their first difference."""


def differing(what: str, selection: Sequence[Point], due: Sequence[Point]) -> Comparison:
    """Two selections, each from a little before the first place where they differ."""
    if list(selection) == list(due):
        return Comparison(True, what, "=", "the same", "the same")
    shared = 0
    while shared < min(len(selection), len(due)) and selection[shared] == due[shared]:
        shared += 1
    if shared <= _SHARED_START:
        return Comparison(False, what, "=", brief(tuple(due)), brief(tuple(selection)))
    start = shared - 2
    return Comparison(False, what, "=", f"…, {brief(tuple(due[start:]))}", f"…, {brief(tuple(selection[start:]))}")


Asking = Literal["early", "at changes", "late", "before the last eighth", "last"]
"""When the selector is asked, besides at the end.

- early: often at first and then ever less, so that the model's work stays in proportion to the stream.
- at changes: before and after each arrival that is no repeat of the one before.
- late: before the last two arrivals. That answer is not judged: it is there to be given again by mistake.
- before the last eighth: not judged either. It is there to disturb the selector.
- last: never.
"""


class Usage(Given, frozen=True):
    """How a user runs the selector."""

    half_open: bool = False
    written: Form = "fraction"
    always_asked: bool = False
    """The selection is asked for after every arrival."""
    asking: Asking = "early"


def _asked_after(stream: Stream, usage: Usage) -> list[int]:
    length = len(stream)
    counts = {length}
    if usage.always_asked:
        counts.update(range(length))
    elif usage.asking == "early":
        counts.add(0)
        counts.update(8**k for k in range(length.bit_length()) if 2 * 8**k <= length)
    elif usage.asking == "at changes":
        before = 0
        for _, repeats in groupby(stream):
            counts.update((before, before + 1))
            before += len(list(repeats))
    elif usage.asking == "late":
        counts.add(max(0, length - 2))
    elif usage.asking == "before the last eighth":
        counts.add(before_the_last_eighth(length))
    return sorted(counts)


class _Reply(NamedTuple):
    """What the selector said when these had arrived."""

    arrived: Stream
    selection: list[Point]
    stored: int
    when: str


def _replies(case: Case[Usage]) -> Iterator[_Reply]:
    """Those that are to be judged."""
    usage = case.given
    running = selector(case.spec.method, half_open=usage.half_open, **case.spec.settings)
    arrival = "half-open arrival" if usage.half_open else "arrival"
    for before, count in pairwise([0, *_asked_after(case.stream, usage)]):
        with blamed_on():
            for x, repeats in groupby(case.stream[before:count]):
                endpoint = written(x, usage.written)
                for _ in repeats:
                    running.push(endpoint)
            selection = running.selection()
            stored = running.stored
            if usage.asking in ("late", "before the last eighth") and count < len(case.stream):
                continue
            points = [mpq(x.numerator, x.denominator) for x in selection]
        yield _Reply(case.stream[:count], points, stored, f"after {counted(count, arrival)}")


def _matches_model(model: Model, case: Case[Usage], runner: Runner) -> Finding:
    for reply in _replies(case):
        due, due_stored = model.answer(case.spec, reply.arrived, case.given.half_open, reply.selection)
        finding = differing(f"the selection {reply.when}, against the model", reply.selection, due)
        if finding.holds:
            finding = compare(f"the number stored {reply.when}, against the model", reply.stored, "=", due_stored)
        if not finding.holds:
            break
    return finding


def _story_of_model(model: Model, case: Case[Usage], runner: Runner) -> Story:
    due, _ = model.answer(case.spec, case.stream, case.given.half_open)
    line = f"the endpoints were given in the form {case.given.written!r}"
    return Story(case.stream, tuple(due), "selected by the model", [line])


def against(model: Model) -> Property[Usage]:
    """The method gives the output and the `stored` of its model, whenever it is asked."""
    verify = partial(_matches_model, model)
    return Property("conformance", Usage, verify, partial(_story_of_model, model), looks_inside=True)


def _is_optimal_in_order(case: Case[Usage], runner: Runner) -> Finding:
    scale = scale_for(case.stream, case.given.half_open)
    starts = scale.ticks(case.stream)
    is_in_order = list(starts) == sorted(starts)
    # Shifting windows may break their ties differently, so they are held only to an independent set.
    if not is_in_order or (case.spec.shifts_windows and len(scale.largest(starts)) < len(starts)):
        return Comparison(True, "the stream", "=", "of any other kind", "of another kind")
    for reply in _replies(case):
        arrived = set(reply.arrived)
        independent = scale.largest(scale.ticks(x for x in reply.selection if x in arrived))
        valid = [mpq(x, scale.unit) for x in independent]
        finding = differing(f"the selection {reply.when}, against its valid part", reply.selection, valid)
        if finding.holds:
            optimum = len(scale.largest(starts[: len(reply.arrived)]))
            finding = compare(f"the size of the selection {reply.when}", len(reply.selection), "=", optimum)
        if not finding.holds:
            break
    return finding


def _story_in_order(case: Case[Usage], runner: Runner) -> Story:
    scale = scale_for(case.stream, case.given.half_open)
    optimum = tuple(mpq(x, scale.unit) for x in scale.largest(scale.ticks(case.stream)))
    return Story(case.stream, optimum, "an optimum", ["the intervals arrive from left to right"])


OPTIMAL_IN_ORDER = Property("optimal-in-order", Usage, _is_optimal_in_order, _story_in_order, looks_inside=True)
"""A window loses nothing of what arrives from left to right. This needs no model, so it serves at any width."""


def _last_reply(case: Case[Given], stream: Stream, *, half_open: bool) -> _Reply:
    (reply,) = _replies(Case(OPTIMAL_IN_ORDER, case.spec, stream, Usage(half_open, asking="last")))
    return reply


def _is_as_if_drawn_apart(case: Case[Given], runner: Runner) -> Finding:
    cells = [cell(x) for x in case.stream] or [0]
    least = min(cells)
    # Less than a tick in all: no start leaves its cell, and only intervals that touch come clear.
    hair = mpq(1, scale_for(case.stream, half_open=True).unit * (max(cells) - least + 1))
    apart = {x: x + (cell(x) - least) * hair for x in case.stream}
    original = {moved: x for x, moved in apart.items()}

    half_open = _last_reply(case, case.stream, half_open=True)
    closed = _last_reply(case, tuple(apart[x] for x in case.stream), half_open=False)
    due = [original.get(x, x) for x in closed.selection]
    finding = differing("the half-open selection, against closed intervals drawn apart", half_open.selection, due)
    if not finding.holds:
        return finding
    return compare("the number stored, against closed intervals drawn apart", half_open.stored, "=", closed.stored)


AS_IF_DRAWN_APART = Property("drawn-apart", Given, _is_as_if_drawn_apart, one_run, looks_inside=True)
"""Half-open intervals fare as closed ones do that are drawn a hair apart. This too needs no model."""


def _reports_its_slots(case: Case[Given], runner: Runner) -> Finding:
    running = InProcess.of(case.spec).new()
    for x in case.stream:
        running.push(x)
    reported = f"{listed(running.selection())}; {running.stored} stored"
    actual = f"{listed(sorted(running.output()))}; {len(set(running.held()))} stored"
    return Comparison(reported == actual, "what the selector reports", "=", actual, reported)


INTERFACE = Property("interface", Given, _reports_its_slots, one_run, looks_inside=True)
"""What users read, `selection` and `stored`, is the output and the slots, which the other checks are about."""


class LeanAnswer(Given, frozen=True):
    """What the Lean model answered. A witness holds it, so that replaying needs no Lean."""

    lean_selection: tuple[Fraction, ...]
    lean_stored: int


def _matches_lean(case: Case[LeanAnswer], runner: Runner) -> Finding:
    answer = runner.run(case.stream)
    finding = differing("the selection, against the Lean model", answer.selection, case.given.lean_selection)
    if not finding.holds:
        return finding
    return compare("the number stored, against the Lean model", answer.stored, "=", case.given.lean_stored)


def _story_of_lean(case: Case[LeanAnswer], runner: Runner) -> Story:
    selection = runner.selection(case.stream)
    due = tuple(map(exact, case.given.lean_selection))
    line = f"Python selected {brief(selection)}, and Lean {brief(due)}"
    return Story(case.stream, selection, "selected in Python", [line])


LEAN_MODEL = Property("lean-model", LeanAnswer, _matches_lean, _story_of_lean, looks_inside=True)
"""The method gives the output and the `stored` that the Lean model gave."""
