"""The claim METHOD-conformance, which ties a built-in selector to a small model of it. Proofs lean on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from uisel.endpoints import exact
from verification.core.check import Check, Context
from verification.core.claim import Claim
from verification.core.evidence import Evidence, Outcome
from verification.core.model import Model
from verification.core.placement import ReportPart
from verification.core.profiles import Profile
from verification.core.property import Case
from verification.core.spec import SelectorSpec, Stream
from verification.engines import conformance_cases, conformance_options, conformance_thresholds
from verification.engines.code_reach import functions_behind
from verification.engines.lean.check import conformance_id
from verification.engines.lean.comparison import comparison_check
from verification.engines.lean.ties import tie_check
from verification.engines.search import search_with_sizes
from verification.engines.shrinking import shrink
from verification.properties import conformance
from verification.properties.conformance import Usage
from verification.runners.in_process import InProcess
from verification.streams.shapes import Size

ENGINE = "conformance"

_SCOPE = (
    "built and seeded streams of up to {longest} arrivals and {widest} cells, at {settings}, closed and half-open, "
    "in every written form, with the selection and stored asked for on the way"
)


@dataclass(frozen=True)
class OwnStream:
    """A stream that is made for one selector, to reach what seeded ones do not."""

    spec: SelectorSpec
    stream: Stream
    half_open: bool = False


def conformance_claim(
    group: str,
    model: Model,
    small: SelectorSpec,
    sizes: Sequence[Size],
    *,
    touching: SelectorSpec | None = None,
    own: Sequence[OwnStream] = (),
    more: Sequence[Check] = (),
    spare_delta: int = 0,
    in_lean: bool = False,
) -> Claim:
    """The selector gets seeded streams of these `sizes`, its `own`, the thresholds, and the range of each option.

    The cheap `small` one also gets every form of endpoint, and rows that touch unless another is named for
    `touching`. With `in_lean`, `--lean` also checks its tie, and compares it with its translation. A recursion that
    is quicker or slower than the paper's on one window gets `spare_delta` more as its widest Δ.
    """
    prop = conformance.against(model)

    def cases(profile: Profile) -> Iterator[Case[Usage]]:
        yield from conformance_cases.in_every_form(prop, small)
        yield from conformance_cases.touching(prop, small, touching or small, profile)
        yield from conformance_cases.of_sizes(prop, sizes, profile)
        for special in own:
            yield Case(prop, special.spec, special.stream, Usage(special.half_open))
        yield from conformance_options.cases(prop, small, profile, spare_delta)
        yield from conformance_thresholds.short_cases(prop, small, profile)
        yield from conformance_thresholds.long_cases(prop, small, small if small.window else touching or small, profile)

    def evaluate(context: Context) -> Evidence:
        evidence = search_with_sizes(ENGINE, _SCOPE, context.examined(cases(context.profile)), Outcome.SAMPLED)
        if evidence.witness is None:
            return evidence
        smallest = shrink(evidence.witness, context.examine)
        return replace(evidence, witness=smallest, ran=_functions_of(evidence.witness.case.spec))

    return Claim(
        conformance_id(small.method),
        group,
        "Not in the paper",
        f"As users run it, {small.method} returns and stores what a small independent model of it does.",
        checks=(Check(ENGINE, evaluate, is_long=True), *more),
        lean_checks=(tie_check(small.method), comparison_check(small, sizes)) if in_lean else (),
        part=ReportPart.CODE,
    )


def _functions_of(spec: SelectorSpec) -> tuple[str, ...]:
    selector = InProcess.of(spec).new()
    return functions_behind([selector.add, selector.output, selector.held, selector.push, selector.selection, exact])
