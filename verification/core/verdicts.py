"""From evidence to a verdict, and from verdicts to an exit code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum


class Verdict(StrEnum):
    """Worst first. Evidence has outcomes of the same names, and `failed`, `error` and `skipped`."""

    REFUTED = "refuted"
    UNPROVED = "unproved"
    UNDECIDED = "undecided"
    CITED = "cited"
    SAMPLED = "sampled"
    BOUNDED = "bounded"
    ARGUED = "argued"
    PROVED = "proved"


WORST_FIRST = list(Verdict)
NOT_HOLDING = (Verdict.REFUTED, Verdict.UNPROVED, Verdict.UNDECIDED)

MEANINGS = {
    Verdict.REFUTED: "False. The reference selector has reproduced the counterexample.",
    Verdict.UNPROVED: "Not shown false, but a premise is refuted, or one of its own checks failed.",
    Verdict.UNDECIDED: "A check reached no answer, as when a solver gives up or no case was tried.",
    Verdict.CITED: "It depends on a result from the literature that is not checked here.",
    Verdict.SAMPLED: "It passed seeded random cases, which proves nothing.",
    Verdict.BOUNDED: "It passed every case within the bound that its scope names.",
    Verdict.ARGUED: "True by a written argument, of which a machine has checked some steps at most.",
    Verdict.PROVED: "Lean, a solver or an exact calculation covers the whole statement.",
}

PASSED, FAILED, UNDECIDED = 0, 1, 3


def inherited(premises: Iterable[Verdict]) -> Verdict:
    """The most that a claim can be, given what it rests on. A refuted premise leaves it unproved."""
    worst = min(premises, key=WORST_FIRST.index, default=Verdict.PROVED)
    return Verdict.UNPROVED if worst == Verdict.REFUTED else worst


def judge(outcomes: Sequence[str], premises: Iterable[Verdict]) -> Verdict:
    """One bad outcome spoils a claim. Otherwise its strongest counts, as far as its premises allow."""
    counted = [outcome for outcome in outcomes if outcome != "skipped"]
    found = [Verdict.UNPROVED if outcome in ("failed", "error") else Verdict(outcome) for outcome in counted]
    own = min(found, key=WORST_FIRST.index, default=Verdict.UNDECIDED)
    if own not in (*NOT_HOLDING, Verdict.CITED):
        own = max(found, key=WORST_FIRST.index)
    return min(own, inherited(premises), key=WORST_FIRST.index)


def status(verdict: str, recorded: str | None, outcomes: Sequence[str], strict: bool) -> int:
    """The exit code that one claim calls for. A refutation does not excuse a check that did not finish."""
    differs = verdict not in (recorded, Verdict.UNDECIDED)
    if differs or "error" in outcomes or (strict and verdict in (Verdict.REFUTED, Verdict.UNPROVED)):
        return FAILED
    return UNDECIDED if Verdict.UNDECIDED in (verdict, *outcomes) else PASSED


def exit_code(statuses: Iterable[int]) -> int:
    """A failure outranks what is undecided."""
    seen = set(statuses)
    return FAILED if FAILED in seen else UNDECIDED if UNDECIDED in seen else PASSED
