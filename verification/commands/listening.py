"""What the command does while its workers check."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass

from verification.render.text import Json, printable
from verification.report.entries import Result
from verification.report.run_checks import Listener


@dataclass(frozen=True)
class OnTerminal(Listener):
    """`asked` are the claims that were named. With `draws`, the report will have curves."""

    asked: Sequence[str]
    draws: bool

    def handed_out(self) -> None:
        from verification.render import pages

        pages.load(with_curves=self.draws)

    def presented(self, blocks: Sequence[Json]) -> None:
        from verification.render.curves import curves_svg

        for block in (block for block in blocks if self.draws and "series" in block):
            curves_svg(block)

    def answered(self, name: str, result: Result) -> None:
        """Show the solver's answer, long before the enumerations end."""
        if name in self.asked and sys.stderr.isatty():
            one = result.evidence
            said = f"{one.outcome} {'some steps of it' if one.is_step else 'it'} for {one.scope}"
            words = said if one.outcome == "proved" else f"gave no proof. {one.details[0].removesuffix('.')}"
            print(printable(f"{name}: {one.engine} {words}. Its other checks go on."), file=sys.stderr, flush=True)
