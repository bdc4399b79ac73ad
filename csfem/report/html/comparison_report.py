"""All that `csfem compare --out` writes."""

from pathlib import Path

from csfem.checks import comparison_table
from csfem.checks.comparison import Comparison
from csfem.errors import InputError
from csfem.model.model import Model
from csfem.report.charts.comparison_plots import comparison_pngs
from csfem.report.figures.plots import ResultPlots, model_pngs
from csfem.report.files.folder import COMPARISON_FILES, check_writable, replacing_files
from csfem.report.files.output import earlier_output, write_data, write_json, write_page
from csfem.report.files.source import Source, source_of_model
from csfem.report.html.comparison_steps import steps_tables
from csfem.report.html.comparison_summary import all_warnings, comparison_verdict, methods_table
from csfem.report.html.page import Figures, content_of_model, content_of_result
from csfem.report.html.templating import render
from csfem.results.archive import load_result
from csfem.version import __version__


def write_comparison(
    comparison: Comparison, folder: Path, source: Source | None = None
) -> list[Path]:
    """As `write_output`, for a comparison and its FE run."""
    check_writable(folder)
    model, fe = comparison.model, comparison.fe
    # The hand methods alone must not cost the user a finished run of the very same model.
    stale = COMPARISON_FILES if fe is None and _holds(folder, model) else earlier_output(folder)
    with replacing_files(folder, stale) as scratch:
        write_json(scratch / "comparison.json", comparison.to_dict())
        figures = dict(model_pngs(fe.model if fe else model))
        if fe:
            write_data(fe, scratch)
            figures |= ResultPlots(fe).pngs()
        figures |= comparison_pngs(comparison)
        write_page(scratch, _page(comparison, figures, source), figures)
        return sorted(folder / path.name for path in scratch.iterdir())


def _page(comparison: Comparison, figures: Figures, source: Source | None) -> str:
    """The report of a comparison, which holds that of its FE run."""
    fe = comparison.fe
    return render(
        "report.html",
        **content_of_model(comparison.model, figures),
        **(content_of_result(fe) if fe else {"result": None}),
        verdict=comparison_verdict(comparison),
        warnings=all_warnings(comparison),
        comparison={
            "table": methods_table(comparison),
            "notes": comparison_table.footnotes(comparison),
            "steps": steps_tables(comparison),
        },
        source=source or source_of_model(comparison.model, "compare"),
        version=__version__,
    )


def _holds(folder: Path, model: Model) -> bool:
    try:
        return load_result(folder).model == model
    except InputError:
        return False
