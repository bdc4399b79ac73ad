"""Assesses a model."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from csfem.assessment.actions.factors import factors_of
from csfem.assessment.envelope import traffic_envelope
from csfem.assessment.fe_rating import FeRating, rate_by_fe
from csfem.assessment.hand_rating import HandRating
from csfem.assessment.limits.deflection import fe_service_checks
from csfem.assessment.limits.fatigue import fatigue_checks
from csfem.assessment.limits.sections import ServiceSections
from csfem.assessment.limits.service import service_checks
from csfem.assessment.limits.ultimate import bearing_checks, fe_checks, hand_verdict
from csfem.assessment.result import Assessment
from csfem.meshing.build import resolved_model
from csfem.model.girder.girder import Girder, as_model
from csfem.model.model import Model
from csfem.model.settings import PartialFactors
from csfem.model.validation.doubts import creep_doubts, doubts
from csfem.study.execution.runner import Runner

# A second mesh that changes the rating factor by more than this calls for a third.
_MESH_CHANGE = 0.05


def assess(
    model: Model | Girder,
    *,
    fe: bool = True,
    out: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Assessment:
    """Rate a member for its traffic or its variable loads, and check it in service.

    The strengths count as characteristic ones. The FE runs go to `workers` local processes or to a
    Dask `scheduler`. With a folder `out` they keep a journal there, from which they resume.
    """
    model = as_model(model)
    model = resolved_model(replace(model, analysis=replace(model.analysis, values="design")))
    hand = HandRating(model)
    hand.combinations()
    methods, rating = hand.methods(), None
    if fe:
        journal = None if out is None else Path(out) / "runs"
        with Runner(out=journal, workers=workers, scheduler=scheduler, progress=progress) as runner:
            rating = rate_by_fe(hand, runner)
    checks = list(
        fe_checks(rating, model.assessment.standard) if rating else hand_verdict(hand, methods)
    )
    is_beam = hand.checked.objection is None
    if is_beam or model.traffic:
        checks += bearing_checks(hand)
    if is_beam:
        beam = ServiceSections(hand)
        checks += [
            *service_checks(beam),
            *(fe_service_checks(hand) if fe else ()),
            *fatigue_checks(beam),
        ]
    elif fe:
        checks += fe_service_checks(hand)
    return Assessment(
        hand=hand,
        methods=methods,
        fe=rating,
        checks=tuple(checks),
        traffic=traffic_envelope(hand.effects) if model.traffic else None,
        warnings=tuple(
            dict.fromkeys([*(_of_runs(rating) if rating else ()), *_on_the_input(hand, rating)])
        ),
    )


def _of_runs(fe: FeRating) -> Iterator[str]:
    if lost := fe.unanswered:
        why = lost[0].outcome.message or lost[0].outcome.status.replace("_", " ")
        yield (
            f"{len(lost)} of {len(fe.trials)} FE runs gave no answer, and one of them may govern. "
            f"The first was for {lost[0].purpose}: {why}. Try another mesh size."
        )
    first = fe.governing.rating_factor
    if fe.finer is not None and abs(fe.finer - first) > _MESH_CHANGE * first:
        yield (
            f"The rating factor moves from {first:.3g} to {fe.finer:.3g} on a finer mesh, so it "
            "has not settled. Assess the member again with smaller elements."
        )
    if fe.finer is None and fe.rating_factor:
        yield (
            "No finer mesh has confirmed the rating factor. Assess the member again with smaller "
            "elements."
        )
    yield from (f"In the governing run: {text}" for text in fe.governing.outcome.warnings)


def _on_the_input(hand: HandRating, fe: FeRating | None) -> Iterator[str]:
    model = hand.model
    if fe is None:
        yield from doubts(replace(model, traffic=None))
    if hand.checked.objection is not None:
        yield (
            "No hand method gives a number, and no section is checked in service, since "
            f"{hand.checked.objection}."
        )
    else:
        yield from creep_doubts(model)
    given, usual = model.analysis.partial_factors, PartialFactors()
    table = factors_of(model, model.assessment.standard)
    rated = (
        table[hand.effects.actions[hand.combinations()[0].rated].kind]
        if model.traffic
        else table["other"]
    )
    if given.permanent not in (
        usual.permanent,
        table["weight"].unfavourable,
    ) or given.variable not in (usual.variable, rated.unfavourable):
        yield (
            "The factors on the loads in analysis.partial_factors do not apply here. Those of the "
            "standard do; override them in assessment.factors."
        )
    if model.traffic and any(
        load.stage == "variable" and load.case is None for load in model.loads
    ):
        yield (
            "Variable loads without a `case` accompany the traffic. Remove them if they are "
            'traffic that was placed by hand, or give case = "traffic" to rate them with it.'
        )
