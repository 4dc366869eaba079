"""What a claim is."""

from __future__ import annotations

from dataclasses import dataclass

from verification.checks.base import Check

PAPER, REPAIR, LOWER_BOUND, CHAINS = "Algorithm 1", "The repair", "The lower bound", "The chains selector"


@dataclass(frozen=True)
class Claim:
    """A statement in our own words, with where it stands, what it rests on and how it is checked."""

    id: str
    group: str
    place: str
    statement: str
    checks: tuple[Check, ...] = ()
    rests_on: tuple[str, ...] = ()
    scope: str = ""
    """The whole of what is stated. A verdict that covers less takes its scope from the checks."""
    follows: bool = False
    """It follows from what it rests on, by the steps in `left_to_reader`."""
    left_to_reader: tuple[str, ...] = ()
    source: str = ""
    """Where it is proved, if it is taken from the literature."""
    remark: str = ""
    mend: str = ""
    """The smallest change to the paper that it calls for."""


@dataclass(frozen=True)
class Variant:
    """A variant of Algorithm 1: one declaration serves them all. Only the ids of `paper` have no prefix."""

    method: str

    @property
    def group(self) -> str:
        return self.pick(PAPER, REPAIR)

    def id(self, name: str) -> str:
        return self.pick(name, f"{self.method}-{name}")

    def ids(self, *names: str) -> tuple[str, ...]:
        return tuple(map(self.id, names))

    def pick(self, for_paper: str, for_repair: str = "") -> str:
        return for_paper if self.method == "paper" else for_repair
