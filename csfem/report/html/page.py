"""report.html: one file that needs no network."""

from datetime import date
from pathlib import Path
from typing import Any

from csfem.model.model import Model
from csfem.report.files.source import Source, source_of_model
from csfem.report.html import result_tables
from csfem.report.html.model_tables import material_tables, part_tables
from csfem.report.html.templating import render
from csfem.report.html.verdict import verdict_of
from csfem.report.html.viewer_data import viewer_data
from csfem.results.result import Result

Figures = dict[str, bytes]


def result_page(
    result: Result, figures: Figures, source: Source | None, content: dict[str, Any] | None = None
) -> str:
    """The report of a run, around its figures as PNG. `content` is its `content_of_result`."""
    return render(
        "report.html",
        **content_of_model(result.model, figures),
        **(content or content_of_result(result)),
        verdict=verdict_of(result),
        warnings=result.warnings,
        comparison=None,
        source=source or source_of_model(result.model, "run"),
        version=result.version,
    )


def content_of_model(model: Model, figures: Figures) -> dict[str, Any]:
    """What the template needs of any model."""
    return {
        "model": model,
        "parts": part_tables(model),
        "materials": material_tables(model),
        "mesh_file": model.mesh.file and Path(model.mesh.file).name,
        "figures": figures,
        "today": date.today().isoformat(),
    }


def content_of_result(result: Result) -> dict[str, Any]:
    """What the template needs of a run."""
    viewer, arrays = viewer_data(result)
    return {
        "result": result,
        "reactions": result_tables.reaction_table(result),
        "steel": result_tables.steel_table(result),
        "details": result_tables.detail_table(result),
        "phases": result_tables.phase_state_table(result),
        "shear": result_tables.shear_table(result),
        "steps": result_tables.step_table(result),
        "service": result_tables.service_tables(result.service) if result.service else [],
        "solution": result_tables.solution_table(result),
        "viewer": viewer,
        "arrays": arrays,
    }
