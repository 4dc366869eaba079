"""A child process that cannot block the gate, flood it or outlive it."""

from __future__ import annotations

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress

import psutil

from verification.core.spec import SelectorError

MAX_REPLY = 1 << 20
"""Bytes in one reply."""
MAX_STDERR = 1 << 20
"""Bytes on stderr while one reply is awaited."""

_TAIL = 400


def quoted(raw: bytes) -> str:
    """The start of a selector's text, on one line and with nothing that a terminal would act on."""
    return repr(raw[:_TAIL].decode("utf-8", "replace").strip()[:200])


class Process:
    """One run of a program, in a process group of its own."""

    def __init__(self, argv: Sequence[str], timeout: float) -> None:
        pipe = subprocess.PIPE
        self.popen = subprocess.Popen(argv, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True)
        assert self.popen.stdin and self.popen.stdout and self.popen.stderr
        self._pipes = (self.popen.stdin, self.popen.stdout, self.popen.stderr)
        self._stdin, self._stdout, self._stderr = (one.fileno() for one in self._pipes)
        os.set_blocking(self._stdin, False)
        self._events = selectors.DefaultSelector()
        self._events.register(self._stdout, selectors.EVENT_READ)
        self._events.register(self._stderr, selectors.EVENT_READ)
        self._timeout = timeout
        self._errors = b""
        self._has_answered = False

    @property
    def last_words(self) -> bytes:
        """The last line on stderr."""
        return (self._errors.strip().splitlines() or [b""])[-1]

    def ask(self, request: bytes) -> bytes:
        """Send `request`, and return the one line that answers it."""
        deadline, reply, noise = time.monotonic() + self._timeout, b"", 0
        self._events.register(self._stdin, selectors.EVENT_WRITE)
        while b"\n" not in reply:
            if (left := deadline - time.monotonic()) <= 0:
                doing = "read its input" if request else "answer"
                hint = "" if request or self._has_answered else " (does it flush each reply?)"
                raise SelectorError(f"it timed out: it did not {doing} within {self._timeout:g} s{hint}")
            for key, _ in self._events.select(left):
                if key.fd == self._stdin:
                    request = self._send(request)
                elif key.fd == self._stderr:
                    noise += self._drain()
                elif chunk := os.read(self._stdout, 1 << 16):
                    reply += chunk
                elif b"\n" not in reply:
                    raise SelectorError(self._how_it_ended())
            if len(reply) > MAX_REPLY:
                raise SelectorError(f"its reply passed the limit of {MAX_REPLY} bytes")
            if noise > MAX_STDERR:
                raise SelectorError(f"it flooded stderr with more than {MAX_STDERR} bytes")
        line, _, extra = reply.partition(b"\n")
        if request or extra.strip():
            raise SelectorError(f"it printed {quoted(reply)}, which is more than it was asked for")
        self._has_answered = True
        return line

    def _send(self, request: bytes) -> bytes:
        try:
            request = request[os.write(self._stdin, request) :]
        except BrokenPipeError:
            request = b""  # The end of its output will tell why.
        if not request:
            self._events.unregister(self._stdin)
        return request

    def _drain(self) -> int:
        chunk = os.read(self._stderr, 1 << 16)
        if not chunk:
            self._events.unregister(self._stderr)
        self._errors = (self._errors + chunk)[-8 * _TAIL :]
        return len(chunk)

    def _how_it_ended(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(min(self._timeout, 1))
        for _ in range(16):
            if any(key.fd == self._stderr for key, _ in self._events.select(0)):
                self._drain()
        code, said = self.popen.returncode, f", saying {quoted(self.last_words)}" if self.last_words else ""
        if code is None:
            return f"it closed its output without answering{said}"
        how = f"exited with status {code}" if code >= 0 else f"was killed by signal {-code}"
        hint = " (one process must serve many streams)" if code == 0 and self._has_answered else ""
        return f"it {how} before answering{said}{hint}"

    def close(self) -> None:
        """End it, and all that it started: its process group, and descendants that have left the group."""
        with suppress(psutil.Error):
            for child in psutil.Process(self.popen.pid).children(recursive=True) if self.popen.poll() is None else ():
                with suppress(psutil.Error):
                    child.kill()
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()
        self._events.close()
        for one in self._pipes:
            one.close()
