"""The Δ=5 case worked out, and the paper's bound against Δ."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from uisel.endpoints import ratio_text, rounded_down
from uisel.recurrence import factors, values
from verification.core.exhibit import Exhibit, curve, curves, level, paragraph, table, texts, words
from verification.core.instances import independent_sets, packing
from verification.core.profiles import Profile
from verification.core.spec import Stream
from verification.core.witness import Json
from verification.engines.expectation import least_ratio
from verification.selectors.algorithm1.variants import PAPER, REPAIRED

_VARIANTS = (PAPER, REPAIRED)
_COLUMNS = ("paper", "repaired", "recurrence")
_COMPARED = {-1: "That is below 2/3", 0: "That is exactly 2/3, and no more", 1: "That beats 2/3"}


def _instance_row(instance: Stream, delta: int) -> Json:
    n, means = len(instance), {v.method: v.means(delta) for v in _VARIANTS}
    out = [*values(n), Fraction(0)]  # out[-1] is 0 too
    bounds = [1 + max(out[k] + out[n - k - 2], out[n - k - 1] + out[k - 1]) for k in range(n)]
    return {
        "instance": texts(instance),
        "firsts": [
            {"first": ratio_text(x), "recurrence": ratio_text(bound)}
            | {method: ratio_text(one.size(instance, x)) for method, one in means.items()}
            for x, bound in zip(instance, bounds, strict=True)
        ],
        "recurrence": ratio_text(out[n]),
    } | {method: ratio_text(one.size(instance)) for method, one in means.items()}


def _factor_row(delta: int) -> Json:
    row: Json = {"delta": delta, "recurrence": ratio_text(factors(delta).overall)}
    for v in _VARIANTS:
        worst = least_ratio(v.means(delta), delta)
        overall = worst.ratio * Fraction(delta - 1, delta)
        row[v.method] = {
            "instance": texts(worst.instance),
            "expected": ratio_text(worst.expected),
            "ratio": ratio_text(worst.ratio),
            "overall": ratio_text(overall),
            "against_two_thirds": (overall > Fraction(2, 3)) - (overall < Fraction(2, 3)),
        }
    return row


def _delta_5(profile: Profile) -> Json:
    """The calculation that the appendix suggests doing by hand, and the next window for comparison."""
    return {
        "instances": [_instance_row(one, 5) for size in range(1, 5) for one in independent_sets(5, size)],
        "next_window": _instance_row(packing(range(5)), 6),
        "factors": [_factor_row(delta) for delta in range(2, 8)],
    }


def _by_first_arrival(caption: str, instances: Sequence[Json]) -> Json:
    rows, totals = [], []
    for row in instances:
        for k, first in enumerate(row["firsts"]):
            rows.append(["" if k else words(row["instance"]), words([first["first"]]), *(first[c] for c in _COLUMNS)])
        totals.append(len(rows))
        rows.append(["", "mean", *(row[c] for c in _COLUMNS)])
    return table(caption, ["instance", "first", *_COLUMNS], rows, totals)


def _present_delta_5(data: Json) -> list[Json]:
    rows = {row["delta"]: row for row in data["factors"]}

    def overall(delta: int, method: str) -> str:
        one = rows[delta][method]
        return (
            f"the worst instance is {words(one['instance'])}, with {one['expected']} of {len(one['instance'])}, "
            f"a ratio of {one['ratio']}. Shifting windows keep {delta - 1}/{delta} of that: "
            f"{delta - 1}/{delta} · {one['ratio']} = {one['overall']}. {_COMPARED[one['against_two_thirds']]}."
        )

    return [
        paragraph(
            "By Observation 3.1 independent sets are the worst inputs, and among those only the occupied cells "
            f"matter. So the window [0, 5) has {len(data['instances'])} instances. Here is the exact expected "
            "output for each first arrival, beside the term of the recurrence for it."
        ),
        _by_first_arrival("At Δ=5", data["instances"]),
        _by_first_arrival("The tight packing at Δ=6", [data["next_window"]]),
        table(
            "The overall factor",
            ["Δ", *_COLUMNS],
            ([d, row["paper"]["overall"], row["repaired"]["overall"], row["recurrence"]] for d, row in rows.items()),
        ),
        paragraph(
            f"At Δ=5, {overall(5, 'paper')} It is the algorithm's true worst case in one window, so no sharper "
            f"analysis of one window can raise it. With the repair the factor is {rows[5]['repaired']['overall']}."
        ),
        paragraph(f"At Δ=6 the recurrence promises {rows[6]['recurrence']}. Without the repair, {overall(6, 'paper')}"),
        paragraph(f"At Δ=6 with the repair, {overall(6, 'repaired')}"),
    ]


def _bounds(profile: Profile) -> list[Json]:
    rows = ((delta, factors(delta)) for delta in range(2, 101))
    return [
        {"delta": delta, "restricted": rounded_down(f.restricted, 6), "overall": rounded_down(f.overall, 6)}
        for delta, f in rows
    ]


def _bound_up_to(last: int, size: int, rows: Sequence[Json], more: str = "") -> Json:
    series = [
        curve(label, ((row["delta"], row[key]) for row in rows if row["delta"] <= last), colour, marker, size)
        for key, label, colour, marker in (
            ("restricted", "one window", "amber", "s"),
            ("overall", "whole line", "blue", "o"),
        )
    ]
    levels = [level("2/3", "2/3: any order"), level("8/9", "8/9: the limit of Theorem 2")]
    axes = {"x": "Δ", "y": "expected ratio", "range": ["0.48", "1.02"], "legend": "lower right"}
    return curves(f"bound-{last}", f"The paper's bound for Δ up to {last}.{more}", series, levels, **axes)


def _present_bounds(rows: Sequence[Json]) -> list[Json]:
    caution = " These curves are values of the recurrence. Reproducing 0.7401 checks the recurrence, not the algorithm."
    return [_bound_up_to(20, 4, rows), _bound_up_to(100, 2, rows, caution)]


EXHIBITS = [
    Exhibit("delta_5", "The Δ=5 audit", _delta_5, _present_delta_5, explains=("delta-5", "repaired-delta-5")),
    Exhibit("bounds", "Figures", _bounds, _present_bounds, figures=("bound-20", "bound-100")),
]
