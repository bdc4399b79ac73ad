"""Which blocks of a factorisation can be worked on at the same time, and the room that it takes."""

from itertools import pairwise

import numpy as np

from csfem.arrays import Floats, Ints
from csfem.compiling.threads import MOST_THREADS

# The blocks from the first number up to the second.
Run = tuple[int, int]

# In multiplications: the least work for a run, and the least that is divided among threads at all.
_LEAST_WORK, _LEAST_DIVIDED = 2e7, 5e7


def waves_of(parent: Ints, work: Floats) -> list[list[Run]]:
    """Runs of blocks, in groups. A run needs only those of earlier groups; the longest is first."""
    count, largest = len(parent), max(1.1 * work.sum() / MOST_THREADS, _LEAST_WORK)
    if work.sum() < _LEAST_DIVIDED:
        return [[(0, count)]]
    with_children = [*work.tolist(), 0.0]
    for block, above in enumerate(parent.tolist()):
        with_children[above] += with_children[block]
    # Its last entry stands for the parent of the roots.
    high = np.array(with_children) > largest
    ends = np.flatnonzero(high[:-1] | high[parent]) + 1
    runs = list(pairwise([0, *ends.tolist()]))
    run_of = np.searchsorted(ends, np.arange(count), side="right")
    wave = np.zeros(len(runs), np.int64)
    for block in np.flatnonzero((parent >= 0) & (run_of[parent] != run_of)).tolist():
        later = run_of[parent[block]]
        wave[later] = max(wave[later], wave[run_of[block]] + 1)
    longest_first = sorted(range(len(runs)), key=lambda run: -work[slice(*runs[run])].sum())
    return [[runs[run] for run in longest_first if wave[run] == n] for n in range(wave.max() + 1)]


def place_updates(parent: Ints, sizes: Ints, waves: list[list[Run]]) -> tuple[Ints, int]:
    """Where each block's update waits for its parent, and the room that they all need.

    Within a run, room is handed out by size and reused, which keeps it in the processor's cache.
    """
    starts, room = np.zeros(len(parent), np.int64), 0
    for first, end in (run for wave in waves for run in wave):
        free: dict[int, list[int]] = {}
        waiting: dict[int, list[tuple[int, int]]] = {}
        for block in range(first, end):
            size = 8 << (int(sizes[block]) // 8).bit_length()
            if free.get(size):
                start = free[size].pop()
            else:
                start, room = room, room + size
            starts[block] = start
            waiting.setdefault(int(parent[block]), []).append((size, start))
            for size, start in waiting.pop(block, []):
                free.setdefault(size, []).append(start)
    return starts, room
