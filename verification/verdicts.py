"""From evidence to a verdict, and from verdicts to an exit code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum


class Verdict(StrEnum):
    """Worst first. Evidence has outcomes of the same names, and `failed`."""

    REFUTED = "refuted"
    UNPROVED = "unproved"
    UNDECIDED = "undecided"
    CITED = "cited"
    SAMPLED = "sampled"
    BOUNDED = "bounded"
    PROVED = "proved"


WORST_FIRST = list(Verdict)

MEANINGS = {
    Verdict.PROVED: "Holds in its whole stated scope, apart from the steps that are named as left to the reader.",
    Verdict.BOUNDED: "No counterexample among all cases up to the stated bound.",
    Verdict.SAMPLED: "No counterexample among random cases.",
    Verdict.REFUTED: "False, with a witness that replays on the plain selector.",
    Verdict.UNPROVED: "No counterexample, but its argument rests on a refuted claim or on a step that fails.",
    Verdict.CITED: "Taken from the literature, or rests on something that is.",
    Verdict.UNDECIDED: "A solver gave up, the premises were contradictory, or no case was checked.",
}

PASSED, FAILED, UNDECIDED = 0, 1, 3


def inherited(premises: Iterable[Verdict]) -> Verdict:
    """The most that a claim can be, given what it rests on. A refuted premise leaves it unproved."""
    worst = min(premises, key=WORST_FIRST.index, default=Verdict.PROVED)
    return Verdict.UNPROVED if worst == Verdict.REFUTED else worst


def judge(outcomes: Sequence[str], premises: Iterable[Verdict]) -> Verdict:
    """One bad outcome spoils a claim. Otherwise its strongest counts, as far as its premises allow."""
    found = [Verdict.UNPROVED if outcome == "failed" else Verdict(outcome) for outcome in outcomes]
    own = min(found, key=WORST_FIRST.index, default=Verdict.UNDECIDED)
    if own in (Verdict.SAMPLED, Verdict.BOUNDED):
        own = max(found, key=WORST_FIRST.index)
    return min(own, inherited(premises), key=WORST_FIRST.index)


def status(verdict: str, recorded: str | None, strict: bool) -> int:
    """The exit code that one claim calls for."""
    if verdict == Verdict.UNDECIDED:
        return UNDECIDED
    if verdict != recorded or (strict and verdict in (Verdict.REFUTED, Verdict.UNPROVED)):
        return FAILED
    return PASSED


def exit_code(statuses: Iterable[int]) -> int:
    """A failure outranks what is undecided."""
    seen = set(statuses)
    return FAILED if FAILED in seen else UNDECIDED if UNDECIDED in seen else PASSED
