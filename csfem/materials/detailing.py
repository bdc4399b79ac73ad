"""Rules for anchorage, joints and nodes, from EN 1992-1-1:2004 unless another source is named.

Strengths are in MPa and lengths in mm. `gamma_c` is 1 for mean values.
"""

from typing import Literal

import numpy as np

from csfem.arrays import Floats
from csfem.materials.bond import anchorage_stress
from csfem.materials.concrete import code_tensile_strength

BarEnd = Literal["straight", "hooked", "looped", "headed", "lapped"]
JointSurface = Literal["very_smooth", "smooth", "rough", "indented"]

# α_1 of Table 8.2, and α_6 of Table 8.3 for bars that are all lapped at one place.
END_FACTORS: dict[BarEnd, float] = {"straight": 1, "hooked": 0.7, "looped": 0.7, "lapped": 1.5}
# c and μ of 6.2.5(2).
JOINT_SURFACES: dict[JointSurface, tuple[float, float]] = {
    "very_smooth": (0.025, 0.5),
    "smooth": (0.2, 0.6),
    "rough": (0.4, 0.7),
    "indented": (0.5, 0.9),
}
# c in ksi, μ, K_1 and K_2 in ksi of AASHTO LRFD 5.7.4.4, for normal-weight concrete. The
# roughened case is the general one, from memory; a slab on a girder may have more.
_AASHTO_ROUGHENED, _AASHTO_NOT_ROUGHENED = (0.24, 1.0, 0.25, 1.5), (0.075, 0.6, 0.2, 0.8)
# k_1 to k_3 of 6.5.4, for ties in no, one and several directions.
NODE_FACTORS = (1.0, 0.85, 0.75)
POOR_BOND = 0.7
_KSI, _INCH = 6.894757, 25.4
AASHTO_JOINT_STEEL = 60 * _KSI


def design_tensile_strength(fc: Floats | float, gamma_c: float) -> Floats:
    """f_ctd = 0.7 f_ctm/γ_c, Table 3.1 and (3.16)."""
    return 0.7 * np.vectorize(code_tensile_strength, otypes=[float])(fc) / gamma_c


def design_bond(fc: Floats | float, diameter: float, gamma_c: float) -> Floats:
    """f_bd in good bond conditions, (8.2), with η_2 for thick bars."""
    thick = min(max((132 - diameter) / 100, 0.3), 1)
    return thick * np.vectorize(anchorage_stress, otypes=[float])(fc) / gamma_c


def cracked_strength(fc: Floats | float, gamma_c: float) -> Floats:
    """ν' f_cd, (6.57N); it is 0.6 times this in a cracked web, (6.6N)."""
    return np.maximum(1 - np.asarray(fc) / 250, 0.2) * fc / gamma_c


def joint_resistance(
    surface: JointSurface, fc: float, gamma_c: float, pressure: Floats, steel: Floats
) -> Floats:
    """v_Rdi, (6.25). `steel` is ρ f_yd sin α of the bars that cross the joint."""
    cohesion, friction = JOINT_SURFACES[surface]
    clamping = np.minimum(pressure, 0.6 * fc / gamma_c) + steel
    sliding = cohesion * design_tensile_strength(fc, gamma_c) + friction * clamping
    return np.minimum(sliding, 0.3 * cracked_strength(fc, gamma_c))


def aashto_joint_resistance(
    surface: JointSurface, fc: float, gamma_c: float, pressure: Floats, steel: Floats
) -> Floats:
    """v_ri, AASHTO LRFD 5.7.4.3. `gamma_c` stands for 1/φ, and `steel` includes its φ."""
    roughened = surface in ("rough", "indented")
    cohesion, friction, share, most = _AASHTO_ROUGHENED if roughened else _AASHTO_NOT_ROUGHENED
    sliding = (cohesion * _KSI + friction * pressure) / gamma_c + friction * steel
    return np.minimum(sliding, min(share * fc, most * _KSI) / gamma_c)


def strand_transfer_length(diameter: float) -> float:
    """60 Ø for a strand (AASHTO LRFD 5.9.4.3.1), and 100 Ø for a wire (ACI 318)."""
    return (60 if diameter >= 9 else 100) * diameter


def strand_development_length(
    *, diameter: float, prestress: float, strength: float, depth: float, debonded: bool
) -> float:
    """l_d = κ (f_ps − 2/3 f_pe) Ø, with stresses in ksi (AASHTO LRFD 5.9.4.3.2 and 5.9.4.3.3)."""
    kappa = 2.0 if debonded else 1.6 if depth > 24 * _INCH else 1.0
    return kappa * (strength - 2 / 3 * prestress) / _KSI * diameter
