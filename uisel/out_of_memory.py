"""Telling that an error means no more than a lack of memory. Each library has its own way to say so."""

from __future__ import annotations

import errno

_SIGNS = ("out of memory", "cannot allocate memory", "failed to map segment", "bad_alloc", "can't start new thread")


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether this error, or one that caused it, is such a one."""
    while error is not None:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        # Bad input and missing files are named in their errors, so their words tell nothing.
        quotes_input = isinstance(error, ValueError) or getattr(error, "filename", None) is not None
        if not quotes_input and any(sign in str(error).lower() for sign in _SIGNS):
            return True
        error = error.__cause__
    return False
