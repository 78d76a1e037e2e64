"""From a query's arguments to the library's answers: one question, or a broadcast batch.

Answers are numbers. The points of walks and views are traced by asking again, when they are wanted,
since a million walks would hold far more points than most callers need.
"""

import dataclasses
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._geometry import index_of
from ._rings import Rings
from ._sensors import Sensor, read_sensor
from ._threads import share_rows, thread_count
from ._types import Floats, Geometry, Integers, Point

if TYPE_CHECKING:
    from ._map import Map

STATUS, MEASURE, X, Y, SOURCE = range(5)  # the numbers of an answer, as in extension/queries.h
OK = 0

UNUSED: Any = object()  # for an argument that a query does not have; None is a caller's mistake
_NOWHERE = (math.nan, math.nan)

# These queries take long enough to gain from finding the last one's part of the map in the cache,
# which halves their time, and a batch this large is dense enough for that.
_QUERIES_TO_SORT = ("see", "hide", "view")
_ROWS_WORTH_SORTING = 4096


class Question:
    """One question, as the arguments of `_core.ask`."""

    __slots__ = ("_arguments", "_traced")

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self._arguments = arguments
        self._traced: _core.RingBytes | None = None

    def answer(self, trace: bool = False) -> tuple[float, ...]:
        numbers, self._traced = _core.ask(*self._arguments, trace)  # type: ignore[call-arg]
        return numbers

    def trace(self) -> Rings:
        if self._traced is None:
            self.answer(trace=True)
        assert self._traced is not None
        return Rings.from_core(self._traced, 1)


# The extension's handle, the map, and a function from the point to the same question the long way.
Shortcut: TypeAlias = tuple[object, "Map", Callable[[Point], "Question | Batch"]]


def shortcut(
    world: "Map", index: "_core.Index", query: str, start: Geometry, result: type["_core.Answer"]
) -> Shortcut:
    """For `_core.ask_point`. With None for `start`, the point is the start, as for a Target."""

    def ask_again(point: Point) -> Question | Batch:
        ends = (point, UNUSED) if start is None else (start, point)
        return pose(world, lambda _: index, query, *ends)

    fixed = start if isinstance(start, tuple) else _NOWHERE
    return _core.shortcut(index, query, fixed, result), world, ask_again


@dataclass(frozen=True)
class Batch:
    """Many questions. Each column is a copy, with a row for each question or one for all."""

    index: "_core.Index"
    query: str
    columns: "_core.Columns"
    subject: "_core.Subject"
    shape: tuple[int, ...]
    threads: int | None
    labels: Any = None  # the pandas index of the rows

    def answer(self, width: int, stopped: threading.Event | None = None) -> Floats:
        """A row of that many numbers for each question, unless another thread sets `stopped`."""
        answers = np.empty((math.prod(self.shape), width))
        self._run(answers, None, stopped)
        return answers

    def trace(self) -> Rings:
        count = math.prod(self.shape)
        pieces: dict[int, Rings] = {}
        self._run(np.empty((count, 1)), pieces, None)
        return Rings.merge([pieces[begin] for begin in sorted(pieces)], count)

    def take(self, rows: Integers) -> "Batch":
        columns = tuple(c if c is None or len(c) == 1 else c[rows] for c in self.columns)
        return dataclasses.replace(self, columns=columns, shape=rows.shape, labels=None)

    def _run(
        self, answers: Floats, pieces: dict[int, Rings] | None, stopped: threading.Event | None
    ) -> None:
        asked = (self.index, self.query, self.columns, self.subject, pieces is not None)
        order = self._order_by_place(len(answers)) if pieces is None else None

        def work(begin: int, end: int, seconds: float) -> int:
            left, traced = _core.ask_rows(*asked, order, answers, begin, end, seconds)
            if pieces is not None and traced is not None:
                pieces[begin] = Rings.from_core(traced)
            return left

        share_rows(work, len(answers), self.threads, stopped)

    def _order_by_place(self, count: int) -> Integers | None:
        """The rows, sorted into a grid of 256 by 256 over most of their points."""
        starts, targets = self.columns[:2]
        points = targets if targets is not None and len(targets) == count else starts
        if (
            self.query not in _QUERIES_TO_SORT
            or points is None
            or len(points) < _ROWS_WORTH_SORTING
        ):
            return None

        # Any order gives the same answers, so what is NaN or far away may land anywhere.
        with np.errstate(all="ignore"):
            sample = points[:: count // 256]
            low, high = np.fmin.reduce(sample), np.fmax.reduce(sample)
            cells = ((points - low) * (255 / (high - low))).astype(np.uint8)
        return np.argsort(cells.view(np.uint16), axis=0, kind="stable").astype(np.int64, copy=False)


def pose(
    world: "Map",
    index_for: Callable[[int], "_core.Index"],
    query: str,
    starts: Geometry = UNUSED,
    targets: Geometry = UNUSED,
    sensor: Sensor | None = None,
    threads: int | None = None,
    shapes: Geometry = UNUSED,
    subject: "_core.Subject" = None,
) -> Question | Batch:
    """Reads the arguments. `index_for` gives the index to ask so many questions of."""
    coordinates = world._coordinates
    start = _NOWHERE if starts is UNUSED else coordinates.points(starts)
    target = _NOWHERE if targets is UNUSED else coordinates.points(targets)
    sensors = read_sensor(sensor, world, target, threads) if sensor else None
    if threads is not None:
        thread_count(threads)

    numbers = None
    if shapes is not UNUSED:
        rings, shape = coordinates.shapes(shapes)
        subject = coordinates.in_plane(rings).to_core()
        numbers = np.arange(rings.count, dtype=np.int64).reshape((*shape, 1)) if shape else None

    is_one_sensor = sensors is None or type(sensors) is tuple
    if type(start) is tuple and type(target) is tuple and is_one_sensor and numbers is None:
        return Question((index_for(1), query, start, target, sensors, subject))

    parts = [
        None if part is None else np.asarray(part, np.float64) for part in (start, target, sensors)
    ]
    shape, columns = _broadcast([*parts, numbers])
    indexes = (index_of(given) for given in (targets, shapes, starts))
    labels = next((i for i in indexes if i is not None and (len(i),) == shape), None)
    return Batch(index_for(math.prod(shape)), query, columns, subject, shape, threads, labels)


def _broadcast(parts: list[NDArray[Any] | None]) -> tuple[tuple[int, ...], "_core.Columns"]:
    """The last axis of each part is one question's."""
    shapes = [part.shape[:-1] for part in parts if part is not None and part.ndim > 1]
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            f"arrays of {' and '.join(map(str, shapes))} questions cannot be broadcast together; "
            "for every start with every target, use `distances`, or index the starts by [:, None]"
        ) from None

    def column(part: NDArray[Any]) -> NDArray[Any]:
        width = part.shape[-1]
        rows = part if part.size == width else np.broadcast_to(part, (*shape, width))
        return np.array(rows, order="C").reshape(-1, width)

    return shape, tuple(None if part is None else column(part) for part in parts)


def measures(asked: Question | Batch) -> Any:
    """The number that answers each question."""
    if isinstance(asked, Question):
        return asked.answer()[MEASURE]
    return asked.answer(MEASURE + 1)[:, MEASURE].reshape(asked.shape).copy()


def places(asked: Question | Batch) -> Any:
    """The point that answers each question."""
    if isinstance(asked, Question):
        return asked.answer()[X : Y + 1]
    return asked.answer(Y + 1)[:, X:].reshape((*asked.shape, 2)).copy()
