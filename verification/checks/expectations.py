"""Checks of exact expectations over all arrival orders."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from uisel.endpoints import ratio_text
from verification.checks.base import Check, Context, examined, search
from verification.engines.enumeration.means import instance_means
from verification.engines.expectation import window_means, worst_cases
from verification.engines.regions import all_streams
from verification.evidence import Evidence
from verification.instances import independent_sets
from verification.profiles import Profile
from verification.subject import Stream, Subject
from verification.witness.examine import ON_WINDOWS
from verification.witness.expected import against_optimum_alone, share_of_optimum
from verification.witness.record import Case, Finding
from verification.witness.single import optimal

ENGINE = "exact expectation"

Findings = Iterator[tuple[Case, Finding]]


def _expectations(work: Callable[[Profile], tuple[str, Findings]]) -> Check:
    def ask(context: Context) -> Evidence:
        return search(ENGINE, *work(context.profile))

    return Check(ENGINE, ask)


def _on_sets(method: str, kind: str, deltas: range, variants: Callable[[Stream], Iterable[dict[str, Any]]]) -> Findings:
    """Fewest intervals first, and then the narrowest window."""
    for size in range(1, deltas.stop - 1):
        for delta in deltas:
            subject = Subject(method, delta)
            for instance in independent_sets(delta, size):
                for given in variants(instance):
                    case = Case(kind, subject, instance, given)
                    yield case, ON_WINDOWS[kind](case, window_means(subject))


def on_independent_sets(method: str, kind: str, deltas: range | None = None) -> Check:
    """Every independent set of every window up to the profile's, or of the windows `deltas`."""

    def work(profile: Profile) -> tuple[str, Findings]:
        widths = deltas or range(2, profile.worst_delta + 1)
        which = f"Δ={widths[0]}" if len(widths) == 1 else f"Δ from {widths[0]} to {widths[-1]}"
        return f"every independent set, over all its orders, at {which}", _on_sets(method, kind, widths, lambda _: [{}])

    return _expectations(work)


def given_first(method: str, kind: str, sides: tuple[str, ...] = (), **given: str) -> Check:
    """The same, conditional on each first arrival, and for each of the `sides` of it."""

    def variants(instance: Stream) -> Iterator[dict[str, Any]]:
        for side in [{"side": side} for side in sides] or [{}]:
            yield from ({"first": ratio_text(x), **side, **given} for x in instance)

    def work(profile: Profile) -> tuple[str, Findings]:
        widest = profile.conditional_delta
        scope = f"every independent set and first arrival, over all orders of the rest, at Δ from 2 to {widest}"
        return scope, _on_sets(method, kind, range(2, widest + 1), variants)

    return _expectations(work)


def _every_instance(profile: Profile) -> str:
    delta, most = profile.instances
    return f"every instance of up to {most} intervals at Δ={delta}, overlapping ones too, over all its orders"


def extra_intervals(method: str) -> Check:
    """No instance does worse on average than its optimum does alone."""

    def findings(delta: int, most: int) -> Findings:
        subject = Subject(method, delta)
        for n in range(1, most + 1):
            for instance, mean in instance_means(subject, delta, n).items():
                alone = window_means(subject).size(optimal(instance))
                yield Case("extra-intervals", subject, instance), against_optimum_alone(instance, mean, alone)

    return _expectations(lambda profile: (_every_instance(profile), findings(*profile.instances)))


def chains_ratio(depths: tuple[int, ...]) -> Check:
    """The expected output is at least ρ·OPT."""

    def findings(delta: int, most: int) -> Findings:
        for n, depth in ((n, depth) for n in range(1, most + 1) for depth in depths):
            subject = Subject("chains", delta, depth)
            for instance, mean in instance_means(subject, delta, n).items():
                case = Case("ratio", subject, instance)
                yield case, share_of_optimum(case, mean)

    which = ", ".join(map(str, depths))
    return _expectations(lambda p: (f"{_every_instance(p)}, at depths {which}", findings(*p.instances)))


def shifted_ratio(method: str) -> Check:
    """Shifting windows keep (Δ−1)/Δ of the ratio that the selector really has in one window."""

    def cases(delta: int, cells: int) -> Iterator[Case]:
        rows = worst_cases(Subject(method, delta), delta)
        ratio = min(row.expected / len(row.instance) for row in rows) * (delta - 1) / delta
        case = Case("ratio", Subject(f"{method}-windows", delta), (), {"ratio": ratio_text(ratio)})
        overlapping = [s for n in (1, 2, 3) for s in all_streams(4, n) if list(s) == sorted(s)]
        independent = [s for size in range(1, cells + 1) for s in independent_sets(cells + 1, size)]
        for instance in sorted([*overlapping, *independent], key=len):
            yield replace(case, stream=tuple(x - 2 for x in instance))

    def work(profile: Profile) -> tuple[str, Findings]:
        which = ", and ".join(f"in {cells} cells at Δ={delta}" for delta, cells in profile.shifted)
        scope = f"every instance of up to 3 intervals in 3 cells, and every independent set {which}, over all orders"
        return scope, iter(examined(case for pair in profile.shifted for case in cases(*pair)))

    return _expectations(work)
