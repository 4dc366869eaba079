"""The two ways to start a worker's process: as a new interpreter, or as a copy of this process."""

from __future__ import annotations

import json
import math
import os
import signal
import subprocess
import sys
import time
import traceback
from contextlib import suppress
from contextvars import Context
from pathlib import Path
from threading import Lock
from typing import IO, NoReturn, Protocol, cast

from uisel.worker_loop import serve

# Ctrl-C is left to the parent from the first statement on.
_START = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "import json, sys; sys.path[:] = json.loads(sys.argv.pop()); "
    "from uisel.worker_loop import serve; serve(sys.argv.pop())"
)

_POLL_SECONDS = 0.001

_permits_copies = False


class Process(Protocol):
    """A child that runs `serve`, with the pipes to it and from it."""

    pid: int
    requests: IO[bytes]
    replies: IO[bytes]

    def __init__(self, board_file: str) -> None: ...

    def status(self, wait: float | None = 0) -> int | None:
        """Its exit status, or minus the signal that ended it. None if it still runs after `wait` seconds."""

    def kill(self) -> None: ...


class NewInterpreter:
    """It shares nothing with its parent but the search path, and never imports the parent's `__main__`."""

    def __init__(self, board_file: str) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, board_file, json.dumps(list(map(str, sys.path)))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Nothing here multiplies matrices, and numpy would start threads for that in every worker.
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        )
        self.pid = self._child.pid
        self.requests = cast(IO[bytes], self._child.stdin)
        self.replies = cast(IO[bytes], self._child.stdout)

    def status(self, wait: float | None = 0) -> int | None:
        try:
            return self._child.wait(wait)
        except subprocess.TimeoutExpired:
            return None

    def kill(self) -> None:
        self._child.kill()


def permit_copies() -> None:
    """For a process that is a command, and holds no code or state of a caller's that a worker must not have."""
    global _permits_copies
    _permits_copies = True


def can_copy() -> bool:
    """A copy has only the thread that made it, so any lock that another held would stay locked."""
    threads = Path("/proc/self/task")
    return _permits_copies and sys.platform == "linux" and threads.is_dir() and len(os.listdir(threads)) == 1


class Copy:
    """It has at once all the code that its parent has loaded. Make one only if `can_copy`.

    `multiprocessing` would wait for the child at exit, and would fix the start method for a user's code in it.
    """

    def __init__(self, board_file: str) -> None:
        its_input, requests = os.pipe()
        replies, its_output = os.pipe()
        sys.stdout.flush()
        # Until the child has its own handlers, a signal would send it into its parent's code.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, _stops())
        try:
            self.pid = os.fork()
            if self.pid == 0:  # pragma: no cover - runs in a worker
                _serve_in_copy(board_file, its_input, its_output, parents_ends=(requests, replies))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        os.close(its_input)
        os.close(its_output)
        self.requests: IO[bytes] = os.fdopen(requests, "wb")
        self.replies: IO[bytes] = os.fdopen(replies, "rb")
        self._status: int | None = None
        self._lock = Lock()

    def status(self, wait: float | None = 0) -> int | None:
        deadline = math.inf if wait is None else time.monotonic() + wait
        while self._poll() is None and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        return self._status

    def kill(self) -> None:
        with self._lock, suppress(ProcessLookupError):
            if self._status is None:
                os.kill(self.pid, signal.SIGKILL)

    def _poll(self) -> int | None:
        with self._lock:
            if self._status is None:
                try:
                    ended, status = os.waitpid(self.pid, os.WNOHANG)
                except ChildProcessError:  # This process was started with SIGCHLD ignored, and learns no status.
                    ended, status = self.pid, 0
                if ended:
                    self._status = os.waitstatus_to_exitcode(status)
            return self._status


def _stops() -> tuple[signal.Signals, ...]:
    """Windows lacks the last, and makes no copies."""
    return signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def _serve_in_copy(
    board_file: str, its_input: int, its_output: int, parents_ends: tuple[int, int]
) -> NoReturn:  # pragma: no cover - runs in a worker
    """It takes on the signals, the standard streams and the empty context of a `NewInterpreter`."""
    try:
        for stop in _stops():
            if callable(signal.getsignal(stop)):
                signal.signal(stop, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _stops())
        for pipe in parents_ends:
            os.close(pipe)
        for pipe, standard in ((its_input, 0), (its_output, 1)):
            if pipe != standard:
                os.dup2(pipe, standard)
                os.close(pipe)
        sys.stdout = os.fdopen(1, "w", closefd=False)  # The parent's may remember that it can seek.
        Context().run(serve, board_file)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)
