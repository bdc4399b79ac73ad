"""Figures that another process draws."""

from concurrent.futures import BrokenExecutor, Future

from csfem.report.files.second_process import begin_figures, second_process
from tests.small_beam import solved


def test_it_draws_what_this_process_would(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    with second_process() as other:
        assert other is not None
        drawn = begin_figures(solved(), other)
        own = begin_figures(solved(), None)()
        assert "stress_field" in own
        assert drawn() == own


def test_one_thread_means_no_second_process():
    with second_process() as other:
        assert other is None


def test_the_figures_survive_its_death(monkeypatch):
    class Dying:
        def submit(self, *task):
            future = Future()
            future.set_exception(BrokenExecutor())
            return future

    monkeypatch.setattr("csfem.report.files.second_process._figures", lambda _: {"kc": b"png"})
    assert begin_figures(solved(), Dying())() == {"kc": b"png"}
