"""Replacing a file all at once, so that a failure leaves the old one whole."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

_SYNCED_AT_ONCE = 8
"""A file system writes its journal once for all the files that wait for it."""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` if the block ends without an error.

    A link is followed and the old file's permissions are kept. A device or a pipe cannot be
    replaced, so it is written in place.
    """
    if path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
        return
    with _draft_of(path) as draft, draft.open("xb") as file:
        yield file
        _sync(file)


def replace_all(contents: Mapping[Path, bytes]) -> None:
    """Write several regular files. They take their places in the given order, once all are on the disk."""
    from concurrent.futures import ThreadPoolExecutor

    with ExitStack() as stack:
        drafts = []
        for path in reversed(list(contents)):
            drafts.append(stack.enter_context(_draft_of(path)))
            with drafts[-1].open("xb") as file:
                file.write(contents[path])
        with ThreadPoolExecutor(_SYNCED_AT_ONCE) as threads:
            list(threads.map(_sync_closed, drafts))


def _sync_closed(path: Path) -> None:
    with path.open("ab") as file:
        _sync(file)


def _sync(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """A new name beside `path`. The file of that name takes its place if the block ends without an error."""
    target = path.resolve() if path.is_symlink() else path.absolute()
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = str(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()
