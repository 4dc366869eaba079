"""A report's directory. Only what uisel wrote there is ever replaced or deleted."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from uisel.atomic import replace_all
from verification.core.report import Report
from verification.render.ownership import EarlierReport, earlier_report, is_ours, is_sealed, sealed

_PAGES = ("report.md", "report.html", "junit.xml", "report.json")
_ERRATA = ("errata.md", "errata.tex")


def _witness_files(claim: str) -> list[str]:
    return [f"witnesses/{claim}.json", f"figures/witness-{claim}.svg"]


def _is_a_file_name(text: str) -> bool:
    """An id from an earlier report must not lead out of the directory."""
    return Path(text).name == text and text != ".."


@dataclass(frozen=True)
class Directory:
    path: Path

    def holds_whole_report(self) -> bool:
        """Whether it has a report of every claim about the paper."""
        earlier = earlier_report(self.path)
        return earlier is not None and earlier.kind == "paper" and earlier.is_whole

    def reserve(
        self,
        claims: Iterable[str],
        figures: Iterable[str] = (),
        queries: Callable[[str], Sequence[str]] | None = None,
        with_errata: bool = False,
    ) -> Self:
        """Refuse now, before the work, if a file of the user's is in the way or nothing can be written.

        `queries` gives the names of a claim's solver queries. That is slow, so it is asked only where it matters.
        """
        names = [*_PAGES, *(f"figures/{name}.svg" for name in figures)]
        if with_errata:
            names += _ERRATA
        if queries:
            names.append("arguments.md")
        for claim in claims:
            names += _witness_files(claim)
            if queries:
                if not all(is_ours(self.path, name) for name in self._queries_of(claim)):
                    names += [f"queries/{claim}/{query}.smt2" for query in queries(claim)]
                names.append(f"queries/{claim}/.any")  # Its folder must take files.
        self._require_room(names)
        return self

    def write(self, files: Mapping[str, str], report: Report) -> None:
        """No old file is replaced until every new one is whole.

        What an earlier run wrote for these claims, and this one did not, goes.
        """
        self._require_room(files)
        earlier = earlier_report(self.path)
        changed = {}
        # report.json comes last, so that it never names a file that is not there yet.
        for name in sorted(files, key=lambda name: name == "report.json"):
            path = self.path / name
            content = sealed(name, files[name]).encode("utf-8", "backslashreplace")
            if not path.is_file() or path.read_bytes() != content:
                path.parent.mkdir(parents=True, exist_ok=True)
                changed[path] = content
        replace_all(changed)

        claims = set(report.by_id)
        if earlier and earlier.kind == report.kind and report.whole:
            claims.update(earlier.ids)
        self._delete(self._written_for(claims, earlier, but=files))

    def withdraw_pass(self, kind: str) -> None:
        """Delete an earlier report of this kind that passed, so that it cannot be taken for this run's."""
        earlier = earlier_report(self.path)
        if earlier and earlier.kind == kind and earlier.has_passed:
            self._delete([*self._written_for(earlier.ids, earlier), "arguments.md", *_PAGES])

    def _queries_of(self, claim: str) -> list[str]:
        return sorted(f"queries/{claim}/{file.name}" for file in (self.path / "queries" / claim).glob("*.smt2"))

    def _require_room(self, names: Iterable[str]) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        folders = {self.path}
        for name in names:
            path = self.path / name
            if os.path.lexists(path) and not is_ours(self.path, name):
                raise ValueError(
                    f"{path} is not as uisel wrote it, so it is not replaced: move it, or pass another --out"
                )
            folders.add(next(folder for folder in path.parents if os.path.lexists(folder)))
        for folder in sorted(folders):
            try:
                tempfile.TemporaryFile(dir=folder).close()
            except OSError as error:
                raise OSError(error.errno, f"no report can be written here ({error.strerror})", str(folder)) from None

    def _written_for(self, claims: Iterable[str], earlier: EarlierReport | None, but: Container[str] = ()) -> list[str]:
        """A query is ours if it is sealed, or if the earlier report names it: a user's copy of one is neither."""
        named = earlier.queries if earlier else set()
        names = []
        for claim in filter(_is_a_file_name, claims):
            names += [name for name in _witness_files(claim) if name not in but]
            queries = [name for name in self._queries_of(claim) if name not in but]
            names += [name for name in queries if name in named or is_sealed(self.path, name)]
        return names

    def _delete(self, names: Iterable[str]) -> None:
        ours = [name for name in names if is_ours(self.path, name)]
        for name in ours:
            path = self.path / name
            path.unlink()
            if path.parent != self.path:
                with suppress(OSError):
                    path.parent.rmdir()
