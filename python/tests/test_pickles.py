import copy
import multiprocessing
import pickle
import pickletools
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import quickvis
import shapely
from numpy.testing import assert_allclose
from support import EXAMPLES, ROOM, WALL, free_points, pile

KEPT = Path(__file__).parent / "samples" / "version-1.pickle"


def one_of_each():
    """What the kept sample was made from."""
    world = quickvis.Map(ROOM, walls=WALL)
    source = world.source([(1, 0), (0, 10)])
    sea = quickvis.Map(shapely.box(0, -0.1, 1, 0.1), lonlat=True)
    return {
        "edited": quickvis.Map(ROOM, walls=WALL, radius=1, sight=ROOM).edit(
            {"box": shapely.box(7, 7, 9, 9)}
        ),
        "sea": sea,
        "source": source,
        "target": world.target((9, 9), range=2),
        "walk": source.path((7, 0)),
        "walks": source.path([(3, 10), (-1, 0)]),
        "view": world.view((0, 0)),
        "views": world.view([(0, 0)]),
        "tour": world.tour((1, 0), [(8, 4)]),
        "field": world.field(world.contains, size=2),
    }


@pytest.mark.parametrize("is_kept", [True, False])
def test_every_kind_of_object_comes_back(is_kept):
    found = pickle.loads(KEPT.read_bytes() if is_kept else pickle.dumps(one_of_each()))

    edited = found["edited"]
    assert (edited.area, edited.radius, edited.edit(remove=["box"]).area) == (96, 1, 100)
    assert edited.visible((1, 1), (7, 1))
    assert not edited.contains((4.5, 1))
    # Half a degree of the equator is pi / 360 of its radius.
    assert found["sea"].path((0.2, 0), (0.7, 0)).length == pytest.approx(6378137 * np.pi / 360)

    assert found["source"].path([(7, 0), (3, 10)]).length.tolist() == [10, 3]
    assert found["target"].see((1, 9)).length == 6
    assert found["walk"].points.tolist() == [[1, 0], [4, 4], [7, 0]]
    assert found["walks"].source.tolist() == [1, -1]
    assert found["walks"][0].to_shapely().length == 3
    assert found["view"].to_shapely().area == found["views"].area[0] == 58
    assert found["tour"].stops[0].at == pytest.approx((1, 4))
    assert found["field"].values.tolist() == [[1, 1], [1, 1]]


def test_a_pickle_names_nothing_of_the_package_but_restore():
    words = [word for _, word, _ in pickletools.genops(pickle.dumps(one_of_each(), 2))]
    names = {word for word in words if isinstance(word, str) and "quickvis" in word}
    assert names == {"quickvis._pickling restore"}


def test_a_later_version_is_refused(world):
    restore, (version, *rest) = world.__reduce__()
    with pytest.raises(quickvis.Error, match="newer quickvis"):
        restore(version + 1, *rest)


@pytest.mark.parametrize(
    "make",
    [
        lambda: quickvis.Map(ROOM, obstacles=pile(1), walls=[(-1, 3), (11, 6)], radius=0.1),
        lambda: quickvis.Map.read(EXAMPLES / "keep.map", sight=EXAMPLES / "keep_sight.map"),
        lambda: quickvis.Map.read(EXAMPLES / "lake.geojson", radius=5),
    ],
)
def test_a_copy_of_a_map_gives_the_same_lengths(make):
    world = make()
    copied = pickle.loads(pickle.dumps(world))
    points = free_points(world, 30)
    for query in "path", "see":
        expected = world.distances(points, query=query)
        assert_allclose(copied.distances(points, query=query), expected, rtol=1e-6, atol=1e-8)
    assert (copied.crs, copied.notes) == (world.crs, world.notes)


def test_other_processes_answer_for_a_source(source):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        walks = list(pool.map(source.path, [(7, 0), (1, 2)]))
    assert [walk.length for walk in walks] == [10, 2]


def test_what_never_changes_is_not_copied(source):
    assert copy.deepcopy(source) is source
