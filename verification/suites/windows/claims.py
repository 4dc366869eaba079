"""From one window to Theorem 1: shifting windows, and the numbers of the appendix."""

from __future__ import annotations

from fractions import Fraction
from functools import partial

from verification.core.claim import Argument, Claim
from verification.core.evidence import Outcome
from verification.core.property import NOTHING
from verification.engines import expectation
from verification.engines.calculation import calculation
from verification.engines.commands_claim import commands_claim
from verification.engines.conformance import conformance_claim
from verification.engines.listed_cases import listed_cases
from verification.engines.sampling import sampled
from verification.engines.smt.check import induction, proof_of_steps, tested_loops
from verification.properties.validity import VALIDITY
from verification.streams.shapes import Size
from verification.suites.algorithm1.variants import PAPER, REPAIRED, Variant
from verification.suites.windows import proofs, recurrence_facts
from verification.suites.windows.model import MODELS
from verification.suites.windows.properties import BEATS_TWO_THIRDS
from verification.suites.windows.shifting_cases import active_windows, shifted_ratio, shifting, window_unions

TARGET = Fraction("0.7401")
THEOREM_1 = (
    "A deterministic one-pass algorithm that stores O(OPT) intervals keeps 0.7401 of the optimum, "
    "on average in random order."
)
_ONLY_THE_RECURRENCE = "Reproducing this number checks the recurrence, not the algorithm."

# Δ, arrivals, cells and shapes. An arrival costs about four times as much with each unit of Δ.
_SIZES = (
    (2, 100, 200, 1),
    (2, 200, 3, 1),
    (3, 40, 8, 4),
    (4, 10, 5, 1),
    (5, 5, 4, 1),
    (6, 3, 4, 1),
    (7, 2, 3, 1),
    (8, 1, 3, 1),
)

NUMBERS = [
    Claim(
        "recurrence-5000",
        PAPER.group,
        "Section 3.5, proof of Theorem 1",
        "The overall bound is (Δ−1)/Δ of the minimum in Lemma 6, computed by the recurrence. At Δ=5000 it exceeds "
        "0.7401.",
        checks=(calculation(partial(recurrence_facts.reaches, 5000, TARGET), Outcome.PROVED),),
        remark=_ONLY_THE_RECURRENCE,
        of_the_paper=True,
    ),
    Claim(
        "recurrence-100000",
        PAPER.group,
        "Appendix A",
        "At Δ=100000, the minimum in Lemma 6, computed by the recurrence, is 0.7401803 to seven places. The value "
        "0.740175 lies between it and the overall bound.",
        checks=(
            calculation(
                partial(recurrence_facts.rounds_to, 100_000, "0.7401803", "0.740175"),
                Outcome.PROVED,
                shares=expectation.TABLES,
                leaves=[induction("α, which bounds the rounding error of out(α) by α times that of one step").words],
            ),
        ),
        remark=_ONLY_THE_RECURRENCE,
        of_the_paper=True,
    ),
    Claim(
        "recurrence-least-delta",
        PAPER.group,
        "Appendix A, sharpened",
        "The least Δ at which the overall bound reaches 0.7401 is 3443.",
        checks=(calculation(partial(recurrence_facts.least_delta, 3443, TARGET), Outcome.PROVED),),
        remark=_ONLY_THE_RECURRENCE,
        of_the_paper=True,
    ),
    Claim(
        "recurrence-rising",
        PAPER.group,
        "Appendix A",
        "A wider window never gives a lower overall bound, which is (Δ−1)/Δ of the minimum in Lemma 6.",
        checks=(calculation(recurrence_facts.never_falls, Outcome.BOUNDED),),
        scope="every Δ from 2 on",
        remark="The minimum is computed by the recurrence, so this too says nothing of the algorithm. The paper "
        "offers it only as what the computed values suggest.",
        of_the_paper=True,
    ),
    Claim(
        "recurrence-non-decreasing",
        PAPER.group,
        "Section 3.2, proof of Lemma 4",
        "The value out(x) never falls as x grows. That holds if it is computed by the recurrence, and also if it is "
        "the least expected output of the top call on an input whose optimum is x.",
        checks=(
            calculation(recurrence_facts.values_never_fall, Outcome.BOUNDED),
            calculation(
                partial(recurrence_facts.worst_cases_never_fall, PAPER.means),
                Outcome.BOUNDED,
                shares=expectation.TABLES,
            ),
        ),
        rests_on=("lemma-1",),
        scope="every x and every Δ",
        argument=Argument(
            "out(x) never falls",
            ("Induction on x, for the recurrence.", "A uniformly random order is uniformly random on any subset."),
        ),
        of_the_paper=True,
    ),
]

