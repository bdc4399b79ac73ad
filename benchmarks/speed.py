"""Times csfem beside OpenSeesPy and beside its first release, and its growth with the mesh.

The peer needs the `peer` extra and Debian's libblas3. Its concrete law differs, so this compares
the time to the peak, not capacities. The release is taken from the history of this clone.
"""

import argparse
import io
import subprocess
import sys
import zipfile
from functools import partial
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from matplotlib.figure import Figure

from benchmarks.common import Targets, save
from benchmarks.timing import csfem_run, quickest, timed

PEER = Path(__file__).parent / "peer"
BEAM, SH3 = PEER / "peer_beam.toml", files("csfem.examples") / "sh3.toml"
GIRDER = files("csfem.examples") / "simple_girder.toml"
FIRST_RELEASE = "aebae2b"
# The element size, and how many times as fast as the peer the solve should be.
RACES = ((50, 1.5), (25, 5), (12.5, 15))
# About 20,000 and 200,000 unknowns.
SCALING_SIZES = (16.6, 5.2)
POSITIONS = (2000, 3500, 5000, 6500)
# All that a run loads before any line of csfem, with one kernel.
LIBRARIES = (
    "import gmsh, numba, numpy, pydantic, scipy.sparse, shapely, typer; numba.njit(lambda: 0)()"
)


def race(targets, ax):
    """csfem's elements have eight nodes and the peer's four, so each size is raced twice."""
    print(f"{'':9}{'peer':^25}{'csfem, same elements':^33}{'csfem, same nodes':^33}")
    print(
        f"{'size, mm':9}"
        + f"{'unknowns':>9}{'solve':>8}{'whole':>8}"
        + 2 * f"{'unknowns':>9}{'solve':>8}{'whole':>8}{'gain':>8}"
    )
    rows = {}
    for size, _ in RACES:
        peer, *ours = quickest(
            5 if size > 20 else 1,
            partial(timed, [PEER / "opensees_beam.py", size]),
            *(partial(csfem_run, BEAM, size * factor) for factor in (1, 3**0.5)),
        )
        unknowns = 2 * round(1500 / size + 1) * round(600 / size + 1)
        line = f"{size:<9}{unknowns:9}{peer.solve_s:8.2f}{peer.seconds:8.2f}"
        for run in ours:
            line += f"{run.answer['mesh']['dofs']:9}{run.solve_s:8.2f}{run.seconds:8.2f}"
            line += f"{peer.solve_s / run.solve_s:8.1f}"
        print(line)
        rows[size] = unknowns, peer, ours[0]
    ax.loglog(
        *zip(*((n, peer.solve_s) for n, peer, _ in rows.values()), strict=True),
        "s-",
        label="OpenSeesPy",
    )
    for size, wanted in RACES:
        gain = rows[size][1].solve_s / rows[size][2].solve_s
        targets.check(gain >= wanted, f"{wanted} times the peer's speed at {size} mm: {gain:.2f}")
    gain = rows[25][1].seconds / rows[25][2].seconds
    targets.check(gain >= 1.5, f"1.5 times its speed as a whole process at 25 mm: {gain:.2f}")
    return [run for _, _, run in rows.values()]


def start_up(targets):
    with TemporaryDirectory() as scratch:
        first = csfem_run(SH3, 100, NUMBA_CACHE_DIR=scratch)
    one, two, helped, libraries = quickest(
        3,
        *(partial(csfem_run, SH3, 100, threads=count) for count in (1, 2)),
        partial(timed, ["-m", "csfem", "--help"]),
        partial(timed, ["-c", LIBRARIES]),
    )
    for name, run in (("one thread", one), ("two threads", two)):
        print(
            f"SH3 at 100 mm, {name}: {run.answer['timing']['iterations']} iterations, "
            f"solve {run.solve_s:.2f} s, whole {run.seconds:.2f} s"
        )
    print(f"Loading the libraries alone: {libraries.seconds:.2f} s")
    targets.check(first.seconds < 30, f"the first run, under 30 s: {first.seconds:.1f}")
    targets.check(helped.seconds < 0.3, f"csfem --help, under 0.3 s: {helped.seconds:.2f}")


