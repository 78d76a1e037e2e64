"""Indexes that answer any number of questions about one end of a walk."""

import itertools
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack, overload

from . import _core
from ._drawing import Drawable, Mark, place_marks
from ._errors import Error
from ._geometry import quick_point
from ._pickling import Stored
from ._progress import building
from ._questions import UNUSED, Shortcut, pose, shortcut
from ._rings import OWNER, Rings
from ._sensors import Sensor
from ._types import Floats, Geometry, Point, Points, Progress
from ._walks import Walk, Walks, find_walks

if TYPE_CHECKING:
    from ._map import Map

Engine = Literal["auto", "windows", "bundles", "corridors"]

_ENGINES = list(itertools.takewhile(bool, map(_core.engine_name, itertools.count())))


def _try_again(way: Shortcut, given: Geometry) -> Any:
    """Takes the shortcut for a single point that is no tuple or list. Otherwise it gives None."""
    return _core.ask_point(way, quick_point(given))


class Source(Stored, Drawable):
    """Every shortest walk from one place, or from the nearest of several. `Map.source` makes one.

    Each query takes one point and gives a `Walk`, or takes an array of points and gives `Walks`.
    A batch runs on `threads` threads, by default one for each core.

    Attributes:
        map: The map that it belongs to, and keeps alive.
    """

    def __init__(self, world: "Map", places: Rings, engine: Engine, progress: Progress) -> None:
        if engine not in _ENGINES:
            raise ValueError(f"engine must be one of {_ENGINES}, not {engine!r}")
        self.map: Map = world
        self._places = places
        self._engine = engine

        in_plane = world._coordinates.in_plane(places)
        self._shapes = in_plane.to_core()
        self._is_points = bool((in_plane.sizes == 1).all())
        is_one_point = len(places.points) == 1
        self._start = tuple(places.points[0].tolist()) if is_one_point else UNUSED

        uses = _core.FOR_SEE | _core.FOR_REACH if self._is_points else 0
        self._index = self._build(uses, progress)
        self._quick_path = shortcut(world, self._index, "path", self._start, Walk)
        self._quick_see = shortcut(world, self._index, "see", self._start, Walk)

    def _build(self, uses: int, progress: Progress = False) -> "_core.Index":
        world, engine = self.map, _ENGINES.index(self._engine)
        try:
            with building(progress, world._memory_limit) as settings:
                return _core.source(world._scene, self._shapes, engine, uses, settings)
        except Error as error:
            if error.status != "outside" or not self._is_points:
                raise
            ring = error.ring or 0
            number = self._places.table[ring, OWNER]
            name = f"source {number}" if self._places.count > 1 else "the source"
            x, y = self._places.points[ring].tolist()
            raise world._outside(name, (x, y), ring) from None

    @cached_property
    def _index_for_meet(self) -> "_core.Index":
        return self._build(_core.FOR_MEET)

    def _index_for(self, count: int) -> "_core.Index":
        return self._index

    def _need_points(self, query: str) -> None:
        if not self._is_points:
            raise Error(f"a source with lines or areas answers path and farthest, but not {query}")

    def _ask(
        self,
        query: str,
        targets: Geometry,
        sensor: Sensor | None,
        threads: int | None,
        shapes: Geometry = UNUSED,
        subject: "_core.Subject" = None,
    ) -> Any:
        world, start = self.map, self._start
        asked = pose(
            world, self._index_for, query, start, targets, sensor, threads, shapes, subject
        )
        return find_walks(world, asked)

    @overload
    def path(self, targets: Point, *, threads: int | None = None) -> Walk: ...
    @overload
    def path(self, targets: Points, *, threads: int | None = None) -> Walks: ...
    @overload
    def path(self, targets: object, *, threads: int | None = None) -> Any: ...
    def path(self, targets: Geometry, *, threads: int | None = None) -> Any:
        """The shortest walk to each target.

        >>> quickvis.Map(room, walls=wall).source((1, 0)).path((7, 0)).length
        10.0
        """
        walk = _core.ask_point(self._quick_path, targets) or _try_again(self._quick_path, targets)
        return walk or self._ask("path", targets, None, threads)

    @overload
    def see(
        self, targets: Point, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Walk: ...
    @overload
    def see(
        self, targets: Points, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Walks: ...
    @overload
    def see(
        self, targets: object, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Any: ...
    def see(
        self, targets: Geometry, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Any:
        """The shortest walk after which each target is in sight, within the limits of a `Sensor`.

        >>> source = quickvis.Map(room, walls=wall).source((1, 0))
        >>> source.see((8, 4)).end
        (1.0, 4.0)
        >>> source.see((1, 9), range=[2, 5, 20]).length
        array([7., 4., 0.])
        """
        if self._is_points and not sensor:
            walk = _core.ask_point(self._quick_see, targets) or _try_again(self._quick_see, targets)
            if walk is not None:
                return walk
        self._need_points("see")
        return self._ask("see", targets, sensor, threads)

    def reach(self, shapes: Geometry, *, threads: int | None = None) -> Any:
        """The shortest walk to any free point of a geometry, or of each in a list.

        >>> quickvis.Map(room).source((1, 1)).reach(shapely.box(5, 0, 6, 3)).end
        (5.0, 1.0)
        """
        self._need_points("reach")
        return self._ask("reach", UNUSED, None, threads, shapes)

    def hide(
        self, watchers: Geometry, *, threads: int | None = None, **sensor: Unpack[Sensor]
    ) -> Any:
        """The shortest walk out of the sight of a watcher, or of each in turn.

        >>> walk = quickvis.Map(room, walls=wall).source((5, 6)).hide((0, 4))
        >>> round(walk.length, 6)
        2.0
        """
        self._need_points("hide")
        return self._ask("hide", watchers, sensor, threads)

    def hide_from_all(self, watchers: Geometry, **sensor: Unpack[Sensor]) -> Walk:
        """The shortest walk to where none of the watchers sees the walker.

        >>> quickvis.Map(room, walls=wall).source((5, 6)).hide_from_all([(0, 4), (9, 4)])
        <Walk: unreachable>
        """
        self._need_points("hide")
        subject = self.map._targets(watchers, sensor)
        walk: Walk = self._ask("hide_from_all", UNUSED, None, None, subject=subject)
        return walk

    def meet(self, targets: Geometry, lines: Geometry, *, threads: int | None = None) -> Any:
        """The walk of `path` to each target, up to where it first meets a line or an outline.

        If it never does, the status is "missed". The first call builds another index.

        >>> tripwire = shapely.LineString([(0, 3), (4, 3)])
        >>> quickvis.Map(room).source((1, 1)).meet((1, 9), tripwire).end
        (1.0, 3.0)
        """
        self._need_points("meet")
        index = self._index_for_meet
        asked = pose(self.map, lambda _: index, "meet", self._start, targets, None, threads, lines)
        return find_walks(self.map, asked)

    def farthest(self) -> Walk:
        """The longest of all the shortest walks. Its length is right within 1e-6 of the diagonal.

        >>> quickvis.Map(room).source((2, 4)).farthest()
        <Walk: 10 long, to (10, 10)>
        """
        asked = pose(self.map, self._index_for, "farthest", self._start)
        walk: Walk = find_walks(self.map, asked, trace=True)
        return walk

    def __repr__(self) -> str:
        if self._start is UNUSED:
            return f"<Source: {self._places.count} places>"
        return "<Source: at ({:.9g}, {:.9g})>".format(*self._start)

    def _background(self) -> "Map":
        return self.map

    def _marks(self, is_preview: bool) -> list[Mark]:
        return place_marks(self._places)

    def _state(self) -> dict[str, Any]:
        return {"map": self.map, "places": self._places.state(), "engine": self._engine}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cls(state["map"], Rings.from_state(state["places"]), state["engine"], False)


class Target(Stored, Drawable):
    """The shortest walk from everywhere until one point is in sight. `Map.target` makes one.

    Attributes:
        map: The map that it belongs to, and keeps alive.
    """

    def __init__(self, world: "Map", at: Floats, sensor: Floats, progress: Progress) -> None:
        """The point and the sensor are arrays of one row."""
        self.map: Map = world
        self._at, self._sensor = at, sensor
        try:
            with building(progress, world._memory_limit) as settings:
                one = _core.targets(world._scene, at, sensor)
                self._index = _core.target(world._scene, one, settings)
        except Error as error:
            if error.status != "outside":
                raise
            x, y = at[0].tolist()
            raise world._outside("the target", (x, y)) from None
        self._quick_see = shortcut(world, self._index, "see", None, Walk)

    @overload
    def see(self, starts: Point, *, threads: int | None = None) -> Walk: ...
    @overload
    def see(self, starts: Points, *, threads: int | None = None) -> Walks: ...
    @overload
    def see(self, starts: object, *, threads: int | None = None) -> Any: ...
    def see(self, starts: Geometry, *, threads: int | None = None) -> Any:
        """The shortest walk from each start after which the target is in sight.

        >>> quickvis.Map(room, walls=wall).target((8, 4)).see([(1, 0), (1, 3), (9, 9)]).length
        array([4., 1., 0.])
        """
        walk = _core.ask_point(self._quick_see, starts) or _try_again(self._quick_see, starts)
        if walk is not None:
            return walk
        asked = pose(self.map, lambda _: self._index, "see", starts, threads=threads)
        return find_walks(self.map, asked)

    def __repr__(self) -> str:
        return "<Target: at ({:.9g}, {:.9g})>".format(*self._at[0])

    def _background(self) -> "Map":
        return self.map

    def _marks(self, is_preview: bool) -> list[Mark]:
        return place_marks(Rings.of_points(self._at))

    def _state(self) -> dict[str, Any]:
        return {"map": self.map, "at": self._at, "sensor": self._sensor}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cls(state["map"], state["at"].astype(float), state["sensor"].astype(float), False)
