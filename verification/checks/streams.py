"""Checks of a property that each stream has by itself: on every region, and on long random streams."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from uisel.endpoints import listed
from verification.checks.base import Check, Context, examined, search
from verification.engines.enumeration.sweep import job_for
from verification.engines.enumeration.tally import DRIFT
from verification.engines.regions import stream_of
from verification.engines.sampling import long_streams
from verification.engines.shrinking import shrink
from verification.evidence import Evidence, Outcome
from verification.profiles import Profile
from verification.subject import Subject
from verification.witness.examine import examine
from verification.witness.record import Case, Witness

CHAIN_DEPTHS = (2, 4)
"""The least depth that gives 0.7401, and the default."""

_LONGEST = 40


def _swept_together(method: str, delta: int) -> tuple[Subject, ...]:
    if method == "chains":
        return tuple(Subject(method, delta, depth) for depth in CHAIN_DEPTHS)
    pair = ("paper", "repaired")
    return tuple(Subject(m, delta) for m in (pair if method in pair else (method,)))


def enumerated(method: str, kind: str, sweeps: Sequence[tuple[int, int]] | None = None) -> Check:
    """Every region within the profile's bounds, or within `sweeps`, fewest intervals first."""
    given = {"other": "paper"} if kind == "dominance" else {}

    def ask(context: Context) -> Evidence:
        bounds = sweeps or context.profile.sweeps
        scope = "every real stream of up to " + ", and of up to ".join(f"{n} intervals at Δ={d}" for d, n in bounds)
        cases, details = 0, list[str]()
        for n, delta in sorted((n, delta) for delta, most in bounds for n in range(1, most + 1)):
            job = job_for(_swept_together(method, delta), delta, n)
            for subject, tally in zip(job.subjects, context.tallies(job), strict=True):
                if subject.method != method:
                    continue
                if kind not in tally.failures:
                    raise ValueError(f"the enumeration has no check of {kind} for {subject}")
                cases += tally.regions
                if DRIFT in tally.first:
                    stream = listed(stream_of(*tally.first[DRIFT]))
                    why = f"The fast engine and the plain selector differ at Δ={delta} on {stream}."
                    return Evidence("enumeration", Outcome.ERROR, cases, scope, (why,))
                details.append(
                    f"{subject}, Δ={delta}, n={n}: {tally.regions:,} regions run, which is all of them; "
                    f"{tally.failures[kind]:,} fail; {tally.compared:,} run on the plain selector too."
                )
                if kind in tally.first:
                    case = Case(kind, subject, stream_of(*tally.first[kind]), given)
                    witness = Witness(case, examine(case))
                    return Evidence("enumeration", Outcome.REFUTED, cases, scope, tuple(details), witness)
        return Evidence("enumeration", Outcome.BOUNDED, cases, scope, tuple(details))

    return Check("enumeration", ask, fans_out=True)


def sampled(kind: str, *subjects: Subject, longest: int = _LONGEST, **given: Any) -> Check:
    """Seeded streams: in the subject's window if it has only one, and otherwise on the whole line."""

    def cases(count: int) -> Iterable[Case]:
        for subject in subjects:
            window = subject.delta if subject.rules else None
            yield from (Case(kind, subject, s, given) for s in long_streams(window, count, longest))

    def ask(context: Context) -> Evidence:
        who = ", ".join(str(s) + (f" at Δ={s.delta}" if s.delta else "") for s in subjects)
        scope = f"seeded random streams of up to {longest} intervals, for {who}"
        found = search("hypothesis", scope, examined(cases(context.profile.samples)), Outcome.SAMPLED)
        return replace(found, witness=found.witness and shrink(found.witness, examine))

    return Check("hypothesis", ask)


def listed_cases(work: Callable[[Profile], tuple[str, Iterable[Case]]], passed: Outcome = Outcome.BOUNDED) -> Check:
    """A finite list of cases on the plain selector. `work` gives its scope and its cases, smallest first."""

    def ask(context: Context) -> Evidence:
        scope, cases = work(context.profile)
        return search("plain enumeration", scope, examined(cases), passed)

    return Check("plain enumeration", ask)
