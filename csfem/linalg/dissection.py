"""Nested dissection of a plane mesh, by coordinates."""

import numpy as np
from scipy import sparse

from csfem.arrays import Floats, Ints

_LEAF_SIZE = 24
_DEEPEST = 40


def dissect(pattern: sparse.csc_array, places: Floats) -> tuple[Ints, Ints]:
    """An elimination order for a symmetric pattern, and where each of its blocks starts.

    Each part is halved by the shortest of four straight separators, which forms a block and is
    eliminated after both halves.
    """
    centred = places - places.mean(axis=0)
    along = _principal_coordinates(centred)
    neighbours = along.take(pattern.indices, axis=1)
    # A neighbour beyond the cut makes an unknown a member of the separator.
    lowest = np.minimum.reduceat(neighbours, pattern.indptr[:-1], axis=1)
    highest = np.maximum.reduceat(neighbours, pattern.indptr[:-1], axis=1)

    # The path through the tree in base 3: 0 left, 1 right, 2 separator. Sorting it gives the order.
    path = np.zeros(len(places), dtype=np.uint64)
    left = np.arange(len(places))
    part = np.zeros(len(places), dtype=np.int64)
    for _ in range(_DEEPEST):
        if not len(left):
            break
        size = np.bincount(part)
        beyond, separators = [], []
        for axis in range(2):
            at = along[axis].take(left)
            cut = (np.bincount(part, at) / np.maximum(size, 1))[part] + 1e-3
            beyond.append(at > cut)
            separators.append(~beyond[-1] & (highest[axis].take(left) > cut))
            separators.append(beyond[-1] & (lowest[axis].take(left) <= cut))
        cost = np.array(
            [np.bincount(part[separator], minlength=len(size)) for separator in separators],
            dtype=float,
        )
        cost[np.repeat([np.bincount(part, side) == 0 for side in beyond], 2, axis=0)] = np.inf
        choice = cost.argmin(axis=0)[part]
        whole = ((size <= _LEAF_SIZE) | (cost.min(axis=0) > size / 2))[part]
        for number, separator in enumerate(separators):
            whole |= separator & (choice == number)
        digit = np.where(whole, 2, np.where(choice < 2, *beyond))
        path *= np.uint64(3)
        path[left] += digit.astype(np.uint64)
        left, part = left[digit < 2], (2 * part + digit)[digit < 2]
        part = (np.cumsum(np.bincount(part) > 0) - 1)[part]

    order = np.argsort(path, kind="stable")
    starts = np.flatnonzero(np.append(True, path[order][1:] != path[order][:-1]))
    return order.astype(np.int64), np.append(starts, len(order)).astype(np.int64)


def _principal_coordinates(centred: Floats) -> Floats:
    """Coordinates along and across the member; x and y unless it lies clearly aslant."""
    axes = np.linalg.eigh(centred.T @ centred)[1]
    return (centred if np.abs(axes).max() > 0.98 else centred @ axes).T.copy()
