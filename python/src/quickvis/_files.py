"""Maps that go through the formats library: files, and whatever is in longitude and latitude."""

import json
import math
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from . import _core
from ._coordinates import WGS_84, Coordinates
from ._errors import Error, MapWarning, reword
from ._rings import Rings
from ._types import Box

FilePath: TypeAlias = str | os.PathLike[str]

HAS_FORMATS: bool = hasattr(_core, "plan_read")
"""Whether this build reads map files, and takes longitude and latitude."""

HOW_TO_GET_FORMATS = (
    "install Jansson, LibYAML, libpng and PROJ with their headers (on Debian: pkg-config "
    "libjansson-dev libyaml-dev libpng-dev libproj-dev, and libgdal-dev for GIS formats), then "
    "install quickvis again with pip's --force-reinstall --no-cache-dir"
)

_COORDINATES = {None: 0, False: 1, True: 2}  # qv_coordinates, for each value of `lonlat`
_NO_BOX: Box = (math.nan, math.nan, math.nan, math.nan)
_DEFAULT_WELD = -1.0


@dataclass(frozen=True)
class Reading:
    """The maps of a plan, and what else is known of it."""

    space: "_core.PlaneMap"
    sight: "_core.PlaneMap | None"
    coordinates: Coordinates
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def warn(self) -> None:
        """Called by a constructor of Map, for the line that called that."""
        for warning in self.warnings:
            warnings.warn(warning, MapWarning, stacklevel=3)


def read_files(
    path: FilePath,
    settings: "_core.Settings",
    *,
    obstacles: FilePath | None = None,
    sight: FilePath | None = None,
    lonlat: bool | None = None,
    around: Box | None = None,
    weld: float | None = None,
    layers: Sequence[str] = (),
    where: str | None = None,
) -> Reading:
    if not HAS_FORMATS:
        raise ImportError(f"this build of quickvis reads no files; {HOW_TO_GET_FORMATS}")
    if weld is not None and not weld >= 0:
        raise ValueError(f"weld must be 0 or more, not {weld}")

    plan = _core.plan_read(
        _existing(path),
        None if obstacles is None else _existing(obstacles),
        None if sight is None else _existing(sight),
        _COORDINATES[None if lonlat is None else bool(lonlat)],
        _DEFAULT_WELD if weld is None else weld,
        tuple(str.encode(name) for name in ([layers] if isinstance(layers, str) else layers)),
        None if where is None else str.encode(where),
        around is not None,
        _NO_BOX if around is None else around,
        settings,
    )

    is_lonlat, prj, notes = _core.plan_facts(plan)
    crs = prj.decode(errors="replace") if prj else WGS_84 if is_lonlat else None
    return Reading(
        _build(plan, False, settings),
        None if sight is None else _build(plan, True, settings),
        Coordinates(crs, plan if is_lonlat else None),
        tuple(reword(text) for text, _ in notes),
        tuple(reword(text) for text, is_warning in notes if is_warning),
    )


def _existing(path: FilePath) -> bytes:
    """Raises FileNotFoundError and its kin, as Python's own functions do."""
    name = os.fsencode(path)
    os.stat(path)
    return name


def _build(plan: "_core.Plan", is_sight: bool, settings: "_core.Settings") -> "_core.PlaneMap":
    rings = Rings.from_core(_core.plan_rings(plan, is_sight))
    return _core.map_from_rings(rings.to_core(), settings)


def to_geojson_text(shapes: Rings, crs: str) -> str:
    features = [
        {"type": "Feature", "properties": {}, "geometry": shapes.to_geojson(shape)}
        for shape in range(shapes.count)
    ]
    system = {"type": "name", "properties": {"name": crs}}
    return json.dumps({"type": "FeatureCollection", "crs": system, "features": features})


def read_texts(
    texts: Mapping[str, str], lonlat: bool | None, crs: str | None, settings: "_core.Settings"
) -> Reading:
    """Reads GeoJSON for any of "area", "obstacles" and "sight". The library takes only files."""
    with tempfile.TemporaryDirectory(prefix="quickvis") as folder:
        paths = {name: Path(folder, name) for name in texts}
        for name, text in texts.items():
            paths[name].write_text(text, encoding="utf-8")

        def without_folder(message: str) -> str:
            return message.replace(folder + os.sep, "")

        try:
            found = read_files(
                paths.pop("area") if "area" in texts else paths.pop("obstacles"),
                settings,
                obstacles=paths.get("obstacles"),
                sight=paths.get("sight"),
                lonlat=lonlat,
                around=None if "area" in texts else _NO_BOX,
            )
        except Error as error:
            raise Error(without_folder(str(error)), error.status) from None

    return Reading(
        found.space,
        found.sight,
        Coordinates(crs, found.coordinates.plan),
        tuple(map(without_folder, found.notes)),
        tuple(map(without_folder, found.warnings)),
    )


def write_texts(plan: "_core.Plan", has_sight: bool) -> dict[str, str]:
    """The inverse of `read_texts`."""
    texts = {}
    with tempfile.TemporaryDirectory(prefix="quickvis") as folder:
        for name in ("area", "sight") if has_sight else ("area",):
            path = Path(folder, name)
            _core.plan_write(plan, name == "sight", os.fsencode(path))
            texts[name] = path.read_text(encoding="utf-8")
    return texts
