"""The gap of the paper's first open question, before and after, with the selectors that stand in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from math import factorial

from uisel import gadget
from uisel.anchors import Anchors
from uisel.chains import DEFAULT_DEPTH
from uisel.endpoints import Point, ratio_text, rounded_down
from uisel.guarantee import guarantee
from uisel.hard_instances import TWO_CLIQUES, ladder
from verification.core.exhibit import Exhibit, curve, curves, level, paragraph, table, texts
from verification.core.geometry import optimal
from verification.core.profiles import Profile
from verification.core.witness import Json

_ANCHORS = (0, 1, 4)
"""With none, anchors is chains."""


def _fed(anchors: int, stream: Sequence[Point]) -> Anchors:
    made = Anchors(DEFAULT_DEPTH, anchors)
    for x in stream:
        made.add(x)
    return made


def _state(made: Anchors) -> Hashable:
    slots = [side for c in sorted(made.rows) for one in made.rows[c] for side in (one.forward, one.backward)]
    return tuple(frozenset(side.items()) for side in (made.chains.forward, made.chains.backward, *slots))


def exact_mean(anchors: int, instance: Sequence[Point]) -> Fraction:
    """Over all orders of distinct starts. Of the prefixes with the same intervals and state, one goes on for all."""
    weights = Counter[tuple[Point, ...]]({(): 1})
    for _ in instance:
        longer, speakers = Counter[tuple[Point, ...]](), dict[Hashable, tuple[Point, ...]]()
        for prefix, weight in weights.items():
            for order in ((*prefix, x) for x in instance if x not in prefix):
                longer[speakers.setdefault((frozenset(order), _state(_fed(anchors, order))), order)] += weight
        weights = longer
    total = sum(weight * len(_fed(anchors, order).output()) for order, weight in weights.items())
    return Fraction(total, factorial(len(instance)))


def _instances(most: int) -> dict[str, list[Point]]:
    """In each gadget the index is in the middle, so that its interval is hidden from both ends of the cell."""
    known = {
        "the paper's gadget at t=3": gadget.instance([0, 0, 0], 1),
        "two cliques at t=3": TWO_CLIQUES.instance(3, {(): 1}, dict.fromkeys(TWO_CLIQUES.labels(3), 0)),
        "the ladder of 4 rungs with 1 decoy": ladder(4, 1),
    }
    return {name: starts for name, starts in known.items() if len(starts) <= max(most, 5)}


def _row(anchors: int, instances: dict[str, list[Point]]) -> Json:
    ratios = {name: exact_mean(anchors, starts) / len(optimal(tuple(starts))) for name, starts in instances.items()}
    worst = min(ratios, key=ratios.__getitem__)
    promised = guarantee("anchors", anchors=anchors) if anchors else guarantee("chains")
    return {
        "selector": f"anchors, M={anchors}" if anchors else "chains",
        "anchors": anchors,
        "guarantee": ratio_text(promised.ratio),
        "worst": ratio_text(ratios[worst]),
        "on": worst,
        "instance": texts(instances[worst]),
    }


def _compute(profile: Profile) -> Json:
    instances = _instances(profile.gadget_t)
    return {"tried": list(instances), "selectors": [_row(anchors, instances) for anchors in _ANCHORS]}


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
    return [
        curves("gap", caption, series, levels, legend="upper left", **axes),
        table(
            f"At depth {DEFAULT_DEPTH}",
            ["selector", "guarantee", "worst found", "on"],
            ([r["selector"], rounded_down(Fraction(r["guarantee"]), 4), r["worst"], r["on"]] for r in rows),
        ),
        paragraph(
            f"The worst case found is the least exact mean on {', and on '.join(data['tried'])}. It bounds the true "
            "ratio from above, and only loosely: a cell must have more than 2M starts to hide one, and "
            "lower-bound-253-300 needs far larger instances. The paper's 0.7401 is for Δ=5000, which cannot be run."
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
