"""Runs kernels on several cores.

How work is divided never depends on the number of threads, so neither do the digits of a result.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")

MOST_THREADS = 8
# Handing fewer rows to another thread takes as long as working on them.
_FEWEST_ROWS = 8000


def thread_count() -> int:
    """As many as OMP_NUM_THREADS says, or else one for each core that this process may use."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if asked.isdecimal() and int(asked):
        return min(int(asked), MOST_THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_THREADS)


def in_parallel(work: Callable[[Task], Answer], tasks: Sequence[Task]) -> list[Answer]:
    """The answer to each task. They are begun in order, so the longest should come first."""
    if len(tasks) < 2 or (helpers := min(thread_count(), len(tasks)) - 1) == 0:
        return [work(task) for task in tasks]
    waiting = deque(enumerate(tasks))
    answers: list[Any] = [None] * len(tasks)

    def work_off() -> None:
        while True:
            try:
                index, task = waiting.popleft()
            except IndexError:
                return
            answers[index] = work(task)

    helping = [_pool(os.getpid()).submit(work_off) for _ in range(helpers)]
    try:
        work_off()
    finally:
        waiting.clear()
        begun = [future for future in helping if not future.cancel()]
        wait(begun)
    for future in begun:
        future.result()
    return answers


def by_rows(work: Callable[[slice], Answer], count: int) -> list[Answer]:
    """The answers for slices that together cover `count` rows."""
    parts = 1 << max(min(count // _FEWEST_ROWS, MOST_THREADS).bit_length() - 1, 0)
    ends = [count * part // parts for part in range(parts + 1)]
    return in_parallel(work, [slice(start, end) for start, end in pairwise(ends)])


@contextmanager
def begun(work: Callable[[], Answer]) -> Iterator[Callable[[], Answer]]:
    """Begin work on another thread, if there is one. Call what this gives for the answer."""
    if thread_count() == 1:
        yield work
        return
    with ThreadPoolExecutor(1) as other:
        yield other.submit(work).result


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, since a forked process has none of its parent's threads."""
    return ThreadPoolExecutor(MOST_THREADS - 1, thread_name_prefix="csfem")
