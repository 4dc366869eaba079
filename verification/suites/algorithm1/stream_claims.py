"""What holds of Algorithm 1 on every stream, in any order."""

from __future__ import annotations

from functools import partial

from verification.core.claim import Argument, Claim
from verification.core.evidence import Outcome
from verification.core.property import NOTHING
from verification.engines.calculation import calculation
from verification.engines.commands_claim import commands_claim
from verification.engines.conformance import OwnStream, conformance_claim
from verification.engines.enumeration.check import enumerated
from verification.engines.expectation import on_all_instances
from verification.engines.sampling import sampled
from verification.engines.smt.check import proof, proof_of_steps, unrolled
from verification.properties.conformance import INTERFACE
from verification.properties.mean_size import EXTRA_INTERVALS
from verification.properties.monotonicity import MONOTONICITY
from verification.properties.size import DOMINANCE, SMALL_OPTIMUM, OtherMethod
from verification.properties.validity import VALIDITY
from verification.streams.packings import packing
from verification.streams.shapes import Size
from verification.suites.algorithm1 import proofs
from verification.suites.algorithm1.evaluator import ROUTE
from verification.suites.algorithm1.model import MODELS
from verification.suites.algorithm1.recursion_size import recursion_size
from verification.suites.algorithm1.unrolled import encode
from verification.suites.algorithm1.variants import (
    BY_INDUCTION,
    EVERY_DOMAIN,
    EVERYWHERE,
    LITERAL,
    ON_THE_WIDTH,
    PAPER,
    REPAIRED,
    TREE_LOOPS,
    Variant,
)

_ALL = "every integer domain, all real endpoints, and streams of any length"
_BOTH_RUNS = EVERY_DOMAIN | {"x": "all real endpoints", "super.R": "streams of any length"}

LEMMA_2_ARGUMENT = Argument("Lemma 2", ("Lemma 1 carries the size from the optimum alone to the whole stream.",))

# For each Δ, the arrivals and the shapes. An arrival costs about three times as much with each unit of Δ.
_ARRIVALS = {2: (100, 1), 3: (100, 2), 4: (30, 4), 5: (12, 2), 6: (7, 1), 7: (4, 1), 8: (3, 1)}


def _foundations(variant: Variant) -> list[Claim]:
    """What every variant has, the misprinted one too."""
    sizes = [Size(variant.at(delta), arrivals, shapes=shapes) for delta, (arrivals, shapes) in _ARRIVALS.items()]
    # The variants share their loops, and only the repair is fast enough to fill a wide window.
    own = [OwnStream(variant.at(9), packing(range(8))[::-1])] if variant is REPAIRED else []
    model = MODELS[variant.method]
    return [
        conformance_claim(
            variant.group,
            model,
            variant.at(3),
            sizes,
            touching=variant.at(5),
            own=own,
            spare_delta=4 if variant is REPAIRED else 0,
            in_lean=True,
        ),
        commands_claim(variant.group, model, variant.at(3), promised=[variant.at(2), variant.at(4), variant.at(6)]),
        Claim(
            variant.id("claim-1"),
            variant.group,
            "Section 3.1, Claim 1",
            "On every domain, the tree of recursive instances is finite.",
            checks=(
                proof(variant.conditions(proofs.finiteness), over=EVERY_DOMAIN, leaves=(ON_THE_WIDTH, TREE_LOOPS)),
            ),
            tested_by=variant.tested_by,
            scope="every integer domain",
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("domains"),
            variant.group,
            "Section 3, assumed throughout",
            "Every recursive instance is fed only intervals that lie in its domain.",
            checks=(proof(variant.conditions(proofs.domains), over=EVERYWHERE, leaves=BY_INDUCTION),),
            rests_on=variant.ids("claim-1"),
            scope=_ALL,
        ),
    ]


