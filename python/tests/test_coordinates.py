import geopandas
import numpy as np
import pyproj
import pytest
import quickvis
import shapely
from support import ROOM

ELLIPSOID = pyproj.Geod(ellps="WGS84")
SEA, ISLAND = shapely.box(24, 60, 26, 61), shapely.box(24.9, 60.1, 25.1, 60.9)
WEST, EAST = (24.5, 60.5), (25.5, 60.5)


@pytest.fixture(scope="module")
def sea():
    return quickvis.Map(geopandas.GeoSeries([SEA], crs=4326), obstacles=ISLAND)


@pytest.mark.parametrize(
    ("area", "options"),
    [
        (SEA, {"lonlat": True}),
        (geopandas.GeoSeries([SEA], crs="EPSG:4258"), {}),
        (shapely.set_srid(SEA, 4326), {}),
        ([shapely.set_srid(SEA, 4326)], {}),
        ({**SEA.__geo_interface__, "crs": {"properties": {"name": "OGC:CRS84"}}}, {}),
        (SEA, {"obstacles": geopandas.GeoSeries([shapely.box(24, 60, 24.1, 60.1)], crs=4326)}),
        (None, {"obstacles": shapely.box(24, 60, 26, 60.1), "lonlat": True}),
    ],
)
def test_degrees_are_answered_in_metres_whatever_names_them(area, options):
    walk = quickvis.Map(area, **options).path(WEST, EAST)
    assert walk.length == pytest.approx(ELLIPSOID.inv(*WEST, *EAST)[2], rel=1e-6)
    assert walk.end == EAST


def test_degrees_are_planar_only_if_nothing_says_otherwise_or_the_caller_insists():
    frame = geopandas.GeoSeries([SEA], crs=4326)
    assert quickvis.Map(SEA).path(WEST, EAST).length == 1
    assert quickvis.Map(frame, lonlat=False).path(WEST, EAST).length == 1


def test_a_walk_in_degrees_keeps_off_the_land(sea):
    walks = sea.source(WEST).path([EAST])
    line = walks.to_shapely()[0]
    assert ELLIPSOID.geometry_length(line) == pytest.approx(walks.length[0], rel=1e-6)
    assert not line.intersects(ISLAND.buffer(-1e-6))
    assert walks.to_geodataframe().crs == "EPSG:4326"


def test_points_in_another_system_are_converted(sea):
    targets = geopandas.GeoSeries([shapely.Point(EAST)], crs=4326).to_crs(3067)
    assert sea.path(WEST, targets).length[0] == pytest.approx(sea.path(WEST, EAST).length)


def test_a_system_that_cannot_be_converted_is_refused(sea):
    with pytest.raises(quickvis.Error, match="no coordinate system"):
        quickvis.Map(ROOM).path((1, 1), geopandas.GeoSeries([shapely.Point(2, 2)], crs=4326))
    with pytest.raises(quickvis.Error, match="GeoSeries"):
        sea.path(WEST, shapely.set_srid(shapely.Point(400000, 6700000), 3067))


def test_a_line_is_straight_in_degrees(sea):
    walk = sea.reach((24.5, 60.9), shapely.LineString([(24, 60.95), (26, 60.95)]))
    assert walk.end[1] == pytest.approx(60.95, abs=1e-6)


def test_angles_count_from_true_east_far_from_the_middle(sea):
    target = (25.9, 60.9)
    walk = sea.see((25.7, 60.89), target, facing=270, within=0.01, range=2000)
    assert ELLIPSOID.inv(*target, *walk.end)[0] % 360 == pytest.approx(180, abs=0.02)

    stop = sea.tour((25.9, 60.89), [target]).stops[0]
    assert stop.heading == pytest.approx(90, abs=0.01)


def test_tours_views_steps_tables_and_edits_are_in_metres(sea):
    walk = sea.path(WEST, EAST)
    assert sea.tour(WEST, [EAST], query="path").length == pytest.approx(walk.length)
    assert sea.distances([WEST], [EAST] * 40)[0, 0] == pytest.approx(walk.length)
    assert ELLIPSOID.inv(*WEST, *sea.step(walk, 1000))[2] == pytest.approx(1000, rel=1e-4)

    disc = sea.view(WEST, range=1000).to_shapely()
    assert ELLIPSOID.geometry_area_perimeter(disc)[0] == pytest.approx(np.pi * 1e6, rel=1e-3)
    boom = shapely.LineString([(25, 59), (25, 62)])
    assert sea.edit({"boom": boom}).path(WEST, EAST).status == "unreachable"


def test_swapped_degrees_get_a_hint(sea):
    with pytest.raises(quickvis.Error, match=r"longitude comes first, as in \(24.5, 60.5\)"):
        sea.source(WEST[::-1])


def test_what_is_no_place_on_earth_is_outside(sea):
    assert sea.source(WEST).see([(500, 500), (np.nan, 60)]).status.tolist() == ["outside"] * 2
    with pytest.raises(quickvis.Error):
        sea.source((500, 500))


def test_a_poor_projection_is_warned_of():
    with pytest.warns(quickvis.MapWarning, match="^area: .*%"):
        quickvis.Map(shapely.box(0, 0, 40, 40), lonlat=True)
