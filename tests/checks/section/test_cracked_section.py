import json
import math
from importlib.resources import files

import pytest

from benchmarks import service_beam as hand
from csfem.checks.section.cracked_section import solve_section
from csfem.cli.app import main
from csfem.errors import InputError
from tests.checks.beams import beam, concrete

MIDSPAN = hand.SPAN / 2
MOMENT = (hand.PERMANENT + hand.VARIABLE) * hand.ARM


def rows(result):
    return {row.name: row for row in result.steel}


def test_stresses_and_crack_width_match_the_hand_calculation():
    result = solve_section(hand.beam(), MIDSPAN)
    bars, tendon = hand.increases_by_hand(MOMENT)
    steel = rows(result)
    assert pytest.approx(MOMENT) == result.upper.forces.M
    assert steel["tendon"].lower_stress == pytest.approx(hand.PRESTRESS)
    assert steel["tendon"].stress == pytest.approx(hand.decompression_stress() + tendon)
    assert steel["bars"].stress == pytest.approx(bars)
    assert steel["bars"].crack_width == pytest.approx(hand.crack_by_hand(MOMENT)[1])
    assert steel["tendon"].crack_width is None
    assert "tendon was taken as that of grouted strand" in result.warnings[-1]


def test_stress_range_has_the_bond_correction_at_both_levels():
    xi_1 = math.sqrt(0.5 * 20 / (1.6 * math.sqrt(hand.TENDON)))
    corrected = []
    for factor in (0.7, 1.0):
        bars, tendon = hand.increases_by_hand((hand.PERMANENT + factor * hand.VARIABLE) * hand.ARM)
        tendon_area = hand.TENDON * tendon / bars
        corrected.append(bars * (hand.BARS + tendon_area) / (hand.BARS + xi_1 * tendon_area))
    result = solve_section(hand.beam(), MIDSPAN, lower_load_factor=0.7)
    assert rows(result)["bars"].stress_range == pytest.approx(corrected[1] - corrected[0])


@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    [(0, 0.2, "I"), (0, 0.5, "II"), (0.45, 0.5, "III"), (0, 1, "III")],
)
def test_class_follows_the_load_levels(lower, upper, expected):
    result = solve_section(hand.beam(), MIDSPAN, load_factor=upper, lower_load_factor=lower)
    assert result.prestress_class == expected


def test_design_values_touch_only_the_ultimate_moment():
    mean, design = (
        solve_section(hand.beam(analysis={"values": values}), MIDSPAN)
        for values in ("mean", "design")
    )
    assert rows(design)["bars"] == rows(mean)["bars"]
    assert 1.15 < mean.sagging.ultimate.moment / design.sagging.ultimate.moment < 1.3
    assert "ultimate, design values" in repr(design)


def test_a_missing_diameter_is_named_and_nothing_is_guessed():
    table = hand.beam_table()
    result = solve_section(hand.beam(bars=[table["bars"][0] | {"diameter": None}]), MIDSPAN)
    bars = rows(result)["bars"]
    assert bars.stress_range is None and bars.crack_width is None
    assert any("Give a diameter for bars" in warning for warning in result.warnings)


def test_overload_is_flagged():
    warnings = " ".join(solve_section(hand.beam(), MIDSPAN, load_factor=3).warnings)
    assert "'bars' yields" in warnings and "beyond the ultimate moment" in warnings


def test_plain_concrete_has_no_cracked_state():
    result = solve_section(hand.beam(bars=[], tendons=[]), MIDSPAN)
    assert result.upper.cracked is None and result.prestress_class is None
    assert "no equilibrium" in repr(result)
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("x", "keys", "words"),
    [
        (20_000, {}, "meets no concrete"),
        (MIDSPAN, {"load_factor": math.nan}, "finite"),
        (MIDSPAN, {"lower_load_factor": 2}, "swap"),
    ],
)
def test_bad_input(x, keys, words):
    with pytest.raises(InputError, match=words):
        solve_section(hand.beam(), x, **keys)


def test_command(capsys, tmp_path):
    example = str(files("csfem.examples") / "partial_prestress.toml")
    with pytest.raises(SystemExit) as stop:
        main(["section", example, "--x", "7 m", "--json", "--out", str(tmp_path)])
    assert stop.value.code == 0
    printed = json.loads(capsys.readouterr().out)
    weight = 25e-6 * (300 * 820 + 1200 * 180)
    moment = weight * (14_000**2 / 8 - 400**2 / 2) + 112e3 * 14_000 / 8 + 170e3 * 5000
    assert printed["upper"]["M"] == pytest.approx(moment, rel=1e-4)
    assert printed["prestress_class"] == "III"
    assert "'cable' is likely to rupture" in printed["warnings"][0]
    assert (tmp_path / "section.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("stress", "warned"), [(2.8, False), (3.1, True), (3.5, False)])
def test_tension_between_the_codes_strength_and_the_default(stress, warned):
    """f_cm = 38 gives f_ctm = 2.90 and a default of 3.39 MPa; the load gives M = 1000 kNm."""
    model = beam(materials=concrete(38), bars=[])
    result = solve_section(model, 2000, load_factor=stress * 200 * 1000**2 / 6 / 1e9)
    assert any("f_ctm = 2.90" in text for text in result.warnings) == warned
