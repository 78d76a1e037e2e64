import math

import geopandas
import numpy as np
import pytest
import quickvis
import shapely
from support import EXAMPLES, ROOM, WALL, free_space, pile

HOLE = [(2, 2), (4, 2), (4, 4), (2, 4)]
POLYGON = shapely.Polygon(ROOM, [HOLE])


class Foreign:
    __geo_interface__ = POLYGON.__geo_interface__


@pytest.mark.parametrize(
    "area",
    [
        POLYGON,
        shapely.force_3d(POLYGON, 7),
        shapely.GeometryCollection([shapely.MultiPolygon([POLYGON]), shapely.Polygon()]),
        [None, POLYGON],
        POLYGON.__geo_interface__,
        Foreign(),
        {"type": "Feature", "geometry": shapely.force_3d(POLYGON).__geo_interface__},
        geopandas.GeoSeries([POLYGON]),
        geopandas.GeoDataFrame({"name": ["hall"]}, geometry=[POLYGON], crs=3067),
        geopandas.GeoSeries([POLYGON]).__geo_interface__,
        [ROOM, HOLE],
        np.array([ROOM, HOLE], np.float32),
        [[np.array(ROOM)[::-1], HOLE]],
    ],
)
def test_every_form_of_a_polygon_gives_the_same_map(area):
    assert quickvis.Map(area).to_shapely().equals(POLYGON)


@pytest.mark.parametrize("seed", range(20))
def test_overlapping_obstacles_leave_what_shapely_leaves(seed):
    obstacles = pile(seed)
    found = quickvis.Map(ROOM, obstacles=obstacles).to_shapely()
    assert found.symmetric_difference(free_space(obstacles)).area < 1e-9


def test_each_bare_ring_is_an_obstacle_of_its_own():
    world = quickvis.Map(ROOM, obstacles=[HOLE, np.add(HOLE, 4)])
    assert world.area == 92


def test_a_polygon_among_walls_is_a_fence_with_room_inside():
    world = quickvis.Map(ROOM, walls=shapely.Polygon(HOLE))
    assert world.area == 100
    assert world.path((3, 3), (8, 8)).status == "unreachable"


def test_obstacles_alone_get_room_round_them():
    world = quickvis.Map(obstacles=shapely.box(0, 0, 6, 8))
    assert world.path((-4, 5), (10, 5)).length == 16


def test_a_walker_with_a_radius_keeps_clear_and_sees_past_true_corners():
    world = quickvis.Map(ROOM, walls=WALL, radius=0.5)
    assert 0.5 <= world.path((1, 1), (7, 1)).to_shapely().distance(shapely.LineString(WALL)) < 0.503
    assert world.see((1, 1), (10, 4)).length == pytest.approx(3)


def test_what_is_free_but_too_tight_is_unreachable():
    world = quickvis.Map(ROOM, radius=1)
    points = [(0.5, 5), (-1, 5)]
    lines = [shapely.LineString([(x, -3), (x, 13)]) for x, _ in points]
    source = world.source((5, 5))
    for walks in source.path(points), source.reach(lines), world.reach((5, 5), lines):
        assert walks.status.tolist() == ["unreachable", "outside"]
    assert world.path((0.5, 5), (5, 5)).status == "outside"


def test_sight_passes_through_the_sight_map():
    world = quickvis.Map(ROOM, walls=WALL, sight=ROOM)
    assert world.see((1, 0), (7, 0)).length == 0
    assert world.path((1, 0), (7, 0)).length == 10


@pytest.mark.parametrize("seed", range(20))
def test_furniture_may_stick_out_of_the_slanted_walls_of_the_sight_map(seed):
    room = shapely.affinity.rotate(shapely.Polygon(ROOM), 17)
    world = quickvis.Map(room, obstacles=pile(seed), sight=room)
    assert world.source(world.nearest((5, 5))).see((1.5, 5)).length == 0

    shut = world.edit({"screen": shapely.LineString([(3, -5), (3.1, 15)])})
    assert shut.source(shut.nearest((7, 5))).see((1.5, 5)).status == "unreachable"


def test_a_sight_map_must_contain_the_map():
    with pytest.raises(quickvis.Error, match="sight map"):
        quickvis.Map(ROOM, sight=POLYGON)


