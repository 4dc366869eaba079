"""The paper's argument for the expected ratio in one window: Lemmas 3 to 6."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from uisel.methods import ONE_WINDOW
from uisel.paper import Paper
from verification.checks.expectations import given_first, on_independent_sets
from verification.checks.solving import proof
from verification.checks.streams import listed_cases
from verification.claims.model import PAPER, Claim, Variant
from verification.engines.proofs.geometry import around_first
from verification.engines.regions import all_streams
from verification.profiles import Profile
from verification.subject import Subject
from verification.witness.record import Case

_SCOPE = "every Δ and every independent set"
_SETTING = "Given that interval i of α independent ones arrives first, "
_UNIFORM = "Given the first arrival, the intervals that reach a child arrive in uniformly random order."
_OWN_OUT = "Here out(x) is the selector's own worst expected size at optimum x, not the value of the recurrence."
_ANY_DOMAIN = " The proof takes that worst case over all domains."
_REPAIR = (
    "Let the split points of [a, b) run from a to b. Give A^R_i the domain [i+1, b) and A^L_i the domain "
    "[a, i−1), and keep the candidate around R_i only for i < b and the one around L_i only for a < i. "
    "The top call then needs no padding."
)


def _bare_nodes(method: str, profile: Profile) -> tuple[str, Iterator[Case]]:
    sizes = [(n, width) for n in (1, 2) for width in (2, 3, 4)]
    cases = (Case("bare-node", Subject(method, w), stream) for n, w in sizes for stream in all_streams(w, n))
    return "every stream of up to 2 intervals, in a domain of width up to 4", cases


TOP_CALL = Claim(
    "geometry-top-call",
    PAPER,
    "Section 3.2, proofs of Lemmas 3 to 5",
    "In the top call, the two splits around the first arrival exist, and their children get the right intervals.",
    checks=(proof("every Δ and all real endpoints", partial(around_first, Paper(), top_call=True)),),
    scope="every Δ and all real endpoints",
    remark="The padding does its job here. It is the children that lack it.",
)


def claims(v: Variant) -> list[Claim]:
    method, repaired = v.method, v.method == "repaired"
    own_out = _OWN_OUT + v.pick("", _ANY_DOMAIN)
    return [
        Claim(
            v.id("geometry"),
            v.group,
            "Section 3.2, assumed in Lemmas 3 to 5",
            "In every recursive instance, the two splits around the first arrival exist, and their children "
            "get the right intervals."
            + v.pick(" The induction needs this, so that a child does as well as the top call."),
            checks=(
                proof(
                    "every integer domain and all real endpoints",
                    partial(around_first, ONE_WINDOW[method](), top_call=False),
                ),
                listed_cases(partial(_bare_nodes, method)),
            ),
            scope="every integer domain and all real endpoints",
            remark=v.pick(
                "The padding protects the top call alone. A child has no split point at either end of its domain, "
                "and so may miss an interval in its outermost cell."
            ),
            mend=v.pick(_REPAIR),
        ),
        Claim(
            v.id("lemma-3"),
            v.group,
            "Section 3.2, Lemma 3",
            _SETTING + "the slot that holds it and the child beyond it have expected size exactly "
            "1 + out(α−i) on the right, and 1 + out(i−1) on the left.",
            checks=(given_first(method, "near-side", ("right", "left"), test="="),),
            remark=_OWN_OUT,
            mend=v.pick("Write ≥ for = in both parts. That is what the proof shows, and all that Lemma 5 uses."),
        ),
        Claim(
            v.id("lemma-3-corrected"),
            v.group,
            "Section 3.2, Lemma 3 with ≥",
            _SETTING + "the slot that holds it and the child beyond it have expected size at least "
            "1 + out(α−i) on the right, and 1 + out(i−1) on the left.",
            checks=(given_first(method, "near-side", ("right", "left"), test="≥"),),
            rests_on=(v.pick(TOP_CALL.id, v.id("geometry")),),
            scope=_SCOPE,
            follows=repaired,
            left_to_reader=(_UNIFORM,) if repaired else (),
            remark=own_out,
        ),
        Claim(
            v.id("lemma-4"),
            v.group,
            "Section 3.2, Lemma 4",
            _SETTING + "the child across the split has expected size at least out(i−2) on the left, "
            "and out(α−i−1) on the right.",
            checks=(given_first(method, "far-side", ("left", "right")),),
            rests_on=v.ids("geometry", "lemma-1"),
            scope=_SCOPE,
            follows=True,
            left_to_reader=(_UNIFORM,),
            remark=own_out,
            mend=v.pick("Repair the split points as above. The lemma then holds, by the same proof."),
        ),
        Claim(
            v.id("lemma-5"),
            v.group,
            "Section 3.2, Lemma 5",
            _SETTING + "the output has expected size at least 1 + max(out(i−1) + out(α−i−1), out(α−i) + out(i−2)).",
            checks=(given_first(method, "both-sides"),),
            rests_on=v.ids("lemma-3-corrected", "lemma-4"),
            scope=_SCOPE,
            follows=True,
            left_to_reader=("The mean of a maximum is at least the maximum of the means.",),
            remark=own_out,
            mend=v.pick("None beyond the repair of the split points."),
        ),
        Claim(
            v.id("lemma-6"),
            v.group,
            "Section 3.2, Lemma 6",
            "In a window of width Δ, the expected ratio is at least the minimum of out(α)/α over α < Δ, "
            "with out(α) from the recurrence.",
            checks=(
                on_independent_sets(method, "window-ratio"),
                *([on_independent_sets(method, "recurrence")] if repaired else []),
            ),
            rests_on=v.ids("lemma-5", "lemma-2", "observation-3.1"),
            scope="every Δ and every instance",
            follows=True,
            left_to_reader=("Averaging over the first arrival, and induction on α.",),
            mend=v.pick("None beyond the repair of the split points."),
        ),
    ]
