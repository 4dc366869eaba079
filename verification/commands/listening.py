"""What the command does while its workers check."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module

from verification.core.evidence import Evidence, Outcome
from verification.render.text import printable
from verification.report.options import Listener


@dataclass(frozen=True)
class OnTerminal(Listener):
    """`asked` are the claims that were named."""

    asked: Sequence[str]

    def handed_out(self) -> None:
        from verification.render.templating import compile_templates

        import_module("verification.render.files")
        compile_templates()

    def answered(self, claim: str, evidence: Evidence) -> None:
        """Show the solver's answer, long before the enumerations end."""
        if claim not in self.asked or not sys.stderr.isatty():
            return
        if evidence.outcome == Outcome.PROVED:
            news = f"proved {'some steps of it' if evidence.is_step else 'it'} for {evidence.scope}."
        else:
            news = " ".join(["gave no proof.", *evidence.details[:1]])
        print(printable(f"{claim}: {evidence.engine} {news} Its other checks go on."), file=sys.stderr, flush=True)
