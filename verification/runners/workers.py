"""Where work runs: this process, local workers or a Dask cluster, behind one `Executor`."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, ParamSpec, TypeVar

from uisel.watchdog import check_timeout
from uisel.worker import Worker, WorkerLostError
from uisel.worker_start import Copy, can_copy
from verification.core.evidence import UndecidedError

P = ParamSpec("P")
T = TypeVar("T")
R = TypeVar("R")

MAX_JOBS = 256
MAX_LOSSES = 4
"""After losing this many workers a pool starts no more tasks, so a selector that always hangs costs few timeouts."""

_WARMED_UP_WORKERS = 4
_COPIED_WORKERS = 16
"""So many start before it is known whether there is work for them. The others start when there is."""

_QUEUED_TASKS = 4096
"""Enough to keep a large cluster busy, while the list of shards stays lazy."""


class InlineExecutor(Executor):
    """Runs each task at once, where it is submitted."""

    def submit(self, fn: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs) -> Future[R]:
        future: Future[R] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


class WorkerExecutor(Executor):
    """Local workers, each with a thread that waits for it. A lost worker costs its own task, and is replaced."""

    def __init__(self, jobs: int, timeout: float | None) -> None:
        self._timeout = timeout
        self._threads = ThreadPoolExecutor(jobs)
        self._lock = threading.Lock()
        self._workers: dict[int, Worker] = {}
        self._unused: list[Worker] = []
        self._losses: list[WorkerLostError] = []
        self._is_shut_down = False

    @property
    def has_lost_one_on_no_stream(self) -> bool:
        return not all(loss.names_a_stream for loss in self._losses)

    def start_copies(self, count: int) -> None:
        for _ in range(count):
            self._unused.append(Worker(self._timeout, Copy))

    def submit(self, fn: Callable[P, R], /, *args: P.args, **kwargs: P.kwargs) -> Future[R]:
        return self._threads.submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """It ends the workers at once, and waits for no task."""
        with self._lock:
            self._is_shut_down = True
            workers = [*self._workers.values(), *self._unused]
        for worker in workers:
            worker.kill(wait=False)
        self._threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()

    def _call(self, function: Callable[[], R]) -> R:
        worker = self._own_worker()
        try:
            return worker.call(function)
        except WorkerLostError as error:
            with self._lock:
                self._losses.append(error)
                del self._workers[threading.get_ident()]
            worker.close()
            raise

    def _own_worker(self) -> Worker:
        with self._lock:
            if self._is_shut_down:
                raise WorkerLostError("the workers were shut down")
            if len(self._losses) >= MAX_LOSSES:
                raise WorkerLostError(f"it was not started, since in an earlier task {self._losses[0]}")
            thread = threading.get_ident()
            if thread not in self._workers:
                self._workers[thread] = self._unused.pop() if self._unused else Worker(self._timeout)
            return self._workers[thread]


@dataclass(frozen=True)
class Lost:
    """In place of a task's result: why there is none."""

    cause: str


@dataclass(frozen=True)
class Pool:
    """An executor, how many workers it has, and the errors by which it reports losing one."""

    executor: Executor
    size: int = 1
    losses: tuple[type[BaseException], ...] = ()
    timeout: float | None = None
    """Seconds for one call of a user's code, if the pool is for that."""
    is_local: bool = True

    @property
    def has_lost_one_on_no_stream(self) -> bool:
        """Whether a local worker was lost in a place that no stream can replay, such as on symbolic endpoints."""
        return isinstance(self.executor, WorkerExecutor) and self.executor.has_lost_one_on_no_stream

    def warm_up(self, load: Callable[[], object]) -> None:
        """Have this process and the first local workers load their code: once for all, if workers can be copies."""
        if not isinstance(self.executor, WorkerExecutor):
            return
        if can_copy():
            load()
        if can_copy():  # A library may have started a thread.
            self.executor.start_copies(min(self.size, _COPIED_WORKERS))
            return
        for _ in range(min(self.size, _WARMED_UP_WORKERS)):
            self.executor.submit(load)

    def outcomes(self, function: Callable[[T], R], tasks: Iterable[T], ahead: int = 0) -> Iterator[tuple[T, R | Lost]]:
        """Each task with its result, as they finish. The first are handed out at once, and `ahead` of them if given."""
        return _Handout(self, function, tasks, ahead, stops_at_loss=False).finished()

    def results(self, function: Callable[[T], R], tasks: Iterable[T], ahead: int = 0) -> Iterator[tuple[T, R]]:
        """The same for tasks that are of use only all together. The first that is lost raises an `UndecidedError`."""
        return _until_lost(_Handout(self, function, tasks, ahead, stops_at_loss=True).finished())

    def call(self, function: Callable[[T], R], task: T) -> R:
        """The result of one task."""
        _, result = next(self.results(function, [task]))
        return result


