"""Tables of distances: from every start to every target."""

import threading
from typing import TYPE_CHECKING

import numpy as np

from . import _core
from ._progress import building
from ._questions import MEASURE, Batch, measures, pose
from ._rings import Rings
from ._sensors import Sensor, sensor_for_each
from ._threads import share_rows, thread_count
from ._types import Floats

if TYPE_CHECKING:
    from ._map import Map

# On real maps a source costs about as much as this many one-off searches.
_SEARCHES_FOR_A_SOURCE = 30


def distance_table(
    world: "Map", starts: Floats, targets: Floats, query: str, sensor: Sensor, threads: int | None
) -> Floats:
    if len(targets) < _SEARCHES_FOR_A_SOURCE:
        asked = pose(world, world._router_for, query, starts[:, None], targets, sensor, threads)
        table: Floats = measures(asked)
        return table

    table = np.full((len(starts), len(targets)), np.nan)
    free = np.flatnonzero(world.contains(starts, threads=threads))
    columns = (None, targets, sensor_for_each(sensor, world, targets) if sensor else None, None)
    uses = _core.FOR_SEE if query == "see" else 0

    # Each thread builds sources of its own, unless there are too few to go round.
    is_shared = len(free) >= thread_count(threads)
    stopped = threading.Event()

    def fill_row(begin: int, end: int, seconds: float) -> int:
        row = free[begin]
        start = world._coordinates.in_plane(Rings.of_points(starts[row : row + 1])).to_core()
        with building(lambda stage, done: not stopped.is_set(), world._memory_limit) as settings:
            source = _core.source(world._scene, start, 0, uses, settings)

        batch = Batch(source, query, columns, None, (len(targets),), 1 if is_shared else threads)
        table[row] = batch.answer(MEASURE + 1, stopped)[:, MEASURE]
        return begin + 1

    share_rows(fill_row, len(free), threads if is_shared else 1, stopped)
    return table
