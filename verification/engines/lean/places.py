"""Where the shipped library is, and where toolchains and builds go."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

SHIPPED = Path(__file__).resolve().parents[2] / "lean"


def cache_directory() -> Path:
    """`UISEL_CACHE`, or `uisel` in the user's cache directory."""
    if chosen := os.environ.get("UISEL_CACHE"):
        return Path(chosen).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "uisel"


@contextmanager
def locked(directory: Path, deadline: float) -> Iterator[None]:
    """Sole use of a directory of the cache, or a TimeoutError once `time.monotonic` reaches the deadline."""
    import fcntl  # Windows has none, and must still load the audit.

    try:
        directory.parent.mkdir(parents=True, exist_ok=True)
        lock = directory.with_name(f"{directory.name}.lock").open("a")
    except OSError as error:
        raise ValueError(
            f"cannot write to the cache directory {directory.parent} ({error.strerror}): set UISEL_CACHE to another"
        ) from error
    with lock:
        while True:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    raise TimeoutError from None
                time.sleep(0.1)
        yield
