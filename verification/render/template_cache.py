"""Compiled templates, kept where Python keeps this package's bytecode, and only when it keeps that."""

from __future__ import annotations

import sys
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path
from pickle import UnpicklingError

from jinja2 import FileSystemBytecodeCache
from jinja2.bccache import Bucket


class TemplateCache(FileSystemBytecodeCache):
    """For the environment `name`, which the module in the file `settings` makes. Those are compiled in too."""

    def __init__(self, name: str, settings: Path) -> None:
        super().__init__(str(Path(cache_from_source(settings)).parent), f"{name}-%s.jinja")
        self._settings = settings.read_text("utf-8")

    def get_source_checksum(self, source: str) -> str:
        return super().get_source_checksum(self._settings + source)

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)
