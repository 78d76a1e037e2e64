"""The result of `Map.tour`."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from ._drawing import Drawable, Mark, tour_marks
from ._errors import need
from ._pickling import Stored
from ._rings import Rings
from ._types import Floats, Integers, Point

if TYPE_CHECKING:
    from ._map import Map


class Stop(NamedTuple):
    """Where a tour sees one target. Unless the status is "ok", it has NaN for numbers, and no leg.

    Attributes:
        target: Its index among the targets; None for the end of the tour.
        status: "ok", "outside" or "unreachable".
        length: The distance walked so far.
        at: Where to look from.
        heading: The way to look, in degrees counterclockwise from +x, or east; NaN for the end.
        leg: The points of the walk from the stop before.
    """

    target: int | None
    status: str
    length: float
    at: Point
    heading: float
    leg: Floats


Stop.__module__ = "quickvis"

# A stop as the library gives it: without its leg, and with -1 for the end's target.
Row = tuple[int, str, float, Point, float]


class Tour(Stored, Drawable):
    """A short walk that sees every target that can be seen. A shorter one may exist.

    >>> tour = quickvis.Map(room, walls=wall).tour((1, 0), [(8, 4), (2, 2), (20, 20)])
    >>> tour
    <Tour: 4 long, sees 2 of 3>
    >>> [(stop.target, stop.status) for stop in tour.stops]
    [(1, 'ok'), (0, 'ok'), (2, 'outside')]

    Attributes:
        stops: In the order of seeing; then the end, if one was asked for; then the targets that
            cannot be seen.
        greedy_length: The length of the tour that always goes to see the nearest target next.
    """

    def __init__(
        self,
        rows: list[Row],
        legs: Rings,
        greedy_length: float,
        ends: Floats,
        crs: str | None,
        world: "Map | None",
    ) -> None:
        """`ends` has the start, and then the targets."""
        self._rows, self._legs, self._ends = rows, legs, ends
        self._crs, self._world = crs, world

        def leg(stop: int) -> Floats:
            return np.concatenate([np.empty((0, 2)), *(line for _, line in legs.of_shape(stop))])

        self.greedy_length: float = greedy_length
        self.stops: tuple[Stop, ...] = tuple(
            Stop(None if target < 0 else target, status, length, at, heading, leg(number))
            for number, (target, status, length, at, heading) in enumerate(rows)
        )

    @property
    def length(self) -> float:
        """The whole distance walked."""
        return max((stop.length for stop in self.stops if stop.status == "ok"), default=0.0)

    @property
    def order(self) -> Integers:
        """The indices of the targets that are seen, in the order of seeing."""
        return np.array([stop.target for stop in self._sightings()], np.int64)

    @property
    def points(self) -> Floats:
        """The whole walk, in the shape (n, 2), with at least two points."""
        points = np.concatenate([self._ends[:1], *(stop.leg[1:] for stop in self.stops)])
        is_new = np.append(True, (points[1:] != points[:-1]).any(axis=1))
        return points[is_new] if is_new.sum() > 1 else points[[0, 0]]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.points.tolist()}

    def to_shapely(self) -> Any:
        """The whole walk, as a LineString."""
        return need("shapely").LineString(self.points)

    def to_geodataframe(self) -> Any:
        """A row for each stop, with its leg as the geometry."""
        geopandas, pandas, shapely = need("geopandas"), need("pandas"), need("shapely")
        columns = {
            "target": pandas.array([stop.target for stop in self.stops], "Int64"),
            "status": [stop.status for stop in self.stops],
            "length": [stop.length for stop in self.stops],
            "x": [stop.at[0] for stop in self.stops],
            "y": [stop.at[1] for stop in self.stops],
            "heading": [stop.heading for stop in self.stops],
        }
        legs = [shapely.LineString(stop.leg) for stop in self.stops]
        return geopandas.GeoDataFrame(columns, geometry=legs, crs=self._crs)

    def __repr__(self) -> str:
        return f"<Tour: {self.length:g} long, sees {len(self.order)} of {len(self._ends) - 1}>"

    def _sightings(self) -> list[Stop]:
        return [stop for stop in self.stops if not math.isnan(stop.heading)]

    def _background(self) -> "Map | None":
        return self._world

    def _marks(self, is_preview: bool) -> list[Mark]:
        places = np.array([stop.at for stop in self._sightings()]).reshape(-1, 2)
        return tour_marks(self.points, places, self._ends[1:][self.order])

    def _state(self) -> dict[str, Any]:
        return {
            "rows": self._rows,
            "legs": self._legs.state(),
            "greedy_length": self.greedy_length,
            "ends": self._ends,
            "crs": self._crs,
        }

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        legs = Rings.from_state(state["legs"])
        return cls(state["rows"], legs, state["greedy_length"], state["ends"], state["crs"], None)
