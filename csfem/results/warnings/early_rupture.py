"""The warning that bonded bars break at a mean strain far below that of the bare steel."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from csfem.arrays import Floats, leftmost_peak
from csfem.elements.cracking.tension_stiffening import chord_of
from csfem.model.geometry import member_depth
from csfem.results.fields import Step, part_of
from csfem.results.result import Result
from csfem.results.service.gauge import gauged
from csfem.results.steel_words import SteelWords

# The least share of the work from which the load depends on a steel, the least share of the load
# that is lost if it breaks, and the least product of the two. Skin bars do next to no work.
_RELIED_ON, _NOTABLE_LOSS, _NOTABLE_RISK = 0.1, 0.05, 0.025


@dataclass(frozen=True, kw_only=True, eq=False)
class EarlyRupture:
    """Steel that reaches its rupture strain in concrete at this `load_factor`."""

    name: str
    place: Floats
    strain: float
    rupture_strain: float
    load_factor: float


def early_rupture(result: Result) -> EarlyRupture | None:
    """The first to rupture of the bars that the reported load depends on, if well below it."""
    if result.model.analysis.tension_stiffening or result.reported == 0:
        return None
    shares = _shares_of_work(result.steps[result.reported - 1], result.step)
    found = [_rupture(result, name, share) for name, share in shares.items() if share >= _RELIED_ON]
    return min(filter(None, found), key=lambda rupture: rupture.load_factor, default=None)


def rupture_warnings(result: Result) -> Iterator[str]:
    """One warning, on the `early_rupture`."""
    if (first := early_rupture(result)) is None:
        return
    x, y = first.place
    name = SteelWords(result.model)(first.name)
    subject = name if name == first.name else name.capitalize()
    yield (
        f"{subject} may rupture first: the strain is "
        f"{1e3 * first.strain:.1f} per mille at x = {x:.0f}, y = {y:.0f}, and bond concentrates it "
        f"in the cracks, so that the steel ruptures at a mean strain of "
        f"{1e3 * first.rupture_strain:.1f}. Count on no more than a load factor of "
        f"{first.load_factor:.3g}, where it reaches that strain, unless tests give a larger eps_u."
    )


def _shares_of_work(before: Step, after: Step) -> dict[str, float]:
    """The share of each bar and set in the work of a step, which is its share in the resistance."""
    start, end = before.concrete, after.concrete
    density = np.sum((start.stress + end.stress) * (end.strain - start.strain), axis=1)
    total = float(density @ (end.area * end.width))
    works: dict[str, float] = defaultdict(float)
    for first, last in zip(before.steel, after.steel, strict=True):
        work = float(((first.stress + last.stress) * (last.strain - first.strain)) @ last.volume)
        total += work
        if last.table != "tendons":
            works[last.name] += work
    return {name: work / total for name, work in works.items()} if total > 0 else {}


def _rupture(result: Result, name: str, share: float) -> EarlyRupture | None:
    """Where and when this steel would break, if that is notably below the reported load."""
    model, fields = result.model, result.steel
    own = [index for index, field in enumerate(fields) if field.name == name and len(field.strain)]
    part = part_of(model, fields[own[0]])
    chord = chord_of(model, part) if model.steel_of(part).eps_u and not model.is_frp(part) else None
    if chord is None:
        return None
    depth, steps = member_depth(model), result.steps[: result.reported + 1]
    index = max(own, key=lambda each: gauged(fields[each], fields[each].strain, depth).max())
    strains = [gauged(fields[index], step.steel[index].strain, depth) for step in steps]
    largest = np.maximum.accumulate([strain.max() for strain in strains])
    reached = float(np.interp(chord.rupture_strain, largest, [s.load_factor for s in steps]))
    loss = 1 - reached / result.step.load_factor
    if loss < max(_NOTABLE_LOSS, _NOTABLE_RISK / share):
        return None
    points = fields[index].points
    return EarlyRupture(
        name=name,
        place=points[leftmost_peak(strains[-1], points)],
        strain=float(strains[-1].max()),
        rupture_strain=chord.rupture_strain,
        load_factor=reached,
    )
