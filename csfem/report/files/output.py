"""All that `csfem run --out` writes."""

import json
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from csfem.report.figures.plots import model_pngs
from csfem.report.files.folder import (
    COMPARISON_FILES,
    REPORT,
    RUN_FILES,
    check_writable,
    replacing_files,
)
from csfem.report.files.second_process import begin_figures
from csfem.report.files.source import Source
from csfem.report.files.vtu_fields import save_fields
from csfem.report.html.page import Figures, content_of_result, result_page
from csfem.results.archive import FILE_NAME, save_result
from csfem.results.result import Result


def write_output(
    result: Result, folder: Path, source: Source | None = None, other: Executor | None = None
) -> list[Path]:
    """Replace the folder's earlier output by that of a run; return the files' paths.

    `other` is a `second_process`.
    """
    check_writable(folder)
    with replacing_files(folder, earlier_output(folder)) as scratch:
        of_result = begin_figures(result, other)
        write_data(result, scratch)
        content = content_of_result(result)
        figures = dict(model_pngs(result.model)) | of_result()
        write_page(scratch, result_page(result, figures, source, content), figures)
        return sorted(folder / path.name for path in scratch.iterdir())


def write_data(result: Result, folder: Path) -> None:
    """Write the numbers of a run."""
    write_json(folder / "result.json", result.to_dict())
    save_result(result, folder / FILE_NAME)
    save_fields(result, folder / "fields.vtu")


def write_json(path: Path, data: dict[str, Any]) -> None:
    """Write what `--json` prints."""
    path.write_text(json.dumps(data, indent=2) + "\n", encoding="utf-8")


def write_page(folder: Path, page: str, figures: Figures) -> None:
    """Write the report, and its figures as files of their own."""
    (folder / REPORT).write_text(page, encoding="utf-8", errors="replace")
    for name, png in figures.items():
        (folder / f"{name}.png").write_bytes(png)


def earlier_output(folder: Path) -> tuple[str, ...]:
    """The names that csfem writes, if it has written here; else such files are the user's own."""
    used = (folder / FILE_NAME).exists() or (folder / "comparison.json").exists()
    return (*RUN_FILES, *COMPARISON_FILES) if used else ()
