import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
import quickvis
import shapely
from matplotlib import pyplot
from support import ROOM

SVG = "{http://www.w3.org/2000/svg}"
WHITE = (255, 255, 255)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def colour_at(ax, point):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    x, y = ax.transData.transform(point).astype(int)
    return tuple(pixels[y, x, :3].tolist())


def test_a_map_is_filled_but_not_its_holes():
    ax = quickvis.Map(ROOM, obstacles=shapely.box(4, 4, 6, 6)).plot(color="red")
    assert (colour_at(ax, (2, 2)), colour_at(ax, (5, 5))) == ((255, 0, 0), WHITE)


def test_results_draw_on_the_given_axes(world, source):
    ax = pyplot.subplots()[1]
    assert world.view((0, 0)).plot(ax) is ax
    assert colour_at(ax, (2, 8)) != WHITE == colour_at(ax, (8, 2))

    source.path((7, 0)).plot(ax)
    assert ax.collections[-1].get_segments()[0].tolist() == [[1, 0], [4, 4], [7, 0]]
    world.tour((1, 0), [(8, 4), (2, 2)]).plot(ax)
    assert [(text.get_text(), *text.xy) for text in ax.texts] == [("1", 2, 2), ("2", 8, 4)]


def test_a_field_lies_over_its_map(world, source):
    image = world.field(source.see, size=20).plot(world.plot(), cmap="gray")
    assert colour_at(image.axes, (2, 2)) == (0, 0, 0) != colour_at(image.axes, (6, 1))


def test_a_walk_shows_itself_on_its_map_with_y_upward(source):
    outlines = [path.get("d") for path in ElementTree.fromstring(source.path((1, 10))._repr_svg_())]
    assert "M56,470 56,10" in outlines
    assert any(outline in outlines for outline in ("M194,470 194,286", "M194,286 194,470"))


def test_everything_shows_itself_even_with_nothing_to_show(world, source):
    things = [world, source, world.target((1, 1)), world.tour((1, 1), [])]
    for points in (1, 1), (-1, 0), [(1, 1), (-1, 0)], []:
        things += [source.see(points), world.view(points)]

    for thing in things:
        assert ElementTree.fromstring(thing._repr_svg_()).tag == SVG + "svg"
    ax = pyplot.subplots()[1]
    for thing in things:
        pickle.loads(pickle.dumps(thing)).plot(ax)


def test_the_preview_of_a_large_batch_is_a_sample(source):
    picture = source.path(np.random.default_rng(0).uniform(0, 10, (20_000, 2)))._repr_svg_()
    assert picture.count("<circle") == 1001
