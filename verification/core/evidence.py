"""What one check found."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from verification.core.witness import Witness


class Outcome(StrEnum):
    """The result of one check. Only the first five count in a claim's favour."""

    PROVED = "proved"
    ARGUED = "argued"
    BOUNDED = "bounded"
    SAMPLED = "sampled"
    CITED = "cited"
    SKIPPED = "skipped"
    """The engine cannot take this selector of a user's. It counts neither for the claim nor against it."""
    UNDECIDED = "undecided"
    FAILED = "failed"
    """A step of a proof or a calculation is false, which is no counterexample to the claim."""
    ERROR = "error"
    """The check itself broke down: it crashed, or an engine disagreed with the reference selector."""
    REFUTED = "refuted"


PASSES = (Outcome.PROVED, Outcome.ARGUED, Outcome.BOUNDED, Outcome.SAMPLED)


@dataclass(frozen=True)
class Evidence:
    """`scope` says what was checked, and `details` what was found, the worst first."""

    engine: str
    outcome: Outcome
    cases: int
    scope: str
    details: tuple[str, ...] = ()
    witness: Witness | None = None
    queries: dict[str, str] = field(default_factory=dict)
    """SMT-LIB, by name."""
    unit: str = "cases"
    """What `cases` counts."""
    is_step: bool = False
    """It checks only a step of the claim's written argument, so a pass earns no verdict by itself."""
    needs_no_premise: bool = False
    """It covers the claim from the definitions on, so it is no weaker for a premise that is only argued."""
    unchecked: tuple[str, ...] = ()
    """What a pass still leaves to the reader."""
    ran: tuple[str, ...] = ()
    """Where it did not pass: the selector's functions that it ran, each with its file."""
    passed_over: tuple[str, ...] = ()
    """Why a faster way could not take the selector."""
    headline: bool = False
    """Its details are its result, so even a short report shows them."""
    more: dict[str, Any] = field(default_factory=dict)
    """Further fields of this engine's own, for the report."""


class UndecidedError(Exception):
    """The work could not be finished, so nothing is known."""


class DriftError(Exception):
    """A fast engine disagrees with the reference selector."""


class Unsupported(BaseException):
    """The selector's code does something that an engine cannot follow.

    It is raised inside that code, and is no Exception, so that a handler there does not swallow it.
    """
