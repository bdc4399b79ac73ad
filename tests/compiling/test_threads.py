"""Several threads change the time of a run, and nothing else."""

import threading

import numpy as np
import pytest

import csfem
from csfem.compiling.threads import begun, by_rows, in_parallel, thread_count
from csfem.elements.structure import Structure
from csfem.meshing.build import build_mesh
from csfem.solver.assembly import Assembly, Fields
from tests.specimens import half_beam


@pytest.mark.parametrize(("asked", "count"), [("1", 1), ("3", 3), ("64", 8)])
def test_the_usual_variable_sets_the_number_of_threads(monkeypatch, asked, count):
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert thread_count() == count


@pytest.mark.parametrize("asked", ["", "0", "many", "-2", "4,2"])
def test_a_value_that_is_no_count_is_passed_over(monkeypatch, asked):
    monkeypatch.delenv("OMP_NUM_THREADS")
    unset = thread_count()
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert thread_count() == unset >= 1


def test_tasks_run_at_the_same_time_and_answer_in_order(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    both = threading.Barrier(2, timeout=30)

    def square(number):
        both.wait()
        return number * number

    assert in_parallel(square, range(6)) == [0, 1, 4, 9, 16, 25]


@pytest.mark.parametrize("threads", ["1", "3"])
def test_an_error_in_any_thread_reaches_the_caller(monkeypatch, threads):
    monkeypatch.setenv("OMP_NUM_THREADS", threads)
    with pytest.raises(ZeroDivisionError):
        in_parallel(lambda number: 1 / number, [3, 2, 1, 0])
    with pytest.raises(ZeroDivisionError), begun(lambda: 1 / 0) as answer:
        answer()


@pytest.mark.parametrize("count", [0, 7, 16_001, 1_000_003])
def test_the_slices_cover_each_row_once(count):
    rows = np.arange(count)
    assert np.array_equal(np.concatenate(by_rows(lambda part: rows[part], count)), rows)


def test_a_shared_factorisation_solves_its_system(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    structure = Structure(build_mesh(half_beam(size=25)))
    assembly = Assembly(structure)
    assert len(assembly.cholesky._layout.waves) > 1
    tangent = assembly.elastic_tangent(structure.weight)
    moved = np.random.default_rng(0).normal(size=(2, structure.unknowns))
    forces = []
    for strain in map(assembly.strains, moved):
        stress = Fields(tangent.membrane[:, :3] * strain.membrane, tangent.axial * strain.axial)
        forces.append(assembly.forces(stress))
    assert assembly.factorise(tangent)
    assert assembly.cholesky.solve(*forces) == pytest.approx(moved, abs=1e-3)


def test_the_digits_do_not_depend_on_the_threads(monkeypatch):
    def solved(threads):
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        return csfem.solve(half_beam(size=19, analysis={"stop_at": 0.3}))

    one, three = solved("1"), solved("3")
    assert len(one.concrete.area) > 16_000
    assert np.array_equal(one.step.displacement, three.step.displacement)
