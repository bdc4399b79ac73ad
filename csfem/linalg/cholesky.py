"""Sparse Cholesky factorisation on a fixed pattern: nested dissection, then dense fronts."""

import numpy as np

from csfem.arrays import Floats
from csfem.compiling.threads import in_parallel, thread_count
from csfem.linalg.factor_layout import FactorLayout, Groups
from csfem.linalg.frontal_kernels import factorise_panels, substitute
from csfem.linalg.schedule import Run
from csfem.memo import remembered


class Cholesky:
    """Analyses a pattern once. Matrices are then assembled into `values` and factorised.

    `places` are the coordinates of the unknowns. `slots[i]` says where in `values` the lower
    triangle of each of `groups[i]` lies, row by row.
    """

    def __init__(self, groups: list[Groups], places: Floats) -> None:
        self._layout = layout = _layout_of(groups, places)
        self._panels, self._updates = (
            _aligned(layout.panel_starts[-1]),
            _aligned(layout.update_room),
        )
        self.slots, self.values = layout.slots, np.zeros(len(layout.positions))

    def factorise(self) -> bool:
        """Factorise `values`. False if they are not positive definite."""
        return all(all(in_parallel(self._factorise, wave)) for wave in self._layout.waves)

    def solve(self, *sides: Floats) -> Floats:
        """The solutions for these right-hand sides, one in each row."""
        layout = self._layout
        ordered = np.array([side.take(layout.order) for side in sides])

        def forward(some: Floats) -> None:
            substitute(0, len(layout.widths), True, *layout.fronts, self._panels, some)

        def backward(run: Run) -> None:
            substitute(*run, False, *layout.fronts, self._panels, ordered)

        # On the way forward, runs would add to the same unknowns. So the sides are shared out.
        shared = len(layout.waves) > 1 and thread_count() > 1
        in_parallel(forward, list(ordered[:, None]) if shared else [ordered])
        for wave in reversed(layout.waves):
            in_parallel(backward, wave)
        return ordered.take(layout.rank, axis=1)

    def _factorise(self, run: Run) -> bool:
        layout = self._layout
        return factorise_panels(
            *run,
            layout.starts,
            layout.border_starts,
            layout.in_parent,
            layout.child_starts,
            layout.children,
            layout.widths,
            layout.panel_starts,
            layout.update_starts,
            layout.entry_starts,
            layout.positions,
            self.values,
            self._panels,
            self._updates,
        )


# One each for the stiffness and the averaging, and one for the trial run of the kernels.
@remembered(3)
def _layout_of(groups: list[Groups], places: Floats) -> FactorLayout:
    return FactorLayout(groups, places)


def _aligned(count: int) -> Floats:
    """An array that starts on a cache line, so that no four lanes straddle two."""
    room = np.empty(count + 8)
    skip = -room.ctypes.data % 64 // 8
    return room[skip : skip + count]
