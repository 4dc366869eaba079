"""One set of checks that ties every built-in method, as users run it, to a small model of it."""

from __future__ import annotations

import io
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import cycle
from random import Random

from gmpy2 import mpq

from uisel.cli import main
from uisel.endpoints import exact
from verification.core.check import Check, Context, examined, search
from verification.core.claim import Claim
from verification.core.evidence import Evidence, Outcome
from verification.core.model import Model
from verification.core.notation import FORMS
from verification.core.profiles import Profile
from verification.core.spec import SelectorSpec
from verification.core.witness import Case, examine
from verification.engines.calculation import evidence_of
from verification.engines.code_reach import functions_behind
from verification.engines.lean.tie import tied
from verification.engines.shapes import FAR, Size, crowded, near_misses, streams
from verification.engines.shrinking import shrink
from verification.properties import conformance, selected_rows

ENGINE = "conformance"

_LONG = 6000
"""Past the length from which `select` takes its compiled path."""


def _sampled(scope: str, cases: Callable[[Profile], Iterator[Case]]) -> Check:
    def ask(context: Context) -> Evidence:
        found = search(ENGINE, scope, examined(cases(context.profile)), Outcome.SAMPLED)
        if found.witness is None:
            return found
        made = found.witness.case.spec.new()
        ran = functions_behind([made.add, made.output, made.held, made.push, made.selection, exact])
        inside = found.witness.case.given.get("source") is None
        return replace(found, witness=shrink(found.witness, examine), ran=ran if inside else ("uisel/selection/",))

    return Check(ENGINE, ask)


def _pushed(model: Model, sizes: Sequence[Size], profile: Profile) -> Iterator[Case]:
    """The counts of forms and of kinds of end have no common factor with that of the shapes, so all meet."""
    kind, forms, ends = conformance.against(model), cycle([*FORMS, "text"]), cycle((False, True, False))
    for size in sorted(sizes, key=lambda size: size.arrivals):
        for turn in range(profile.rounds):
            for stream in streams(size, turn + size.arrivals + (size.spec.delta or 0)):
                yield Case(kind, size.spec, stream, {"half_open": next(ends), "written": next(forms)})


def _read(model: Model, spec: SelectorSpec) -> Iterator[Case]:
    """Pairs that just meet or just miss, in every form, closed and half-open."""
    origins = (0,) if spec.window else (0, -3, FAR + 1)
    pairs = [(x, x + 1 + gap) for x in (mpq(0), mpq(36, 100)) for gap in (0, mpq(1, 10**7), mpq(1, 10**30))]
    for form in FORMS:
        for k, pair in enumerate(pairs):
            for origin in origins:
                given = {"half_open": k == 3, "written": form}
                yield Case(conformance.against(model), spec, tuple(origin + x for x in pair), given)


def _selected(model: Model, small: SelectorSpec, compiled: Sequence[SelectorSpec], profile: Profile) -> Iterator[Case]:
    seeded = Random(str(small))

    def case(spec: SelectorSpec, stream: list[mpq], source: str, length: int, half_open: bool) -> Case:
        given = {"source": source, "length": length, "half_open": half_open}
        return Case(selected_rows.against(model), spec, tuple(stream), given)

    for k, source in enumerate(selected_rows.SOURCES):
        yield case(small, crowded(seeded, 6, (small.window or 5) - 1, 4), source, (4, 1, 3, 2)[k], k % 2 == 1)
    for turn in range(profile.rounds):
        for k, spec in enumerate(compiled):
            flip = (turn + k) % 2 == 1
            yield case(spec, [x - 20 for x in crowded(seeded, _LONG, 300, 100)], "integers", 100, flip)
            yield case(spec, [mpq(FAR + x) for x in seeded.sample(range(_LONG), _LONG)], "integers", 1, not flip)
        for spec in compiled[:1]:
            flip = turn % 2 == 1
            yield case(spec, [mpq(x) for x in range(_LONG)], "integers", 1, flip)
            yield case(spec, near_misses(seeded, _LONG, 2000, mpq(1, 10**9)), "floats", 1, flip)
            yield case(spec, [x - 20 for x in crowded(seeded, _LONG, 1500, 10)], "file", 3, not flip)


def _printed(*argv: str) -> str:
    with redirect_stdout(io.StringIO()) as printed:
        main(argv)
    return printed.getvalue()


def _worded(text: str, denial: str) -> str:
    """The verdict that a reader would take from `text`."""
    return "unproved" if denial in text else "argued" if "by a written argument" in text else "proved"


def _says(model: Model, specs: Sequence[SelectorSpec], context: Context) -> Evidence:
    """What the commands print about a guarantee, against the model's ratio and the best verdict on record."""
    ratios, said = True, dict[str, bool]()
    for spec in specs:
        claim = model.claim_for(spec)
        recorded = context.record.get(claim) if claim else "proved"
        verdict = recorded if recorded in ("proved", "argued") else "unproved"
        argv = ["guarantee", "--method", spec.method, *(f"--{name}={value}" for name, value in spec.settings.items())]
        answer = json.loads(_printed(*argv, "--json"))
        ratios &= Fraction(answer["ratio"]) == model.ratio(**spec.settings)
        flags = (answer["proved"], answer["verdict"], answer["claim"]) == (verdict == "proved", verdict, claim)
        summary = selected_rows.select_command(spec, ["0"])[1]
        called = f"calls it {verdict}, since {f'{claim} is {recorded} on record' if claim else 'it is optimal'}"
        for words, holds in (
            (f"`uisel guarantee` {called}", flags and _worded(_printed(*argv), "NOT guaranteed") == verdict),
            (f"`uisel select` {called}", _worded(summary, "guarantee: none") == verdict),
        ):
            said[words] = said.get(words, True) and holds
    facts = [(ratios, "`uisel guarantee` prints the model's ratio"), *((holds, words) for words, holds in said.items())]
    which = ", ".join(str(spec) + (f" at Δ={spec.delta}" if spec.delta else "") for spec in specs)
    found = evidence_of(ENGINE, (len(specs), f"what the commands promise for {which}", facts), Outcome.SAMPLED)
    return found if found.outcome == Outcome.SAMPLED else replace(found, ran=("uisel/methods.py",))


def conformance_claim(
    group: str,
    model: Model,
    small: SelectorSpec,
    sizes: Sequence[Size],
    *,
    promised: Sequence[SelectorSpec],
    compiled: Sequence[SelectorSpec] = (),
    more: Sequence[Check] = (),
    in_lean: bool = False,
) -> Claim:
    """The claim METHOD-conformance.

    The selector gets seeded streams of these `sizes`. The cheap `small` one also gets every form of endpoint, and
    goes through `select`, as those do on long input that have a `compiled` path. The guarantees of the `promised`
    are compared with the record. With `in_lean`, `--lean` also compares the selector with its Lean model.
    """
    pushed = _sampled(
        "seeded streams of up to {longest} intervals at {settings}, closed and half-open, in every written form, "
        "with the selection and stored asked for on the way",
        lambda profile: (case for part in (_read(model, small), _pushed(model, sizes, profile)) for case in part),
    )
    scope = "select on seeded arrays and files of up to {longest} intervals at {settings}, closed and half-open"
    selected = _sampled(scope, partial(_selected, model, small, compiled))
    return Claim(
        f"{small.method}-conformance",
        group,
        "Not in the paper",
        f"As users run it, {small.method} returns and stores what a small independent model of it does, and the "
        "commands call its guarantee proved only if it is.",
        checks=(pushed, selected, Check(ENGINE, partial(_says, model, promised)), *more),
        ties=(tied(small, sizes),) if in_lean else (),
    )
