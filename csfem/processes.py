"""Other processes on this machine, which end when this one does, however it ends."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing import Pipe, resource_tracker
from multiprocessing.connection import Connection
from typing import Any

from loky import ProcessPoolExecutor

_THREAD_LIMITS = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA")
WORKER_ENVIRONMENT = {f"{library}_NUM_THREADS": "1" for library in _THREAD_LIMITS} | {
    "VECLIB_MAXIMUM_THREADS": "1",
    "PYTHONFAULTHANDLER": "",
}


class Lifeline:
    """Starts single-threaded processes that live no longer than it stays open."""

    def __init__(self) -> None:
        self._far_end, self._held_end = Pipe(duplex=False)

    def start(
        self, work: Callable[..., Any], *arguments: Any
    ) -> tuple[ProcessPoolExecutor, Future]:
        """A new process as a pool of one, and its first task."""
        pool = ProcessPoolExecutor(
            1, initializer=_tie_to_parent, initargs=(self._far_end,), env=WORKER_ENVIRONMENT
        )
        with _interrupts_held():
            return pool, pool.submit(work, *arguments)

    def close(self) -> None:
        """End them."""
        self._held_end.close()
        self._far_end.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started in this block inherits the hold, so Ctrl-C cannot break its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # Starting it later would lift the hold.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _tie_to_parent(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and exit when its end of the pipe closes, however it ended."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
