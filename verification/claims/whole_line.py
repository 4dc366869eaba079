"""From one window to Theorem 1: shifting windows, and the numbers of the appendix."""

from __future__ import annotations

from fractions import Fraction
from functools import partial

from uisel.methods import ONE_WINDOW
from verification.checks import counting, numbers
from verification.checks.base import calculation
from verification.checks.expectations import on_independent_sets, shifted_ratio
from verification.checks.solving import proof
from verification.checks.streams import listed_cases, sampled
from verification.claims.model import PAPER, REPAIR, Claim, Variant
from verification.engines.proofs import shifting
from verification.engines.sampling import long_streams
from verification.evidence import Outcome
from verification.instances import packing
from verification.profiles import Profile
from verification.subject import Subject
from verification.witness.record import Case

TARGET = Fraction("0.7401")
THEOREM_1 = (
    "A deterministic one-pass algorithm that stores O(OPT) intervals keeps 0.7401 of the optimum, "
    "on average in random order."
)
_ONLY_THE_RECURRENCE = "Reproducing this number checks the recurrence, not the algorithm."

NUMBERS = [
    Claim(
        "recurrence-5000",
        PAPER,
        "Section 3.5, proof of Theorem 1",
        "At Δ=5000, the overall bound from the recurrence exceeds 0.7401.",
        checks=(calculation(partial(numbers.reaches, 5000, TARGET)),),
        scope="the recurrence at Δ=5000, exactly",
        remark=_ONLY_THE_RECURRENCE,
    ),
    Claim(
        "recurrence-100000",
        PAPER,
        "Appendix A",
        "At Δ=100000, the recurrence's factor for one window is 0.7401803, to seven places.",
        checks=(calculation(partial(numbers.rounds_to, 100_000, "0.7401803")),),
        scope="the recurrence at Δ=100000, in a rigorous enclosure",
        left_to_reader=("Induction on α, which bounds the rounding error of out(α) by α times that of one step.",),
        remark=f"{_ONLY_THE_RECURRENCE} It is the factor for one window: the overall bound is a little lower.",
    ),
    Claim(
        "recurrence-least-delta",
        PAPER,
        "Appendix A, sharpened",
        "The least Δ at which the overall bound reaches 0.7401 is 3443.",
        checks=(calculation(partial(numbers.least_delta, 3443, TARGET)),),
        scope="every Δ up to 3443",
        remark=_ONLY_THE_RECURRENCE,
    ),
    Claim(
        "recurrence-rising",
        PAPER,
        "Appendix A",
        "A wider window never gives a lower overall bound.",
        checks=(calculation(numbers.never_falls, Outcome.BOUNDED),),
    ),
]

DELTA_6 = Claim(
    "repaired-delta-6",
    REPAIR,
    "Appendix A, corrected",
    "With the repair, the overall factor beats 2/3 at every Δ from 6 on.",
    checks=(
        calculation(partial(numbers.exceeds_from, 6, Fraction(2, 3)), Outcome.BOUNDED),
        on_independent_sets("repaired", "beats-two-thirds", range(6, 8)),
    ),
    rests_on=("repaired-lemma-6", "repaired-lemma-8"),
)


def _window_unions(method: str, profile: Profile) -> tuple[str, list[Case]]:
    """At Δ=6 a zigzag through the tight packing tells the variants apart."""
    zigzag = tuple(packing(range(-2, 3))[k] for k in (1, 0, 3, 2, 4))
    streams = [*((4, stream) for stream in long_streams(None, profile.samples // 4, 6)), (6, zigzag)]
    cases = [Case("window-union", Subject(f"{method}-windows", delta), stream) for delta, stream in streams]
    return "each window against the one-window selector, on seeded streams at Δ=4 and on one at Δ=6", cases


def claims(v: Variant) -> list[Claim]:
    method = v.method
    return [
        Claim(
            v.id("lemma-8"),
            v.group,
            "Section 3.4, Lemma 8",
            "Shifting windows carry a selector for [0, Δ) to the whole line. They keep (Δ−1)/Δ of its "
            "expected ratio, and run O(Δ·OPT) copies of it.",
            checks=(
                proof("every Δ from 2 on, and all real endpoints", shifting.windows),
                shifted_ratio(method),
                calculation(partial(counting.active_windows, ONE_WINDOW[method]()), Outcome.SAMPLED),
                sampled("validity", Subject(f"{method}-windows", 3)),
                listed_cases(partial(_window_unions, method), Outcome.SAMPLED),
            ),
            scope="every Δ from 2 on, and every instance",
            left_to_reader=(
                "By averaging, one of the Δ tilings holds (Δ−1)/Δ of the optimum.",
                "Each window sees a uniformly random order, and expectations add.",
                "Every interval meets one of the optimum, which bounds the active windows.",
                "That the loops of uisel/windows.py feed those windows and join their outputs. They are tested.",
            ),
        ),
        Claim(
            v.id("delta-5"),
            v.group,
            "Appendix A",
            "From Δ=5 on, the overall factor, which is (Δ−1)/Δ of the ratio in one window, beats 2/3.",
            checks=(on_independent_sets(method, "beats-two-thirds", range(5, 7)),),
            remark="This is about the factor that the analysis yields. Overlapping windows may make up for "
            "each other's losses, and we do not know their true worst case.",
            mend=v.pick("Write six for five. At Δ=6 the claim also needs the repair of the split points."),
        ),
        Claim(
            v.id("theorem-1"),
            v.group,
            "Section 3.5, Theorem 1",
            THEOREM_1
            + v.pick(" The paper argues this for Algorithm 1", " The repaired algorithm does so")
            + " at Δ=5000.",
            rests_on=(*v.ids("independence", "lemma-6", "lemma-7", "lemma-8"), "recurrence-5000"),
            scope="every instance on the whole line",
            follows=True,
            left_to_reader=("Putting Lemma 6 into Lemma 8, with Δ a constant.",),
            remark=v.pick(
                "The theorem says that some algorithm exists, so no counterexample to one algorithm refutes it.",
                "No machine can run a window that wide.",
            ),
            mend=v.pick("The statement needs no change. Its proof goes through once the split points are repaired."),
        ),
    ]
