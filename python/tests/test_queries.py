import itertools
import math

import geopandas
import numpy as np
import pytest
import quickvis
import shapely
from numpy.testing import assert_allclose, assert_array_equal
from support import ROOM, free_points, free_space, graph_distances, pile

SEEDS = range(8)
CLOSE = 1e-8


def scene(seed):
    world = quickvis.Map(ROOM, obstacles=pile(seed))
    points = free_points(world, 45, seed)
    return world, points[:5], points[5:]


# ---- Against brute force, and each other --------------------------------------------------------


@pytest.mark.parametrize("seed", SEEDS)
def test_paths_are_those_of_the_visibility_graph(seed):
    world, starts, targets = scene(seed)
    expected = graph_distances(free_space(pile(seed)), starts, targets)

    assert_allclose(world.distances(starts, targets), expected, atol=CLOSE)
    assert_allclose(world.distances(starts, targets[:3]), expected[:, :3], atol=CLOSE)
    assert_allclose(world.path(starts[:, None], targets).length, expected, atol=CLOSE)

    nearest = world.source(starts).path(targets)
    assert_allclose(nearest.length, expected.min(axis=0), atol=CLOSE)
    assert_array_equal(nearest.source, np.where(nearest.ok, expected.argmin(axis=0), -1))


@pytest.mark.parametrize("seed", SEEDS)
def test_seeing_a_point_is_reaching_its_view(seed):
    world, starts, targets = scene(seed)
    source = world.source(starts[0])
    walks = source.see(targets)

    assert_allclose(walks.length, source.reach(world.view(targets).to_shapely()).length, atol=1e-6)
    assert world.visible(walks.end, targets)[walks.ok].all()
    assert_allclose(shapely.length(walks.to_shapely())[walks.ok], walks.length[walks.ok])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "sensor", [{}, {"range": 3, "min_range": 1}, {"facing": 30, "within": 60, "margin": 0.05}]
)
def test_sources_targets_tables_and_one_off_searches_agree(seed, sensor):
    world, starts, targets = scene(seed)
    table = world.distances(starts, targets, query="see", **sensor)
    close = 1e-2 if "margin" in sensor else CLOSE

    assert_allclose(world.source(starts[0]).see(targets, **sensor).length, table[0], atol=close)
    assert_allclose(world.target(targets[0], **sensor).see(starts).length, table[:, 0], atol=close)
    assert_allclose(world.see(starts[:, None], targets, **sensor).length, table, atol=close)
    world.prepare()
    assert_allclose(world.see(starts[:, None], targets, **sensor).length, table, atol=close)


