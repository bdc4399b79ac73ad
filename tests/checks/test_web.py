"""The web model as users reach it, against the formulae of the report AGB2001/486."""

import math
import re

import pytest
from pytest import approx

import csfem
from tests.hand.shear.test_web_crushing import COUPLED, TABLE
from tests.input_files import ROOT

# ω = 0.1 and f_c b_w z = 6 MN.
STIRRUPS = {"area": 240, "spacing": 200, "fy": 500}
WEB = {"fc": 40, "width": 150, "lever_arm": "1 m", "stirrups": STIRRUPS}
TOP = {"EA": "9000 MN", "EA_cracked": "9000 MN"}
BOTTOM = {"EA": "6000 MN", "EA_cracked": "1200 MN"}
FLANGES = {"top": TOP, "bottom": BOTTOM, "shear_span": "2 m", "eccentricity": 300}


@pytest.mark.parametrize("row", TABLE)
def test_the_three_laws(row):
    omega, eps_x, *values, kc, elastic = row
    keys = WEB | {"stirrups": STIRRUPS | {"area": 2400 * omega}, "eps_x": f"{eps_x} ‰"}
    for law, shear, angle in zip("ABC", values[::2], values[1::2], strict=True):
        web = csfem.solve_web(**keys, law=law)
        assert approx(shear, abs=1e-4) == web.V_R / 6e6
        assert web.angle == approx(angle, abs=0.01)
        assert web.stirrups_yield == (law not in elastic)
    assert web.kc == approx(kc, abs=1e-4)


def test_law_a_is_the_plastic_solution():
    web = csfem.solve_web(**WEB, eps_x=0, law="A")
    assert approx(6e6 * math.sqrt(0.1 * (0.6 - 0.1))) == web.V_R


@pytest.mark.parametrize(("prestress", "eps_x", "shear", "angle", "kc", "bottom"), COUPLED)
def test_the_flanges_give_the_strain(prestress, eps_x, shear, angle, kc, bottom):
    web = csfem.solve_web(**WEB, flanges=FLANGES | {"prestress": f"{prestress} MN"})
    assert (web.eps_x * 1e3, web.V_R / 1e6, web.kc) == approx((eps_x, shear, kc), abs=1e-4)
    assert web.bottom_force / 1e6 == approx(bottom, abs=1e-3)
    chords = shear / math.tan(math.radians(angle)) - prestress
    assert (web.top_force + web.bottom_force) / 1e6 == approx(chords, abs=2e-3)
    assert web.warnings == ()


@pytest.mark.parametrize(
    ("weak", "words"),
    [
        ({"bottom": BOTTOM | {"yield_force": "2 MN"}}, "bottom flange yields"),
        ({"top": TOP | {"crushing_force": "1 MN"}}, "top flange crushes"),
    ],
)
def test_a_flange_that_fails_first_leaves_no_resistance(weak, words):
    web = csfem.solve_web(**WEB, flanges=FLANGES | {"prestress": "2 MN"} | weak)
    assert web.V_R is None
    assert [words in warning for warning in web.warnings] == [True]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "either the axial strain"),
        ({"eps_x": 0, "flanges": FLANGES}, "either the axial strain"),
        ({"eps_x": 1}, "per mille"),
        ({"eps_x": -0.002}, "must be above -0.002"),
        ({"eps_x": math.nan}, "finite"),
        ({"epsx": 0}, "did you mean 'eps_x'"),
        ({"eps_x": 0, "law": "D"}, "law = .*use 'A'"),
        ({"eps_x": 0, "width": 0.15}, "width = 0.15: .* in mm"),
        ({"eps_x": 0, "stirrups": STIRRUPS | {"area": 0}}, r"stirrups\.area"),
        ({"eps_x": 0, "stirrups": STIRRUPS | {"area": "1 m2"}}, "width times the spacing"),
        ({"flanges": FLANGES, "law": "A"}, 'law "C" only'),
        ({"flanges": FLANGES | {"prestress": 4000}}, "in N"),
        ({"flanges": FLANGES | {"prestress": "100 MN"}}, "less prestress"),
        ({"flanges": FLANGES | {"top": TOP | {"EA": 9000}}}, r"flanges\.top\.EA = 9000"),
        ({"flanges": FLANGES | {"top": TOP | {"EA": "1000 MN"}}}, "must not exceed EA"),
    ],
)
def test_bad_input_is_named(keys, words):
    with pytest.raises(csfem.InputError, match=words):
        csfem.solve_web(**WEB | keys)


def test_the_manuals_example(capsys):
    page = (ROOT / "docs" / "background" / "stress-fields.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", code)
