"""Whatever a program does, it gets an answer or an exception."""

import gc
import inspect
import pickle
import random
import sys
import tracemalloc

import numpy as np
import pytest
import quickvis
import shapely
from quickvis import _core
from support import ROOM, speckled_grid

NAN, INF = float("nan"), float("inf")


def test_a_source_and_its_walks_outlive_their_map():
    world = quickvis.Map(ROOM, radius=1, sight=shapely.box(-1, -1, 11, 11))
    source, target = world.source((2, 2)), world.target((8, 8), range=1)
    walks = source.path([(5, 6)])
    index = source._index
    del world, source, target
    gc.collect()
    quickvis.Map.from_grid(speckled_grid(50))

    assert walks.points[0].tolist() == [[2, 2], [5, 6]]
    del walks
    gc.collect()
    assert _core.ask(index, "path", (2, 2), (5, 6), None, None, False)[0][1] == 5


def test_a_bad_ring_is_named_with_its_place():
    with pytest.raises(quickvis.Error) as raised:
        quickvis.Map(ROOM, obstacles=[[(1, 1), (2, 1), (2, NAN)]])
    assert (raised.value.ring, raised.value.vertex) == (1, 2)


def test_a_source_in_a_wall_is_named_with_the_way_out(world):
    with pytest.raises(quickvis.Error, match=r"source 1 .* nearest .* \(10.0, 5.0\)") as raised:
        world.source([(1, 1), (12, 5)])

    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.status, copy.where) == (str(raised.value), "outside", (12, 5))


def test_a_bad_sensor_is_named_with_its_row(source):
    ranges = np.ones(100_000)
    ranges[70_000] = -1
    with pytest.raises(quickvis.Error, match=r"index 70000: .*range"):
        source.see((1, 1), range=ranges)


def test_a_bad_file_is_named_with_its_line(tmp_path):
    (tmp_path / "map.wkt").write_text("POLYGON ((0 0, 1 0,\n1 one))")
    with pytest.raises(quickvis.Error, match=r"map\.wkt, line 2"):
        quickvis.Map.read(tmp_path / "map.wkt")
    with pytest.raises(FileNotFoundError):
        quickvis.Map.read(tmp_path / "missing")


def test_a_build_keeps_to_its_memory_limit():
    with pytest.raises(quickvis.Error, match="memory") as raised:
        quickvis.Map.from_grid(speckled_grid(100), memory_limit=10_000)
    assert raised.value.status == "too large"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda w: w.path((1, 1), np.ones((2, 3))), ValueError, r"\(2, 3\)"),
        (lambda w: w.path(np.ones((2, 2)), np.ones((3, 2))), ValueError, "broadcast"),
        (lambda w: w.path((1, 1), [(1, 2), (3,)]), ValueError, "array of numbers"),
        (lambda w: w.path((1, 1), 5), ValueError, "shape"),
        (lambda w: w.path((1, 1), None), TypeError, "NoneType"),
        (lambda w: w.path((1, 1), ("1", "2")), TypeError, "str"),
        (lambda w: w.path((1, 1), np.ones(2, complex)), TypeError, "complex"),
        (lambda w: w.path((1, 1), shapely.box(0, 0, 1, 1)), TypeError, "reach"),
        (lambda w: w.path((1, 1), (2, 2), threads=0), ValueError, "threads"),
        (lambda w: w.reach((1, 1), [(2, 2), (3, 3)]), TypeError, "geometries"),
        (lambda w: w.see((1, 1), (2, 2), rang=3), TypeError, "'rang'"),
        (lambda w: w.see((1, 1), (2, 2), facing=3), TypeError, "within"),
        (lambda w: w.see((1, 1), (2, 2), range="far"), TypeError, "range"),
        (lambda w: w.see((1, 1), (2, 2), range=NAN), quickvis.Error, "range"),
        (lambda w: w.see((1, 1), (2, 2), range=1, min_range=2), quickvis.Error, "range"),
        (lambda w: w.source((NAN, 1)), quickvis.Error, "source"),
        (lambda w: w.source([]), quickvis.Error, "at least one"),
        (lambda w: w.source((1, 1), engine="fast"), ValueError, "windows"),
        (lambda w: w.target([(1, 1), (2, 2)]), ValueError, "single point"),
        (lambda w: w.target((11, 1)), quickvis.Error, "the target .* not in free space"),
        (lambda w: w.tour((11, 1), [(1, 1)]), quickvis.Error, "the start"),
        (lambda w: w.tour((1, 1), [(1, 1)], range=[1, 2]), ValueError, "2 sensors"),
        (lambda w: w.distances([(1, 1)], range=1), TypeError, "range"),
        (lambda w: w.field(w.view, cell=1e-9), ValueError, "pixels"),
        (lambda w: w.step(w.path((1, 1), (11, 1)), 1), quickvis.Error, "no walk"),
        (lambda w: w.__init__(ROOM), TypeError, "never changes"),
        (lambda w: quickvis.Map("POLYGON ((0 0, 1 0, 0 1))"), TypeError, "from_wkt"),
        (lambda w: quickvis.Map(), quickvis.Error, "needs an area"),
        (lambda w: quickvis.Map(shapely.Polygon(), obstacles=[ROOM]), quickvis.Error, "empty"),
        (lambda w: quickvis.Map({"type": "Circle"}), ValueError, "Circle"),
        (lambda w: quickvis.Map(ROOM, radius=-1), quickvis.Error, "radius"),
        (lambda w: quickvis.Map(ROOM, radius=6), quickvis.Error, "radius"),
        (lambda w: quickvis.Map.from_grid(np.zeros((2, 2))), TypeError, "threshold"),
        (lambda w: quickvis.Map.from_grid([[1]]), quickvis.Error, "free"),
    ],
)
def test_a_mistake_is_named(world, call, error, words):
    with pytest.raises(error, match=words):
        call(world)


