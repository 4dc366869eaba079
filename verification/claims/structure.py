"""What holds of Algorithm 1 on every stream, in any order."""

from __future__ import annotations

from functools import partial

from uisel.literal import Literal
from uisel.methods import ONE_WINDOW
from verification.checks import counting
from verification.checks.base import calculation
from verification.checks.expectations import extra_intervals
from verification.checks.solving import proof, unrolled
from verification.checks.streams import enumerated, sampled
from verification.claims.model import PAPER, REPAIR, Claim, Variant
from verification.engines.proofs import recursion
from verification.evidence import Outcome
from verification.subject import Subject

EVERYWHERE = "every integer domain, all real endpoints, and streams of any length"
ON_THE_STREAM = "Induction on the stream, which carries the invariant from each arrival to the next."
ON_THE_WIDTH = "Induction on the width of the domain, which gives the claim for the children."
_BY_INDUCTION = (
    ON_THE_STREAM,
    ON_THE_WIDTH,
    "That the loops of uisel/tree.py apply these rules at every split. They are tested, not proved.",
)


def claims(v: Variant) -> list[Claim]:
    method, rules = v.method, ONE_WINDOW[v.method]()
    return [
        Claim(
            v.id("claim-1"),
            v.group,
            "Section 3.1, Claim 1",
            "The tree of recursive instances is finite.",
            checks=(proof("every integer domain", partial(recursion.finiteness, rules)),),
            scope="every integer domain",
            left_to_reader=("A whole number that is not negative cannot fall forever.",),
        ),
        Claim(
            v.id("independence"),
            v.group,
            "Section 3, below Algorithm 1",
            "The output is an independent subset of the input.",
            checks=(
                proof(EVERYWHERE, partial(recursion.independence, rules)),
                unrolled(method, "validity"),
                enumerated(method, "validity"),
                sampled("validity", Subject(method, 5), longest=24),
                sampled("interface", Subject(method, 4), longest=8),
            ),
            rests_on=v.ids("claim-1"),
            scope=EVERYWHERE,
            left_to_reader=_BY_INDUCTION,
        ),
        Claim(
            v.id("lemma-1"),
            v.group,
            "Section 3.1, Lemma 1",
            "Adding intervals to a stream, at any positions, never makes the output smaller.",
            checks=(
                proof(EVERYWHERE, partial(recursion.monotonicity, rules)),
                unrolled(method, "monotonicity"),
                enumerated(method, "monotonicity"),
                sampled("monotonicity", Subject(method, 4), longest=12),
            ),
            rests_on=v.ids("claim-1"),
            scope=EVERYWHERE,
            left_to_reader=_BY_INDUCTION,
        ),
        Claim(
            v.id("observation-3.1"),
            v.group,
            "Section 3.2, Observation 3.1",
            "In random order, an instance does at least as well on average as its optimum would alone.",
            checks=(extra_intervals(method),),
            rests_on=v.ids("lemma-1"),
            scope="every Δ and every instance",
            follows=True,
            left_to_reader=("A uniformly random order is still uniformly random on any subset.",),
        ),
        Claim(
            v.id("lemma-2"),
            v.group,
            "Section 3.2, Lemma 2",
            "Where the optimum is at most 2, the output is optimal.",
            checks=(
                proof("one interval or two independent ones, at every Δ", partial(recursion.pairs, rules)),
                unrolled(method, "small-optimum"),
                enumerated(method, "small-optimum"),
            ),
            rests_on=v.ids("lemma-1", "independence"),
            scope="every Δ, all real endpoints, and streams of any length in any order",
            left_to_reader=("Lemma 1 carries the size from the optimum alone to the whole stream.",),
            mend=v.pick("The lemma stands. Its proof should name the slots R_0 and L_Δ, not R_1 and L_(Δ+1)."),
        ),
        Claim(
            v.id("lemma-7"),
            v.group,
            "Section 3.3, Lemma 7",
            "An instance on a domain of width k needs O(4^k·k^k) words.",
            checks=(
                proof("every integer domain", partial(recursion.size_bound, rules)),
                calculation(partial(counting.recursion_size, rules), Outcome.BOUNDED),
            ),
            rests_on=v.ids("claim-1"),
            scope="every width",
            left_to_reader=(ON_THE_WIDTH,),
            remark="The bound is loose: the tree grows by a factor of 5 with each unit of width.",
        ),
    ]


MISPRINT = [
    Claim(
        "literal-independence",
        PAPER,
        "Section 3, Algorithm 1",
        "Read exactly as printed, Algorithm 1 still returns an independent subset of the input.",
        checks=(proof(EVERYWHERE, partial(recursion.independence, Literal())), unrolled("literal", "validity")),
        rests_on=("claim-1",),
        scope=EVERYWHERE,
        left_to_reader=_BY_INDUCTION,
    ),
    Claim(
        "literal-lemma-2",
        PAPER,
        "Section 3, Algorithm 1",
        "Read exactly as printed, Algorithm 1 is optimal where the optimum is at most 2.",
        checks=(unrolled("literal", "small-optimum"), enumerated("literal", "small-optimum", sweeps=((2, 3), (3, 3)))),
        remark="We read the comparison with R_i as false while R_i is empty. Every other claim is about the "
        "line as meant.",
        mend="In the test that feeds A^L_i, compare the arrival with L_i, not with R_i.",
    ),
]

DOMINANCE = Claim(
    "repaired-dominance",
    REPAIR,
    "Not in the paper",
    "On every stream, the repaired algorithm returns at least as many intervals as Algorithm 1.",
    checks=(enumerated("repaired", "dominance"),),
)
