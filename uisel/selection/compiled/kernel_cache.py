"""A cache of compiled kernels that is never stale, and that treats damage as a miss.

numba's own looks only at the file that defines a kernel, though constants and helpers from other files are
compiled into it, and it runs whatever its files hold. This keeps numba's choice of directory and its
serialisation, and replaces the files.
"""

from __future__ import annotations

import ast
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, serialize

from uisel.atomic import replacing

_SEAL_BYTES = sha256().digest_size


@cache
def _source(module: str) -> tuple[bytes, list[str]]:
    """A module's text, and all that it imports at its top."""
    file = getattr(sys.modules.get(module), "__file__", None)
    text, names = Path(file).read_bytes() if file else b"", []
    for node in ast.parse(text).body:
        if isinstance(node, ast.Import):
            names += [each.name for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [str(node.module), *(f"{node.module}.{each.name}" for each in node.names)]
    return text, names


def _stamp(module: str) -> bytes:
    """A digest of the compiler's version, of `module`, and of the project's modules that it imports in turn."""
    digest, found = sha256(f"{numba.__version__} {np.__version__}".encode()), [module]
    for each in found:
        text, names = _source(each)
        digest.update(text)
        ours = (name for name in names if name.partition(".")[0] in ("uisel", module.partition(".")[0]))
        found += [name for name in dict.fromkeys(ours) if name not in found]
    return digest.digest()


@dataclass(frozen=True)
class _SealedFiles:
    """A file for each signature. It opens with a digest of the sources' stamp, its key and its content."""

    prefix: str
    stamp: bytes

    def _path(self, key: object) -> Path:
        return Path(f"{self.prefix}.{sha256(repr(key).encode()).hexdigest()[:16]}.nbc")

    def _seal(self, key: object, content: bytes) -> bytes:
        return sha256(self.stamp + repr(key).encode() + content).digest()

    def load(self, key: object) -> Any:
        try:
            stored = self._path(key).read_bytes()
        except OSError:
            return None
        seal, content = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
        return pickle.loads(content) if seal == self._seal(key, content) else None

    def save(self, key: object, code: Any) -> None:
        content = serialize.dumps(code)
        # A full disk costs the next run a compilation, and this one nothing.
        with suppress(OSError), replacing(self._path(key)) as file:
            file.write(self._seal(key, content) + content)


def checked_cache(function: Callable[..., Any]) -> Any:
    """What a numba dispatcher keeps as `_cache`. Raises RuntimeError if no directory can be written."""
    found = caching.FunctionCache(function)
    prefix = Path(found.cache_path, found._impl.filename_base)
    found._cache_file = _SealedFiles(str(prefix), _stamp(function.__module__))
    return found