def odd_values(world):
    loop, nest = [], {"type": "GeometryCollection"}
    loop.append(loop)
    nest["geometries"] = [nest]
    line = shapely.LineString([(1, 1), (5, 5)])
    numbers = [0, 1, -1, 2.5, NAN, INF, -INF, 1e300, 5e-324, 10**400, True]
    points = [(1, 1), (4, 4), (0, 10), (NAN, 1), (INF, -INF), (1e49, 1), shapely.Point(2, 2)]
    lists = [ROOM, [ROOM], [(1, 1)] * 3, [], [[]], np.ones((0, 2)), np.ones((2, 0, 2)), loop]
    shapes = [line, [line, None], line.buffer(1), shapely.Polygon(), nest, {"type": "Polygon"}]
    others = [None, "", "see", b"\0", object(), {}, {"a": line}, world, world.path((1, 1), (2, 2))]
    return numbers + 4 * points + lists + shapes + others


def public_calls(world, source):
    for owner in world, source, world.target((1, 1)):
        for name, method in inspect.getmembers(owner, inspect.ismethod):
            if not name.startswith("_") and name not in ("plot", "read"):
                yield method
    yield quickvis.Map


def use(result):
    repr(result)
    for name in "to_shapely", "_repr_svg_":
        getattr(result, name, int)()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("lonlat", [False, True])
def test_seeded_odd_arguments_give_answers_or_plain_exceptions(lonlat):
    world = quickvis.Map(ROOM, walls=[(4, 0), (4, 4)], lonlat=lonlat)
    choose, values, answered = random.Random(1), odd_values(world), 0
    for call in public_calls(world, world.source((1, 1))):
        parameters = list(inspect.signature(call).parameters.values())
        count = sum(p.kind == p.POSITIONAL_OR_KEYWORD for p in parameters)
        names = [p.name for p in parameters if p.kind == p.KEYWORD_ONLY and p.name != "progress"]
        if parameters and parameters[-1].name == "sensor":
            names += list(quickvis.Sensor.__annotations__)

        for _ in range(60):
            chosen = choose.sample(names, min(len(names), choose.randrange(3)))
            keywords = {name: choose.choice(values) for name in chosen}
            try:
                result = call(*choose.choices(values, k=count), **keywords)
            except (TypeError, ValueError, OverflowError, KeyError):
                continue
            use(result)
            answered += 1
    assert answered > 200


def test_the_extension_module_checks_what_it_is_given(world, source):
    points, answers = np.ones((4, 2)), np.empty((4, 2))
    for table in [[5, 0, 0]], [[-1, 0, 0]], [[4, 3, 0]], [[4, 0, 1]], [[3, 0, 0], [2, 0, 0]]:
        with pytest.raises(ValueError, match="table of rings"):
            _core.shapes(points, np.array(table), 1)

    def ask_rows(index=source._index, query="path", targets=points, order=None, end=4):
        _core.ask_rows(
            index, query, (None, targets, None, None), None, False, order, answers, 0, end, 1
        )

    for wrong in (
        {"index": world._layers.space},
        {"index": world._scene},
        {"query": "hide_from_all"},
        {"targets": points[:3]},
        {"targets": points[::-1]},
        {"targets": points.astype(np.float32)},
        {"order": np.array([[0], [1], [4], [2]])},
        {"end": 5},
    ):
        with pytest.raises((TypeError, ValueError, IndexError)):
            ask_rows(**wrong)


def test_queries_and_failures_leave_nothing_behind(world, source):
    def work():
        source.see([(8, 4)] * 3, range=5).to_shapely()
        source.see((8, 4)).to_shapely()
        world.view((1, 1)).to_shapely()
        world.tour((1, 1), [(8, 4)], effort=0.01)
        with pytest.raises(quickvis.Error):
            world.source((12, 5))

    def bytes_after(rounds):
        for _ in range(rounds):
            work()
        # Python's cache of attributes keeps some thousands of their names.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before, after = bytes_after(50), bytes_after(100)
    finally:
        tracemalloc.stop()
    assert after - before < 100 * 24  # the smallest object, each time
