"""Real processes. Each takes a second to start, so there are few tests, and long ones."""

import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import csfem
from csfem.study.execution import job, runner
from csfem.study.execution.local_workers import LocalWorkers
from tests.study.models import capacity

AREA = "bars.main.area"
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends signals")

# No main guard. The solver's stand-in hangs on the last two cases, and says where it does.
SCRIPT = """
import os, pathlib, time
import csfem
from csfem.study.execution import job
from csfem.study.execution import runner
from csfem.study.case import CaseOutcome

def solve(job):
    area = job.table["bars"][0]["area"]
    if area > 250:
        pathlib.Path(f"{os.getpid()}.busy").touch()
        time.sleep(600)
    return CaseOutcome(status="capacity", load_factor=area / 100)

runner.solve_job, job.program = solve, lambda: "the same"
csfem.study.sweep("tie.toml", {"bars.main.area": [100, 200, 300, 400]}, workers=2, out="out")
"""


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_results_do_not_depend_on_the_number_of_workers(girder, request):
    vary = {"bars.bottom.area": [400, 600, 800]}
    children = set(psutil.Process().children())
    on_two = csfem.study.sweep(girder, vary, workers=2, mesh_size=200)
    started = set(psutil.Process().children()) - children
    assert all("resource_tracker" in " ".join(child.cmdline()) for child in started)
    request.getfixturevalue("solved")
    assert on_two.counts == {"capacity": 3}
    assert on_two.rows == csfem.study.sweep(girder, vary, mesh_size=200).rows


def test_a_worker_that_dies_costs_its_own_case_only():
    def solve(number):
        if number == 1:
            os._exit(9)
        import numpy  # noqa: F401
        from threadpoolctl import threadpool_info

        return max(pool["num_threads"] for pool in threadpool_info())

    workers = LocalWorkers(solve, 2)
    try:
        outcomes = dict(workers.outcomes({str(number): number for number in range(4)}))
    finally:
        workers.close()
    assert outcomes.pop("1").status == "worker_died"
    assert outcomes == {"0": 1, "2": 1, "3": 1}


@posix_only
@pytest.mark.parametrize("stop", ["kill", "ctrl-c"])
def test_a_stopped_study_leaves_no_worker_and_resumes(
    tie, solver, solved, no_figures, monkeypatch, stop
):
    folder = tie.parent
    (folder / "script.py").write_text(SCRIPT)
    study = subprocess.Popen(
        [sys.executable, "script.py"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(csfem.__file__).parents[1])},
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        # A shell's background job ignores Ctrl-C, and passes that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        journal = folder / "out" / "journal.jsonl"
        wait_for(lambda: study.poll() is not None or len(list(folder.glob("*.busy"))) == 2)
        assert journal.read_text().count("\n") == 2
        children = psutil.Process(study.pid).children(recursive=True)
        if stop == "kill":
            study.kill()
        else:
            os.killpg(study.pid, signal.SIGINT)
        study.wait(60)
        wait_for(lambda: all(map(has_ended, children)))
    finally:
        study.kill()

    monkeypatch.setattr(job, "program", lambda: "the same")
    resumed = csfem.study.sweep(tie, {AREA: [100, 200, 300, 400]}, out=folder / "out")
    assert [table["bars"][0]["area"] for table in solved] == [300, 400]
    assert [row["load_factor"] for row in resumed.rows] == [1, 2, 3, 4]


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    import dask

    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=50,
        ) as started,
    ):
        yield started


def test_dask_gives_the_local_results_without_shared_files(cluster, tie, solved, monkeypatch):
    script = 'SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 400, 200};\n'
    (tie.parent / "tie.geo").write_text(script)
    monkeypatch.chdir(tie.parent)
    job._source_digest.cache_clear()
    model = csfem.load_model(tie)
    vary = {AREA: [100, 300], "mesh.file": ["tie.geo"]}
    remote = csfem.study.sweep(model, vary, scheduler=cluster.scheduler_address)
    assert not solved
    assert [row["load_factor"] for row in remote.rows] == pytest.approx([1, 3], rel=0.01)
    assert remote.rows == csfem.study.sweep(model, vary).rows


def test_dask_refuses_a_worker_with_another_csfem(cluster, tie, monkeypatch):
    monkeypatch.setattr(job, "__version__", "99")
    (row,) = csfem.study.sweep(tie, {AREA: [100]}, scheduler=cluster.scheduler_address).rows
    assert (row["status"], row["load_factor"]) == ("error", None)
    assert "install the same" in row["message"]


def test_a_dask_worker_that_dies_costs_its_own_case_only(cluster, tie, monkeypatch):
    answer = capacity(1.0)

    def solve(job):
        return os._exit(9) if job.table["bars"][0]["area"] == 200 else answer

    monkeypatch.setattr(runner, "solve_job", solve)
    study = csfem.study.sweep(tie, {AREA: "100:500:100"}, scheduler=cluster.scheduler_address)
    assert [row["case"] for row in study.rows if row["status"] != "capacity"] == [2]
    assert study.rows[1]["status"] == "worker_died"


def test_a_scheduler_that_does_not_answer_is_bad_input(tie):
    dask = pytest.importorskip("dask")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.1s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(csfem.InputError, match="no Dask scheduler answers"):
            csfem.study.sweep(tie, {AREA: [100]}, scheduler=address)


def test_a_scheduler_without_dask_names_the_package(tie, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(csfem.InputError, match="pip install distributed"):
        csfem.study.sweep(tie, {AREA: [100]}, scheduler="unused")
