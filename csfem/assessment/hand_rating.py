"""Rating factors by the codes and the hand methods. Each section meets its own worst situation."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from csfem.assessment.actions.combinations import Combination, ultimate_combinations
from csfem.assessment.design_model import under_permanent_loads
from csfem.assessment.situations import BeamEffects, Situation
from csfem.checks.hand_checks import CODES
from csfem.checks.member.checked_member import CheckedMember
from csfem.checks.section.bending import Bending
from csfem.checks.shear.action_factors import Standard
from csfem.checks.shear.shear_check import (
    CheckedCut,
    ShearCheck,
    cut_again,
    cuts_of,
    shear_result,
)
from csfem.checks.shear.shear_section import Method
from csfem.checks.shear.stress_fields import STRAIGHT, DeviatedField
from csfem.model.model import Model

# Beyond this rating factor a section is of no interest.
_AMPLE = 64.0


@dataclass(frozen=True, kw_only=True)
class SectionRating:
    """One section in one sense, with the force at design load and the resistance at its rating."""

    x: float
    sign: int
    rating_factor: float
    demand: float
    resistance: float
    situation: Situation


@dataclass(frozen=True, kw_only=True)
class MethodRating:
    """A method's least rating factor. It is 0 if the member fails without the rated action."""

    title: str
    rating_factor: float | None = None
    governing: SectionRating | None = None
    sections: tuple[SectionRating, ...] = ()
    check: ShearCheck | None = None
    notes: tuple[str, ...] = ()

    @property
    def x(self) -> float | None:
        """Where the governing section lies."""
        return self.governing.x if self.governing else None

    def to_dict(self) -> dict[str, Any]:
        """The method's entry in the JSON."""
        worst = self.governing
        return {
            "title": self.title,
            "rating_factor": self.rating_factor,
            "x": self.x,
            "combination": worst and worst.situation.combination.name,
            "demand": worst and worst.demand,
            "resistance": worst and worst.resistance,
            "notes": list(self.notes),
        }