@pytest.mark.parametrize("engine", ["windows", "bundles", "corridors"])
def test_lengths_do_not_depend_on_the_engine(engine):
    world, starts, targets = scene(0)
    expected = world.source(starts[0]).see(targets).length
    assert_allclose(
        world.source(starts[0], engine=engine).see(targets).length, expected, atol=CLOSE
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_no_sampled_cover_is_nearer_than_where_hide_ends(seed):
    world, starts, watchers = scene(seed)
    watchers, ranges = watchers[:3], np.array([4, 6, np.inf])
    samples = free_points(world, 2000, seed)
    is_dark = ~world.visible(samples[:, None], watchers, range=ranges)
    source = world.source(starts[0])
    lengths = source.path(samples).length

    each = source.hide(watchers, range=ranges)
    assert (each.length <= np.where(is_dark, lengths[:, None], np.inf).min(axis=0) + CLOSE).all()
    assert not world.visible(each.end, watchers, range=ranges).any()
    assert_allclose(world.hide(starts[0], watchers, range=ranges).length, each.length, atol=CLOSE)

    together = source.hide_from_all(watchers, range=ranges)
    assert together.length <= lengths[is_dark.all(axis=1)].min(initial=np.inf) + CLOSE
    assert not world.visible(together.end, watchers, range=ranges).any()
    assert world.hide_from_all(starts, watchers, range=ranges).length[0] == pytest.approx(
        together.length
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tour_sees_each_target_from_its_stop(seed):
    world, starts, targets = scene(seed)
    targets, ranges = targets[:8], np.linspace(1, 4, 8)
    tour = world.tour(starts[0], targets, end=starts[0], range=ranges)

    can_be_seen = world.source(starts[0]).see(targets, range=ranges).ok
    assert sorted(tour.order) == np.flatnonzero(can_be_seen).tolist()
    for stop in tour.stops[: len(tour.order)]:
        assert world.visible(stop.at, targets[stop.target], range=ranges[stop.target])
    assert tour.stops[len(tour.order)].target is None
    assert tour.to_shapely().is_closed
    assert tour.to_shapely().length == pytest.approx(tour.length)
    assert tour.length <= tour.greedy_length + CLOSE


def test_a_tour_of_five_places_is_the_best_of_all_orders(world):
    places = free_points(world, 6)
    table = world.distances(places)
    best = min(table[(0, *p[:-1]), p].sum() for p in itertools.permutations(range(1, 6)))
    assert world.tour(places[0], places[1:], query="path").length == pytest.approx(best)

    in_order = world.tour(places[0], places[1:], query="path", keep_order=True)
    assert in_order.length == pytest.approx(np.diagonal(table, 1).sum())


# ---- Worked examples ----------------------------------------------------------------------------


def test_a_tour_becomes_a_frame_with_headings_and_the_unseen_last(world):
    frame = world.tour((1, 0), [(np.nan, 0), (8, 4)]).to_geodataframe()
    assert frame["target"].tolist() == [1, 0]
    assert frame["status"].tolist() == ["ok", "outside"]
    assert frame.loc[0, ["length", "x", "y", "heading"]].tolist() == pytest.approx([4, 1, 4, 0])


def test_a_walk_from_lines_and_areas_names_the_one_it_starts_from():
    zone = shapely.box(7, 7, 10, 10).difference(shapely.box(8, 8, 9, 9))
    source = quickvis.Map(ROOM).source([zone, None, shapely.LineString([(0, 0), (0, 10)])])
    walks = source.path([(2, 1), (7.5, 5), (8.5, 8.25)])
    assert walks.length.tolist() == [2, 2, 0.25]
    assert walks.source.tolist() == [2, 0, 0]
    assert source.path((2, 1)).source == 2
    with pytest.raises(quickvis.Error, match="lines or areas"):
        source.see((1, 1))


def test_the_farthest_point_from_the_walls_is_the_middle():
    walk = quickvis.Map(ROOM).source(shapely.LinearRing(ROOM)).farthest()
    assert (walk.length, *walk.end) == pytest.approx((5, 5, 5), abs=1e-4)


def test_a_walk_meets_an_outline_or_misses_it(source):
    walks = source.meet([(1, 9), (2, 0), (-1, 0)], shapely.box(0, 3, 3, 6))
    assert walks.status.tolist() == ["ok", "missed", "outside"]
    assert walks[0].end == (1, 3)


def test_facing_the_wall_is_facing_into_the_room():
    walks = quickvis.Map(ROOM).see((1, 1), [(5, 0), (np.nan, 0)], facing="wall", within=45)
    assert_allclose(walks.length, [3 / math.sqrt(2), np.nan])


def test_a_view_between_two_ranges_is_a_ring():
    view = quickvis.Map(ROOM).view((5, 5), range=3, min_range=1)
    measures = (view.area, view.perimeter, view.least_radius, view.greatest_radius)
    assert measures == pytest.approx((8 * math.pi, 8 * math.pi, 1, 3))
    assert [shapely.LinearRing(ring).is_ccw for ring in view.rings] == [True, False]
    assert view.to_shapely().area == pytest.approx(view.area, rel=1e-4)


def test_a_batch_of_views_has_the_measures_of_each(world):
    frame = world.view([(0, 0), (-1, 0)]).to_geodataframe()
    assert frame.loc[0, "window_length"] == pytest.approx(6 * math.sqrt(2))
    assert frame.loc[0, "compactness"] == world.view((0, 0)).compactness
    assert frame.geometry.area.tolist() == [58, 0]


def test_steps_along_slanted_walls_stay_in_free_space():
    world, starts, targets = scene(3)
    walks = world.path(starts[0], targets)
    for walk in walks[walks.ok]:
        places = world.step(walk, np.linspace(0, walk.length + 1, 200))
        assert world.contains(places).all()
        assert tuple(places[-1]) == walk.end


def test_a_field_holds_the_query_at_each_centre(world, source):
    field = world.field(source.path, cell=4)
    assert field.bounds == (0, 0, 12, 12)
    assert field.values[1, 0] == pytest.approx(math.hypot(1, 6))
    assert world.field(world.view, size=10).values[9, 4] == world.view((4.5, 9.5)).area


# ---- The forms of points and results ------------------------------------------------------------

TARGETS = np.array([(7.0, 0), (1, 2), (4, 4)])
LENGTHS = [10, 2, 5]


@pytest.mark.parametrize(
    "targets",
    [
        TARGETS.tolist(),
        tuple(map(tuple, TARGETS)),
        TARGETS.astype(np.int8),
        TARGETS.astype(">f4"),
        TARGETS.astype(object),
        np.asfortranarray(TARGETS),
        np.repeat(TARGETS[::-1], 2, axis=1)[::-1, ::2],
        np.frombuffer(b"\0" + TARGETS.tobytes(), offset=1).reshape(3, 2),
        shapely.points(TARGETS),
        list(shapely.points(TARGETS)),
        shapely.MultiPoint(TARGETS),
        shapely.MultiPoint(TARGETS).__geo_interface__,
        geopandas.GeoSeries.from_xy(*TARGETS.T),
        geopandas.GeoSeries.from_xy(*TARGETS.T).get_coordinates(),
        geopandas.GeoSeries.from_xy(*TARGETS.T).__geo_interface__,
    ],
)
def test_every_form_of_many_points_gives_an_array(source, targets):
    assert source.path(targets).length.tolist() == LENGTHS


@pytest.mark.parametrize(
    "target",
    [
        [7, 0],
        np.array([7, 0]),
        (np.float32(7), np.int64(0)),
        shapely.Point(7, 0),
        shapely.Point(7, 0, 3),
        {"type": "Point", "coordinates": [7, 0]},
    ],
)
def test_every_form_of_one_point_gives_one_walk(source, target):
    walk = source.path(target)
    assert isinstance(walk, quickvis.Walk)
    assert (walk.length, walk.end, walk.status) == (10, (7, 0), "ok")


def test_a_single_point_gives_what_a_batch_does(world):
    points = [*map(tuple, free_points(world, 20).tolist()), (-1, 0), (np.nan, 0), shapely.Point()]
    exits, target = world.source([(1, 0), (9, 9)]), world.target((8, 4), range=3)
    for query in exits.see, exits.path, target.see:
        batch = query([shapely.Point(point) for point in points])
        for one, row in zip(map(query, points), batch, strict=True):
            assert (one.status, one.source) == (row.status, row.source)
            assert_array_equal([one.length, *one.end], [row.length, *row.end])
            assert_array_equal(one.points, row.points)


def test_no_walk_is_nan_outside_and_infinite_if_unreachable():
    source = quickvis.Map(ROOM, walls=[(5, 0), (5, 10)]).source((1, 1))
    walks = source.path([(2, 1), (9, 9), (11, 0), (np.nan, 0), (np.inf, 0), (1e300, 0)])
    assert_array_equal(walks.length, [1, np.inf] + [np.nan] * 4)
    assert walks.status.tolist() == ["ok", "unreachable"] + ["outside"] * 4
    assert np.isnan(walks.end[1:]).all()
    assert [len(points) for points in walks.points] == [2, 0, 0, 0, 0, 0]
    assert shapely.is_empty(walks.to_shapely()).tolist() == [False] + [True] * 5
    assert source.path((9, 9)).to_shapely().is_empty


def test_missing_geometries_are_outside(source):
    missing = [None, shapely.Point(), shapely.Point(1, 1)]
    for walks in source.see(missing), source.reach(missing):
        assert walks.status.tolist() == ["outside", "outside", "ok"]
    assert source.see(np.ma.masked_equal([(1, 1), (2, 2)], 1)).ok.tolist() == [False, True]


def test_points_and_sensors_broadcast_together(world):
    starts = np.array([(1, 9), (2, 9), (3, 9)])[:, None]
    walks = world.see(starts, (9, 9), range=[1, 2])
    assert walks.length.tolist() == [[7, 6], [6, 5], [5, 4]]
    assert walks.end.shape == (3, 2, 2)
    assert walks[2, 1].points.tolist() == [[3, 9], [7, 9]]
    assert walks[::-1, 0].points[0].tolist() == [[3, 9], [8, 9]]
    assert walks.to_geodataframe().loc[(2, 1), "length"] == 4


def test_an_empty_batch_has_empty_results(world, source):
    for nothing in [], np.empty((0, 2)), geopandas.GeoSeries([]):
        walks = source.see(nothing)
        assert walks.length.shape == walks.status.shape == walks.points.shape == (0,)
        assert len(walks.to_geodataframe()) == 0
        assert world.distances(nothing, TARGETS).shape == (0, 3)


def test_a_frame_keeps_the_index_of_its_points(source):
    points = geopandas.GeoSeries.from_xy(*TARGETS.T, index=["far", "near", "tip"])
    walks = source.path(points)
    assert walks.to_geodataframe().length.to_dict() == {"far": 10, "near": 2, "tip": 5}
    assert walks[1:].to_geodataframe().index.tolist() == ["near", "tip"]


def test_results_do_not_change_with_the_callers_arrays(source):
    targets = TARGETS.copy()
    walks = source.path(targets)
    targets[:] = 9
    walks.length[:] = 0
    assert walks[0].length == 10
    assert walks.points[0].tolist() == [[1, 0], [4, 4], [7, 0]]
