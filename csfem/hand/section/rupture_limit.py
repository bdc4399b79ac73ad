"""Tendon rupture or concrete crushing (Baus, Brenneisen and Claude 1968).

A mean line through 56 beam tests, with no margin: it serves as a warning only. As in the source,
the mechanical reinforcement ratio ω and the strains are in percent.
"""

from dataclasses import dataclass

from csfem.hand.section.layered import LayeredSection
from csfem.hand.section.ultimate import ultimate

# The line has no margin, and beams close to it failed both ways.
_NEAR = 1.2


def limit_ratio(strain_reserve: float) -> float:
    """ω_lim = 37.5/(ε_1 + 0.75), with ε_1 the uniform elongation less the prestrain."""
    return 37.5 / (strain_reserve + 0.75)


@dataclass(frozen=True, kw_only=True)
class RuptureLimit:
    """A section's ω, and the ω_lim of its least ductile `tendon`."""

    tendon: str
    omega: float
    omega_limit: float

    @property
    def warning(self) -> str | None:
        """What to tell the engineer, unless the concrete clearly crushes first."""
        if self.omega >= _NEAR * self.omega_limit:
            return None
        verb, place = (
            ("is likely to", "below") if self.omega < self.omega_limit else ("may", "near")
        )
        return (
            f"In bending, tendon '{self.tendon}' {verb} rupture before the concrete crushes, with "
            f"little warning: ω = {self.omega:.1f} % is {place} the limit of "
            f"{self.omega_limit:.1f} % (Baus, Brenneisen and Claude; a mean line with no margin)."
        )


def rupture_limit(section: LayeredSection, sign: int = 1) -> RuptureLimit | None:
    """The limit for sagging, or with `sign` = −1 for hogging.

    None unless failure stretches a bonded tendon that has an `eps_u`. The source does not define
    ω; it is taken as (A_p f_pu + A_s f_y)/(b d f_c) of the stretched steel, with b f_c the mean
    over the compression zone.
    """
    state = ultimate(section, sign=sign)
    if state is None or state.effective_depth is None or state.compression_depth == 0:
        return None
    strains = state.plane.at(section.steel_arms)
    stretched = [layer for layer, e in zip(section.layers, strains, strict=True) if e > 0]
    reserves = [
        (100 * (layer.eps_u - (layer.stress or 0.0) / layer.E), layer.name)
        for layer in stretched
        if layer.tendon and layer.bonded and layer.eps_u is not None
    ]
    if not reserves:
        return None
    force = sum(
        layer.area * (layer.strength if layer.tendon else layer.fy)
        if layer.bonded
        else layer.area * (layer.stress or 0.0)
        for layer in stretched
    )
    arms, areas = section.fibres(section.levels_of(state.plane, (0.0,)))
    compressed = (section.concrete_strains(state.plane, arms) < 0) & (areas > 0)
    squash_load = (areas * compressed * [[strip.fc] for strip in section.strips]).sum()
    omega = 100 * force * state.compression_depth / (squash_load * state.effective_depth)
    reserve, name = min(reserves)
    return RuptureLimit(tendon=name, omega=float(omega), omega_limit=limit_ratio(reserve))
