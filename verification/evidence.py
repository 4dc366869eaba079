"""What one check found."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from verification.witness.record import Witness


class Outcome(StrEnum):
    """The result of one check. Only the first four count in a claim's favour."""

    PROVED = "proved"
    BOUNDED = "bounded"
    SAMPLED = "sampled"
    CITED = "cited"
    UNDECIDED = "undecided"
    FAILED = "failed"
    """A step of a proof or a calculation is false, which is no counterexample to the claim."""
    ERROR = "error"
    """The check itself broke down: it crashed, or an engine disagreed with the plain selector."""
    REFUTED = "refuted"


@dataclass(frozen=True)
class Evidence:
    """`scope` says what was checked, and `details` what was found. `queries` are SMT-LIB, by name."""

    engine: str
    outcome: Outcome
    cases: int
    scope: str
    details: tuple[str, ...] = ()
    witness: Witness | None = None
    queries: dict[str, str] = field(default_factory=dict)


class UndecidedError(Exception):
    """The work could not be finished, so nothing is known."""


class DriftError(Exception):
    """A fast engine disagrees with the plain selector."""
