"""What walks and views have in common, singly and in batches."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._drawing import Drawable
from ._errors import need
from ._pickling import Stored
from ._questions import OK, STATUS, Batch, Question, Shortcut
from ._rings import Rings
from ._types import Floats, Integers

if TYPE_CHECKING:
    from ._map import Map

# Past this many, a notebook's picture of a batch would be slow, and a blot.
DRAWN_MAX = 1000


class Result(_core.Answer, Stored, Drawable):
    """One answer. Its geometry is traced when it is first wanted."""

    __slots__ = ()
    _EMPTY: ClassVar[str]  # the type of its geometry when it has none

    _traces: Question | Batch | Rings | Shortcut
    _world: "Map | None"

    @property
    def status(self) -> str:
        """One of "ok", "outside" and "unreachable"; `meet` may also give "missed"."""
        return _core.status_name(int(self._numbers[STATUS]))

    @property
    def ok(self) -> bool:
        """Whether the status is "ok"."""
        return self._numbers[STATUS] == OK

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self._rings().to_geojson(0, self._EMPTY)

    def to_shapely(self) -> Any:
        """Its Shapely geometry, which is empty unless the status is "ok"."""
        return need("shapely.geometry").shape(self.__geo_interface__)

    def _rings(self) -> Rings:
        traces = self._traces
        if isinstance(traces, tuple):
            traces = traces[-1](self._asked)
        self._traces = rings = traces.trace()
        return rings

    def _background(self) -> "Map | None":
        return self._world

    def _state(self) -> dict[str, Any]:
        return {"numbers": self._numbers, "rings": self._rings().state()}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cls(state["numbers"], Rings.from_state(state["rings"]), None)


One = TypeVar("One", bound=Result)


class Results(Stored, Drawable, Generic[One]):
    """An array of answers, which is indexed as NumPy's are."""

    _ONE: type[One]

    def __init__(
        self,
        answers: Floats,
        shape: tuple[int, ...],
        traces: Batch | Rings,
        world: "Map | None",
        crs: str | None,
        labels: Any,
    ) -> None:
        self._answers = answers
        self._shape = shape
        self._traces = traces
        self._world = world
        self._crs = crs
        self._labels = labels

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the arguments, broadcast together, without the axis of x and y."""
        return self._shape

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """Each one's status."""
        codes = self._column(STATUS).astype(np.intp)
        names: NDArray[np.str_] = np.array(
            [_core.status_name(code) for code in range(codes.max(initial=OK) + 1)]
        )
        return names[codes]

    @cached_property
    def ok(self) -> NDArray[np.bool_]:
        """Where the status is "ok"."""
        return np.equal(self._column(STATUS), OK)

    def __len__(self) -> int:
        return self._shape[0]

    def __iter__(self) -> Iterator[One]:
        """Along the first axis, so a batch with more axes gives batches."""
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> One: ...
    @overload
    def __getitem__(self, index: slice | NDArray[Any] | list[Any]) -> Self: ...
    @overload
    def __getitem__(self, index: tuple[Any, ...]) -> Any: ...
    def __getitem__(self, index: Any) -> One | Self:
        chosen = np.asarray(self._row_numbers[index])
        rows = chosen.ravel()
        answers, traces = self._answers[rows], self._traces.take(rows)
        if chosen.ndim == 0:
            return self._ONE(tuple(answers[0].tolist()), traces, self._world)

        labels = self._labels[rows] if self._labels is not None and chosen.ndim == 1 else None
        return type(self)(answers, chosen.shape, traces, self._world, self._crs, labels)

    def __repr__(self) -> str:
        size = " x ".join(map(str, self._shape))
        return f"<{type(self).__name__}: {size}, of which {np.count_nonzero(self.ok)} ok>"

    def to_shapely(self) -> NDArray[np.object_]:
        """An array of Shapely geometries, which are empty where the status is not "ok"."""
        shape, rings = need("shapely.geometry").shape, self._rings()
        each = (shape(rings.to_geojson(row, self._ONE._EMPTY)) for row in range(rings.count))
        return np.fromiter(each, object).reshape(self._shape)

    def to_geodataframe(self) -> Any:
        """A row for each, in the map's coordinate system, and with a pandas argument's index."""
        geopandas = need("geopandas")
        labels = self._labels
        if len(self._shape) > 1:
            labels = need("pandas").MultiIndex.from_product([range(n) for n in self._shape])

        columns = {name: values.ravel() for name, values in self._columns().items()}
        geometry = self.to_shapely().ravel()
        return geopandas.GeoDataFrame(columns, index=labels, geometry=geometry, crs=self._crs)

    def _columns(self) -> dict[str, NDArray[Any]]:
        raise NotImplementedError

    def _column(self, number: int) -> Floats:
        return self._answers[:, number].reshape(self._shape).copy()

    @cached_property
    def _row_numbers(self) -> Integers:
        return np.arange(math.prod(self._shape)).reshape(self._shape)

    def _rings(self) -> Rings:
        self._traces = rings = self._traces.trace()
        return rings

    def _rings_to_draw(self, is_preview: bool) -> Rings:
        if not is_preview or len(self._answers) <= DRAWN_MAX:
            return self._rings()
        spread = np.linspace(0, len(self._answers) - 1, DRAWN_MAX).astype(np.int64)
        return self._traces.take(spread).trace()

    def _background(self) -> "Map | None":
        return self._world

    def _state(self) -> dict[str, Any]:
        return {
            "answers": self._answers,
            "shape": self._shape,
            "rings": self._rings().state(),
            "crs": self._crs,
            "labels": self._labels,
        }

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        rings = Rings.from_state(state["rings"])
        return cls(state["answers"], state["shape"], rings, None, state["crs"], state["labels"])
