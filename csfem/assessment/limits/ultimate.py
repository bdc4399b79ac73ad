"""The ultimate limit state as a table: concrete, steel, details and bearings."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from csfem.assessment.fe_rating import FeRating
from csfem.assessment.hand_rating import HandRating, MethodRating
from csfem.assessment.limits.limit_check import LimitCheck, limited
from csfem.materials.detailing import NODE_FACTORS, cracked_strength
from csfem.model.geometry import member_depth
from csfem.results.details.detail import TITLES, clause_of

_FAILURES = {
    "Concrete": ("concrete_crushing", "mechanism"),
    "Steel": ("steel_yielding", "steel_rupture", "bond"),
}


def fe_checks(fe: FeRating, standard: str) -> Iterator[LimitCheck]:
    """The least rating factor of all runs, for each way of failing. Others come later than that."""
    least = fe.rating_factor
    if least is None:
        return

    def passes(factor: float) -> bool | None:
        """A run that ends below the design load cannot show that anything holds there."""
        return False if factor < 1 else True if least >= 1 else None

    beyond: dict[str, Any] = {
        "passes": passes(math.inf),
        "note": "is not reached before the member fails",
    }
    for name, modes in _FAILURES.items():
        own = [trial for trial in fe.trials if trial.outcome.failure in modes]
        if not own:
            yield LimitCheck(name=name, state="ultimate", clause="FE stress field", **beyond)
            continue
        worst = min(own, key=lambda trial: trial.rating_factor)
        factor = least if worst is fe.governing else worst.rating_factor
        yield LimitCheck(
            name=name,
            state="ultimate",
            passes=passes(factor),
            rating_factor=factor,
            x=worst.outcome.failure_x,
            clause="FE stress field",
            note=worst.outcome.message,
        )
    if early := [trial.outcome.early_rupture for trial in fe.trials if trial.outcome.early_rupture]:
        factor, name = min(early)
        yield LimitCheck(
            name="Rupture in a crack",
            state="ultimate",
            passes=passes(factor),
            rating_factor=factor,
            clause="tension chord",
            note=f"{name}, whose strain bond concentrates in the cracks",
        )
    for kind, title in TITLES.items():
        found = [
            trial.outcome.details[kind] for trial in fe.trials if kind in trial.outcome.details
        ]
        spent, clause = [each for each in found if each[0] is not None], clause_of(kind, standard)
        if spent:
            factor, name = min(spent)
            yield LimitCheck(
                name=title,
                state="ultimate",
                passes=passes(factor),
                rating_factor=factor,
                clause=clause,
                note=name,
            )
        elif found or kind == "anchorage":
            yield LimitCheck(name=title, state="ultimate", clause=clause, **beyond)


def hand_verdict(hand: HandRating, methods: dict[str, MethodRating]) -> Iterator[LimitCheck]:
    """Without FE runs: the standard's shear rule, bending, and the pull of struts on the chords."""
    for name, key in (("Shear", hand.code), ("Bending", "bending")):
        method = methods[key]
        factor = method.rating_factor
        yield LimitCheck(
            name=name,
            state="ultimate",
            passes=factor >= 1 if factor is not None else True if method.sections else None,
            rating_factor=factor,
            x=method.x,
            clause=method.title if key != "bending" else "plane sections",
            note="" if factor is not None else "; ".join(method.notes),
        )
    sections, shift = methods["bending"].sections, member_depth(hand.model)
    for sign in (1, -1):
        own = np.reshape(
            [(e.x, sign * e.demand, sign * e.resistance) for e in sections if e.sign == sign],
            (-1, 3),
        )
        x, demand, resistance = own.T
        shifted = np.array([demand[np.abs(x - at) <= shift].max() for at in x])
        short = (shifted > np.maximum(resistance, 0) + 0.01 * np.abs(own[:, 1]).max(initial=0)) & (
            demand <= resistance
        )
        if short.any() and (methods["bending"].rating_factor or 1) >= 1:
            at = int((short * (shifted - resistance)).argmax())
            yield limited(
                "Chord",
                "ultimate",
                shifted[at],
                float(resistance[at]),
                unit="N·mm",
                x=float(x[at]),
                clause="moments shifted by one depth",
            )
            return


def bearing_checks(hand: HandRating) -> Iterator[LimitCheck]:
    """The most used bearing at design load, and any that lifts."""
    effects, member = hand.effects, hand.checked.member
    pressures, least = [], []
    prestress = member.reactions_to("secondary")
    factors = hand.checked.factors
    for support in member.model.supports:
        length = abs(support.ends[1][0] - support.ends[0][0])
        if support.type != "plate" or "y" not in support.fix or not length:
            continue
        x = effects.influences.bearings[support.name]
        lasting = (
            member.reactions_to("permanent")[support.name][1]
            + factors.prestress * prestress[support.name][1]
        )
        forces = [
            lasting
            + sum(
                effects.effect_of(case, "R", x)
                for case in effects.forces(effects.worst(c, "R", x, sign))
            )
            for c in hand.combinations()
            for sign in (1, -1)
        ]
        strip = member.station(x).section.strips[0]
        if not member.station(x).elastic:
            limit = NODE_FACTORS[1] * float(cracked_strength(strip.fc, max(factors.concrete, 1.5)))
            note = f"{support.name}, on the whole width of the concrete"
            pressure = max(forces) / (length * strip.widths[0])
            pressures.append(
                limited(
                    "Bearings",
                    "ultimate",
                    pressure,
                    limit,
                    unit="MPa",
                    x=x,
                    clause="EN 1992-1-1, 6.5.4",
                    note=note,
                )
            )
        if not support.holds_down:
            least.append((min(forces), support.name, x))
    if pressures:
        yield max(pressures, key=lambda each: (each.value or 0) / (each.limit or 1))
    if least and min(least)[0] < 0:
        force, name, x = min(least)
        yield limited(
            "Uplift",
            "ultimate",
            -force,
            0.0,
            unit="N",
            x=x,
            note=f"{name} lifts, unless it is tied down",
        )
