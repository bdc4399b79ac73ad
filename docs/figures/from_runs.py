"""The pictures that come from runs. Those of a guide come from following that guide."""

import io
from contextlib import chdir
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import ezdxf
from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from matplotlib.figure import Figure

import csfem
from csfem.report.figures.phase_sheet import phase_sheet
from csfem.report.figures.plots import ResultPlots, model_pngs, sheet_png
from docs.figures.following import follow, run
from docs.figures.pictures import DOCS, example, save

# For each guide: its pictures, and the files that each is put together from.
GUIDES = {
    "box-girder": {
        "box-section": ["out/cross_sections.png"],
        "box-rating": ["out/rating.png"],
        "box-failure": ["out/failure.png"],
    },
    "half-joint": {
        "joint-model": ["strengthened/model.png"],
        "joint-corroded": ["corroded/failure.png"],
        "joint-strengthened": ["strengthened/failure.png"],
    },
    "pretensioned-girder": {
        "precast-model": ["out/model.png"],
        "precast-rating": ["out/rating.png"],
    },
    "wall": {
        "wall-model": ["check/model.png"],
        "wall-guide": ["guide.png"],
        "wall-field": ["check/failure.png"],
    },
    "sh3": {
        "sh3-model": ["out/model.png"],
        "sh3-stress-field": ["out/stress_field.png"],
        "sh3-angle": ["out/angle.png"],
    },
    "tutorial": {
        "tutorial-model": ["girder_mesh/model.png", "girder_mesh/cross_sections.png"],
        "tutorial-field": ["out/stress_field.png"],
    },
}
# The examples that no guide shows.
SOLVED = (
    *("simple_girder", "two_span_girder", "box_girder", "partial_prestress"),
    *("deep_beam", "dapped_end", "corbel", "wall"),
)
_IN_THE_GALLERY = 1000


def guide(name: str) -> None:
    with TemporaryDirectory() as scratch, chdir(scratch):
        follow(DOCS / "guides" / f"{name}.md")
        for picture, parts in GUIDES[name].items():
            save(picture, *(Path(part).read_bytes() for part in parts))


def gallery() -> None:
    for name in SOLVED:
        field = "crack_width" if name == "partial_prestress" else "stress_field"
        png = ResultPlots(csfem.solve(example(name))).png(field)
        save(f"example-{name}", png, width=_IN_THE_GALLERY)
    save("strengthened-joint", next(model_pngs(example("strengthened_joint")))[1])
    result = csfem.solve(example("precast_girder"))
    save("phases", sheet_png(partial(phase_sheet, result), "Phases", result.model, ""))
    with TemporaryDirectory() as scratch, chdir(scratch):
        for command in ("new tie", "tie tie.toml --out ."):
            run(command)
        save("example-tie", Path("tie.png").read_bytes(), width=_IN_THE_GALLERY)


def drawing() -> None:
    sample = DOCS.parent / "meshes" / "half_joint.toml"
    field = ResultPlots(csfem.solve(csfem.load_model(sample))).png("stress_field")
    document = ezdxf.readfile(sample.with_suffix(".dxf"))
    figure, png = Figure(figsize=(9, 3.4), dpi=160), io.BytesIO()
    backend = MatplotlibBackend(figure.add_axes((0, 0, 1, 1)), adjust_figure=False)
    white = config.Configuration(background_policy=config.BackgroundPolicy.WHITE, min_lineweight=1)
    Frontend(RenderContext(document), backend, white).draw_layout(document.modelspace())
    figure.savefig(png)
    save("half-joint", png.getvalue(), field)
    openings = csfem.solve(csfem.load_model(sample.with_name("girder_with_openings.toml")))
    save("gmsh-openings", ResultPlots(openings).png("mesh"))
