"""Every kind of case, with the verifier that answers it."""

from __future__ import annotations

from collections.abc import Callable

from verification.subject import Runner, SelectorError
from verification.witness import expected, internal, single
from verification.witness.means import PlainMeans
from verification.witness.record import Case, Finding

ON_STREAMS: dict[str, Callable[[Case, Runner], Finding]] = {
    "validity": single.validity,
    "not-empty": single.not_empty,
    "repeatable": single.repeatable,
    "undisturbed": single.undisturbed,
    "monotonicity": single.monotonicity,
    "small-optimum": single.small_optimum,
    "dominance": single.dominance,
    "likeness": single.likeness,
    "space": single.space,
    "promise": single.promise,
}
INTERNAL: dict[str, Callable[[Case], Finding]] = {
    "interface": internal.interface,
    "window-union": internal.window_union,
    "bare-node": internal.bare_node,
    "unique-triple": internal.unique_triple,
}
ON_INSTANCES: dict[str, Callable[[Case, Runner], Finding]] = {
    "ratio": expected.ratio,
    "extra-intervals": expected.extra_intervals,
}
ON_WINDOWS: dict[str, Callable[[Case, PlainMeans], Finding]] = {
    "near-side": expected.near_side,
    "far-side": expected.far_side,
    "both-sides": expected.both_sides,
    "window-ratio": expected.window_ratio,
    "recurrence": expected.recurrence,
    "beats-two-thirds": expected.beats_two_thirds,
}

NO_ANSWER = "the selector"
"""The `what` of a finding about a selector that crashed, hung or broke its protocol."""


def no_answer(error: SelectorError) -> Finding:
    return Finding(False, NO_ANSWER, "=", "an answer", f"that {error}")


def examine(case: Case, runner: Runner | None = None) -> Finding:
    """Answer a case with the plain selector that it names, or with `runner` in its place."""
    try:
        if case.kind in INTERNAL:
            return INTERNAL[case.kind](case)
        if case.kind in ON_WINDOWS:
            if case.subject.rules is None:
                raise ValueError("the method must be a variant of Algorithm 1 on one window")
            return ON_WINDOWS[case.kind](case, PlainMeans(case.subject))
        return (ON_STREAMS | ON_INSTANCES)[case.kind](case, runner or case.subject)
    except SelectorError as error:
        return no_answer(error)
