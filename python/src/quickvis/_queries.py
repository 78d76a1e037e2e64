"""The queries of a Map."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._coordinates import Coordinates
from ._errors import Error
from ._fields import Field, sample
from ._geometry import as_numbers, is_coordinates, split_multi
from ._progress import building
from ._questions import UNUSED, measures, places, pose
from ._rings import Rings
from ._sensors import Sensor, sensor_for_each
from ._sources import Engine, Source, Target
from ._tables import distance_table
from ._tours import Tour
from ._types import Box, Floats, Geometry, Point, Points, Progress
from ._views import View, Views, find_views
from ._walks import Walk, Walks, find_walks

if TYPE_CHECKING:
    from ._map import Map

# Preparing a map costs about as much as it saves on this many one-off searches.
_PAIRS_WORTH_PREPARING = 2000


class Queries:
    """Each takes single points and gives one result, or takes arrays, which are broadcast together.

    A batch runs on `threads` threads, by default one for each core.
    """

    _coordinates: Coordinates
    _memory_limit: int | None
    _scene: "_core.Index"
    _is_prepared = False

    @property
    def _map(self) -> "Map":
        return cast("Map", self)

    # ---- Indexes --------------------------------------------------------------------------------

    def source(
        self, at: Geometry, *, engine: Engine = "auto", progress: Progress = False
    ) -> Source:
        """Builds the index of all shortest walks from a place, for many queries from there.

        >>> exits = quickvis.Map(room).source([(0, 5), (10, 5)])
        >>> walk = exits.path((7, 5))
        >>> walk.length, walk.source
        (3.0, 1)

        Args:
            at: A point, or many, of which each walk starts at the best. For `path` and `farthest`,
                geometries may also be lines and areas: a walk starts at their best free point.
            engine: How `see` works. Lengths do not depend on it.
            progress: As for a `Map`.
        """
        if is_coordinates(at):
            shapes = Rings.of_points(self._coordinates.list_of_points(at))
        else:
            shapes = split_multi(*self._coordinates.shapes(at))
        if len(shapes.points) == 0:
            raise Error("a source needs at least one point")
        return Source(self._map, shapes, engine, progress)

    def target(
        self, at: Geometry, *, progress: Progress = False, **sensor: Unpack[Sensor]
    ) -> Target:
        """Builds the index of all shortest walks that come to see a point, for a crowd."""
        point = np.array([self._coordinates.one_point(at, "a target")])
        return Target(self._map, point, sensor_for_each(sensor, self._map, point), progress)

    def prepare(self, *, progress: Progress = False) -> None:
        """Makes one-off queries faster, at the cost of some thirty sources.

        A large batch does so for itself. Lengths do not depend on it.
        """
        if "_prepared_router" not in vars(self):
            self._prepared_router = self._build_router(True, progress)
        self._is_prepared = True

    def _build_router(self, is_prepared: bool, progress: Progress = False) -> "_core.Index":
        with building(progress, self._memory_limit) as settings:
            return _core.router(self._scene, is_prepared, settings)

    @cached_property
    def _plain_router(self) -> "_core.Index":
        return self._build_router(False)

    @cached_property
    def _prepared_router(self) -> "_core.Index":
        return self._build_router(True)

    def _router_for(self, count: int) -> "_core.Index":
        is_worth_it = self._is_prepared or count >= _PAIRS_WORTH_PREPARING
        return self._prepared_router if is_worth_it else self._plain_router

    def _scene_for(self, count: int) -> "_core.Index":
        return self._scene

    def _targets(self, given: Geometry, sensor: Sensor) -> "_core.TargetList":
        points = self._coordinates.list_of_points(given)
        return _core.targets(self._scene, points, sensor_for_each(sensor, self._map, points))

    def _outside(self, name: str, point: Point, ring: int | None = None) -> Error:
        """The exception for a point that had to be free, in the caller's coordinates."""
        message = f"{name} {point} is not in free space"
        if self._map.radius:
            message += f", or leaves no room for a radius of {self._map.radius:g}"

        if self._map.is_lonlat and self.contains(point[::-1]):
            message += f"; the longitude comes first, as in {point[::-1]}"
        elif not math.isnan((nearest := self.nearest(point))[0]):
            message += f"; the nearest free point, which `nearest` gives, is {nearest}"
        return Error(message, "outside", ring, None, point)

    # ---- One-off walks --------------------------------------------------------------------------

    def _search(self, query: str, *arguments: Any, **keywords: Any) -> Any:
        asked = pose(self._map, self._router_for, query, *arguments, **keywords)
        return find_walks(self._map, asked, trace=True)

    @overload
    def path(self, starts: Point, targets: Point, *, threads: int | None = None) -> Walk: ...
    @overload
    def path(
        self, starts: Point | Points, targets: Points, *, threads: int | None = None
    ) -> Walks: ...
    @overload
    def path(self, starts: object, targets: object, *, threads: int | None = None) -> Any: ...
    def path(self, starts: Geometry, targets: Geometry, *, threads: int | None = None) -> Any:
        """The shortest walk from each start to its target, by a search that needs no source.

        >>> quickvis.Map(room, walls=wall).path((1, 0), (7, 0))
        <Walk: 10 long, to (7, 0)>
        """
        return self._search("path", starts, targets, None, threads)

    @overload
    def see(
        self, starts: Point, targets: Point, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Walk: ...
    @overload
    def see(
        self,
        starts: Point | Points,
        targets: Points,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Walks: ...
    @overload
    def see(
        self,
        starts: object,
        targets: object,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Any: ...
    def see(
        self,
        starts: Geometry,
        targets: Geometry,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Any:
        """As `Source.see`, from each start to its own target.

        >>> quickvis.Map(room, walls=wall).see([(1, 0), (1, 3)], (8, 4)).length
        array([4., 1.])
        """
        return self._search("see", starts, targets, sensor, threads)

    def reach(self, starts: Geometry, shapes: Geometry, *, threads: int | None = None) -> Any:
        """As `Source.reach`, from each start to its own geometry."""
        return self._search("reach", starts, UNUSED, None, threads, shapes)

    def hide(
        self,
        starts: Geometry,
        watchers: Geometry,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Any:
        """As `Source.hide`, from each start and its own watcher.

        >>> round(quickvis.Map(room).hide((4, 5), (2, 5), range=3).length, 6)
        1.0
        """
        return self._search("hide", starts, watchers, sensor, threads)

    def hide_from_all(
        self,
        starts: Geometry,
        watchers: Geometry,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Any:
        """As `Source.hide_from_all`, from each start."""
        subject = self._targets(watchers, sensor)
        return self._search("hide_from_all", starts, threads=threads, subject=subject)

    # ---- Many walks at once ---------------------------------------------------------------------

    def distances(
        self,
        starts: Geometry,
        targets: Geometry = None,
        *,
        query: Literal["path", "see"] = "path",
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Floats:
        """A table of lengths, with a row for each start and a column for each target.

        Without targets, it is among the starts. A sensor's arrays go with the targets.

        >>> quickvis.Map(room, walls=wall).distances([(1, 0), (7, 0), (4, 4)])
        array([[ 0., 10.,  5.],
               [10.,  0.,  5.],
               [ 5.,  5.,  0.]])
        """
        _check_query(query, sensor)
        rows = self._coordinates.list_of_points(starts)
        columns = rows if targets is None else self._coordinates.list_of_points(targets)
        return distance_table(self._map, rows, columns, query, sensor, threads)

    def tour(
        self,
        start: Geometry,
        targets: Geometry,
        *,
        end: Geometry = None,
        keep_order: bool = False,
        query: Literal["see", "path"] = "see",
        effort: float = 1,
        progress: Progress = False,
        **sensor: Unpack[Sensor],
    ) -> Tour:
        """A short walk that sees every target that can be seen. This is a heuristic.

        >>> world = quickvis.Map(room)
        >>> world.tour((0, 0), [(8, 6), (0, 6), (8, 0)], end=(0, 0), query="path").length
        28.0

        Args:
            end: Where to finish, which may be at the start. By default, anywhere.
            keep_order: See the targets in the order given.
            query: "path" stands on each target, in place of seeing it.
            effort: Search this many times as long. The same arguments give the same tour.
            progress: As for a `Map`. Cancelling gives the best tour so far, once there is one.
        """
        _check_query(query, sensor)
        first = self._coordinates.one_point(start, "the start")
        last = first if end is None else self._coordinates.one_point(end, "the end")
        for name, point in ("the start", first), ("the end", last):
            if not self.contains(point):
                raise self._outside(name, point)

        points = self._coordinates.list_of_points(targets)
        request = (self._scene, first, self._targets(points, sensor), end is not None, last)
        with building(progress, self._memory_limit) as settings:
            rows, legs, greedy = _core.tour(*request, keep_order, query == "path", effort, settings)

        ends = np.concatenate([[first], points])
        return Tour(rows, Rings.from_core(legs, len(rows)), greedy, ends, self._map.crs, self._map)

    def field(
        self,
        query: Callable[[Floats], Any],
        *,
        size: int = 500,
        cell: float | None = None,
        bounds: Box | None = None,
    ) -> Field:
        """Asks a query at the centre of each pixel, and keeps the lengths, areas or other numbers.

        >>> world = quickvis.Map(room, walls=wall)
        >>> world.field(world.source((1, 0)).see, size=2).values.round(2)
        array([[0.  , 4.86],
               [0.  , 0.71]])

        Args:
            query: A function of an array of points, such as `source.see` or `world.view`.
            size: The pixels along the longer side.
            cell: The width of a pixel, in place of `size`, in the units of the coordinates.
            bounds: What to cover, if not the whole map.
        """
        return sample(query, self._map.bounds if bounds is None else bounds, size, cell)

    # ---- Sight and free space -------------------------------------------------------------------

    @overload
    def view(self, at: Point, *, threads: int | None = None, **sensor: Unpack[Sensor]) -> View: ...
    @overload
    def view(
        self, at: Points, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Views: ...
    @overload
    def view(self, at: object, *, threads: int | None = None, **sensor: Unpack[Sensor]) -> Any: ...
    def view(self, at: Geometry, *, threads: int | None = None, **sensor: Unpack[Sensor]) -> Any:
        """What is visible from each point, without spikes of no width.

        >>> quickvis.Map(room).view((5, 5), facing=0, within=45).area
        25.0
        """
        asked = pose(self._map, self._scene_for, "view", UNUSED, at, sensor, threads)
        return find_views(self._map, asked)

    def visible(
        self,
        walkers: Geometry,
        targets: Geometry,
        *,
        threads: int | None = None,
        **sensor: Unpack[Sensor],
    ) -> Any:
        """Whether each walker sees its target. This is exact.

        >>> quickvis.Map(room, walls=wall).visible([(1, 4), (1, 3.999)], (8, 4))
        array([ True, False])
        """
        asked = pose(self._map, self._scene_for, "visible", walkers, targets, sensor, threads)
        return measures(asked) == 1

    def contains(self, points: Geometry, *, threads: int | None = None) -> Any:
        """Whether the walker can stand at each point. The boundary is inside.

        >>> quickvis.Map(room).contains((10, 5))
        True
        """
        asked = pose(self._map, self._scene_for, "contains", UNUSED, points, None, threads)
        return measures(asked) == 1

    def nearest(self, points: Geometry, *, threads: int | None = None) -> Any:
        """The nearest place to each point where the walker can stand.

        >>> quickvis.Map(room).nearest((12, 5))
        (10.0, 5.0)
        """
        return places(pose(self._map, self._scene_for, "nearest", UNUSED, points, None, threads))

    def shoot(self, starts: Geometry, toward: Geometry, *, threads: int | None = None) -> Any:
        """Where each line of sight, from a start through another point, ends. NaN from outside.

        >>> quickvis.Map(room, walls=wall).shoot((1, 1), (2, 1))
        (4.0, 1.0)
        """
        return places(pose(self._map, self._scene_for, "shoot", starts, toward, None, threads))

    def wall_facing(self, points: Geometry, *, threads: int | None = None) -> Any:
        """The direction in which the nearest wall faces, in degrees, with a grid's steps smoothed.

        >>> quickvis.Map(room).wall_facing((5, 1))
        90.0
        """
        asked = pose(self._map, self._scene_for, "wall_facing", UNUSED, points, None, threads)
        return measures(asked)

    def step(self, walk: Walk | Tour, distance: ArrayLike) -> Any:
        """The point so far along a walk, or its end, for one distance or an array of them.

        Unlike a point that is interpolated, it is sure to be in free space.

        >>> world = quickvis.Map(room, walls=wall)
        >>> world.step(world.path((1, 0), (7, 0)), 7.5)
        (5.5, 2.0)
        """
        if not isinstance(walk, Walk | Tour):
            raise TypeError(f"expected a Walk or a Tour, not {type(walk).__name__}")
        if len(walk.points) == 0:
            raise Error("there is no walk to step along")
        distances = as_numbers(distance, "distances")
        if not (distances >= 0).all():
            raise Error("a distance along a walk must be 0 or more")

        line = self._coordinates.in_plane(self._coordinates.shapes(walk)[0]).to_core()
        found = np.empty((distances.size, 2))
        _core.step(self._scene, line, distances.reshape(-1, 1).copy(), found)
        return found.reshape((*distances.shape, 2)) if distances.ndim else tuple(found[0].tolist())


def _check_query(query: str, sensor: Sensor) -> None:
    if query not in ("see", "path"):
        raise ValueError(f'query must be "see" or "path", not {query!r}')
    if sensor and query == "path":
        raise TypeError(f'{next(iter(sensor))!r} is no keyword for query="path"')
