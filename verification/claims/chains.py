"""The chains selector, whose argument docs/chains.md gives in five steps."""

from __future__ import annotations

from functools import partial

from verification.checks import counting
from verification.checks.base import Check, calculation
from verification.checks.expectations import chains_ratio
from verification.checks.solving import proof
from verification.checks.streams import CHAIN_DEPTHS, enumerated, sampled
from verification.claims.model import CHAINS, Claim
from verification.claims.structure import ON_THE_STREAM
from verification.claims.whole_line import TARGET, THEOREM_1
from verification.engines.proofs import chaining
from verification.evidence import Outcome
from verification.subject import Subject

_PLACE = "Not in the paper"
_ANY = "any cell, any level and all real endpoints"
_EVERYWHERE = "every depth, all real endpoints, and streams of any length"
_DEPTHS = (1, 2, 3, 4)
_SUBJECTS = [Subject("chains", depth=depth) for depth in _DEPTHS]


def _space(depth: int) -> Check:
    return sampled("space", Subject("chains", depth=depth), per_optimum=4 * depth)


CLAIMS = [
    Claim(
        "chains-independence",
        CHAINS,
        _PLACE,
        "The output of chains is an independent subset of the input.",
        checks=(
            proof(_ANY, chaining.contents, chaining.greedy_pass),
            enumerated("chains", "validity"),
            sampled("validity", *_SUBJECTS),
        ),
        scope=_EVERYWHERE,
        left_to_reader=(ON_THE_STREAM, "Induction along the final greedy pass."),
    ),
    Claim(
        "chains-space",
        CHAINS,
        _PLACE,
        "At depth K, chains stores at most 4K·OPT intervals.",
        checks=(
            proof(_ANY, chaining.contents, chaining.occupied_cells),
            _space(1),
            _space(4),
            sampled("interface", *_SUBJECTS),
        ),
        scope=_EVERYWHERE,
        left_to_reader=(
            ON_THE_STREAM,
            "Half the occupied cells have the same parity, and each cell has 2K slots.",
        ),
    ),
    Claim(
        "chains-stand-ins",
        CHAINS,
        f"{_PLACE}; step 1",
        "Up to K independent intervals in consecutive cells that arrive from left to right have independent "
        "stand-ins in forward slots, none further right. The mirror image holds too.",
        checks=(proof(_ANY, chaining.contents, chaining.stand_ins), calculation(counting.every_level, Outcome.SAMPLED)),
        scope=_EVERYWHERE,
        left_to_reader=(
            ON_THE_STREAM,
            "Induction along the cells.",
            "That Chains.add takes the step at every level. That loop is tested, not proved.",
        ),
    ),
    Claim(
        "chains-blocks",
        CHAINS,
        f"{_PLACE}; steps 2 and 3",
        "Cut an independent subset of the input greedily into blocks, with one interval skipped between them. "
        "In every order, the output is at least as large as what is kept.",
        checks=(
            proof("all real endpoints", chaining.blocks),
            enumerated("chains", "promise"),
            sampled("promise", *_SUBJECTS),
        ),
        rests_on=("chains-stand-ins",),
        scope=_EVERYWHERE,
        left_to_reader=(
            "Joining the stand-ins of all blocks into one independent set.",
            "The greedy pass finds a largest independent set of what is stored.",
        ),
        remark="A block is up to K neighbours with rising arrival times, then up to K with falling ones.",
    ),
    Claim(
        "chains-rho",
        CHAINS,
        f"{_PLACE}; step 4",
        "For K up to 4, the formula for ρ(K) equals E[L] / (E[L] + 1), where L is the length of a block.",
        checks=(calculation(counting.rho_values),),
        scope="depths 1 to 4",
        left_to_reader=("L is at least m exactly when the first m neighbours form a block.",),
    ),
    Claim(
        "chains-guarantee",
        CHAINS,
        f"{_PLACE}; steps 4 and 5",
        "Chains keeps at least ρ(K) of the optimum on average in random order, and 2/3 of it in any order.",
        checks=(chains_ratio((1, *CHAIN_DEPTHS)), calculation(counting.runs_keep_rho, Outcome.BOUNDED)),
        rests_on=("chains-independence", "chains-blocks", "chains-rho"),
        scope="every depth and every instance on the whole line",
        follows=True,
        left_to_reader=(
            "Renewal: the cut starts afresh after each drop, so a long run keeps the share ρ.",
            "Fekete's lemma: expected drops are superadditive, so no run loses more than that share.",
            "Any two neighbours form a block, which gives 2/3 in any order.",
            "Past depth 4, the count of the orders that are blocks.",
        ),
    ),
    Claim(
        "chains-theorem-1",
        CHAINS,
        "Theorem 1, by another route",
        f"{THEOREM_1} Chains does so at depth 2.",
        checks=(calculation(partial(counting.rho_reaches, 2, TARGET)),),
        rests_on=("chains-guarantee", "chains-space"),
        scope="every instance on the whole line",
        left_to_reader=("Nothing beyond the steps named by the claims that it rests on.",),
        remark="We have not searched the literature for this selector, and claim no novelty.",
    ),
    Claim(
        "chains-monotonicity",
        CHAINS,
        _PLACE,
        "Adding intervals to a stream never makes the output of chains smaller.",
        checks=(enumerated("chains", "monotonicity"),),
        remark="The guarantee does not need this: its argument covers every instance directly.",
    ),
]
