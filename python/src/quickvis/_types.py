"""Names for the types that the package's signatures share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]

# Anything from Shapely or GeoPandas, GeoJSON, an object with `__geo_interface__`, or coordinates.
Geometry: TypeAlias = Any

# The arguments that are sure to hold many points. A type checker cannot see an array's shape.
Points: TypeAlias = NDArray[Any] | list[Any]

# True shows a line on standard error. A function is given the stage and the fraction of it that is
# done, and cancels the work by returning False.
Progress: TypeAlias = bool | Callable[[str, float], object]
