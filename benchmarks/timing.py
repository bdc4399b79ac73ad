"""Times whole processes. Each has one thread, unless it is given more."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from tempfile import TemporaryFile


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    answer: dict

    @property
    def solve_s(self) -> float:
        return self.answer.get("timing", self.answer)["solve_s"]


def timed(arguments, *, threads=1, folder=None, **environment) -> Timing:
    """One run of Python with these arguments, and the JSON that it prints."""
    limits = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": str(threads)}
    with TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=os.environ | limits | environment,
            cwd=folder,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, status
        output.seek(0)
        text = output.read()
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, arguments))}")
    answer = json.loads(text[text.index("{") : text.rindex("}") + 1]) if "{" in text else {}
    return Timing(seconds, usage.ru_maxrss / 1024, answer)


def csfem_run(model, size, *more, **options) -> Timing:
    return timed(["-m", "csfem", "run", model, "--mesh-size", size, "--json", *more], **options)


def quickest(repeats, *runs) -> list[Timing]:
    """The best of each. They take turns, so that a busy host slows all of them alike."""
    rounds = [[run() for run in runs] for _ in range(repeats)]
    return [min(each, key=lambda timing: timing.seconds) for each in zip(*rounds, strict=True)]
