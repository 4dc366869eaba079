"""The inside of a `uisel.worker.Worker`: it reads a pickled function, calls it, and sends back what came of that."""

from __future__ import annotations

import ctypes
import io
import mmap
import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import IO

from uisel import watchdog
from uisel.console import collect_rarely

_LENGTH_BYTES = 8
_PR_SET_PDEATHSIG = 1


@dataclass(frozen=True)
class Returned:
    value: object


@dataclass(frozen=True)
class Raised:
    error: BaseException
    traceback: str


@dataclass(frozen=True)
class Misbehaved:
    cause: str
    names_a_stream: bool


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes | None:
    """The next message, or None if the other side has ended."""
    length = int.from_bytes(pipe.read(_LENGTH_BYTES))
    message = pipe.read(length)
    return message if message and len(message) == length else None


def reply_to(request: bytes) -> Returned | Raised | Misbehaved:
    try:
        return Returned(pickle.loads(request)())
    except watchdog.Misbehaviour as error:
        return Misbehaved(str(error), names_a_stream=True)
    except BaseException as error:
        # To unpickle an error of a class of the user's, the parent would import the user's code.
        package = type(error).__module__.partition(".")[0]
        is_known = package in ("uisel", "verification") or package in sys.stdlib_module_names
        if not is_known or isinstance(error, SystemExit | KeyboardInterrupt | GeneratorExit):
            return Misbehaved(f"the code under test raised {error!r}", names_a_stream=False)
        return Raised(error, traceback.format_exc())


def serve(board_file: str) -> None:  # pragma: no cover - runs in a worker
    """Answer requests until the parent lets go."""
    _die_with_parent()
    collect_rarely()
    with open(board_file, "r+b") as file:
        watchdog.attach(mmap.mmap(file.fileno(), watchdog.BOARD_BYTES))
    with suppress(OSError):  # Windows leaves this to the parent.
        os.unlink(board_file)
    request_pipe, reply_pipe = _take_pipes()

    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_read_requests, args=[request_pipe, requests], daemon=True).start()
    threading.Thread(target=watchdog.sample_calls, args=[threading.get_ident(), serve.__code__], daemon=True).start()
    while True:
        reply = reply_to(requests.get())
        with suppress(OSError, ValueError, AttributeError):  # A user's code may have closed or replaced it.
            sys.stdout.flush()
        send(reply_pipe, pickle.dumps(reply))


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:  # pragma: no cover - runs in a worker
    """Afterwards the standard input is empty, and the standard output leads to stderr."""
    null = os.open(os.devnull, os.O_RDWR)  # If stderr is closed, this takes its place.
    request_pipe = os.fdopen(os.dup(0), "rb")
    reply_pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(null, 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    return request_pipe, reply_pipe


def _read_requests(pipe: IO[bytes], requests: SimpleQueue[bytes]) -> None:  # pragma: no cover - runs in a worker
    try:
        while (request := receive(pipe)) is not None:
            requests.put(request)
    finally:
        os._exit(1)


def _die_with_parent() -> None:  # pragma: no cover - runs in a worker
    """The end of the requests ends a worker too, but not one that is stuck in C code."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
