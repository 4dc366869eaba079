"""A check puts one question to one engine. Whatever goes wrong on the way, it never counts as a pass."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, TypeAlias, TypeVar, cast

from uisel.out_of_memory import is_out_of_memory
from verification.core.evidence import PASSES, DriftError, Evidence, Outcome, UndecidedError, Unsupported
from verification.core.finding import Finding
from verification.core.profiles import Profile
from verification.core.property import SomeCase, examine
from verification.core.runner import Runner, described
from verification.core.spec import SelectorSpec
from verification.core.witness import Witness

Result = TypeVar("Result", covariant=True)


class Need(Generic[Result]):
    """A hashable wish for work that several checks may share. `engines.shared_work` meets it."""


Prepared: TypeAlias = dict[Need[object], object]
"""For each need its result, or the error with which that work broke down."""


@dataclass(frozen=True)
class Context:
    """What a check is handed: the bounds of the run, a way to run selectors, and the work that was shared."""

    profile: Profile
    runner_for: Callable[[SelectorSpec], Runner]
    prepared: Prepared = field(default_factory=dict)
    record: Mapping[str, str] = field(default_factory=dict)
    """The best verdict on record for each claim, for checks of what the product says about them."""
    sharing_runner: Callable[[SelectorSpec], Runner] | None = None
    """One that runs a recursive instance only once, however many streams lead to it. Means take it."""

    def result(self, need: Need[Result]) -> Result:
        """What was prepared for one of a check's `needs`. If that work broke down, its error is raised here."""
        result = self.prepared[need]
        if isinstance(result, BaseException):
            raise result
        return cast(Result, result)

    def sharing(self) -> Context:
        """For cases that are about the algorithm's mathematics, and do not test how its code runs."""
        return replace(self, runner_for=self.sharing_runner or self.runner_for)

    def runner_of(self, case: SomeCase) -> Runner:
        context = self.sharing() if case.prop.on_means else self
        return context.runner_for(case.spec)

    def examine(self, case: SomeCase) -> Finding:
        """Answer a case by running the selector that it names."""
        return examine(case, self.runner_of(case))

    def examined(self, cases: Iterable[SomeCase]) -> Iterator[tuple[SomeCase, Finding]]:
        return ((case, self.examine(case)) for case in cases)

    def witness(self, case: SomeCase) -> Witness:
        """For a case that a faster engine has found to fail."""
        return Witness(case, self.examine(case))


def _nothing(profile: Profile) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Check:
    engine: str
    evaluate: Callable[[Context], Evidence]
    needs: Callable[[Profile], Sequence[Need[object]]] = _nothing
    """Work that is done before it, once for all the checks that need it."""
    queries: Callable[[Profile], Sequence[str]] = _nothing
    """The names of the solver queries that it will export."""
    runs_first: bool = False
    """It can settle a claim in moments, so a terminal shows its answer at once."""
    is_long: bool = False
    """It starts before the short ones, which then even out the workers' loads."""
    shares: str | None = None
    """A name for what it and other checks must first load or compute. Those are best run by one worker."""

    def run(self, context: Context) -> Evidence:
        try:
            return _require_reproduction(_require_cases(self.evaluate(context)), context)
        except UndecidedError as error:
            return self.unfinished(Outcome.UNDECIDED, str(error))
        except OSError:
            raise  # A full disk, say, tells nothing about the claim.
        except (DriftError, Unsupported) as error:
            return self.unfinished(Outcome.ERROR, str(error))
        except Exception as error:
            if is_out_of_memory(error):
                raise MemoryError from None
            return self.unfinished(Outcome.ERROR, f"it stopped with {described(error)}")

    def sharing(self) -> Check:
        """The same, on the runner that shares instances. A witness about one stream is still reproduced without it."""
        return replace(self, evaluate=lambda context: self.evaluate(context.sharing()))

    def unfinished(self, outcome: Outcome, why: str) -> Evidence:
        return Evidence(self.engine, outcome, 0, "nothing", (f"The check did not finish: {why}.",))


def skipped(engine: str, why: str) -> Evidence:
    """The evidence of an engine that cannot take a user's selector."""
    return Evidence(engine, Outcome.SKIPPED, 0, "nothing", (f"It cannot take this selector: {why}.",))


def _require_cases(evidence: Evidence) -> Evidence:
    """No pass without a case."""
    if evidence.outcome in PASSES and not evidence.cases:
        return replace(evidence, outcome=Outcome.UNDECIDED, details=("No case was checked.",))
    return evidence


def _require_reproduction(evidence: Evidence, context: Context) -> Evidence:
    """No refutation without a witness that fails again, unless a kernel has checked the negation."""
    if evidence.outcome is not Outcome.REFUTED or evidence.needs_no_premise:
        return evidence
    if evidence.counterexample is not None:
        return evidence  # The selector itself gave this answer. If it never did again, the details say so.
    witness = evidence.witness
    if witness is not None and not witness.finding.holds and context.examine(witness.case) == witness.finding:
        return evidence
    why = "The engine reports a counterexample that the reference selector does not reproduce."
    if witness is not None and witness.case.spec.is_external:
        why = "A counterexample did not come again: the selector is not deterministic, or the engine misread it."
    return replace(evidence, outcome=Outcome.ERROR, witness=None, details=(why, *evidence.details))
