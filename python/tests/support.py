"""Maps for the tests, and a slow solver to compare with."""

from pathlib import Path

import numpy as np
import shapely

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"

# A room of 10 by 10, with a thin wall that stands 4 high on its lower side.
ROOM = [(0, 0), (10, 0), (10, 10), (0, 10)]
WALL = [(4, 0), (4, 4)]


def pile(seed, count=8):
    """The room less boxes that are turned, and overlap and stick out."""
    random = np.random.default_rng(seed)
    corners, sizes = random.uniform(-1, 9, (count, 2)), random.uniform(0.5, 3, (count, 2))
    boxes = shapely.box(*corners.T, *(corners + sizes).T)
    return [shapely.affinity.rotate(box, random.uniform(0, 90)) for box in boxes]


def free_space(obstacles):
    return shapely.Polygon(ROOM).difference(shapely.union_all(obstacles))


def free_points(world, count, seed=0):
    points = np.random.default_rng(seed).uniform(
        world.bounds[:2], world.bounds[2:], (20 * count, 2)
    )
    return points[world.contains(points)][:count]


def graph_distances(area, starts, targets):
    """Shortest paths in the visibility graph, by Shapely and Floyd and Warshall."""
    nodes = np.concatenate([starts, targets, shapely.get_coordinates(area)])
    ends = np.stack(np.broadcast_arrays(nodes[:, None], nodes), axis=2)
    wider = area.buffer(1e-9, join_style="mitre")
    shapely.prepare(wider)
    is_clear = shapely.covers(wider, shapely.linestrings(ends))

    lengths = np.where(is_clear, np.linalg.norm(nodes[:, None] - nodes, axis=2), np.inf)
    for via in range(len(nodes)):
        lengths = np.minimum(lengths, lengths[:, via, None] + lengths[via])
    return lengths[: len(starts), len(starts) : len(starts) + len(targets)]


def speckled_grid(side):
    """A mask whose map takes long enough to build and to search for a test to interrupt it."""
    mask = np.random.default_rng(0).random((side, side)) < 0.1
    mask[:2] = False
    return mask
