"""Takes points and shapes in the forms that users have them. It only ever copies coordinates.

Shapely is never imported here: if the caller has not done so, no argument can be one of its.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Number
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._rings import HOLE, KIND, LINE, OUTER, OWNER, Rings
from ._types import Floats, Geometry, Point

# What bare coordinates stand for. A list of rings is one polygon with its holes in an area, and
# otherwise a list of obstacles or of walls. None refuses them.
Bare = Literal["area", "obstacles", "walls"] | None

_NESTING_MAX = (
    64  # of collections, as in the formats library; it also ends a list that holds itself
)
_SHAPELY_POLYGON, _SHAPELY_FIRST_COLLECTION = 3, 4  # in shapely.GeometryType
_MEMBERS_OF_MULTI = {
    "MultiPoint": "Point",
    "MultiLineString": "LineString",
    "MultiPolygon": "Polygon",
}


def is_shapely(given: object) -> bool:
    shapely = sys.modules.get("shapely")
    return shapely is not None and isinstance(given, shapely.Geometry)


def is_geopandas(given: object) -> bool:
    geopandas = sys.modules.get("geopandas")
    return geopandas is not None and isinstance(
        given, (geopandas.GeoSeries, geopandas.GeoDataFrame, geopandas.array.GeometryArray)
    )


def index_of(given: object) -> Any:
    """The index of a pandas object, or None."""
    return getattr(given, "index", None) if hasattr(given, "iloc") else None


def as_numbers(given: Any, what: str) -> Floats:
    """An array of doubles, which may be the caller's own. What is masked becomes NaN."""
    try:
        array = np.asanyarray(given)
        is_numeric = array.dtype.kind in "iuf" or (
            array.dtype.kind == "O" and all(isinstance(item, Number) for item in array.flat)
        )
        if is_numeric:
            return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{what} must form an array of numbers: {error}") from None
    raise TypeError(f"{what} must be numbers, not {_describe(given)}")


def _describe(given: object) -> str:
    dtype = getattr(given, "dtype", None)
    return f"an array of {dtype}" if dtype is not None else f"this {type(given).__name__}"


def _depth(given: Any) -> int | None:
    """How many lists deep the first number lies; None if something else comes first."""
    for depth in range(_NESTING_MAX):
        if isinstance(given, Number):
            return depth
        if isinstance(given, str | bytes | Mapping) or _has_geo_interface(given):
            return None
        if hasattr(given, "__array__"):
            given = np.asarray(given)
            if given.dtype != object or given.ndim == 0:
                return depth + int(given.ndim)
        elif not isinstance(given, Sequence):
            return None
        if len(given) == 0:
            return None
        given = given[0]
    return None


def _has_geo_interface(given: object) -> bool:
    # Asking the class spares working out a property.
    return hasattr(type(given), "__geo_interface__") or "__geo_interface__" in getattr(
        given, "__dict__", ()
    )


def geojson_of(given: Any) -> Mapping[str, Any] | None:
    found = given if isinstance(given, Mapping) else getattr(given, "__geo_interface__", None)
    return found if isinstance(found, Mapping) else None


# ---- Shapes -------------------------------------------------------------------------------------


def _objects(items: Iterable[Any]) -> NDArray[np.object_]:
    return np.fromiter(items, object)


def members_of(given: Geometry, bare: Bare = None) -> NDArray[np.object_]:
    """The separate geometries in an argument; a single one gives an array of no dimensions."""
    if is_geopandas(given):
        return np.asarray(getattr(given, "geometry", given), object)

    single = _objects([given]).reshape(())
    if is_shapely(given):
        return single
    if (geojson := geojson_of(given)) is not None:
        if geojson.get("type") == "FeatureCollection":
            return _objects(_member(geojson, "features"))
        return _objects([geojson]).reshape(())

    depth = _depth(given)
    if depth == 2 or (depth == 3 and bare == "area"):
        return single
    if isinstance(given, np.ndarray) and given.dtype == object and depth is None:
        return given
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return _objects(given)
    raise TypeError(_not_geometry(given))


def _not_geometry(given: object) -> str:
    hint = "; shapely.from_wkt reads WKT, and Map.read a file" if isinstance(given, str) else ""
    return f"expected a Shapely geometry, GeoJSON or the like, not {_describe(given)}{hint}"


def read_shapes(given: Geometry, bare: Bare = None) -> tuple[Rings, tuple[int, ...]]:
    """The rings of each geometry in an argument, and the shape of their array."""
    members = members_of(given, bare)
    shapely = sys.modules.get("shapely")
    if shapely is not None and shapely.is_valid_input(members).all():
        return _read_shapely(shapely, members.ravel()), members.shape

    rings = [
        (points, kind, owner)
        for owner, member in enumerate(members.flat)
        for kind, points in _rings_of(member, bare)
        if len(points)
    ]
    lines, kinds, owners = zip(*rings, strict=True) if rings else ((), (), ())
    points = np.concatenate([np.empty((0, 2)), *lines])
    sizes = [len(line) for line in lines]
    return Rings.of(points, sizes, kinds, owners, members.size), members.shape


def _read_shapely(shapely: Any, geometries: NDArray[np.object_]) -> Rings:
    parts, owners = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) >= _SHAPELY_FIRST_COLLECTION).any():
        parts, taken_from = shapely.get_parts(parts, return_index=True)
        owners = owners[taken_from]
    is_there = shapely.get_num_coordinates(parts) > 0
    parts, owners = parts[is_there], owners[is_there]

    # Each polygon gives way to its rings, and points and lines stay.
    is_polygon = shapely.get_type_id(parts) == _SHAPELY_POLYGON
    ring_counts = shapely.get_num_interior_rings(parts) + 1
    rings = np.repeat(parts, ring_counts)
    is_closed = np.repeat(is_polygon, ring_counts)
    rings[is_closed] = shapely.get_rings(parts[is_polygon])

    kinds = np.where(is_closed, HOLE, LINE)
    kinds[(np.cumsum(ring_counts) - ring_counts)[is_polygon]] = OUTER
    points, sizes = shapely.get_coordinates(rings), shapely.get_num_coordinates(rings)
    return Rings.of(points, sizes, kinds, np.repeat(owners, ring_counts), len(geometries))


