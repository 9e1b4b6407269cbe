"""Solve the points of a sweep, here or on an executor, so that no one point can end the run."""

import math
import signal
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from ...cases.case import Case
from ...cases.shutdowns import ShutdownError, still_running
from ...errors import InfeasibleError, OrcError
from ...flowsheet.solve.following import Batch
from ...flowsheet.solve.memory import CAPACITY
from ...nlp.garbage import collection_paused
from ...results.result import Result
from ...results.year import OFF
from ..operate import Operation, operate

Study = Callable[[Case, Mapping[str, Any]], Result]
Task = tuple[int, Mapping[str, Any]]  # a point's place in the table, and its changes

BATCHES, LARGEST_BATCH = 32, 64  # enough batches to keep workers busy, each soon over
POLL = 0.2  # seconds between looks for a Ctrl-C
TRIES = 3  # of a point on its own, whose worker is lost each time


class Row(NamedTuple):
    """What is kept of one point: small enough to send from a worker."""

    status: str
    reason: str = ""
    chosen_cycle: str = ""
    active_limits: str = ""
    warnings: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    values: Any = ()
    advice: str = ""
    """What would cure this very point, if it is infeasible."""
    in_conflict: frozenset[str] = frozenset()
    """The names of the values and limits that make it so, if they are known."""

    @classmethod
    def of(cls, result: Result) -> "Row":
        kinds, limits = ", ".join(result.case.kinds), ", ".join(result.active_limits)
        values = np.array(list(result.values.values()), dtype=float)
        names = shared(tuple(result.values))
        return cls("optimal", "", kinds, limits, result.warnings, names, values)

    @property
    def words(self) -> dict[str, str]:
        """Its cells of text in a table."""
        return {
            "status": self.status,
            "reason": f"{self.reason} {self.advice}".strip(),
            "chosen_cycle": self.chosen_cycle,
            "active_limits": self.active_limits,
            "warnings": " ".join(self.warnings),
        }


@dataclass
class Ending:
    """Why a run left points unsolved, if it did."""

    interrupted: bool = False
    lost: int = 0
    """How many points were given up, because their workers were lost."""


@dataclass(frozen=True)
class Job:
    """A study of one case, to be run at many points."""

    study: Study
    case: Case
    infeasible: tuple[type[OrcError], ...] = ()
    """Further errors that mean that the plant cannot run."""

    def rows(self, points: Sequence[Mapping[str, Any]]) -> Iterator[Row]:
        """A plant's operating points are solved a batch at a time."""
        for first in range(0, len(points), LARGEST_BATCH):
            batch = Batch()
            with collection_paused():
                turns = [self._turn(x, batch) for x in points[first : first + LARGEST_BATCH]]
            yield from map(self._taken, turns)

    def solve(self, changes: Mapping[str, Any]) -> Row:
        return next(self.rows([changes]))

    def solve_batch(self, tasks: Sequence[Task]) -> list[Row]:
        return list(self.rows([changes for _, changes in tasks]))

    def _turn(self, changes: Mapping[str, Any], batch: Batch) -> Callable[[], Result] | Row:
        """What will solve a point, or its row if it has failed already."""
        try:
            running = still_running(self.case, changes)
            if self.study is operate:
                return Operation(*running, batch).result
            return partial(self.study, *running)
        except Exception as error:
            return self._unsolved(error)

    def _taken(self, turn: Callable[[], Result] | Row) -> Row:
        try:
            return turn if isinstance(turn, Row) else Row.of(turn())
        except Exception as error:  # even a fault of our own costs only this row
            return self._unsolved(error)

    def _unsolved(self, error: Exception) -> Row:
        if isinstance(error, ShutdownError):
            return Row(OFF, error.reason)
        if isinstance(error, InfeasibleError):
            return Row("infeasible", error.reason, advice=error.advice, in_conflict=error.names)
        status = "infeasible" if isinstance(error, self.infeasible) else "failed"
        return Row(status, str(error) if isinstance(error, OrcError) else repr(error))


@lru_cache(maxsize=64)
def shared(names: tuple[str, ...]) -> tuple[str, ...]:
    """One copy of a tuple of names, for all the rows that have it."""
    return names


def run(job: Job, tasks: Sequence[Task], executor: Any, keep: Callable[[int, Row], None]) -> Ending:
    """Hand each finished row to `keep`, and a failed one for each point that was lost."""
    ending = Ending()
    if job.study is operate:
        tasks = _interleaved(tasks)

    def lose(index: int, error: BaseException) -> None:
        ending.lost += 1
        keep(index, Row("failed", f"Its worker was lost: {error!r}"))

    with _stop_requests() as stop:
        try:
            if executor is None:
                _run_here(job, tasks, keep, stop)
            else:
                _run_on(executor, job, tasks, keep, lose, stop)
        except KeyboardInterrupt:
            stop.set()
        ending.interrupted = stop.is_set()
    return ending


def _interleaved(tasks: Sequence[Task]) -> list[Task]:
    """Each batch spans a run of neighbours, so that the next lies between known optima."""
    ordered: list[Task] = []
    for first in range(0, len(tasks), CAPACITY):
        neighbours = tasks[first : first + CAPACITY]
        batches = math.ceil(len(neighbours) / LARGEST_BATCH)
        for batch in range(batches):
            ordered += neighbours[batch::batches]
    return ordered


def _run_here(
    job: Job, tasks: Sequence[Task], keep: Callable[[int, Row], None], stop: threading.Event
) -> None:
    rows = job.rows([changes for _, changes in tasks])
    for index, _ in tasks:
        if stop.is_set():
            break
        keep(index, next(rows))


def _run_on(
    executor: Any,
    job: Job,
    tasks: Sequence[Task],
    keep: Callable[[int, Row], None],
    lose: Callable[[int, BaseException], None],
    stop: threading.Event,
) -> None:
    """A batch that is lost is tried again point by point."""
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    pending: dict[Future[list[Row]], Sequence[Task]] = {}
    tries_alone: Counter[int] = Counter()

    def submit(batch: Sequence[Task]) -> None:
        if len(batch) == 1:
            tries_alone[batch[0][0]] += 1
        try:
            pending[executor.submit(job.solve_batch, batch)] = batch
        except BrokenExecutor as error:  # it will take no more work
            for index, _ in batch:
                lose(index, error)

    size = max(1, min(LARGEST_BATCH, math.ceil(len(tasks) / BATCHES)))
    try:
        for first in range(0, len(tasks), size):
            submit(tasks[first : first + size])
        while pending and not stop.is_set():
            for future in wait(pending, POLL, FIRST_COMPLETED).done:
                batch = pending.pop(future)
                error = CancelledError() if future.cancelled() else future.exception()
                if error is None:
                    for (index, _), row in zip(batch, future.result(), strict=True):
                        keep(index, row._replace(names=shared(row.names)))
                    continue
                for index, changes in batch:
                    if tries_alone[index] >= TRIES:
                        lose(index, error)
                    elif not stop.is_set():
                        submit([(index, changes)])
    finally:
        for future in pending:
            future.cancel()


@contextmanager
def _stop_requests() -> Iterator[threading.Event]:
    """The first Ctrl-C lets the current point finish, because a solver may not survive it."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def request(*signal_and_frame: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    before = signal.signal(signal.SIGINT, request)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
