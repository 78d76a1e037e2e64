"""The extension module, whose source is in python/extension.

Arrays are two-dimensional and C-contiguous. A scene's points are in the caller's coordinates; maps
and shapes are in the plane. Failures raise quickvis.Error or MemoryError.
"""

from collections.abc import Callable
from typing import Any, NewType, TypeAlias

from numpy.typing import NDArray

from ._types import Box, Floats, Integers, Point

ShapeList = NewType("ShapeList", object)
TargetList = NewType("TargetList", object)
PlaneMap = NewType("PlaneMap", object)
Plan = NewType("Plan", object)
Index = NewType("Index", object)  # a scene, or a source, router or target on one

Settings: TypeAlias = tuple[Callable[[str, float], object] | None, int]  # listener, memory limit
RingBytes: TypeAlias = tuple[bytes, bytes]  # the points and the table of _rings.Rings
Subject: TypeAlias = ShapeList | TargetList | None  # what the questions of a batch share
Columns: TypeAlias = tuple[NDArray[Any] | None, ...]  # starts, targets, sensors, shapes' numbers

VERSION: str
FOR_SEE: int
FOR_REACH: int
FOR_MEET: int

def status_name(status: int, /) -> str: ...
def engine_name(engine: int, /) -> str | None: ...
def shapes(points: Floats, table: Integers, count: int, /) -> ShapeList: ...

# Maps
def map_from_rings(valid: ShapeList, settings: Settings, /) -> PlaneMap: ...
def map_from_shapes(space: ShapeList, obstacles: ShapeList, settings: Settings, /) -> PlaneMap: ...
def map_from_cells(
    blocked: NDArray[Any], origin: Point, size: float, turn: float, settings: Settings, /
) -> PlaneMap: ...
def map_shrink(old: PlaneMap, radius: float, settings: Settings, /) -> PlaneMap: ...
def map_edit(
    old: PlaneMap, added: ShapeList, first_handle: int, removed: Integers, settings: Settings, /
) -> PlaneMap: ...
def map_fit_sight(
    walk: PlaneMap, sight: PlaneMap, settings: Settings, /
) -> tuple[PlaneMap, PlaneMap]: ...
def map_facts(of: PlaneMap, /) -> tuple[float, Box, int, int, int]:
    """The area, the bounds, and the numbers of vertices, parts and holes."""

def map_rings(of: PlaneMap, plan: Plan | None, /) -> RingBytes: ...

# Scenes and their indexes
def scene(space: PlaneMap, walk: PlaneMap, sight: PlaneMap, plan: Plan | None, /) -> Index: ...
def source(scene: Index, at: ShapeList, engine: int, uses: int, settings: Settings, /) -> Index: ...
def router(scene: Index, is_prepared: bool, settings: Settings, /) -> Index: ...
def target(scene: Index, one: TargetList, settings: Settings, /) -> Index: ...
def targets(scene: Index, points: Floats, sensors: Floats, /) -> TargetList: ...

# Queries. extension/queries.h tells what the numbers of an answer are.
class Answer:
    _traces: Any
    _world: Any
    _measure: float
    _numbers: tuple[float, ...]
    _asked: Point
    def __init__(self, numbers: tuple[float, ...], traces: Any, world: Any, /) -> None: ...

def shortcut(index: Index, query: str, start: Point, result: type[Answer], /) -> object: ...
def ask_point(shortcut: tuple[Any, ...], point: object, /) -> Any:
    """None unless the point is a plain tuple or list. _questions.shortcut makes the other."""

def ask(
    index: Index,
    query: str,
    start: Point,
    target: Point,
    sensor: tuple[float, ...] | None,
    subject: Subject,
    trace: bool,
    /,
) -> tuple[tuple[float, ...], RingBytes | None]: ...
def ask_rows(
    index: Index,
    query: str,
    columns: Columns,
    subject: Subject,
    trace: bool,
    order: Integers | None,
    answers: Floats,
    begin: int,
    end: int,
    seconds: float,
    /,
) -> tuple[int, RingBytes | None]:
    """Answers rows in that order for about so long, and returns the first turn that is left."""

def step(scene: Index, walk: ShapeList, distances: Floats, places: Floats, /) -> None: ...
def tour(
    scene: Index,
    start: Point,
    targets: TargetList,
    has_end: bool,
    end: Point,
    keep_order: bool,
    stand_on_targets: bool,
    effort: float,
    settings: Settings,
    /,
) -> tuple[list[tuple[int, str, float, Point, float]], RingBytes, float]:
    """The stops, their legs, and the length of the greedy tour."""

# These exist only where the formats library is built in.
def plan_read(
    path: bytes,
    minus: bytes | None,
    sight: bytes | None,
    coordinates: int,
    weld: float,
    layers: tuple[bytes, ...],
    where: bytes | None,
    holds_obstacles: bool,
    cover: Box,
    settings: Settings,
    /,
) -> Plan: ...
def plan_facts(plan: Plan, /) -> tuple[bool, bytes | None, list[tuple[bytes, bool]]]:
    """Whether it is in degrees, its system as WKT, and its notes, each with whether it warns."""

def plan_rings(plan: Plan, is_sight: bool, /) -> RingBytes: ...
def plan_shapes(plan: Plan, geojson: tuple[str, ...], /) -> RingBytes: ...
def plan_write(plan: Plan, is_sight: bool, path: bytes, /) -> None: ...