def _rings_of(member: Any, bare: Bare) -> Iterator[tuple[int, Floats]]:
    if member is None:
        return
    if (geojson := geojson_of(member)) is not None:
        yield from _rings_of_geojson(geojson, 0)
        return

    depth = _depth(member)
    if depth is None:
        raise TypeError(_not_geometry(member))
    if bare is None or depth not in (2, 3):
        wanted = "rings of points (x, y)" if bare else "geometries, such as Shapely's"
        raise TypeError(f"expected {wanted}, and found other coordinates")
    yield from _rings_of_polygon([member] if depth == 2 else member)


def _rings_of_polygon(rings: Iterable[Any]) -> Iterator[tuple[int, Floats]]:
    for number, ring in enumerate(rings):
        points = _positions(ring)
        if number == 0 and len(points) == 0:
            return
        yield (HOLE if number else OUTER), points


def _rings_of_geojson(geojson: Any, nesting: int) -> Iterator[tuple[int, Floats]]:
    if geojson is None:
        return
    if nesting > _NESTING_MAX:
        raise ValueError(f"geometries are nested more than {_NESTING_MAX} deep")
    geojson = geojson_of(geojson) or {}
    kind = geojson.get("type")

    members: Iterable[Any] = ()
    if kind == "Feature":
        members = [geojson.get("geometry")]
    elif kind == "FeatureCollection":
        members = _member(geojson, "features")
    elif kind == "GeometryCollection":
        members = _member(geojson, "geometries")
    elif kind in _MEMBERS_OF_MULTI:
        parts = _member(geojson, "coordinates")
        members = ({"type": _MEMBERS_OF_MULTI[kind], "coordinates": part} for part in parts)
    elif kind == "Polygon":
        yield from _rings_of_polygon(_member(geojson, "coordinates"))
    elif kind == "LineString":
        yield LINE, _positions(_member(geojson, "coordinates"))
    elif kind == "Point":
        yield LINE, _positions([_member(geojson, "coordinates")])
    else:
        raise ValueError(f"{kind!r} is no type of GeoJSON geometry")

    for member in members:
        yield from _rings_of_geojson(member, nesting + 1)


def _member(geojson: Mapping[str, Any], name: str) -> Any:
    if not isinstance(geojson.get(name), Iterable):
        raise ValueError(f"a GeoJSON {geojson['type']} needs a list of {name}")
    return geojson[name]


def _positions(given: Any) -> Floats:
    """The points of one ring, less any heights."""
    points = as_numbers(given, "coordinates")
    if points.size == 0:
        return np.empty((0, 2))
    if points.ndim != 2 or not 2 <= points.shape[1] <= 4:
        raise ValueError(f"a ring or a line must have the shape (n, 2), not {points.shape}")
    return points[:, :2]


def split_multi(shapes: Rings, shape: tuple[int, ...]) -> Rings:
    """A lone geometry as the list of its members; any other list as it is."""
    if shape:
        return shapes
    kinds = shapes.table[:, KIND]
    is_first = kinds != HOLE
    return Rings.of(shapes.points, shapes.sizes, kinds, is_first.cumsum() - 1, int(is_first.sum()))


# ---- Points -------------------------------------------------------------------------------------


def is_coordinates(given: Any) -> bool:
    return _depth(given) is not None


def read_points(given: Geometry) -> Floats:
    """An array whose last axis is x and y. A missing or empty geometry gives NaN."""
    if not is_coordinates(given):
        return _read_point_geometries(given)

    points = as_numbers(given, "points")
    if points.shape == (0,):
        return points.reshape(0, 2)
    if points.shape[-1:] != (2,):
        raise ValueError(
            f"points must have the shape (2,), (n, 2) or (..., 2), not {points.shape}; "
            "numpy.stack([x, y], axis=-1) pairs two arrays"
        )
    return points


def _read_point_geometries(given: Geometry) -> Floats:
    shapes, shape = read_shapes(given)
    if not shape and (len(shapes.table) > 1 or _type_of(given) == "MultiPoint"):
        shapes = split_multi(shapes, shape)
        shape = (shapes.count,)

    owners = shapes.table[:, OWNER]
    if (shapes.sizes != 1).any() or (np.diff(owners) == 0).any():
        raise TypeError("expected points; `reach` takes lines, areas and lists of multis")
    points = np.full((shapes.count, 2), np.nan)
    points[owners] = shapes.points
    return points.reshape((*shape, 2))


def _type_of(single: Geometry) -> Any:
    return single.geom_type if is_shapely(single) else (geojson_of(single) or {}).get("type")


def quick_point(given: Any) -> Point | None:
    """The usual forms of a single point that names no coordinate system. Others give None."""
    form = type(given)
    if form is tuple or form is list:
        if len(given) != 2:
            return None
        x, y = given
        return (x, y) if isinstance(x, (float, int)) and isinstance(y, (float, int)) else None

    if form is np.ndarray:
        is_point = given.shape == (2,) and given.dtype.char in "dfli"
        return tuple(given.tolist()) if is_point else None

    shapely = sys.modules.get("shapely")
    if shapely is None or form is not shapely.Point or shapely.get_srid(given):
        return None
    try:
        return given.x, given.y
    except shapely.errors.GEOSException:  # it is empty
        return None
