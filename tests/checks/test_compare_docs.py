"""The examples of docs/reference/compare.md run, and its keys are complete."""

import re
import tomllib
from dataclasses import fields, replace
from importlib.resources import files

import csfem
from csfem.checks.member.checked_member import CheckedMember
from csfem.model.check_settings import CheckedSection, Checks
from csfem.model.reading.record import from_table
from tests.input_files import ROOT

PAGE = (ROOT / "docs" / "reference" / "compare.md").read_text(encoding="utf-8")


def block(language):
    (found,) = re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)
    return found


def test_the_python_prints_what_its_comments_say(capsys):
    exec(block("python"), {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", block("python"), re.M)


def test_the_checks_table_applies_to_sh3():
    checks = from_table(Checks, tomllib.loads(block("toml"))["checks"])
    model = replace(csfem.load_model(files("csfem.examples") / "sh3.toml"), checks=checks)
    section = CheckedMember(model).section(-3000, 1.0)
    assert (section.web_shear, section.forces.M, section.geometry.width) == (650e3, 1750e6, 120)


def test_every_key_is_documented():
    assert all(f"`{key.name}`" in PAGE for each in (Checks, CheckedSection) for key in fields(each))
