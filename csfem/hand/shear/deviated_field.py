"""The deviated stress field: struts that kink at a bonded tendon, and so raise its force.

The struts of the fan over a support are steep and have strength to spare. Each one that kinks at
the tendon hands it a force along its axis. Beyond the fan the tendon keeps what it has gained,
and the struts are straight and parallel. The manual derives the formulae.

x runs from the support's face into the span, y upward from the bottom chord. Units: N and mm.
"""

import math
from dataclasses import dataclass

from csfem.hand.shear.straight_field import StraightField

_STRUTS = 40
# A strut cannot kink at a tendon that lies in a chord.
_CLEAR_OF_CHORDS = 0.02


@dataclass(frozen=True, kw_only=True)
class KinkedStrut:
    """A strut from the top chord at `head`, by the point `kink` of the tendon, to the support.

    It takes the vertical force `load` from the top chord, and adds `gain` to the horizontal
    force of the tendon.
    """

    head: float
    kink: tuple[float, float]
    load: float
    gain: float


@dataclass(frozen=True, kw_only=True)
class BondedTendon:
    """A straight tendon at `height` over the support, which drops by `slope` per unit length.

    Bond adds at most `bond_rate` per unit length to its force, and at most `reserve` in all.
    """

    height: float
    slope: float
    bond_rate: float
    reserve: float = math.inf


def kinked_fan(field: StraightField, cot: float, tendon: BondedTendon) -> tuple[KinkedStrut, ...]:
    """The fan that joins a support to parallel struts at `cot`, with the most gain that it allows.

    No strut is flatter than the parallel ones. A tendon without bond leaves them all straight.
    """
    z, slope, rate = field.lever_arm, tendon.slope, tendon.bond_rate
    height = min(max(tendon.height, _CLEAR_OF_CHORDS * z), (1 - _CLEAR_OF_CHORDS) * z)
    step = z * cot / _STRUTS
    load = (field.stirrup_force + field.top_load) * step
    struts, last, reserve = [], 0.0, tendon.reserve
    for index in range(_STRUTS):
        head = (index + 0.5) * step
        # The kink at x is in equilibrium if gain · (near + rise · x) = pull − drop · x.
        near, rise = height * (z - height), height * slope
        pull, drop = load * head * height, load * (z + slope * head)
        flattest = max((head - cot * (z - height)) / (1 + cot * slope), 0.0)
        bonded = _positive_root(
            rate * rise, rate * (near - rise * last) + drop, pull + rate * near * last
        )
        x = max(flattest, bonded)
        gain = min(max((pull - drop * x) / (near + rise * x), 0.0), reserve)
        last = (pull - gain * near) / (drop + gain * rise)
        reserve -= gain
        kink = (last, height - slope * last)
        struts.append(KinkedStrut(head=head, kink=kink, load=load, gain=gain))
    return tuple(struts)


def _positive_root(a: float, b: float, c: float) -> float:
    """The x ≥ 0 with a x² + b x = c, in a form that holds for a = 0."""
    return 2 * c / (b + math.sqrt(b**2 + 4 * a * c))
