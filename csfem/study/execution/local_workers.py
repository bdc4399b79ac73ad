"""Worker processes on this machine.

Each worker is a pool of its own, since a pool loses all its jobs when one of its processes dies.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress

from loky import ProcessPoolExecutor, cpu_count

from csfem.processes import Lifeline
from csfem.study.case import CaseOutcome
from csfem.study.execution.job import Job

_LONGEST_WAIT = 0.2  # seconds; on Windows, Ctrl-C is noticed only between two waits
_DIED = CaseOutcome(
    status="worker_died",
    message="the worker was killed or crashed; if memory ran out, use fewer workers",
)


class LocalWorkers:
    """Up to `count` single-threaded processes, by default one for each core, started on demand."""

    def __init__(self, solve: Callable[[Job], CaseOutcome], count: int | None) -> None:
        self._solve = solve
        self._count = count or cpu_count()
        self._idle: list[ProcessPoolExecutor] = []
        self._busy: dict[Future[CaseOutcome], tuple[str, ProcessPoolExecutor]] = {}
        self._lifeline = Lifeline()

    def outcomes(self, jobs: Mapping[str, Job]) -> Iterator[tuple[str, CaseOutcome]]:
        """The name and the outcome of each job, as they finish."""
        waiting = deque(jobs)
        while waiting or self._busy:
            while waiting and len(self._busy) < self._count:
                name = waiting.popleft()
                self._start(name, jobs[name])
            for future in wait(self._busy, _LONGEST_WAIT, FIRST_COMPLETED).done:
                name, pool = self._busy.pop(future)
                self._idle.append(pool)
                died = isinstance(future.exception(), BrokenExecutor)
                yield name, _DIED if died else future.result()

    def close(self) -> None:
        """End all workers, also those that are busy."""
        for pool in (*self._idle, *(pool for _, pool in self._busy.values())):
            pool.shutdown(kill_workers=True)
        self._lifeline.close()

    def _start(self, name: str, job: Job) -> None:
        while self._idle:
            pool = self._idle.pop()
            with suppress(BrokenExecutor):
                self._busy[pool.submit(self._solve, job)] = name, pool
                return
            pool.shutdown(kill_workers=True)
        pool, future = self._lifeline.start(self._solve, job)
        self._busy[future] = name, pool
