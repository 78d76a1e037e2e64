"""The result of `Map.field`: a query, asked at the centre of every pixel."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ._drawing import new_axes
from ._pickling import Stored
from ._types import Box, Floats
from ._views import Views
from ._walks import Walks

PIXELS_MAX = 100_000_000  # each takes about 100 bytes while it is worked out


@dataclass(frozen=True, eq=False, repr=False)
class Field(Stored):
    """A number for each pixel of a grid over a map.

    Attributes:
        values: In rows from the least y, and columns from the least x. NaN is outside free space.
        bounds: The least x and y of the grid, and the greatest.
    """

    values: Floats
    bounds: Box

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Shows it on Matplotlib axes, or on new ones, and returns the image, for a colour bar.

        `style` goes to `imshow`.
        """
        left, bottom, right, top = self.bounds
        axes = new_axes() if ax is None else ax
        return axes.imshow(self.values, origin="lower", extent=(left, right, bottom, top), **style)

    def __repr__(self) -> str:
        return f"<Field: {self.values.shape[0]} rows, {self.values.shape[1]} columns>"

    def _state(self) -> dict[str, Any]:
        return {"values": self.values, "bounds": self.bounds}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cls(state["values"], state["bounds"])


def sample(query: Callable[[Floats], Any], bounds: Box, size: int, cell: float | None) -> Field:
    left, bottom, right, top = bounds
    width, height = right - left, top - bottom
    if cell is None:
        if operator.index(size) < 1:
            raise ValueError(f"size must be 1 or more, not {size}")
        cell = max(width, height) / size
    if not 0 < cell < math.inf:
        raise ValueError(f"cell must be a finite number above 0, not {cell}")

    if max(width / cell, 1) * max(height / cell, 1) > PIXELS_MAX:
        raise ValueError(f"a field has at most {PIXELS_MAX:,} pixels; use larger ones")
    # A side that is a whole number of cells must not gain one by a rounding.
    columns, rows = (max(1, math.ceil(round(side / cell, 6))) for side in (width, height))

    centres = np.empty((rows, columns, 2))
    centres[..., 0] = left + cell * (np.arange(columns) + 0.5)
    centres[..., 1] = bottom + cell * (np.arange(rows)[:, None] + 0.5)

    found = query(centres)
    if isinstance(found, Walks):
        found = found.length
    elif isinstance(found, Views):
        found = found.area
    values = np.asarray(found, np.float64)
    if values.shape != (rows, columns):
        raise ValueError(f"the query gave the shape {values.shape}, for {rows} x {columns} pixels")
    return Field(values, (left, bottom, left + cell * columns, bottom + cell * rows))