def test_cells_of_a_grid_that_meet_at_a_corner_shut_the_way():
    world = quickvis.Map.from_grid(np.array([[False, True], [True, False]]))
    assert world.path((0.5, 0.5), (1.5, 1.5)).length == math.inf


def test_a_grid_has_an_origin_a_cell_and_a_turn():
    world = quickvis.Map.from_grid([[0, 0, 0], [0, 100, -1]], origin=(10, 20), cell=2, turn=90)
    assert world.bounds == (6, 20, 10, 26)
    assert world.area == 16


def test_a_mask_may_be_strided_or_masked():
    cells = np.random.default_rng(0).random((12, 16)) < 0.3
    for mask in cells.T, cells[::2, ::-1], np.ma.array(np.zeros_like(cells), mask=cells):
        assert quickvis.Map.from_grid(mask).area == (~np.ma.filled(mask, True)).sum()


def test_a_grid_may_have_a_mask_for_sight():
    world = quickvis.Map.from_grid([[0, 1, 0]], sight=[[0, 0, 0]])
    assert world.see((0.5, 0.5), (2.5, 0.5)).length == 0


def test_an_edit_leaves_the_old_map_and_replaces_by_name(world):
    shut = world.edit({"door": shapely.box(3, 4, 5, 10), "box": [np.add(HOLE, 5)]})
    ajar = shut.edit({"door": shapely.box(3, 8, 5, 10)})
    assert (world.area, shut.area, ajar.area) == (100, 84, 92)
    assert ajar.edit(remove="box").area == 96
    with pytest.raises(KeyError, match="window"):
        shut.edit(remove=["window"])


def test_an_edit_keeps_the_radius_clear_and_blocks_sight():
    world = quickvis.Map(ROOM, radius=1).edit({"box": shapely.box(4, 4, 6, 6)})
    assert world.contains([(3.5, 5), (2.9, 5)]).tolist() == [False, True]
    assert not world.visible((2, 5), (8, 5))


def test_files_are_read_with_their_options(tmp_path):
    for name, shape in ("room", shapely.Polygon(ROOM)), ("wall", shapely.LineString(WALL)):
        (tmp_path / name).write_text(shape.wkt)
    room, wall = tmp_path / "room", str(tmp_path / "wall")

    glass = quickvis.Map.read(room, obstacles=wall, sight=room)
    assert (glass.path((1, 0), (7, 0)).length, glass.see((1, 0), (7, 0)).length) == (10, 0)
    assert not quickvis.Map.read(room, radius=1).contains((0.5, 5))

    plane = quickvis.Map.read(room, around=(-500, 0, 10, 10))
    assert plane.path((-500, 10), (10, 0)).length == pytest.approx(math.hypot(500, 10) + 10)


@pytest.mark.parametrize("name", ["gallery.wkt", "keep.map", "plant.yaml", "lake.geojson"])
def test_the_example_maps_are_read(name):
    world = quickvis.Map.read(EXAMPLES / name)
    assert world.area > 0
    assert world.is_lonlat == (name == "lake.geojson")


def test_a_geopackage_is_read_by_layer_and_condition(tmp_path):
    rooms = [shapely.box(0, 0, 10, 10), shapely.box(20, 0, 23, 3)]
    frame = geopandas.GeoDataFrame({"floor": [1, 2]}, geometry=rooms, crs=3067)
    frame = frame.set_geometry(frame.translate(500000, 7000000))
    for layer in "rooms", "others":
        frame.to_file(tmp_path / "plan.gpkg", layer=layer)

    world = quickvis.Map.read(tmp_path / "plan.gpkg", layers=["rooms"], where="floor = 2")
    assert world.area == 9
    assert world.view([(500021, 7000001)]).to_geodataframe().crs.to_epsg() == 3067
    with pytest.raises(quickvis.Error, match="`layers`"):
        quickvis.Map.read(tmp_path / "plan.gpkg")


def test_a_repair_is_noted(tmp_path):
    (tmp_path / "map").write_text("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))")
    assert any("cross" in note for note in quickvis.Map.read(tmp_path / "map").notes)
