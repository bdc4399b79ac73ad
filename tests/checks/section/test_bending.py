"""By hand: the parabola-rectangle is 17/21 full, with its resultant at 99/238 of its depth."""

import math

from pytest import approx

from csfem.checks.member.checked_member import CheckedMember
from csfem.checks.section.bending import Bending
from tests.checks.beams import MATERIALS, beam, bearings, tendon, top_load

PEAK = (10_000 - 100) / 4


def resistance(force, d=900, fc=30):
    return force * (d - 99 / 238 * force / (17 / 21 * fc * 200))


def bars(area, y=100, start=0, end=10_000):
    return [{"material": "steel", "area": area, "points": [[start, y], [end, y]]}]


def bending(**tables):
    return Bending(CheckedMember(beam(**tables)))


def test_a_simple_beam_fails_under_its_load():
    found = bending(bars=bars(2000)).check()
    assert (found.x, found.moment) == approx((5000, resistance(1e6)))
    assert found.load_factor == approx(resistance(1e6) / (1e6 * PEAK))


def test_design_values():
    found = bending(bars=bars(2000), analysis={"values": "design"}).check()
    assert found.load_factor == approx(resistance(1e6 / 1.15, fc=20) / (1.5e6 * PEAK))


def test_a_curtailment_governs():
    found = bending(bars=[*bars(1000), *bars(2000, start=4000, end=6000)]).check()
    assert found.load_factor == approx(resistance(5e5) / (5e5 * 4000), rel=1e-3)


def test_an_axial_force_that_rises_with_the_load():
    pulls = [{"at": [0, 100], "fx": -1e6}, {"at": [10_000, 100], "fx": 1e6}]
    factor = bending(bars=bars(2000), loads=[top_load(4900, 5100, 1e6), *pulls]).check().load_factor
    about_the_bars = factor * 1e6 * PEAK
    assert about_the_bars == approx(resistance(1e6 - factor * 1e6), rel=1e-5)


def test_the_support_of_two_spans_governs_and_the_moments_are_said_to_be_elastic():
    found = bending(
        bars=[*bars(2000), *bars(500, y=900)],
        supports=bearings(0, 5000, 10_000),
        loads=[top_load(0, 10_000, 1e6)],
    ).check()
    assert found.x == 5000
    assert found.load_factor == approx(-found.moment / (100 * 5000**2 / 8), rel=1e-3)
    assert "elastic" in found.notes[0]


def test_a_cut_tendon_has_only_the_force_that_bond_anchors():
    cut = tendon([[0, 100], [10_000, 100]], anchored=[False, False], bond={"tau": 1}, stress=100)
    found = bending(bars=[], tendons=[cut]).check()
    assert found.moment == approx(resistance(math.sqrt(4e3 * math.pi) * 4900), rel=1e-3)


def test_a_light_brittle_tendon_is_warned_of():
    strand = {**MATERIALS["strand"], "ft": 1800, "eps_u": 0.035}
    cable = tendon([[0, 200], [10_000, 200]], area=150)
    found = bending(materials={**MATERIALS, "strand": strand}, bars=[], tendons=[cable]).check()
    assert "rupture before the concrete crushes" in found.notes[0]


def test_plain_concrete_has_no_real_capacity():
    assert bending(bars=[]).check().load_factor == approx(0, abs=1e-6)


def test_the_pull_of_the_struts_reaches_a_curtailment_first():
    """At x = 3000 the bars take 450 kNm: M(3000) is 360 kNm, and M(4000) is 480."""
    chord = bending(bars=[*bars(1050), *bars(2000, start=3000, end=7000)])
    assert chord.overloaded_chord(0.24, 0) is None
    assert chord.overloaded_chord(0.24, 1000) == approx(3000, abs=300)
