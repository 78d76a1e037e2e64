"""The keywords that limit sight, and their numbers for the library."""

import math
from typing import TYPE_CHECKING, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._geometry import as_numbers
from ._types import Floats, Point

if TYPE_CHECKING:
    from ._map import Map


class Sensor(TypedDict, total=False):
    """What it takes to see a target, or what a watcher or a viewer can see.

    These are keywords of `see`, `hide`, `view`, `visible`, `target` and `tour`. Each is a number,
    or an array that is broadcast with the points. Angles are in degrees, counterclockwise from +x,
    or east.

    >>> camera = quickvis.Sensor(range=3, min_range=1)
    >>> quickvis.Map(room).see((1, 5), (9, 5), **camera).end
    (6.0, 5.0)

    Attributes:
        range: Sight ends at this distance.
        min_range: What is nearer than this is not seen.
        facing: With `within`: the target is seen only from directions near this one. For a watcher
            or a viewer it is the way that they look. "wall" is the way that the nearest wall faces.
        within: How far from `facing` such a direction may be.
        margin: A walk ends this far inside the light, or for `hide` the dark, walls apart. It plays
            no part in `view` and `visible`.
    """

    range: ArrayLike | None
    min_range: ArrayLike | None
    facing: ArrayLike | Literal["wall"] | None
    within: ArrayLike | None
    margin: ArrayLike | None


# In the order of qv_sensor.
_NO_LIMITS = {"range": math.inf, "min_range": 0.0, "facing": 0.0, "within": 180.0, "margin": 0.0}


def read_sensor(
    sensor: Sensor, world: "Map", targets: Point | Floats, threads: int | None
) -> tuple[float, ...] | Floats:
    """One sensor as a tuple, or an array whose last axis is a sensor."""
    given = {name: value for name, value in sensor.items() if value is not None}
    if not given.keys() <= _NO_LIMITS.keys():
        unknown = min(given.keys() - _NO_LIMITS.keys())
        raise TypeError(f"unexpected keyword {unknown!r}; a sensor has {', '.join(_NO_LIMITS)}")
    if ("facing" in given) != ("within" in given):
        raise TypeError("a cone needs both `facing` and `within`")

    facing = given.get("facing")
    if isinstance(facing, str) and facing == "wall":
        # A point that is missing has no wall, and will be called outside.
        given["facing"] = np.nan_to_num(world.wall_facing(targets, threads=threads))

    values = _NO_LIMITS | given
    plain = tuple(value for value in values.values() if isinstance(value, (float, int)))
    if len(plain) == len(values):
        return plain

    arrays = np.broadcast_arrays(*(as_numbers(value, name) for name, value in values.items()))
    sensors = np.stack(arrays, axis=-1)
    return sensors if sensors.ndim > 1 else tuple(sensors.tolist())


def sensor_for_each(sensor: Sensor, world: "Map", points: Floats) -> Floats:
    """A row for each of a list of points."""
    sensors = np.array(read_sensor(sensor, world, points, None), np.float64)
    sensors = sensors.reshape(-1, len(_NO_LIMITS))
    if len(sensors) not in (1, len(points)):
        raise ValueError(f"there are {len(points)} points, and {len(sensors)} sensors")
    return np.array(np.broadcast_to(sensors, (len(points), len(_NO_LIMITS))), order="C")
