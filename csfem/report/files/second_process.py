"""Draws the figures of a result on another core, while this process writes the rest."""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, suppress
from importlib import import_module
from logging.handlers import BufferingHandler
from typing import TYPE_CHECKING

from csfem.compiling.threads import thread_count
from csfem.text.notices import notify

if TYPE_CHECKING:
    from csfem.results.result import Result


@contextmanager
def second_process() -> Iterator[Executor | None]:
    """A process that loads its libraries while the model is solved; None on a single core."""
    if thread_count() == 1:
        yield None
        return
    from csfem.processes import Lifeline

    lifeline, pool = Lifeline(), None
    try:
        # A machine that allows no further process still gets its figures.
        with suppress(OSError, NotImplementedError):
            pool, _ = lifeline.start(_load_libraries)
        yield pool
    finally:
        if pool is not None:
            pool.shutdown(kill_workers=True)
        lifeline.close()


def begin_figures(result: "Result", other: Executor | None) -> Callable[[], dict[str, bytes]]:
    """Have the `other` process begin to draw. Call what this returns for the figures."""
    drawing = None
    with suppress(BrokenExecutor):
        # Packed now, since this process goes on to fill the result's caches.
        drawing = other.submit(_figures_and_notices, pickle.dumps(result)) if other else None

    def figures() -> dict[str, bytes]:
        if drawing is None or isinstance(drawing.exception(), BrokenExecutor):
            return _figures(result)
        drawn, notices = drawing.result()
        for notice in notices:
            notify(notice)
        return drawn

    return figures


def _load_libraries() -> None:
    import_module("csfem.report.figures.plots")


def _figures(result: "Result") -> dict[str, bytes]:
    from csfem.report.figures.plots import ResultPlots

    return dict(ResultPlots(result).pngs())


def _figures_and_notices(packed: bytes) -> tuple[dict[str, bytes], list[str]]:
    held = BufferingHandler(capacity=1000)
    logging.getLogger("csfem").addHandler(held)
    figures = _figures(pickle.loads(packed))
    return figures, [record.getMessage().removeprefix("csfem: ") for record in held.buffer]
