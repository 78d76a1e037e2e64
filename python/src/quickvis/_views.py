"""The results of `view`: visibility polygons, which architects call isovists."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from ._drawing import Mark, view_marks
from ._questions import Batch, Question
from ._results import Result, Results
from ._rings import HOLE, OUTER
from ._types import Floats

if TYPE_CHECKING:
    from ._map import Map

# The numbers of a view's answer after its status, as in extension/queries.h.
_AREA, _PERIMETER, _WINDOW_LENGTH, _COMPACTNESS, _LEAST_RADIUS, _GREATEST_RADIUS = range(1, 7)


class View(Result):
    """What can be seen from a point. Its measures are NaN if the point is outside free space.

    The measures are exact. In the geometry, an arc of a range has a point for each degree.

    >>> view = quickvis.Map(room, walls=wall).view((0, 0))
    >>> view.area, view.to_shapely().area
    (58.0, 58.0)
    """

    __slots__ = ()
    _EMPTY = "Polygon"

    @property
    def area(self) -> float:
        """The area in sight."""
        return self._numbers[_AREA]

    @property
    def perimeter(self) -> float:
        """The length of its boundary."""
        return self._numbers[_PERIMETER]

    @property
    def window_length(self) -> float:
        """The part of the perimeter that is the edge of a shadow."""
        return self._numbers[_WINDOW_LENGTH]

    @property
    def compactness(self) -> float:
        """4 pi area / perimeter^2, which is 1 for a disc."""
        return self._numbers[_COMPACTNESS]

    @property
    def least_radius(self) -> float:
        """From the viewer to the nearest point of the boundary."""
        return self._numbers[_LEAST_RADIUS]

    @property
    def greatest_radius(self) -> float:
        """From the viewer to the farthest point in sight."""
        return self._numbers[_GREATEST_RADIUS]

    @property
    def rings(self) -> list[Floats]:
        """Closed rings, counterclockwise. A hole is clockwise, after the ring that it lies in."""
        return [ring.copy() for ring in self._rings().of_kinds(OUTER, HOLE)]

    def __repr__(self) -> str:
        return f"<View: area {self.area:g}>" if self.ok else f"<View: {self.status}>"

    def _marks(self, is_preview: bool) -> list[Mark]:
        return view_marks(self._rings())


class Views(Results[View]):
    """An array of views. Its attributes are arrays of those of a `View`.

    >>> quickvis.Map(room, walls=wall).view([(0, 0), (4, 9), (-1, 0)]).area
    array([ 58., 100.,  nan])
    """

    _ONE = View

    @cached_property
    def area(self) -> Floats:
        """Each one's `View.area`."""
        return self._column(_AREA)

    @cached_property
    def perimeter(self) -> Floats:
        """Each one's `View.perimeter`."""
        return self._column(_PERIMETER)

    @cached_property
    def window_length(self) -> Floats:
        """Each one's `View.window_length`."""
        return self._column(_WINDOW_LENGTH)

    @cached_property
    def compactness(self) -> Floats:
        """Each one's `View.compactness`."""
        return self._column(_COMPACTNESS)

    @cached_property
    def least_radius(self) -> Floats:
        """Each one's `View.least_radius`."""
        return self._column(_LEAST_RADIUS)

    @cached_property
    def greatest_radius(self) -> Floats:
        """Each one's `View.greatest_radius`."""
        return self._column(_GREATEST_RADIUS)

    def _columns(self) -> dict[str, NDArray[Any]]:
        names = "status area perimeter window_length compactness least_radius greatest_radius"
        return {name: getattr(self, name) for name in names.split()}

    def _marks(self, is_preview: bool) -> list[Mark]:
        return view_marks(self._rings_to_draw(is_preview))


def find_views(world: "Map", asked: Question | Batch) -> View | Views:
    if isinstance(asked, Question):
        return View(asked.answer(trace=True), asked, world)
    answers = asked.answer(_GREATEST_RADIUS + 1)
    return Views(answers, asked.shape, asked, world, world.crs, asked.labels)
