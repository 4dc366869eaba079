"""What a check may need of Lean. One check of the library meets all the needs of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from verification.core.check import Prepared
from verification.engines.lean import places
from verification.engines.lean.results import Library
from verification.engines.shared_work import Resources, SharedWork, Wait


@dataclass(frozen=True)
class CheckedLibrary(SharedWork[Library]):
    """The need for a `theorem` about the model, or for the theorems and the program of a `method`'s Python."""

    seconds: int
    theorem: str | None = None
    method: str | None = None

    @classmethod
    def start(cls, needs: Sequence[CheckedLibrary], resources: Resources) -> Wait:
        """It runs in this process, which ends Lean's own processes if it is stopped."""
        from verification.engines.lean import library

        theorems = [need.theorem for need in needs if need.theorem]
        methods = [need.method for need in needs if need.method]

        def wait() -> Prepared:
            checked = library.check_library(theorems, needs[0].seconds, places.SHIPPED, methods)
            return dict.fromkeys(needs, checked)

        return wait
