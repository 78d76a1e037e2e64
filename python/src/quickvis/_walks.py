"""The results of `see`, `path`, `reach`, `hide`, `meet` and `farthest`."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._drawing import Mark, walk_marks
from ._errors import need
from ._questions import MEASURE, SOURCE, Batch, Question, X, Y
from ._results import Result, Results
from ._rings import OWNER
from ._types import Floats, Integers, Point

if TYPE_CHECKING:
    from ._map import Map


class Walk(Result):
    """A shortest walk, or the reason why there is none.

    >>> walk = quickvis.Map(room, walls=wall).see((1, 0), (8, 4))
    >>> walk
    <Walk: 4 long, to (1, 4)>
    >>> print(walk.to_shapely())
    LINESTRING (1 0, 1 4)
    """

    __slots__ = ()
    _EMPTY = "LineString"

    if TYPE_CHECKING:

        @property
        def length(self) -> float:
            """NaN if a point is outside free space, and infinity if no walk will do."""

    else:
        length = Result._measure  # as a property, it would take a tenth of a query's time

    @property
    def end(self) -> Point:
        """Where it ends, which is in free space; NaN if there is no walk."""
        return self._numbers[X], self._numbers[Y]

    @property
    def points(self) -> Floats:
        """Its start, its bends and its end, in the shape (n, 2); none if there is no walk."""
        return self._rings().points.copy()

    @property
    def source(self) -> int:
        """Which of several sources it starts from, counted from 0; -1 if there is no walk."""
        return int(self._numbers[SOURCE]) if self.ok else -1

    def __repr__(self) -> str:
        if not self.ok:
            return f"<Walk: {self.status}>"
        return f"<Walk: {self.length:g} long, to ({self.end[0]:.9g}, {self.end[1]:.9g})>"

    def _marks(self, is_preview: bool) -> list[Mark]:
        return walk_marks(self._rings())


class Walks(Results[Walk]):
    """An array of walks. Its attributes are arrays of those of a `Walk`.

    >>> walks = quickvis.Map(room, walls=wall).source((1, 0)).path([(7, 0), (1, 2), (-1, 0)])
    >>> walks.length
    array([10.,  2., nan])
    >>> walks[0]
    <Walk: 10 long, to (7, 0)>
    >>> walks.to_geodataframe()[["status", "length"]]
        status  length
    0       ok    10.0
    1       ok     2.0
    2  outside     NaN
    """

    _ONE = Walk

    @cached_property
    def length(self) -> Floats:
        """NaN where a point is outside free space, and infinity where no walk will do."""
        return self._column(MEASURE)

    @cached_property
    def end(self) -> Floats:
        """Where each ends, with x and y along the last axis."""
        return self._answers[:, X : Y + 1].reshape((*self._shape, 2)).copy()

    @cached_property
    def points(self) -> NDArray[np.object_]:
        """An array that holds each walk's array of points."""
        rings = self._rings()
        sizes = np.bincount(rings.table[:, OWNER], rings.sizes, rings.count)
        lines = np.split(rings.points.copy(), np.cumsum(sizes).astype(np.int64))[:-1]
        return np.fromiter(lines, object).reshape(self._shape)

    @cached_property
    def source(self) -> Integers:
        """Which of several sources each starts from, counted from 0; -1 where there is no walk."""
        return np.nan_to_num(self._column(SOURCE), nan=-1).astype(np.int64)

    def to_shapely(self) -> NDArray[np.object_]:
        """An array of LineStrings, which are empty where there is no walk."""
        shapely, rings = need("shapely"), self._rings()
        lines = np.full(rings.count, shapely.LineString(), object)
        if len(rings.points):
            owners = np.repeat(rings.table[:, OWNER], rings.sizes)
            shapely.linestrings(rings.points, indices=owners, out=lines)
        return lines.reshape(self._shape)

    def _columns(self) -> dict[str, NDArray[Any]]:
        ends = {"x": self._column(X), "y": self._column(Y)}
        return {"status": self.status, "length": self.length, **ends, "source": self.source}

    def _marks(self, is_preview: bool) -> list[Mark]:
        return walk_marks(self._rings_to_draw(is_preview))


def find_walks(world: "Map", asked: Question | Batch, trace: bool = False) -> Any:
    """A Walk, or Walks. `trace` is for single questions that would cost too much to ask twice."""
    if isinstance(asked, Question):
        return Walk(asked.answer(trace), asked, world)
    return Walks(asked.answer(SOURCE + 1), asked.shape, asked, world, world.crs, asked.labels)
