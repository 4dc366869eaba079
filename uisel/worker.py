"""A child process that calls functions for its parent, and that the parent ends if a user's code overruns in it.

Nothing that it prints reaches stdout.
"""

from __future__ import annotations

import pickle
import signal
import tempfile
import time
from collections.abc import Callable
from contextlib import closing, suppress
from mmap import mmap
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import TypeVar, cast

from uisel.progress import progress
from uisel.watchdog import ARRIVALS_A_TIMEOUT, BOARD_BYTES, Board, check_timeout
from uisel.worker_loop import Misbehaved, Raised, Returned, receive, send
from uisel.worker_start import NewInterpreter, Process

R = TypeVar("R")

_POLL_SECONDS = 0.05


class WorkerLostError(Exception):
    """A call has no result, and its worker has ended. The message is the cause, in one line."""

    def __init__(self, cause: str, names_a_stream: bool = False) -> None:
        super().__init__(cause)
        self.names_a_stream = names_a_stream


class Worker:
    """With a `timeout`, it is for a user's code: one call of that may take so many seconds."""

    def __init__(self, timeout: float | None = None, start: type[Process] = NewInterpreter) -> None:
        self._timeout = timeout
        with tempfile.NamedTemporaryFile(prefix="uisel-board-", delete=False) as file:
            file.write(bytes(BOARD_BYTES))
            file.flush()
            self._board = Board(mmap(file.fileno(), BOARD_BYTES))
        self._board_file = Path(file.name)
        self._process = start(file.name)
        self._replies: SimpleQueue[bytes | None] = SimpleQueue()
        self._is_busy = False
        self._reader = Thread(target=self._read_replies, daemon=True)

    def call(self, function: Callable[[], R], advance: Callable[[int], None] | None = None) -> R:
        """What `function` returns or raises in the worker. `advance` hears of the calls of a user's code."""
        request = pickle.dumps(function)
        if self._reader.ident is None:  # Until now there is no thread, and more workers can start as copies.
            self._reader.start()
        self._is_busy = True
        with suppress(OSError):  # Its end will tell why.
            send(self._process.requests, request)
        try:
            reply: Returned | Raised | Misbehaved = pickle.loads(self._await_reply(advance))
            if isinstance(reply, Misbehaved):
                raise WorkerLostError(reply.cause, reply.names_a_stream)
        except WorkerLostError:
            self.kill()
            raise
        self._is_busy = False
        if isinstance(reply, Raised):
            reply.error.add_note(f"In the worker:\n{reply.traceback}")
            raise reply.error
        return cast(R, reply.value)

    def kill(self, *, wait: bool = True) -> None:
        """End it at once, with all that an unfinished call has started. Any thread may ask for this."""
        if self._is_busy and self._process.status() is None:
            _kill_descendants(self._process.pid)
        self._process.kill()
        if wait:
            self._process.status(wait=None)

    def close(self) -> None:
        self.kill()
        with suppress(OSError):
            self._process.requests.close()
        if self._reader.ident is None:
            self._process.replies.close()
        with suppress(OSError):
            self._board_file.unlink()

    def _read_replies(self) -> None:
        with self._process.replies as pipe:
            try:
                while (reply := receive(pipe)) is not None:
                    self._replies.put(reply)
            finally:
                self._replies.put(None)

    def _await_reply(self, advance: Callable[[int], None] | None) -> bytes:
        last_call = None
        last_beats = self._board.beats
        seconds_in_call = 0.0
        while True:
            started = time.monotonic()
            with suppress(Empty):
                reply = self._replies.get(timeout=_POLL_SECONDS)
                if reply is None:
                    raise self._how_it_ended()
                return reply
            if self._process.status() is not None:  # A process that it forked may hold the pipe open.
                raise self._how_it_ended()
            if advance:
                beats = self._board.beats
                advance(beats - last_beats)
                last_beats = beats

            call = self._board.current_call()
            if call is None or call != last_call:
                seconds_in_call = 0.0
            else:
                # The time for which both were suspended, as by Ctrl-Z, does not count.
                seconds_in_call += min(time.monotonic() - started, 4 * _POLL_SECONDS)
            last_call = call
            if self._timeout is not None and seconds_in_call > self._board.seconds_allowed(self._timeout):
                raise self._how_it_overran(self._timeout)

    def _how_it_overran(self, timeout: float) -> WorkerLostError:
        allowed = self._board.seconds_allowed(timeout)
        rule = f"--timeout {timeout:g}"
        if allowed > timeout:
            rule += f" for each {ARRIVALS_A_TIMEOUT} arrivals"
        return self._loss("timed out", f": one call took more than {allowed:g} s, set by {rule}")

    def _how_it_ended(self) -> WorkerLostError:
        status = self._process.status(wait=5)
        if status is None:
            return self._loss("closed the pipe to its parent")
        if status >= 0:
            return self._loss(f"exited with status {status}")
        return self._loss(f"was killed by signal {-status} ({signal.strsignal(-status)})")

    def _loss(self, event: str, detail: str = "") -> WorkerLostError:
        if self._timeout is None:
            return WorkerLostError(f"a worker was lost: it {event}{detail}")
        if place := self._board.place():
            return WorkerLostError(f"{self._board.culprit()} {event} {place}{detail}", self._board.is_on_a_stream)
        return WorkerLostError(f"the worker that runs the selector {event}{detail}")


def _kill_descendants(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        for descendant in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                descendant.kill()


def call_in_worker(function: Callable[[], R], timeout: float) -> R:
    """Call a function that runs a user's code, in a worker of its own."""
    check_timeout(timeout)
    with closing(Worker(timeout)) as worker, progress("calls of the selector", None) as advance:
        return worker.call(function, advance)