def beside_the_release(targets):
    archive = subprocess.run(
        ["git", "archive", "--format=zip", FIRST_RELEASE, "csfem"],
        cwd=PEER.parents[1],
        capture_output=True,
    )
    if archive.returncode:
        targets.check(False, "the time of the release: it needs a clone with its history")
        return
    with TemporaryDirectory() as scratch:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(scratch)
        out = "--out", Path(scratch) / "out"
        old = partial(csfem_run, "csfem/examples/sh3.toml", 100, *out, folder=scratch)
        old()  # compiles
        release, one, two = quickest(
            3, old, *(partial(csfem_run, SH3, 100, *out, threads=count) for count in (1, 2))
        )
    print(
        f"SH3 with --out: the release {release.seconds:.1f} s; now {one.seconds:.1f} s and "
        f"{one.megabytes:.0f} MB on one core, {two.seconds:.1f} s on two"
    )
    for name, run in (("one core", one), ("two cores", two)):
        ratio = run.seconds / release.seconds
        targets.check(ratio <= 0.6, f"at most 0.6 of the release's time, on {name}: {ratio:.2f}")


def moving_load(targets):
    def study(positions):
        places = ",".join(map(str, positions))
        command = ["-m", "csfem", "study", "moving-load", GIRDER, "--workers", 1]
        with TemporaryDirectory() as out:
            return timed([*command, "--positions", places, "--out", out]).seconds

    further = study(POSITIONS) - study(POSITIONS[:1])
    cold = []
    with TemporaryDirectory() as scratch:
        moved, text = Path(scratch) / "moved.toml", GIRDER.read_text("utf-8")
        for x in POSITIONS[1:]:
            moved.write_text(text.replace('x = "3.5 m"', f"x = {x}"), "utf-8")
            cold.append(timed(["-m", "csfem", "run", moved, "--json"]))
    print(
        f"A further position of a moving load: {further / len(cold):.1f} s, which is "
        f"{further / sum(run.seconds for run in cold):.2f} of a process of its own"
    )
    ratio = further / sum(run.solve_s for run in cold)
    targets.check(ratio <= 0.5, f"a further position, at most 0.5 of a cold solve: {ratio:.2f}")


def scaling(targets):
    (small,) = quickest(3, partial(csfem_run, BEAM, SCALING_SIZES[0]))
    large, threaded = quickest(
        2, *(partial(csfem_run, BEAM, SCALING_SIZES[1], threads=count) for count in (1, 2))
    )
    for run, threads in ((small, "one thread"), (large, "one thread"), (threaded, "two threads")):
        print(
            f"{run.answer['mesh']['dofs']:,} unknowns, {threads}: "
            f"{run.answer['timing']['iterations']} iterations, {run.solve_s:.1f} s, "
            f"{run.megabytes:.0f} MB, load factor {run.answer['load_factor']:.10f}"
        )
    slower, larger = large.solve_s / small.solve_s, large.megabytes / small.megabytes
    targets.check(slower <= 18, f"ten times the unknowns, at most 18 times the time: {slower:.1f}")
    targets.check(larger <= 5, f"and 5 times the memory: {larger:.1f}")
    gain = large.solve_s / threaded.solve_s
    targets.check(gain >= 1.5, f"two threads, 1.5 times as fast as one: {gain:.2f}")
    return [small, large]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leaves out the 200,000 unknowns")
    options, targets = parser.parse_args(), Targets()
    figure = Figure(figsize=(6, 4.5), layout="constrained")
    ax, runs = figure.subplots(), []
    start_up(targets)
    beside_the_release(targets)
    moving_load(targets)
    if find_spec("openseespy"):
        runs += race(targets, ax)
    else:
        targets.check(False, "the race: install the peer with pip install '.[peer]'")
    if not options.quick:
        runs += scaling(targets)
    points = sorted((run.answer["mesh"]["dofs"], run.solve_s) for run in runs)
    ax.loglog([n for n, _ in points], [seconds for _, seconds in points], "o-", label="csfem")
    ax.set(xlabel="unknowns", ylabel="time to the peak, s")
    ax.legend(frameon=False)
    save(figure, "speed")
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
