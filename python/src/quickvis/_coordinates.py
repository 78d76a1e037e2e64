"""Coordinate systems: what an argument says of its own, and taking it into the map's."""

import json
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from . import _core
from ._errors import Error
from ._geometry import Bare, is_geopandas, is_shapely, quick_point, read_points, read_shapes
from ._rings import Rings
from ._types import Floats, Geometry, Point

WGS_84 = "OGC:CRS84"


def crs_of(given: Any) -> str | None:
    """The system that an argument names: as GeoPandas, GeoJSON's `crs` or Shapely's SRID does."""
    if isinstance(given, list | tuple | np.ndarray):
        first = given[0] if isinstance(given, list | tuple) and given else None
        if isinstance(given, np.ndarray) and given.dtype == object and given.size:
            first = given.flat[0]
        return None if isinstance(first, list | tuple | np.ndarray | None) else crs_of(first)

    if is_shapely(given):
        srid = sys.modules["shapely"].get_srid(given)
        return f"EPSG:{srid}" if srid > 0 else None
    if isinstance(given, Mapping):
        return _crs_of_geojson(given.get("crs"))

    if hasattr(given, "crs"):
        crs = given.crs
        return None if not crs else str(crs.to_wkt() if hasattr(crs, "to_wkt") else crs)
    geojson = getattr(given, "__geo_interface__", None)
    return _crs_of_geojson(geojson.get("crs")) if isinstance(geojson, Mapping) else None


def _crs_of_geojson(member: Any) -> str | None:
    if member is None or isinstance(member, str):
        return member
    properties = member.get("properties") if isinstance(member, Mapping) else None
    if isinstance(properties, Mapping) and "name" in properties:
        return str(properties["name"])
    if isinstance(properties, Mapping) and "code" in properties:
        return f"EPSG:{properties['code']}"
    raise Error('this "crs" has no name; give it one, such as "EPSG:4326", or remove it')


@lru_cache(maxsize=64)
def _look_up(crs: str) -> Any:
    """pyproj's reading of a system. None if it has none, or is not installed."""
    try:
        import pyproj
    except ImportError:
        return None
    try:
        return pyproj.CRS(crs)
    except pyproj.exceptions.CRSError:
        return None


def is_geographic(crs: str) -> bool | None:
    """None if that cannot be told."""
    system = _look_up(crs)
    return None if system is None else bool(system.is_geographic)


def name_of(crs: str) -> str:
    system = _look_up(crs)
    return repr(crs if system is None else system.name)


def _are_the_same(crs: str, other: str) -> bool:
    if crs == other:
        return True
    system, other_system = _look_up(crs), _look_up(other)
    if system is None or other_system is None:
        return False
    return bool(system.equals(other_system, ignore_axis_order=True))


@dataclass(frozen=True)
class Coordinates:
    """A map's system, if it has one, and the projection of a map in longitude and latitude."""

    crs: str | None = None
    plan: "_core.Plan | None" = None

    def admit(self, given: Geometry) -> Geometry:
        """The argument in the map's system. One that names no system is taken to be in it."""
        theirs = crs_of(given)
        if theirs is None:
            return given

        if self.crs is None:
            if is_geographic(theirs) is False:
                return given
            raise Error(
                f"this geometry is in {name_of(theirs)}, and the map has no coordinate system to "
                "convert it to; give the map one, or pass bare coordinates"
            )

        if _are_the_same(theirs, self.crs):
            return given
        if is_geopandas(given):
            return given.to_crs(self.crs)
        raise Error(
            f"this geometry is in {name_of(theirs)}, and the map in {name_of(self.crs)}; "
            "pass it as a GeoSeries, which can be converted, or convert it yourself"
        )

    def points(self, given: Geometry) -> Point | Floats:
        """One point as a tuple, or an array of them."""
        point = quick_point(given)
        if point is not None:
            return point

        points = read_points(self.admit(given))
        return points if points.ndim > 1 else (float(points[0]), float(points[1]))

    def one_point(self, given: Geometry, what: str) -> Point:
        points = self.points(given)
        if not isinstance(points, tuple) and points.size != 2:
            raise ValueError(f"{what} must be a single point, not {points.size // 2}")
        x, y = np.ravel(points).tolist()
        return float(x), float(y)

    def list_of_points(self, given: Geometry) -> Floats:
        return np.array(self.points(given), np.float64, order="C").reshape(-1, 2)

    def shapes(self, given: Geometry, bare: Bare = None) -> tuple[Rings, tuple[int, ...]]:
        return read_shapes(self.admit(given), bare)

    def in_plane(self, shapes: Rings) -> Rings:
        """In degrees an edge is a curve of the plane, and the formats library adds its points."""
        if self.plan is None:
            return shapes
        texts = tuple(json.dumps(shapes.to_geojson(shape)) for shape in range(shapes.count))
        return Rings.from_core(_core.plan_shapes(self.plan, texts), shapes.count)
