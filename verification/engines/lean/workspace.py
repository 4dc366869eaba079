"""A copy of a Lake project to build in. Its name is a digest of the sources, so other sources never share its build."""

from __future__ import annotations

import hashlib
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from verification.engines.lean.places import cache_directory, locked

KEPT_SECONDS = 7 * 24 * 3600
"""A build that has not been used for this long is removed."""


def _sources(directory: Path) -> dict[Path, bytes]:
    """Every file but the hidden ones, among which is Lake's output."""
    files = {path.relative_to(directory): path for path in sorted(directory.rglob("*")) if path.is_file()}
    return {name: path.read_bytes() for name, path in files.items() if not any(p.startswith(".") for p in name.parts)}


def _copy(sources: dict[Path, bytes], directory: Path) -> None:
    """An earlier copy is kept, with its build, only if it is whole and nobody has edited it."""
    if _sources(directory) != sources:
        shutil.rmtree(directory, ignore_errors=True)
        for name, content in sources.items():
            (directory / name).parent.mkdir(parents=True, exist_ok=True)
            (directory / name).write_bytes(content)
    os.utime(directory)


def _remove_unused(builds: Path) -> None:
    for directory in builds.glob("*/"):
        with suppress(OSError), locked(directory, deadline=0):
            if time.time() - directory.stat().st_mtime > KEPT_SECONDS:
                shutil.rmtree(directory)


@contextmanager
def workspace(source: Path, lake: Path, deadline: float) -> Iterator[Path]:
    """Sole use of a copy of `source`. It stays in the cache afterwards."""
    sources = _sources(source)
    if not sources:
        raise ValueError(f"there is no Lake project in {source}")
    digest = hashlib.sha256(repr((str(lake), [(str(name), text) for name, text in sources.items()])).encode())
    directory = cache_directory() / "lean-builds" / digest.hexdigest()[:16]
    with locked(directory, deadline):
        _copy(sources, directory)
        _remove_unused(directory.parent)
        yield directory
