"""Turning a failure into a witness that fails again by itself, in a new process."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from uisel.endpoints import Point, exact, ratio_text
from verification.core.spec import Answer, SelectorError, Stream
from verification.core.witness import NO_ANSWER, Case, Finding, Witness, examine, no_answer
from verification.engines.shrinking import shrink
from verification.gate.peer import Candidate
from verification.properties import validity

SHRINK_SECONDS = 20
MOST_EARLIER = 4096


@dataclass(frozen=True)
class _EachAfresh:
    candidate: Candidate

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        self.candidate.close()
        return self.candidate.run(stream, peek=peek)


def afresh(case: Case, candidate: Candidate) -> Finding:
    """Answer a case in a new process, which first serves the streams that the case lists as `after`."""
    candidate.close()
    try:
        for earlier in case.given.get("after", ()):
            candidate.run([exact(x) for x in earlier])
    except SelectorError as error:
        return no_answer(error)
    return examine(case, _EachAfresh(candidate) if case.given.get("fresh") else candidate)


def _same_fault(first: Finding, second: Finding) -> bool:
    """Both fail, and both with an answer or both without one."""
    return not (first.holds or second.holds) and (first.what == NO_ANSWER) == (second.what == NO_ANSWER)


def reproduces(witness: Witness, candidate: Candidate) -> tuple[bool, Finding]:
    """Whether the selector shows the witness's fault. One that cannot even start shows another."""
    if witness.case.stream and not (start := afresh(Case(validity.PROPERTY, witness.case.spec, ()), candidate)).holds:
        return False, replace(start, what=f"{start.what}, on the empty stream")
    finding = afresh(witness.case, candidate)
    return _same_fault(witness.finding, finding), finding


def isolate(witness: Witness, candidate: Candidate, earlier: Sequence[Stream]) -> Witness | None:
    """The smallest witness found, with as few `earlier` streams as it needs. None if it never fails again."""
    deadline, original = time.monotonic() + SHRINK_SECONDS, witness.finding

    def again(case: Case) -> Finding:
        finding = afresh(case, candidate)
        return replace(finding, holds=not _same_fault(original, finding))

    count = 0
    while True:
        after = {"after": [list(map(ratio_text, stream)) for stream in earlier[-count:]]} if count else {}
        case = replace(witness.case, given=witness.case.given | after)
        if not (finding := again(case)).holds:
            return shrink(Witness(case, finding), again, lambda: time.monotonic() < deadline)
        if count >= min(len(earlier), MOST_EARLIER) or time.monotonic() > deadline:
            return None
        count = 2 * count or 1
