"""A drawing, from `csfem new` to its report."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import csfem
from csfem.cli.app import main
from csfem.meshing.build import resolved_model
from csfem.model.reading.file import model_from_table
from tests.drawings import beam_drawing, beam_model, on, typed_beam
from tests.input_files import BEAM, MESHES, ROOT, edited, saved

SUPPORTS = {"LEFT": "SUPPORT_A", "RIGHT": "Auflager B"}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs the program in a folder with beam.dxf, and gives its exit status and all it printed."""
    monkeypatch.chdir(tmp_path)
    space = beam_drawing()
    space.add_text("Beam", **on("NOTES"))
    space.doc.saveas("beam.dxf")

    def command(line):
        with pytest.raises(SystemExit) as stopped:
            main(line.split())
        return stopped.value.code, "".join(capsys.readouterr())

    return command


def test_new_leaves_every_value_to_the_user(run):
    space = beam_drawing(units=0)
    for line in space.query("LINE"):
        line.dxf.layer = SUPPORTS.get(line.dxf.layer, line.dxf.layer)
    space.doc.saveas("beam.dxf")
    status, listing = run("new beam.dxf models/mine.toml")
    assert status == 0
    assert re.search(r"Auflager B +supports +1 line", listing)
    text = Path("models/mine.toml").read_text(encoding="utf-8")
    assert re.findall(r"\d+", re.sub("#.*", "", text)) == ["1"]  # The format.
    status, message = run("run models/mine.toml")
    assert status == 2
    assert re.search(r'line \d+: mesh.unit = "\?": fill this in', message)

    values = ['"mm"', 30, 0, 500, 200, 600, '"y"', '"plate"', '"xy"', '"plate"', -1e5, '"variable"']
    filled = edited(text, *(('= "?"', f"= {value}") for value in values))
    model = resolved_model(csfem.load_model(saved(Path("models"), filled, "mine.toml")))
    assert (model.bars[0].points, model.loads) == (((0, 50), (3000, 50)), typed_beam().loads)
    assert run("new beam.dxf models/mine.toml")[0] == 2
    assert Path("models/mine.toml").read_text(encoding="utf-8") == filled
    assert "`csfem new beam.dxf` writes a model file" in run("run beam.dxf")[1]


def test_mesh_writes_a_drawing_with_the_same_capacity_and_spares_edits(run):
    saved(Path(), BEAM)
    assert "drawing.dxf" in run("mesh model.toml --out .")[1]
    typed = json.loads(run("run model.toml --json")[1])
    drawn = json.loads(run("run drawing.toml --json --out out")[1])
    assert drawn["load_factor"] == approx(typed["load_factor"], rel=1e-6)
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert "together with its drawing <code>drawing.dxf</code>" in report

    mine = Path("drawing.dxf").read_bytes().replace(b"1600.0", b"1700.0")
    Path("drawing.dxf").write_bytes(mine)
    assert "were not written" in run("mesh model.toml --out .")[1]
    assert Path("drawing.dxf").read_bytes() == mine


def test_a_result_equals_the_typed_one_and_opens_without_its_drawing(run):
    model = beam_model("beam.dxf")
    assert csfem.compare(model, fe=False).model == typed_beam()
    result = csfem.solve(model)
    assert result.load_factor == csfem.solve(typed_beam()).load_factor
    result.save("saved.npz")
    Path("beam.dxf").unlink()
    opened = csfem.load_result("saved.npz")
    assert opened.model == typed_beam()
    assert "Left out of beam.dxf: the layer NOTES (1 text)." in opened.warnings


@pytest.mark.parametrize(
    ("study", "values"), [(csfem.study.mesh, [300, 200]), (csfem.study.moving_load, [1000])]
)
def test_studies_equal_those_of_the_typed_model(run, study, values):
    drawn, typed = (study(m, values, workers=1) for m in (beam_model("beam.dxf"), typed_beam()))
    assert [row["status"] for row in drawn.rows] == ["capacity"] * len(values)
    assert [row["load_factor"] for row in drawn.rows] == [row["load_factor"] for row in typed.rows]


def test_the_sample_and_the_manual():
    sample = resolved_model(csfem.load_model(MESHES / "half_joint.toml"))
    assert (len(sample.bars), sample.supports[0].ends) == (22, ((100, 400), (300, 400)))
    page = (ROOT / "docs" / "reference" / "dxf.md").read_text(encoding="utf-8")
    table = tomllib.loads(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[0])
    assert resolved_model(model_from_table(table, MESHES / "page.toml")).regions == sample.regions