def claims(variant: Variant) -> list[Claim]:
    return [
        *_foundations(variant),
        Claim(
            variant.id("independence"),
            variant.group,
            "Section 3, below Algorithm 1",
            "The output is an independent subset of the input.",
            checks=(
                proof(variant.conditions(proofs.independence), over=EVERYWHERE, leaves=BY_INDUCTION),
                unrolled(VALIDITY, variant.method, encode),
                enumerated(VALIDITY, NOTHING, variant.alone_at, ROUTE),
                sampled(VALIDITY, NOTHING, variant.at(5), longest=24),
                sampled(INTERFACE, NOTHING, variant.at(4), longest=8),
            ),
            rests_on=variant.ids("claim-1", "domains"),
            tested_by=variant.tested_by,
            scope=_ALL,
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("lemma-1"),
            variant.group,
            "Section 3.1, Lemma 1",
            "Adding intervals to a stream, at any positions, never makes the output smaller.",
            checks=(
                proof(variant.conditions(proofs.monotonicity), over=_BOTH_RUNS, leaves=BY_INDUCTION),
                unrolled(MONOTONICITY, variant.method, encode),
                enumerated(MONOTONICITY, NOTHING, variant.alone_at, ROUTE),
                sampled(MONOTONICITY, NOTHING, variant.at(4), longest=12).sharing(),
            ),
            rests_on=variant.ids("claim-1", "domains"),
            tested_by=variant.tested_by,
            scope=_ALL,
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("observation-3.1"),
            variant.group,
            "Section 3.2, Observation 3.1",
            "In random order, the expected output on an input is at least that on any one of its optima alone.",
            checks=(on_all_instances(EXTRA_INTERVALS, NOTHING, variant.alone_at, ROUTE),),
            rests_on=variant.ids("lemma-1"),
            scope="every Δ and every instance",
            argument=Argument("Observation 3.1", ("A uniformly random order is uniformly random on any subset.",)),
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("lemma-2"),
            variant.group,
            "Section 3.2, Lemma 2",
            "On an input in [0, Δ) whose optimum is at most 2, the output is optimal in every order.",
            checks=(
                proof_of_steps(variant.conditions(proofs.pairs), over={"delta": "every Δ", "y": "one interval or two"}),
                unrolled(SMALL_OPTIMUM, variant.method, encode),
                enumerated(SMALL_OPTIMUM, NOTHING, variant.alone_at, ROUTE),
            ),
            rests_on=variant.ids("lemma-1", "independence"),
            scope="every Δ, all real endpoints, and streams of any length in any order",
            argument=LEMMA_2_ARGUMENT,
            mend=variant.pick(
                "The lemma stands, since this gives out(x) = x for x ≤ 2. Its proof should name the split points 0 "
                "and Δ, not 1 and Δ+1, and write opt_2 for I_2."
            ),
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("lemma-7"),
            variant.group,
            "Section 3.3, Lemma 7",
            "An instance on a domain of width k needs O(4^k·k^k) words.",
            checks=(
                proof_of_steps(variant.conditions(proofs.size_bound), over=EVERY_DOMAIN),
                calculation(partial(recursion_size, variant.at(2)), Outcome.BOUNDED),
            ),
            rests_on=variant.ids("claim-1"),
            scope="every width",
            argument=Argument("Lemma 7", ("Solving the inequality for the words of a node, which gives 4^k·k!.",)),
            remark="The paper creates the whole tree at the start, and the written argument counts all of it. Our "
            "code creates an instance when it is first fed, and the Lean statement counts only those. The bound is "
            "loose, since the tree grows by a factor of 5 with each unit of width.",
            of_the_paper=variant.is_the_papers,
        ),
    ]


MISPRINT = [
    *_foundations(LITERAL),
    Claim(
        "literal-independence",
        LITERAL.group,
        "Section 3, independence with the misprint left in",
        "With its misprint left in, Algorithm 1 still returns an independent subset of the input.",
        checks=(
            proof(LITERAL.conditions(proofs.independence), over=EVERYWHERE, leaves=BY_INDUCTION),
            unrolled(VALIDITY, LITERAL.method, encode),
        ),
        rests_on=LITERAL.ids("claim-1", "domains"),
        tested_by=LITERAL.tested_by,
        scope=_ALL,
        of_the_paper=True,
    ),
    Claim(
        "literal-lemma-2",
        LITERAL.group,
        "Section 3, Lemma 2 with the misprint left in",
        "Read exactly as printed, Algorithm 1 is optimal on every input whose optimum is at most 2.",
        checks=(
            unrolled(SMALL_OPTIMUM, LITERAL.method, encode),
            enumerated(SMALL_OPTIMUM, NOTHING, LITERAL.alone_at, ROUTE, sweeps=((2, 3), (3, 3))),
        ),
        remark="As printed, an arrival is fed to A^L_i only if it also lies left of R_i. We read that as false while "
        "R_i is empty. On the other reading, the misprint changes nothing. Except in the claims named literal, "
        "Algorithm 1 means the algorithm with this misprint fixed.",
        mend="In the test that feeds A^L_i, compare the arrival with L_i, not with R_i.",
        mended=("lemma-2",),
    ),
]

REPAIR_DOMINATES = Claim(
    "repaired-dominance",
    REPAIRED.group,
    "Not in the paper",
    "In one window, on every stream in [0, Δ), the repaired algorithm returns at least as many intervals as "
    "Algorithm 1.",
    checks=(enumerated(DOMINANCE, OtherMethod(PAPER.method), REPAIRED.alone_at, ROUTE),),
    scope="every Δ, all real endpoints, and streams of any length",
    remark="This says nothing of the union that shifting windows take.",
)