REPAIRED_THEOREM_1 = Claim(
    "repaired-theorem-1",
    REPAIRED.group,
    "Section 3.5, Theorem 1",
    f"{THEOREM_1} The repaired algorithm does so at Δ=5000.",
    rests_on=(*REPAIRED.ids("independence", "lemma-6", "lemma-7", "lemma-8"), "recurrence-5000"),
    scope="every instance on the whole line",
    argument=Argument("Theorem 1", ("Putting Lemma 6 into Lemma 8, with Δ a constant.",)),
    remark="At that width the repaired recursion is far too large to run.",
)

DELTA_6 = Claim(
    "repaired-delta-6",
    REPAIRED.group,
    "Appendix A, corrected",
    "At every Δ from 6 on, the overall bound from the recurrence exceeds 2/3, and shifting windows over the repaired "
    "algorithm keep that share of the optimum on average in random order.",
    checks=(
        calculation(partial(recurrence_facts.exceeds_from, 6, Fraction(2, 3)), Outcome.BOUNDED),
        expectation.on_independent_sets(BEATS_TWO_THIRDS, REPAIRED.means, range(6, 8)),
    ),
    rests_on=("repaired-lemma-6", "repaired-lemma-8"),
    scope="every Δ from 6 on, and every instance on the whole line",
)


def claims(variant: Variant) -> list[Claim]:
    method = shifting(variant, 2).method
    sizes = [Size(shifting(variant, delta), arrivals, cells, shapes) for delta, arrivals, cells, shapes in _SIZES]
    return [
        conformance_claim(
            variant.group,
            MODELS[method],
            shifting(variant, 2),
            sizes,
            touching=shifting(variant, 3),
            spare_delta=1 if variant is REPAIRED else -2,
            more=[listed_cases(partial(window_unions, variant), Outcome.SAMPLED)],
            in_lean=True,
        ),
        commands_claim(
            variant.group,
            MODELS[method],
            shifting(variant, 2),
            promised=[shifting(variant, delta) for delta in range(2, 7)],
        ),
        Claim(
            variant.id("lemma-8"),
            variant.group,
            "Section 3.4, Lemma 8",
            "Take any deterministic selector for [0, Δ) whose output is an independent subset of its input. Run a copy "
            "in every window [w, w+Δ) that holds an interval, and return a largest independent subset of their "
            "outputs. On the whole line, these shifting windows keep (Δ−1)/Δ of its worst expected ratio, and run at "
            "most (Δ+1)·OPT copies.",
            checks=(
                proof_of_steps(
                    proofs.windows,
                    over={"delta": "every Δ from 2 on", "x": "all real endpoints"},
                    leaves=[tested_loops("uisel/windows.py")],
                ),
                listed_cases(partial(shifted_ratio, variant), Outcome.BOUNDED, expectation.ENGINE),
                calculation(partial(active_windows, variant), Outcome.SAMPLED),
                sampled(VALIDITY, NOTHING, shifting(variant, 3)),
            ),
            rests_on=(variant.id("independence"), "greedy-pass"),
            tested_by=(f"{method}-conformance",),
            scope="every Δ from 2 on, and every instance",
            argument=Argument(
                "Lemma 8",
                (
                    "By averaging, one of the Δ tilings holds (Δ−1)/Δ of the optimum.",
                    "Each window sees a uniformly random order, and expectations add.",
                    "Every interval meets one of the optimum, which bounds the active windows.",
                ),
            ),
            of_the_paper=variant.is_the_papers,
        ),
        Claim(
            variant.id("delta-5"),
            variant.group,
            "Appendix A, the formula at Δ=5",
            "At every Δ from 5 on, (Δ−1)/Δ of the worst expected ratio in one window is more than 2/3.",
            checks=(expectation.on_independent_sets(BEATS_TWO_THIRDS, variant.means, range(5, 7)),),
            remark="This is about the factor that the analysis yields, not about the algorithm: overlapping windows "
            "can make up for each other's losses.",
            mend=variant.pick(
                "Keep Δ=5 and the algorithm as they are, and replace the reason: choose the windows after seeing the "
                "order, where Lemma 8 fixes them before. The sentence also speaks of every larger Δ. With no repair "
                "and any ties, we have shown that only up to Δ=24. Beyond that we use our rule for ties, or the "
                "repair. If the sentence is to be about the formula, write six for five, and repair the algorithm."
            ),
            mended=("delta-5-whole-line", "union-two-thirds", "repaired-delta-6"),
        ),
    ]
