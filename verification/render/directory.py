"""A report's directory. Only what uisel wrote there is ever replaced or deleted."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from uisel.atomic import replacing
from verification.render.ownership import earlier_report, is_ours, is_sealed, sealed
from verification.render.text import Json

_PAGES = ("report.md", "report.html", "junit.xml", "report.json")
_OF_THE_PAPER = ("errata.md", "errata.tex")


def _kind(data: Json) -> str:
    """The first release had no field for it, and no audits of users' selectors."""
    return str(data.get("kind", "gate" if "selector" in data else "paper"))


def _of_claim(name: str) -> list[str]:
    return [f"witnesses/{name}.json", f"figures/witness-{name}.svg"]


@dataclass(frozen=True)
class Directory:
    path: Path

    def holds_whole_report(self) -> bool:
        """A report of every claim about the paper. In the first release only those had the exhibit "comparison"."""
        data = earlier_report(self.path)
        return (
            bool(data) and _kind(data) == "paper" and bool(data.get("whole", "comparison" in data.get("exhibits", {})))
        )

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
        names = [*_PAGES, *_OF_THE_PAPER * with_errata, *(f"figures/{name}.svg" for name in figures)]
        names += ["arguments.md"] if queries else []
        for claim in claims:
            names += _of_claim(claim)
            present = self._queries_of(claim)
            if queries and not all(is_ours(self.path, name) for name in present):
                names += [f"queries/{claim}/{query}.smt2" for query in queries(claim)]
            names += [f"queries/{claim}/.any"] if queries else []
        self._require_room(names)
        return self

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

    def write(self, files: Mapping[str, str], data: Json) -> None:
        """Each file is replaced at once. What an earlier run wrote for these claims, and this one did not, goes."""
        self._require_room(files)
        earlier = earlier_report(self.path)
        # report.json comes last, so that it never names a file that is not there yet.
        for name in sorted(files, key=lambda name: name == "report.json"):
            path, content = self.path / name, sealed(name, files[name]).encode("utf-8", "backslashreplace")
            path.parent.mkdir(parents=True, exist_ok=True)
            if not path.is_file() or path.read_bytes() != content:
                with replacing(path) as file:
                    file.write(content)
        claims = {claim["id"] for claim in data["claims"]}
        if earlier and _kind(earlier) == data["kind"] and data.get("whole", True):
            claims |= {claim["id"] for claim in earlier["claims"]}
        self._delete(set(self._written_for(claims, earlier)) - files.keys())

    def _written_for(self, claims: Iterable[str], earlier: Json) -> Iterable[str]:
        """A query is ours if it is sealed, or if the earlier report names it: a user's copy of one is neither."""
        named = {query for c in earlier.get("claims", ()) for one in c["evidence"] for query in one.get("queries", ())}
        for claim in (str(claim) for claim in claims if Path(str(claim)).name == claim != ".."):
            yield from _of_claim(claim)
            yield from (name for name in self._queries_of(claim) if name in named or is_sealed(self.path, name))

    def _delete(self, names: Iterable[str]) -> None:
        for name in [name for name in names if is_ours(self.path, name)]:
            (self.path / name).unlink()
            if "/" in name:
                with suppress(OSError):
                    (self.path / name).parent.rmdir()

    def withdraw_pass(self, kind: str) -> None:
        """Delete an earlier report of this kind that passed, so that it cannot be taken for this run's."""
        data = earlier_report(self.path)
        if data and _kind(data) == kind and not any(one["status"] for one in data["claims"] + data["problems"]):
            self._delete([*self._written_for((claim["id"] for claim in data["claims"]), data), "arguments.md", *_PAGES])
