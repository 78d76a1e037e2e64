import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import quickvis
from numpy.testing import assert_array_equal
from quickvis import _core
from support import free_points, speckled_grid


@pytest.fixture(scope="module")
def field():
    return quickvis.Map.from_grid(speckled_grid(60))


def test_results_do_not_depend_on_the_threads(field):
    source, targets = field.source((0, 0)), free_points(field, 20_000)
    alone = source.see(targets, threads=1)
    for threads in 3, None:
        shared = source.see(targets, threads=threads)
        assert_array_equal(shared.length, alone.length)
        assert_array_equal(np.concatenate(shared.points), np.concatenate(alone.points))
    assert alone.length[::1000].tolist() == [source.see(at).length for at in targets[::1000]]


def test_threads_share_a_map_and_a_source():
    world = quickvis.Map.from_grid(speckled_grid(30))
    source, points = world.source((0, 0)), free_points(world, 200)

    def ask(point):
        walks = source.see(point), world.path((0, 0), point)
        return [walk.points.tolist() for walk in walks], world.view(point).area

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ask, points)) == list(map(ask, points))


def test_python_runs_while_a_batch_does(field):
    """One call into C does all the rows, so a thread that sees half of them has had the GIL."""
    source, targets = field.source((0, 0)), np.resize(free_points(field, 1000), (100_000, 2))
    answers = np.full((len(targets), 1), -1.0)
    arguments = (source._index, "see", (None, targets, None, None), None, False, None, answers)
    batch = threading.Thread(target=_core.ask_rows, args=(*arguments, 0, len(targets), np.inf))

    batch.start()
    while answers[0, 0] < 0 and batch.is_alive():
        pass
    was_unfinished = answers[-1, 0] < 0
    batch.join()
    assert was_unfinished
    assert answers[-1, 0] >= 0


@pytest.fixture
def press_ctrl_c():
    """After a tenth of a second of the process's own work."""
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    yield lambda: signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, before)


@pytest.mark.parametrize("threads", [1, 4])
def test_ctrl_c_stops_a_batch_and_all_its_threads(field, press_ctrl_c, monkeypatch, threads):
    points, ask_rows, rows_done = free_points(field, 1000), _core.ask_rows, []

    def count_rows(*arguments):
        left, traced = ask_rows(*arguments)
        rows_done.append(left - arguments[-3])
        return left, traced

    def press_and_count(*arguments):
        press_ctrl_c()
        monkeypatch.setattr(_core, "ask_rows", count_rows)
        return count_rows(*arguments)

    monkeypatch.setattr(_core, "ask_rows", press_and_count)
    with pytest.raises(KeyboardInterrupt):
        field.path(points[:, None], points, threads=threads)
    assert 0 < sum(rows_done) < 500_000
    assert not any(thread.name == "quickvis" for thread in threading.enumerate())


def test_ctrl_c_stops_a_table_and_a_tour(field, press_ctrl_c):
    points = free_points(field, 3000)
    for work in field.distances, lambda all: field.tour((0, 0), all[:50], range=1, effort=1e6):
        press_ctrl_c()
        with pytest.raises(KeyboardInterrupt):
            work(points)


def test_a_build_reports_its_stages_and_can_be_cancelled():
    mask, reports = speckled_grid(100), []
    quickvis.Map.from_grid(mask, progress=lambda *report: reports.append(report))
    assert len({stage for stage, _ in reports}) > 1
    assert all(0 <= done <= 1 for _, done in reports)

    with pytest.raises(quickvis.Error) as raised:
        quickvis.Map.from_grid(mask, progress=lambda stage, done: False)
    assert raised.value.status == "cancelled"
    with pytest.raises(ZeroDivisionError):
        quickvis.Map.from_grid(mask, progress=lambda stage, done: 1 / 0)


def test_progress_is_one_line_that_is_wiped(field, capsys):
    field.source((0, 0), progress=True)
    printed = capsys.readouterr()
    *shown, wiped, end = printed.err.split("\r")
    assert shown[0].startswith("quickvis: ")
    assert (wiped.strip(), end, printed.out) == ("", "", "")


def test_a_cancelled_tour_is_the_best_so_far(field):
    targets = free_points(field, 10)
    tour = field.tour(
        (0, 0), targets, range=2, effort=1e6, progress=lambda stage, _: "shortening" not in stage
    )
    assert len(tour.order) == field.source((0, 0)).see(targets, range=2).ok.sum()
