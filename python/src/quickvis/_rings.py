"""The one form in which geometry passes between Python and the library."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from . import _core
from ._types import Floats, Integers

OUTER, HOLE, LINE = range(3)  # as qv_ring_kind; a line of one point is a point
END, KIND, OWNER = range(3)  # the columns of the table


@dataclass(frozen=True, eq=False)
class Rings:
    """A list of shapes, each of which owns any number of rings.

    Attributes:
        points: Those of all the rings, one ring after another.
        table: For each ring, where its points end, its kind and its owner. Owners never decrease,
            and a polygon's holes follow it.
        count: The number of shapes.
    """

    points: Floats
    table: Integers
    count: int

    @classmethod
    def of(cls, points: Floats, sizes: Any, kinds: Any, owners: Any, count: int) -> "Rings":
        table = np.empty((len(sizes), 3), np.int64)
        table[:, END], table[:, KIND], table[:, OWNER] = np.cumsum(sizes), kinds, owners
        return cls(np.array(points, np.float64, order="C").reshape(-1, 2), table, count)

    @classmethod
    def of_points(cls, points: Floats) -> "Rings":
        count = len(points)
        return cls.of(points, np.ones(count), LINE, np.arange(count), count)

    @classmethod
    def from_core(cls, written: "_core.RingBytes", count: int | None = None) -> "Rings":
        points = np.frombuffer(written[0], np.float64).reshape(-1, 2)
        table = np.frombuffer(written[1], np.int64).reshape(-1, 3)
        if count is None:
            count = int(table[-1, OWNER]) + 1 if len(table) else 0
        return cls(points, table, count)

    @classmethod
    def merge(cls, pieces: Sequence["Rings"], count: int) -> "Rings":
        """The rings of all the pieces, whose owners must already be in order."""
        pieces = [NO_RINGS, *pieces]
        table = np.concatenate([piece.table for piece in pieces])
        sizes = np.concatenate([piece.sizes for piece in pieces])
        points = np.concatenate([piece.points for piece in pieces])
        return cls.of(points, sizes, table[:, KIND], table[:, OWNER], count)

    @classmethod
    def gather(cls, shapes: Iterable["Rings"]) -> "Rings":
        """Makes one shape of each list."""
        pieces = [
            cls.of(shape.points, shape.sizes, shape.table[:, KIND], owner, 0)
            for owner, shape in enumerate(shapes)
        ]
        return cls.merge(pieces, len(pieces))

    @cached_property
    def sizes(self) -> Integers:
        return np.diff(self.table[:, END], prepend=0)

    @cached_property
    def _first_rings(self) -> Integers:
        """Of each shape, and one more for the end."""
        return np.searchsorted(self.table[:, OWNER], np.arange(self.count + 1))

    def to_core(self) -> "_core.ShapeList":
        return _core.shapes(self.points, self.table, self.count)

    def as_lines(self) -> "Rings":
        return Rings.of(self.points, self.sizes, LINE, self.table[:, OWNER], self.count)

    def trace(self) -> "Rings":
        """Rings stand in for the questions that gave them, which have this method and `take`."""
        return self

    def take(self, shapes: Integers) -> "Rings":
        ring_counts = self._first_rings[shapes + 1] - self._first_rings[shapes]
        rings = _ranges(self._first_rings[shapes], ring_counts)
        sizes = self.sizes[rings]
        points = self.points[_ranges(self.table[rings, END] - sizes, sizes)]
        owners = np.repeat(np.arange(len(shapes)), ring_counts)
        return Rings.of(points, sizes, self.table[rings, KIND], owners, len(shapes))

    def of_shape(self, shape: int) -> list[tuple[int, Floats]]:
        """The kind and the points of each of a shape's rings."""
        rings = range(self._first_rings[shape], self._first_rings[shape + 1])
        return [(int(self.table[ring, KIND]), self._points_of(ring)) for ring in rings]

    def of_kinds(self, *kinds: int) -> list[Floats]:
        chosen = np.flatnonzero(np.isin(self.table[:, KIND], kinds))
        return [self._points_of(ring) for ring in chosen.tolist()]

    def _points_of(self, ring: int) -> Floats:
        end = self.table[ring, END]
        return self.points[end - self.sizes[ring] : end]

    def to_geojson(self, shape: int, empty: str = "GeometryCollection") -> dict[str, Any]:
        """The simplest geometry that holds the shape, or an empty one of that type."""
        polygons: list[list[Any]] = []
        others = []
        for kind, points in self.of_shape(shape):
            line = points.tolist()
            if kind == OUTER:
                polygons.append([line])
            elif kind == HOLE:
                polygons[-1].append(line)
            else:
                others.append(
                    _geojson("Point", line[0]) if len(line) == 1 else _geojson("LineString", line)
                )

        members = others
        if len(polygons) == 1:
            members = [_geojson("Polygon", polygons[0]), *others]
        elif polygons:
            members = [_geojson("MultiPolygon", polygons), *others]

        if len(members) == 1:
            return members[0]
        return _geojson("GeometryCollection" if members else empty, members)

    def state(self) -> tuple[Floats, Integers, int]:
        """What a pickle keeps; `from_state` takes it back on a machine of any byte order."""
        return self.points, self.table, self.count

    @classmethod
    def from_state(cls, state: tuple[Floats, Integers, int]) -> "Rings":
        points, table, count = state
        return cls(np.array(points, np.float64), np.array(table, np.int64), count)


NO_RINGS = Rings(np.empty((0, 2)), np.empty((0, 3), np.int64), 0)


def _geojson(kind: str, content: list[Any]) -> dict[str, Any]:
    return {"type": kind, "geometries" if kind == "GeometryCollection" else "coordinates": content}


def _ranges(starts: Integers, lengths: Integers) -> Integers:
    """The numbers of all those ranges, in one array."""
    places = np.cumsum(lengths) - lengths
    numbers: Integers = np.repeat(starts - places, lengths) + np.arange(lengths.sum())
    return numbers
