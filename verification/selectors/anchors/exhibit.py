"""The gap of the paper's first open question, before and after, with the selectors that stand in it."""

from __future__ import annotations

from fractions import Fraction

from uisel.chains import DEFAULT_DEPTH
from uisel.endpoints import ratio_text, rounded_down
from uisel.guarantee import guarantee
from verification.core.exhibit import Exhibit, curve, curves, level, paragraph, table, texts, words
from verification.core.profiles import Profile
from verification.core.spec import SelectorSpec
from verification.core.witness import Json
from verification.engines.adversary.families import worst_of_families

_ANCHORS = (0, 1, 4)
"""With none, anchors is chains."""
_MOST_INTERVALS = 8


def _row(anchors: int, most: int) -> Json:
    spec = SelectorSpec.of("anchors", anchors=anchors) if anchors else SelectorSpec("chains")
    ratio, instance = worst_of_families(spec, most)
    return {
        "selector": f"anchors, M={anchors}" if anchors else "chains",
        "anchors": anchors,
        "guarantee": ratio_text(guarantee(spec.method, **spec.settings).ratio),
        "worst": ratio_text(ratio),
        "instance": texts(instance),
    }


def _compute(profile: Profile) -> Json:
    most = min(max(profile.gadget_t, 5), _MOST_INTERVALS)
    return {"most_intervals": most, "selectors": [_row(anchors, most) for anchors in _ANCHORS]}


def _present(data: Json) -> list[Json]:
    rows = data["selectors"]
    after = rounded_down(Fraction(rows[-1]["guarantee"]), 3)
    series = [
        curve(label, ((row["anchors"], row[key]) for row in rows), colour, marker, 6)
        for key, label, colour, marker in (
            ("guarantee", "guarantee", "blue", "o"),
            ("worst", "worst found", "red", "v"),
        )
    ]
    levels = [
        level("8/9", "before: at most 8/9"),
        level("253/300", "after: at most 253/300"),
        # The spaces keep the label off the mark that stands on this line.
        level(rows[-1]["guarantee"], f"after: at least {after}" + "\N{NO-BREAK SPACE}" * 3),
        level("0.7401", "before: at least 0.7401"),
    ]
    axes = {"x": "M, the anchors a side (0 is chains)", "y": "expected ratio", "range": ["0.71", "1.07"]}
    caption = f"The best ratio in O(OPT) words: from between 0.7401 and 8/9 to between {after} and 253/300."
    shown = [[r["selector"], rounded_down(Fraction(r["guarantee"]), 4), r["worst"], words(r["instance"])] for r in rows]
    return [
        curves("gap", caption, series, levels, legend="upper left", **axes),
        table(f"At depth {DEFAULT_DEPTH}", ["selector", "guarantee", "worst found", "on"], shown),
        paragraph(
            "The worst case found is the least exact mean on the gadgets and ladders of up to "
            f"{data['most_intervals']} intervals. It bounds the true ratio from above, and only loosely: a cell must "
            "have more than 2M starts to hide one, and lower-bound-253-300 needs far larger instances. The paper's "
            "0.7401 is for Δ=5000, which cannot be run."
        ),
    ]


GAP = Exhibit(
    "gap",
    "The open question",
    _compute,
    _present,
    figures=("gap",),
    explains=("anchors-guarantee", "lower-bound-253-300"),
)
