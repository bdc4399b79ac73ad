"""The symbolic analysis of a Cholesky factorisation, in the terms of `frontal_kernels`."""

import numpy as np
from scipy import sparse

from csfem.arrays import Floats, Ints, Slots
from csfem.errors import InputError
from csfem.linalg.dissection import dissect
from csfem.linalg.pattern_kernels import find_borders, locate_entries
from csfem.linalg.schedule import place_updates, waves_of

# Unknowns that are all coupled, as in an element: group g is members[starts[g]:starts[g + 1]].
Groups = tuple[Ints, Ints]

_MOST_ENTRIES = 2**32 - 1  # of the factor, whose positions are `Slots`


class FactorLayout:
    """The order of elimination, and where each entry of the matrix and of its factor is kept."""

    def __init__(self, groups: list[Groups], places: Floats) -> None:
        # numpy 1 counts in 32 bits on Windows, and a block's number times an unknown's needs 64.
        groups = [(_wide(starts), _wide(members)) for starts, members in groups]
        pattern = _pattern(groups, len(places))
        self.order, self.starts = dissect(pattern, places)
        self.rank = np.argsort(self.order)
        blocks, own = len(self.starts) - 1, np.diff(self.starts)
        self._block_of = np.arange(blocks, dtype=np.int64).repeat(own)

        columns = pattern[:, self.order]
        rows = self.rank[columns.indices]
        parent, self.border_starts = np.empty(blocks, np.int64), np.zeros(blocks + 1, np.int64)
        border = np.empty(8 * len(places), np.int64)
        structure = self.starts, columns.indptr.astype(np.int64), rows, parent, self.border_starts
        while not find_borders(*structure, border):
            border = np.empty(2 * len(border), np.int64)
        self.border = border[: self.border_starts[-1]].copy()
        rest = np.diff(self.border_starts)
        self.widths = _padded(own)
        self.panel_starts = np.append(0, np.cumsum(self.widths * (self.widths + _padded(rest))))
        if self.panel_starts[-1] > _MOST_ENTRIES:
            raise InputError(
                f"{len(places):,} unknowns are more than the solver can index; use a coarser mesh"
            )

        self.in_parent = self._rows_in_front(parent.repeat(rest), self.border)
        self.children = np.argsort(parent, kind="stable")
        self.child_starts = np.searchsorted(parent[self.children], np.arange(blocks + 1))
        self.waves = waves_of(parent, 1.0 * np.diff(self.panel_starts) * (self.widths + rest))
        self.update_starts, self.update_room = place_updates(parent, _padded(rest) ** 2, self.waves)

        positions = [self._positions_of(group) for group in groups]
        used = np.zeros(self.panel_starts[-1], dtype=bool)
        used[np.concatenate(positions)] = True
        self.positions = np.flatnonzero(used).astype(np.uint32)
        self.entry_starts = np.searchsorted(self.positions, self.panel_starts.astype(np.uint32))
        compact = np.empty(len(used), dtype=np.uint32)
        compact[self.positions] = np.arange(len(self.positions))
        self.slots = [compact.take(group) for group in positions]

    @property
    def fronts(self) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """The arrays that say where each block's rows and panel are."""
        return self.starts, self.border_starts, self.border, self.widths, self.panel_starts

    def _positions_of(self, groups: Groups) -> Slots:
        starts, members = groups
        sizes = np.diff(starts)
        slots = np.empty(np.sum(sizes * (sizes + 1) // 2), dtype=np.uint32)
        locate_entries(starts, self.rank[members], self._block_of, *self.fronts, slots)
        return slots

    def _rows_in_front(self, block: Ints, unknown: Ints) -> Ints:
        count, own = self.starts[-1], np.diff(self.starts)
        blocks = np.arange(len(own), dtype=np.int64)
        keys = blocks.repeat(np.diff(self.border_starts)) * count + self.border
        in_border = np.searchsorted(keys, block * count + unknown) - self.border_starts[block]
        offset = unknown - self.starts[block]
        return np.where(offset < own[block], offset, self.widths[block] + in_border)


def _wide(indices: Ints) -> Ints:
    return indices.astype(np.int64, copy=False)


def _padded(counts: Ints) -> Ints:
    return (counts + 3) // 4 * 4


def _pattern(groups: list[Groups], count: int) -> sparse.csc_array:
    blocks = [
        sparse.csr_array((np.ones(len(members), bool), members, starts), (len(starts) - 1, count))
        for starts, members in groups
    ]
    incidence = sparse.vstack([*blocks, sparse.eye_array(count, dtype=bool)], format="csr")
    return (incidence.T @ incidence).tocsc()
