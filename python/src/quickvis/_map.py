"""Maps: making them, and what they say of themselves. Their queries are in _queries.py."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from numpy.typing import ArrayLike

from . import _core
from ._coordinates import Coordinates
from ._drawing import Drawable, Mark, map_marks
from ._errors import need
from ._files import FilePath, Reading, read_files
from ._layers import Layers, read_geometry, read_grid
from ._pickling import Stored
from ._progress import building
from ._queries import Queries
from ._rings import Rings
from ._types import Box, Geometry, Point, Progress


class Map(Queries, Stored, Drawable):
    """Free space. A map never changes, and any number of threads may use it at once.

    Walks and lines of sight may graze corners and run along walls. Nothing passes through a thin
    wall, or between obstacles that touch. Shapes may overlap, cross and stick out.

    >>> world = quickvis.Map(shapely.box(0, 0, 10, 10), obstacles=[shapely.box(4, -1, 6, 5)])
    >>> world
    <Map: area 90, 8 vertices, 1 part, 0 holes>

    Args:
        area: Polygons, in which lines are thin walls. Bare coordinates are a ring, or an outer ring
            and its holes, or a list of those. With None, it is a rectangle round the obstacles
            with about their own size to spare; `bounds` tells it.
        obstacles: Polygons and thin walls to take out. Each bare ring is a polygon.
        walls: Thin walls to put in. A polygon gives its outline.
        radius: The walker is a disc, which keeps this far from obstacles, and still sees past their
            true corners.
        sight: The area that sight passes through, where that is more than the map: over water, or
            through glass. It must contain the map.
        lonlat: Whether the coordinates are longitude and latitude; lengths are then in metres. By
            default they are planar, unless a geometry has a coordinate system that is not.
        progress: True shows it on standard error. A function is given each stage and the fraction
            of it that is done, and cancels the build by returning False.
        memory_limit: In bytes, for each build of this map and on it. By default, what the process
            may use.
    """

    def __init__(
        self,
        area: Geometry = None,
        *,
        obstacles: Geometry = None,
        walls: Geometry = None,
        radius: float = 0,
        sight: Geometry = None,
        lonlat: bool | None = None,
        progress: Progress = False,
        memory_limit: int | None = None,
    ) -> None:
        with building(progress, memory_limit) as settings:
            found = read_geometry(area, obstacles, walls, sight, lonlat, settings)
            self._adopt(Layers.build(found, radius, settings), settings)
        found.warn()

    @classmethod
    def from_grid(
        cls,
        mask: ArrayLike,
        *,
        cell: float = 1,
        origin: Point = (0, 0),
        turn: float = 0,
        radius: float = 0,
        sight: ArrayLike | None = None,
        progress: Progress = False,
        memory_limit: int | None = None,
    ) -> Self:
        """The map of a grid, in which True, or anything but 0, is blocked.

        `mask[row, column]` covers x from `column` to `column + 1`, and y from `row` to `row + 1`.

        >>> world = quickvis.Map.from_grid([[0, 1, 0], [0, 0, 0]], cell=2)
        >>> world.path((2, 0), (4, 0)).length
        6.0

        Args:
            mask: Booleans or integers, in rows from the least y.
            cell: The width of a cell.
            origin: Where the first cell's first corner lies.
            turn: Of the grid about the origin, in degrees counterclockwise.
            sight: A mask of the cells that block sight, if those are fewer.
        """
        origin = Coordinates().one_point(origin, "the origin")
        with building(progress, memory_limit) as settings:
            space = read_grid(mask, origin, cell, turn, settings)
            seen = None if sight is None else read_grid(sight, origin, cell, turn, settings)
            found = Reading(space, seen, Coordinates())
            return cls._of(Layers.build(found, radius, settings), settings)

    @classmethod
    def read(
        cls,
        path: FilePath,
        *,
        obstacles: FilePath | None = None,
        radius: float = 0,
        sight: FilePath | None = None,
        lonlat: bool | None = None,
        around: Box | None = None,
        layers: Sequence[str] = (),
        where: str | None = None,
        weld: float | None = None,
        progress: Progress = False,
        memory_limit: int | None = None,
    ) -> Self:
        """Reads a map in any format of the program, which its content tells.

        That is WKT, GeoJSON, a ROS map, a Moving AI grid, a Polyanya mesh, or through GDAL a
        Shapefile, a GeoPackage, DXF, KML and more. `notes` tells how it was understood and
        repaired. This raises ImportError unless `quickvis.HAS_FORMATS`.

        Args:
            path: The map's file.
            obstacles: A file of obstacles and thin walls to take out, or a keep-out mask.
            sight: A file with the area that sight passes through.
            lonlat: Overrides what the coordinates are taken to be. GeoJSON that names no system is
                in longitude and latitude if it can be.
            around: The map's file holds obstacles, and the plane around them is free. It is cut
                off well beyond them and this box: the least x and y of the points that will be
                asked about, and the greatest.
            layers: The layers of a GIS file to read.
            where: An SQL condition on its features.
            weld: Things drawn separately that miss each other by less than this are joined.
        """
        with building(progress, memory_limit) as settings:
            found = read_files(
                path,
                settings,
                obstacles=obstacles,
                sight=sight,
                lonlat=lonlat,
                around=around,
                weld=weld,
                layers=layers,
                where=where,
            )
            world = cls._of(Layers.build(found, radius, settings), settings)
        found.warn()
        return world

    def edit(
        self,
        add: Mapping[str, Geometry] | None = None,
        remove: Iterable[str] = (),
        *,
        progress: Progress = False,
    ) -> Self:
        """A new map, with obstacles added or removed by name. This one stays as it is.

        What is added blocks sight too, and replaces any obstacle of its name.

        >>> shut = quickvis.Map(room, walls=wall).edit({"door": shapely.box(3, 4, 5, 10)})
        >>> shut.path((1, 0), (7, 0))
        <Walk: unreachable>
        >>> shut.edit(remove=["door"]).path((1, 0), (7, 0))
        <Walk: 10 long, to (7, 0)>
        """
        if add is not None and not isinstance(add, Mapping):
            raise TypeError('obstacles are added by name, as in edit({"door": polygon})')
        shapes = self._coordinates.shapes
        added = {name: shapes(given, "obstacles")[0] for name, given in (add or {}).items()}
        removed = [remove] if isinstance(remove, str) else remove

        with building(progress, self._memory_limit) as settings:
            return self._of(self._layers.edit(added, removed, settings), settings)

    @classmethod
    def _of(cls, layers: Layers, settings: "_core.Settings") -> Self:
        world = cls.__new__(cls)
        world._adopt(layers, settings)
        return world

    def _adopt(self, layers: Layers, settings: "_core.Settings") -> None:
        if "_scene" in vars(self):
            raise TypeError("a map never changes; `edit` makes a new one")
        self._layers = layers
        self._memory_limit = settings[1] or None
        self._coordinates = layers.original.coordinates
        self._scene = layers.scene(settings)

    # ---- Facts ----------------------------------------------------------------------------------

    @property
    def area(self) -> float:
        """Of free space, whatever the radius."""
        return _core.map_facts(self._layers.space)[0]

    @cached_property
    def bounds(self) -> Box:
        """The least x and y of free space, and the greatest."""
        if not self.is_lonlat:
            return _core.map_facts(self._layers.space)[1]
        points = self._rings(self._layers.space).points
        (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return left, bottom, right, top

    @property
    def radius(self) -> float:
        """The walker's."""
        return self._layers.radius

    @property
    def crs(self) -> str | None:
        """The coordinate system of its points, as WKT or a code, if it has one."""
        return self._coordinates.crs

    @property
    def is_lonlat(self) -> bool:
        """Whether points are longitude and latitude, and lengths are in metres."""
        return self._coordinates.plan is not None

    @property
    def notes(self) -> tuple[str, ...]:
        """How its files were understood, and what was repaired."""
        return self._layers.original.notes

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return Rings.gather([self._rings(self._layers.space)]).to_geojson(0)

    def to_shapely(self) -> Any:
        """Free space as polygons; with thin walls, a collection of those and lines.

        >>> quickvis.Map(room, obstacles=[[(0, 0), (5, 0), (0, 4)]]).to_shapely().area
        90.0
        """
        return need("shapely.geometry").shape(self.__geo_interface__)

    def __repr__(self) -> str:
        area, _, vertices, parts, holes = _core.map_facts(self._layers.space)
        counts = f"{parts} part{'s' * (parts != 1)}, {holes} hole{'s' * (holes != 1)}"
        return f"<Map: area {area:g}, {vertices} vertices, {counts}>"

    def _rings(self, layer: "_core.PlaneMap") -> Rings:
        return Rings.from_core(_core.map_rings(layer, self._coordinates.plan))

    def _background(self) -> Self:
        return self

    def _marks(self, is_preview: bool) -> list[Mark]:
        space, sight = self._layers.space, self._layers.sight
        return map_marks(self._rings(space), None if sight is space else self._rings(sight))

    def _state(self) -> dict[str, Any]:
        return self._layers.state() | {"memory_limit": self._memory_limit}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        with building(False, state["memory_limit"]) as settings:
            return cls._of(Layers.from_state(state, settings), settings)
