"""The library's maps behind a Map: how they are built, edited and stored."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _files
from ._coordinates import WGS_84, Coordinates, crs_of, is_geographic, name_of
from ._errors import Error
from ._files import Reading
from ._rings import NO_RINGS, Rings
from ._types import Geometry, Point

# ---- From the caller's arguments ----------------------------------------------------------------


def read_geometry(
    area: Geometry,
    obstacles: Geometry,
    walls: Geometry,
    sight: Geometry,
    lonlat: bool | None,
    settings: "_core.Settings",
) -> Reading:
    named = (crs_of(given) for given in (area, obstacles, walls, sight))
    crs = next(filter(None, named), WGS_84 if lonlat else None)
    coordinates = Coordinates(crs)

    shapes = {}
    if area is not None:
        shapes["area"] = coordinates.shapes(area, "area")[0]
    blocked = []
    if obstacles is not None:
        blocked.append(coordinates.shapes(obstacles, "obstacles")[0])
    if walls is not None:
        blocked.append(coordinates.shapes(walls, "walls")[0].as_lines())
    if any(len(rings.table) for rings in blocked):
        shapes["obstacles"] = Rings.gather(blocked)

    if not shapes:
        raise Error("a map needs an area, or obstacles or walls to lie round", "bad map")
    if sight is not None:
        shapes["sight"] = coordinates.shapes(sight, "area")[0]
    for name, rings in shapes.items():
        if len(rings.table) == 0:
            raise Error(f"`{name}` is empty", "bad map")

    if crs is not None and lonlat is None:
        lonlat = is_geographic(crs)
    if crs is not None and lonlat is not False:
        return _read_degrees(shapes, lonlat, crs, settings)

    def overlay(space: Rings, minus: Rings) -> "_core.PlaneMap":
        return _core.map_from_shapes(space.to_core(), minus.to_core(), settings)

    space = overlay(shapes.get("area", NO_RINGS), shapes.get("obstacles", NO_RINGS))
    return Reading(
        space, None if sight is None else overlay(shapes["sight"], NO_RINGS), coordinates
    )


def _read_degrees(
    shapes: Mapping[str, Rings], lonlat: bool | None, crs: str, settings: "_core.Settings"
) -> Reading:
    """With None for `lonlat`, the library finds out from the system."""
    if not _files.HAS_FORMATS:
        raise Error(
            f"{name_of(crs)} {'is' if lonlat else 'may be'} longitude and latitude, which this "
            "build of quickvis cannot project; project the map first, as "
            "frame.to_crs(frame.estimate_utm_crs()) does, or pass lonlat=False if it is planar, or "
            + _files.HOW_TO_GET_FORMATS,
            "bad map",
        )

    texts = {name: _files.to_geojson_text(rings, crs) for name, rings in shapes.items()}
    return _files.read_texts(texts, lonlat, crs, settings)


def read_grid(
    mask: ArrayLike, origin: Point, cell: float, turn: float, settings: "_core.Settings"
) -> "_core.PlaneMap":
    cells = np.asanyarray(mask)
    if cells.dtype.kind not in "biu":
        raise TypeError(
            f"a mask holds booleans or integers, not {cells.dtype}; compare it with a threshold, "
            "as in `occupancy > 0.5`"
        )
    if cells.ndim != 2:
        raise ValueError(f"a mask has rows and columns, not the shape {cells.shape}")

    blocked = np.ascontiguousarray(np.ma.filled(cells != 0, True))
    return _core.map_from_cells(blocked, origin, cell, turn, settings)


# ---- The maps of a scene ------------------------------------------------------------------------


@dataclass(frozen=True)
class Layers:
    """Three maps, which are one and the same unless there is a radius or a sight map.

    Attributes:
        original: The maps before any edit, from which a pickle starts again.
        added: The obstacles of edits by name, each with its handle and its rings as given.
    """

    space: "_core.PlaneMap"
    walk: "_core.PlaneMap"
    sight: "_core.PlaneMap"
    radius: float
    original: Reading
    added: Mapping[str, tuple[int, Rings]] = field(default_factory=dict)

    @classmethod
    def build(cls, found: Reading, radius: float, settings: "_core.Settings") -> "Layers":
        if not 0 <= radius < math.inf:
            raise Error(f"the radius must be a finite number, and not negative; it is {radius}")
        walk = _core.map_shrink(found.space, radius, settings) if radius else found.space
        sight = found.space if found.sight is None else found.sight
        return cls(found.space, walk, sight, float(radius), found)

    def edit(
        self, add: Mapping[str, Rings], remove: Iterable[str], settings: "_core.Settings"
    ) -> "Layers":
        gone = dict.fromkeys(remove)
        for name in gone:
            if name not in self.added:
                raise KeyError(f"no obstacle was added under the name {name!r}")
        gone.update(dict.fromkeys(name for name in add if name in self.added))
        removed = np.array([self.added[name][0] for name in gone], np.int64).reshape(-1, 1)

        first = 1 + max((handle for handle, _ in self.added.values()), default=0)
        added = {name: entry for name, entry in self.added.items() if name not in gone}
        added |= {name: (first + i, rings) for i, (name, rings) in enumerate(add.items())}

        shapes = self.original.coordinates.in_plane(Rings.gather(add.values())).to_core()
        edited = {
            old: _core.map_edit(old, shapes, first, removed, settings)
            for old in dict.fromkeys([self.space, self.walk, self.sight])
        }
        return dataclasses.replace(
            self,
            space=edited[self.space],
            walk=edited[self.walk],
            sight=edited[self.sight],
            added=added,
        )

    def scene(self, settings: "_core.Settings") -> "_core.Index":
        """Where rounded crossings stick out of the sight map, it has copies that fit each other."""
        plan = self.original.coordinates.plan
        scene = _core.scene(self.space, self.walk, self.sight, plan)
        if self.sight is self.space:
            return scene

        try:
            _core.router(scene, False, settings)  # the cheapest build that compares the two
            return scene
        except Error as error:
            if error.status != "bad map":
                raise

        walk, sight = _core.map_fit_sight(self.walk, self.sight, settings)
        return _core.scene(self.space if self.radius else walk, walk, sight, plan)

    def state(self) -> dict[str, Any]:
        """A planar map is stored as rings. One in degrees needs its projection, so is GeoJSON."""
        original = self.original
        plan = original.coordinates.plan
        state: dict[str, Any] = {
            "crs": original.coordinates.crs,
            "notes": original.notes,
            "radius": self.radius,
            "added": {name: rings.state() for name, (_, rings) in self.added.items()},
        }
        if plan is not None:
            return state | {"geojson": _files.write_texts(plan, original.sight is not None)}

        maps = [original.space] if original.sight is None else [original.space, original.sight]
        return state | {"rings": [Rings.from_core(_core.map_rings(m, None)).state() for m in maps]}

    @classmethod
    def from_state(cls, state: Mapping[str, Any], settings: "_core.Settings") -> "Layers":
        if "geojson" in state:
            found = _files.read_texts(state["geojson"], True, state["crs"], settings)
        else:
            space, *sight = (
                _core.map_from_rings(Rings.from_state(rings).to_core(), settings)
                for rings in state["rings"]
            )
            found = Reading(space, sight[0] if sight else None, Coordinates(state["crs"]))

        layers = cls.build(
            dataclasses.replace(found, notes=state["notes"]), state["radius"], settings
        )
        added = {name: Rings.from_state(rings) for name, rings in state["added"].items()}
        return layers.edit(added, (), settings) if added else layers
