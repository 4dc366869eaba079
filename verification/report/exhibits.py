"""Computed tables that the report shows beside the verdicts."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from uisel import gadget as lower_bound
from uisel.endpoints import ratio_text, rounded_down
from uisel.recurrence import factors, values
from verification.blocks import mean_kept
from verification.engines.expectation import window_means, worst_cases
from verification.instances import independent_sets, packing
from verification.profiles import Profile
from verification.subject import Stream, Subject

_VARIANTS = ("paper", "repaired")
_CHAINS_DEPTH = 2


def _texts(points: Stream) -> list[str]:
    return [ratio_text(x) for x in points]


def _instance_row(instance: Stream, delta: int) -> dict[str, Any]:
    n, means = len(instance), {m: window_means(Subject(m, delta)) for m in _VARIANTS}
    out = [*values(n), Fraction(0)]  # out[-1] is 0 too
    bounds = [1 + max(out[k] + out[n - k - 2], out[n - k - 1] + out[k - 1]) for k in range(n)]
    return {
        "instance": _texts(instance),
        "firsts": [
            {"first": ratio_text(x), "recurrence": ratio_text(bound)}
            | {m: ratio_text(means[m].size(instance, x)) for m in _VARIANTS}
            for x, bound in zip(instance, bounds, strict=True)
        ],
        "recurrence": ratio_text(out[n]),
    } | {m: ratio_text(means[m].size(instance)) for m in _VARIANTS}


def _factor_row(delta: int) -> dict[str, Any]:
    row: dict[str, Any] = {"delta": delta, "recurrence": ratio_text(factors(delta).overall)}
    for method in _VARIANTS:
        worst = min(worst_cases(Subject(method, delta), delta), key=lambda one: one.expected / len(one.instance))
        ratio = worst.expected / len(worst.instance)
        overall = ratio * Fraction(delta - 1, delta)
        row[method] = {
            "instance": _texts(worst.instance),
            "expected": ratio_text(worst.expected),
            "ratio": ratio_text(ratio),
            "overall": ratio_text(overall),
            "against_two_thirds": (overall > Fraction(2, 3)) - (overall < Fraction(2, 3)),
        }
    return row


def delta_5(profile: Profile) -> dict[str, Any]:
    """The calculation that the appendix suggests doing by hand, and the next window for comparison."""
    return {
        "instances": [_instance_row(one, 5) for size in range(1, 5) for one in independent_sets(5, size)],
        "next_window": _instance_row(packing(range(5)), 6),
        "factors": [_factor_row(delta) for delta in range(2, 8)],
    }


def bounds(profile: Profile) -> list[dict[str, Any]]:
    """The paper's bound against Δ."""
    rows = ((delta, factors(delta)) for delta in range(2, 101))
    return [
        {"delta": delta, "restricted": rounded_down(f.restricted, 6), "overall": rounded_down(f.overall, 6)}
        for delta, f in rows
    ]


def comparison(profile: Profile) -> dict[str, Any]:
    """Expected sizes by optimum: the worst case of Algorithm 1, and what the blocks promise for chains."""
    delta = profile.worst_delta
    worst = {m: worst_cases(Subject(m, delta), delta) for m in _VARIANTS}
    out, chains = values(delta - 1), mean_kept(delta - 1, _CHAINS_DEPTH)
    rows = [
        {"optimum": n, "recurrence": ratio_text(out[n]), "chains": ratio_text(chains[n])}
        | {m: ratio_text(worst[m][n - 1].expected) for m in _VARIANTS}
        for n in range(1, delta)
    ]
    return {"delta": delta, "depth": _CHAINS_DEPTH, "rows": rows}


def gadget(profile: Profile) -> dict[str, Any]:
    """One instance of the lower bound, to be drawn."""
    bits, index = [0, 1, 1, 0, 1], 2
    return {"bits": bits, "index": index, "intervals": _texts(tuple(lower_bound.instance(bits, index)))}


EXHIBITS: dict[str, Callable[[Profile], Any]] = {one.__name__: one for one in (comparison, delta_5, bounds, gadget)}
