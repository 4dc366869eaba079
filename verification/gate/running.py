"""One run of the gate: every demand on every case, until the first fault."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import lru_cache

from uisel.endpoints import Point
from uisel.progress import progress
from verification.evidence import Evidence, Outcome
from verification.gate.cases import Family
from verification.gate.demands import ANSWERS, Demand, Gate
from verification.gate.isolating import MOST_EARLIER, isolate
from verification.gate.peer import Candidate
from verification.report.entries import Report, Result
from verification.subject import Answer, Stream, Subject
from verification.verdicts import FAILED, PASSED, UNDECIDED, Verdict, judge
from verification.witness.examine import NO_ANSWER, examine
from verification.witness.record import EXTERNAL, Case, Witness
from verification.witness.story import story

_REGIONS_NOTE = (
    "Regions cover all inputs of their size only for a selector that just compares endpoints, with each other "
    "and with integers, up to whole shifts. For any other selector they are a sample."
)
_REPEATS = 12
"""Runs in a witness against repeatability, so that a coin is all but sure to show itself."""


class _Memory:
    """Remembers each stream's answer, and which streams the process has served."""

    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self.served: deque[Stream] = deque(maxlen=MOST_EARLIER)
        self._first_answer = lru_cache(1 << 16)(self.ask)

    def ask(self, stream: Stream, peek: bool = False) -> Answer:
        answer = self.candidate.run(stream, peek=peek)
        self.served.append(stream)
        return answer

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        return self.ask(tuple(stream), peek) if peek else self._first_answer(tuple(stream))


class _Twice:
    """The remembered answer, then new ones."""

    def __init__(self, memory: _Memory) -> None:
        self._sources = iter([memory.run])
        self._ask = memory.ask

    def run(self, stream: Sequence[Point], *, peek: bool = False) -> Answer:
        return next(self._sources, self._ask)(tuple(stream))


Question = tuple[Demand, Family, Stream]


def _questions(gate: Gate, demands: list[Demand]) -> Iterator[Question]:
    """Shortest streams first, within the exhaustive families and then within the rest."""
    reach = gate.reach
    families = reach.families()
    for group in (families[:2], families[2:]):
        streams = sorted(((f, s) for f in group for s in f.streams), key=lambda pair: len(pair[1]))
        for number, (family, stream) in enumerate(streams):
            for demand in demands:
                due = len(stream) <= 2 or number % demand.stride == 0
                if demand.kind != "ratio" and len(stream) <= demand.longest and due:
                    yield demand, family, stream
    for demand in (demand for demand in demands if demand.kind == "ratio"):
        yield from ((demand, families[1], instance) for instance in reach.independent_sets())


def _evidence(demand: Demand, family: Family, cases: int) -> Evidence:
    whole = demand.stride == 1
    scope = family.scope if whole else f"{family.scope} (past 2 intervals, one in {demand.stride})"
    if demand.longest < max(map(len, family.streams)):
        scope += f" (those of up to {demand.longest})"
    return Evidence(family.engine, family.outcome if whole else Outcome.SAMPLED, cases, scope)


def _fault(witness: Witness, family: Family, memory: _Memory, cases: int) -> Result:
    case, candidate = witness.case, memory.candidate
    tries = [case]
    if case.kind == "repeatable":
        tries = [replace(case, given={"runs": _REPEATS}), replace(case, given={"runs": 4, "fresh": True})]
    found = (isolate(replace(witness, case=one), candidate, list(memory.served)) for one in tries)
    small = next(filter(None, found), None)
    details = () if small else ("It did not happen again in a new process, so this witness may not replay.",)
    candidate.close()
    evidence = Evidence(family.engine, Outcome.REFUTED, cases, family.scope, details, small or witness)
    return Result(evidence, story(small or witness, candidate))


def run_gate(gate: Gate, candidate: Candidate, name: str) -> Report:
    """Check a selector. `name` is how the report refers to it."""
    demands, subject, memory = gate.demands(), Subject(EXTERNAL, gate.delta), _Memory(candidate)
    questions, counts = list(_questions(gate, demands)), Counter[tuple[str, str]]()
    # Some streams come again at the end, in a new process: a selector may depend on its hash seed, say.
    again = [question for question in questions if question[0].kind == "repeatable"][-20:]
    faults: dict[str, Result] = {}
    with closing(candidate), progress("gate", len(questions) + len(again)) as advance:
        for number, (demand, family, stream) in enumerate([*questions, *again]):
            if number == len(questions):
                candidate.close()
            case = Case(demand.kind, subject, stream, demand.given)
            finding = examine(case, _Twice(memory) if demand.kind == "repeatable" else memory)
            counts[demand.id, family.engine] += 1
            if finding.what == NO_ANSWER or not (finding.holds or demand.id == ANSWERS):
                fault = _fault(Witness(case, finding), family, memory, counts[demand.id, family.engine])
                faults[ANSWERS if finding.what == NO_ANSWER else demand.id] = fault
                break
            advance(1)

    report = Report.new("gate", selector=name, notes=[_REGIONS_NOTE])
    families = {family.engine: family for _, family, _ in questions}
    for demand in demands:
        done = {engine: cases for (asked, engine), cases in counts.items() if asked == demand.id}
        if demand.id in faults:
            results = [faults[demand.id]]
        elif faults:
            stopped = ("The gate stops at its first fault.",)
            results = [
                Result(Evidence("gate", Outcome.UNDECIDED, sum(done.values()), "the cases before the fault", stopped))
            ]
        else:
            results = [Result(_evidence(demand, families[engine], cases)) for engine, cases in done.items()]
        verdict = judge([result.evidence.outcome for result in results], [])
        status = {Verdict.REFUTED: FAILED, Verdict.UNDECIDED: UNDECIDED}.get(verdict, PASSED)
        replay = f"uisel-verify replay witnesses/{demand.id}.json --command CMD" if demand.id in faults else ""
        declared = {"id": demand.id, "group": "Checks", "statement": demand.statement, "command": replay}
        report.add(declared, verdict, status, results)
    return report