class HandRating:
    """All hand methods on one model, whose groups are resolved."""

    def __init__(self, model: Model) -> None:
        self.model, self._standard = model, model.assessment.standard
        self.checked = CheckedMember(under_permanent_loads(model, self._standard))
        self._views: dict[tuple[int, Situation], CheckedMember] = {}
        self._combinations: dict[Standard, list[Combination]] = {}

    @cached_property
    def effects(self) -> BeamEffects:
        """The forces of each action."""
        return BeamEffects(self.model, self.checked.member)

    @cached_property
    def code(self) -> str:
        """The name of the shear rule that goes with the assessment's standard."""
        if self._standard == "AASHTO":
            return "aashto_2024"
        return "ec2_bridges" if self.model.traffic else "ec2_2004"

    def combinations(self, standard: Standard | None = None) -> list[Combination]:
        """The ultimate combinations of a standard, by default that of the assessment."""
        standard = standard or self._standard
        if standard not in self._combinations:
            self._combinations[standard] = ultimate_combinations(self.model, standard)
        return self._combinations[standard]

    def methods(self) -> dict[str, MethodRating]:
        """By name, with "bending" last."""
        methods = (*CODES, STRAIGHT, DeviatedField(self.checked).method)
        if self.checked.objection is not None and not self.checked.listed:
            note = (f"beam theory does not apply: {self.checked.objection}",)
            titles = {each.name: each.label for each in methods} | {"bending": "Bending"}
            return {name: MethodRating(title=title, notes=note) for name, title in titles.items()}
        found = {
            each.name: (
                self.straight if each is STRAIGHT else self._shear(each, each.name == self.code)
            )
            for each in methods
        }
        return found | {"bending": self.bending}

    @cached_property
    def straight(self) -> MethodRating:
        """The straight stress field, at every section."""
        return self._shear(STRAIGHT, everywhere=True)

    @cached_property
    def bending(self) -> MethodRating:
        """Elastic moments against the ultimate moment, at every section."""
        bending, sections = Bending(self.checked), []
        axes = list(self.effects.influences.bearings.values())
        middles = (
            [] if self.checked.listed_only else ((np.array(axes[1:]) + axes[:-1]) / 2).tolist()
        )
        for x in sorted({*bending.places, *middles}):
            for sign in (1, -1):
                each = (self._in_bending(bending, c, x, sign) for c in self.combinations())
                sections.append(
                    min(each, key=lambda rating: (rating.rating_factor, -abs(rating.demand)))
                )
        return _least("Bending", sections)

    def view(self, situation: Situation, checked: CheckedMember | None = None) -> CheckedMember:
        """The member in a situation. Its load factor multiplies the rated action."""
        checked = checked or self.checked
        if (key := (id(checked), situation)) not in self._views:
            self._views[key] = checked.under(*self.effects.forces(situation))
        return self._views[key]

    def _in_bending(
        self, bending: Bending, combination: Combination, x: float, sign: int
    ) -> SectionRating:
        situation = self.effects.worst(combination, "M", x, sign)
        view = self.view(situation)

        def resistance(load_factor: float) -> float:
            state = bending.resistance(x, round(view.forces(x, load_factor).N, -1), sign)
            return sign * state.moment if state else 0.0

        def margin(load_factor: float) -> float:
            return resistance(load_factor) + 1 - sign * view.forces(x, load_factor).M

        factor = _first_failure(margin, _AMPLE)
        return SectionRating(
            x=x,
            sign=sign,
            rating_factor=factor,
            demand=view.forces(x, 1.0).M,
            resistance=sign * resistance(min(factor, 1.0) if factor >= _AMPLE else factor),
            situation=situation,
        )

    @cached_property
    def _with_own_strengths(self) -> CheckedMember:
        """For the codes, which do not share the φ that AASHTO puts on the strengths here."""
        if self._standard == "EN":
            return self.checked
        return CheckedMember(under_permanent_loads(self.model, "EN"))

    def _shear(self, method: Method, everywhere: bool) -> MethodRating:
        """With `everywhere`, each section is rated; else only those that could govern."""
        checked = self._with_own_strengths if method.action_factors else self.checked
        sections, failures, least = [], [], _AMPLE
        straight: dict[tuple[float, int], float] = {}
        # The deviated field only ever adds to the straight one.
        for each in self.straight.sections if method.name == "dsf" else ():
            key = each.x, each.sign
            straight[key] = min(straight.get(key, _AMPLE), each.rating_factor)
        for cut, sign, situation in self._shear_cases(checked, method):
            if straight.get((cut.section.x, sign), 0) >= least:
                continue
            view = self.view(situation, checked)
            own = DeviatedField(view).method if method.name == "dsf" else method

            def at(
                factor: float, view: CheckedMember = view, own: Method = own, cut: CheckedCut = cut
            ) -> CheckedCut:
                return cut_again(view, own, cut, factor)

            if not everywhere and least < _AMPLE and at(least).margin >= 0:
                continue
            factor = _first_failure(lambda each: at(each).margin, _AMPLE if everywhere else least)
            if factor < least or everywhere:
                failed, design = at(factor * (1 + 2e-5)) if factor < _AMPLE else at(1.0), at(1.0)
                sections.append(
                    SectionRating(
                        x=cut.section.x,
                        sign=sign,
                        rating_factor=factor,
                        demand=design.section.direction * design.shear,
                        resistance=failed.section.direction * max(failed.total, 0.0),
                        situation=situation,
                    )
                )
                failures.append(failed)
                least = min(least, factor)
        rating = _least(method.label, sections)
        if rating.governing is None:
            return rating
        # Mirrored sections tie, so the formulae must come from the one that the rating names.
        worst, factor = failures[sections.index(rating.governing)], rating.governing.rating_factor
        check = shear_result(
            method, "capacity" if factor else "fails_under_permanent_loads", factor or None, [worst]
        )
        if check.status == "not_applicable":
            return MethodRating(title=method.label, notes=check.notes)
        return replace(rating, check=check, notes=check.notes)

    def _shear_cases(
        self, checked: CheckedMember, method: Method
    ) -> Iterator[tuple[CheckedCut, int, Situation]]:
        """Each section in each sense and combination, the most loaded first."""
        cases = []
        for cut in cuts_of(checked, method, 0.0):
            x = cut.section.geometry.station.x
            for sign in (1, -1):
                for combination in self.combinations(method.action_factors):
                    situation = self.effects.worst(combination, "V", x, sign)
                    shear = sign * self.view(situation, checked).shear(x, 1.0)
                    cases.append((shear, cut, sign, situation))
        return (
            (cut, sign, situation)
            for _, cut, sign, situation in sorted(cases, key=lambda each: -each[0])
        )


def _first_failure(margin: Callable[[float], float], most: float) -> float:
    """The load factor at which a margin turns negative; `most` if it has not by then."""
    if most <= 0 or margin(0.0) < 0:
        return 0.0
    low = 0.0
    for high in (*(each for each in (2.0, 8.0) if each < most), most):
        if margin(high) < 0:
            return float(brentq(margin, low, high, rtol=1e-5, xtol=1e-7))
        low = high
    return most


def _least(title: str, sections: list[SectionRating]) -> MethodRating:
    sections = sorted(sections, key=lambda each: each.x)
    worst = min(sections, key=lambda each: round(each.rating_factor, 6), default=None)
    if worst is None or worst.rating_factor >= _AMPLE:
        return MethodRating(
            title=title, sections=tuple(sections), notes=("no section comes near its resistance",)
        )
    return MethodRating(
        title=title, rating_factor=worst.rating_factor, governing=worst, sections=tuple(sections)
    )
