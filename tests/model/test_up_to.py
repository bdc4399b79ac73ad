"""A member as it stands after an earlier phase."""

import json
from dataclasses import replace

import pytest
from pytest import approx

import csfem
from csfem.cli.app import main
from tests.input_files import EXAMPLES
from tests.plain_beam import FY, bottom, capacity_of_tie, girder

PHASES = ["built", "corroded", "repaired"]


def repaired_beam():
    return girder(
        phases=PHASES,
        bars=[bottom(1000), bottom(400, name="added", phase="repaired")],
        damage=[{"steel": "bottom", "loss": 0.3, "phase": "corroded"}],
        mesh={"size": 150},
    ).model


@pytest.mark.parametrize(("phase", "area"), list(zip(PHASES, [1000, 700, 1100], strict=True)))
def test_each_state_carries_what_its_steel_gives(phase, area):
    result = csfem.solve(repaired_beam().up_to(phase))
    assert result.load_factor == approx(capacity_of_tie(area * FY), rel=0.03)


def test_a_prop_stays_until_it_is_taken_away():
    model = girder(phases=["cast", "struck"]).model
    prop = {"name": "prop", "from": [2900, 0], "to": [3100, 0], "fix": "y", "until": "struck"}
    model = replace(model, supports=(*model.supports, prop))
    assert model.up_to("cast").supports[-1].until is None
    assert model.up_to("struck").supports[-1].until == "struck"


def test_an_unknown_phase_is_refused():
    with pytest.raises(csfem.InputError, match=r"'coroded'.*corroded"):
        repaired_beam().up_to("coroded")
    with pytest.raises(csfem.InputError, match="has no `phases`"):
        girder().model.up_to("built")


def test_the_command_takes_a_phase(capsys):
    words = ["run", str(EXAMPLES / "half_joint.toml"), "--phase", "built", "--stop-at", "0.1"]
    with pytest.raises(SystemExit, match="0"):
        main([*words, "--mesh-size", "300", "--json"])
    assert json.loads(capsys.readouterr().out)["title"].endswith("after the phase 'built'")
