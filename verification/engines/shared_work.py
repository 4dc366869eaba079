"""Work that several checks need, such as one enumeration, done once before them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

from verification.core.check import Check, Context, Need, Prepared, Result
from verification.core.evidence import Evidence
from verification.core.profiles import Profile
from verification.runners.in_process import InProcess
from verification.runners.shared_instances import sharing_runner
from verification.runners.workers import InlineExecutor, Pool

if TYPE_CHECKING:
    from verification.engines.enumeration.checkpoint import Checkpoint

Wait = Callable[[], Prepared]
"""Returns when work that was set going has ended."""


@dataclass(frozen=True)
class Resources:
    """Where shared work runs, and where it may keep what it has finished."""

    pool: Pool = field(default_factory=lambda: Pool(InlineExecutor()))
    checkpoint: Checkpoint | None = None


class SharedWork(Need[Result], ABC):
    """A kind of need whose class knows how to meet many of them together."""

    @classmethod
    @abstractmethod
    def start(cls, needs: Sequence[Self], resources: Resources) -> Wait:
        """Set the work going."""


def start(checks: Iterable[Check], profile: Profile, resources: Resources) -> list[Wait]:
    """Set going all that these checks need, each kind of work once."""
    by_kind: dict[type[SharedWork[object]], list[SharedWork[object]]] = {}
    for check in checks:
        for need in check.needs(profile):
            assert isinstance(need, SharedWork)
            same_kind = by_kind.setdefault(type(need), [])
            if need not in same_kind:
                same_kind.append(need)
    return [kind.start(needs, resources) for kind, needs in by_kind.items()]


def run_here(checks: Sequence[Check], profile: Profile, record: Mapping[str, str] | None = None) -> list[Evidence]:
    """Run some checks in this process, with all that they need."""
    prepared: Prepared = {}
    for wait in start(checks, profile, Resources()):
        prepared.update(wait())
    context = Context(profile, InProcess.of, prepared, record or {}, sharing_runner)
    return [check.run(context) for check in checks]