class _Handout(Generic[T, R]):
    """Tasks on their way through a pool."""

    def __init__(
        self, pool: Pool, function: Callable[[T], R], tasks: Iterable[T], ahead: int, *, stops_at_loss: bool
    ) -> None:
        self._pool = pool
        self._function = function
        self._waiting = iter(tasks)
        self._running: dict[Future[R], T] = {}
        self._stops_at_loss = stops_at_loss
        self._loss: Lost | None = None
        if isinstance(pool.executor, InlineExecutor):
            self._most_running = 1
        else:
            self._most_running = ahead or min(8 * pool.size + 32, _QUEUED_TASKS)
            self._hand_out()

    def finished(self) -> Iterator[tuple[T, R | Lost]]:
        self._hand_out()
        while self._running:
            for future in wait(list(self._running), return_when=FIRST_COMPLETED).done:
                yield self._running.pop(future), self._outcome(future)
            self._hand_out()

    def _hand_out(self) -> None:
        for task in islice(self._waiting, self._most_running - len(self._running)):
            try:
                future = self._pool.executor.submit(self._function, task)
            except self._pool.losses as error:
                future = Future()
                future.set_exception(error)
            self._running[future] = task
            if self._stops_at_loss:
                future.add_done_callback(self._cancel_all_if_lost)

    def _cancel_all_if_lost(self, future: Future[R]) -> None:
        """This runs before the worker's next task begins, which would likely be lost in the same way."""
        if future.cancelled() or not isinstance(error := future.exception(), WorkerLostError):
            return
        self._loss = self._loss or Lost(str(error))
        for other in list(self._running):
            other.cancel()

    def _outcome(self, future: Future[R]) -> R | Lost:
        if self._loss and future.cancelled():
            return self._loss
        try:
            return future.result()
        except WorkerLostError as error:
            return Lost(str(error))
        except self._pool.losses as error:
            return Lost(f"a worker was lost ({type(error).__name__})")


def _until_lost(outcomes: Iterator[tuple[T, R | Lost]]) -> Iterator[tuple[T, R]]:
    for task, outcome in outcomes:
        if isinstance(outcome, Lost):
            raise UndecidedError(outcome.cause)
        yield task, outcome


def default_jobs() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_JOBS)
    return min(os.cpu_count() or 1, MAX_JOBS)


@contextmanager
def processes(jobs: int | None, timeout: float | None = None) -> Iterator[Pool]:
    """Local workers, by default one for each core. A user's code runs only in those that have a `timeout`."""
    if jobs is None:
        jobs = default_jobs()
    if jobs < 1:
        raise ValueError(f"jobs must be a whole number from 1 up, not {jobs}")
    if jobs > MAX_JOBS:
        raise ValueError(f"{jobs} jobs are past the limit of {MAX_JOBS}: use --scheduler for more")
    if timeout is not None:
        check_timeout(timeout)
    with WorkerExecutor(jobs, timeout) as executor:
        yield Pool(executor, jobs, timeout=timeout)


@contextmanager
def open_pool(jobs: int | None) -> Iterator[Pool]:
    """A pool for the built-in methods. One job runs in this process."""
    if (jobs or default_jobs()) == 1:
        yield Pool(InlineExecutor())
    else:
        with processes(jobs) as pool:
            yield pool
