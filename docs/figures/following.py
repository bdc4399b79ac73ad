"""Follows a page as a reader would, and checks the output that it shows."""

import io
import math
import re
import shlex
from contextlib import redirect_stdout
from pathlib import Path

from csfem.cli.app import main

BLOCK = re.compile(r"(?:`(\S+)`:\n\n)?```(\w*)\n(.*?)```", re.DOTALL)
NUMBER = re.compile(r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?")
# What follows these can differ between machines: places, deflections at a flat peak, and times.
UNSTEADY = re.compile(r"(at x = |Deflection|differ by|; residual|(?<=\d) +- +- +\d+ +- ).*")


def follow(page: Path, *, quickly: bool = False) -> int:
    """Do in the current folder what the page says, and count the outputs that were checked.

    `quickly` leaves out the commands whose comment speaks of minutes, and their output.
    A TOML block goes into the file that is named just before it.
    """
    printed, checked, left_out = io.StringIO(), 0, False
    for file_name, language, content in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "toml" and file_name:
            with Path(file_name).open("a", encoding="utf-8") as file:
                file.write(f"{content}\n")
        elif language == "text" and not left_out:
            assert_shown(content, printed.getvalue())
            printed, checked = io.StringIO(), checked + 1
        elif language == "python":
            with redirect_stdout(printed):
                exec(content, {})
        elif language == "sh" and not (
            left_out := quickly and bool(re.search("#.*minute", content))
        ):
            for command in re.findall(r"^(?:scripts/)?csfem (.*)", content, re.MULTILINE):
                with redirect_stdout(printed):
                    run(command)
    return checked


def run(command: str) -> None:
    """Run the words that follow `csfem`."""
    try:
        main(shlex.split(command, comments=True))
    except SystemExit as stop:
        assert not stop.code, f"csfem {command} ended with the status {stop.code}"


def _wording(line: str) -> list[str]:
    return NUMBER.sub("0", line).split()


def _numbers(line: str) -> list[float]:
    return [float(number.replace(",", "")) for number in NUMBER.findall(UNSTEADY.sub("", line))]


def assert_shown(shown: str, printed: str) -> None:
    """Each line that a page shows was printed, in this order, and with about these numbers."""
    remaining = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() not in ("", "..."):
            words = _wording(line.removesuffix("..."))
            end = len(words) if line.endswith("...") else None
            alike = next((each for each in remaining if _wording(each)[:end] == words), None)
            assert alike is not None, f"{line!r} is not in:\n{printed}"
            for on_page, found in zip(_numbers(line), _numbers(alike), strict=False):
                assert math.isclose(on_page, found, rel_tol=0.03, abs_tol=0.011), (line, alike)
