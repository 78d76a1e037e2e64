"""Times quickvis beside pyvisgraph and extremitypathfinder, and checks that the lengths agree.

Run it as `scripts/python peers`. The map is one that all three can handle: seeded polygons in
general position, which do not touch. Times are the processor's, on one thread.
"""

import argparse
import math
import sys
import time
from collections.abc import Callable

import extremitypathfinder
import numpy as np
import pyvisgraph
import quickvis

CORNERS = 8  # of each obstacle
TOLERANCE = 1e-9  # of the map's diagonal

Point = tuple[float, float]
Ring = list[Point]
Solver = Callable[[Point, Point], float]


def make_obstacles(side: int, random: np.random.Generator) -> list[Ring]:
    """A star-shaped, clockwise polygon within each cell of a square grid."""
    obstacles = []
    for cell in np.ndindex(side, side):
        centre = np.add(cell, random.uniform(0.42, 0.58, 2))
        angles = -2 * np.pi * (np.arange(CORNERS) + random.uniform(0, 0.8, CORNERS)) / CORNERS
        radii = random.uniform(0.15, 0.4, CORNERS)
        ring = centre + radii[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=1)
        obstacles.append([(x, y) for x, y in ring.tolist()])
    return obstacles


def build_quickvis(frame: Ring, obstacles: list[Ring]) -> Solver:
    world = quickvis.Map(frame, obstacles=obstacles)
    world.prepare()
    return lambda start, goal: world.path(start, goal).length


def build_pyvisgraph(frame: Ring, obstacles: list[Ring]) -> Solver:
    """It has no outer boundary, and the frame is convex, so changes no path."""
    graph = pyvisgraph.VisGraph()
    graph.build([[pyvisgraph.Point(*p) for p in ring] for ring in obstacles], status=False)

    def solve(start: Point, goal: Point) -> float:
        path = graph.shortest_path(pyvisgraph.Point(*start), pyvisgraph.Point(*goal))
        points = [(point.x, point.y) for point in path]
        return sum(map(math.dist, points, points[1:]))

    return solve


def build_extremitypathfinder(frame: Ring, obstacles: list[Ring]) -> Solver:
    environment = extremitypathfinder.PolygonEnvironment(frame, obstacles, validate=False)
    return lambda start, goal: environment.find_shortest_path(start, goal, verify=False)[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--side", type=int, default=8, help="obstacles along each side")
    parser.add_argument("--pairs", type=int, default=100)
    arguments = parser.parse_args()

    random, side = np.random.default_rng(1), float(arguments.side)
    frame = [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)]
    obstacles = make_obstacles(arguments.side, random)
    points = random.uniform(0, side, (8 * arguments.pairs + 100, 2))
    points = points[quickvis.Map(frame, obstacles=obstacles).contains(points)]
    ends = points[: 2 * arguments.pairs].reshape(-1, 2, 2).tolist()
    pairs = [(tuple(start), tuple(goal)) for start, goal in ends]

    print(f"{len(obstacles)} obstacles, {len(obstacles) * CORNERS} vertices, {len(pairs)} pairs")
    print(f"{'':20} {'build, ms':>12} {'a path, ms':>12} {'worst difference':>18}")
    ours, all_agree = None, True
    for build in build_quickvis, build_pyvisgraph, build_extremitypathfinder:
        started = time.process_time()
        solve = build(frame, obstacles)
        built = time.process_time()
        lengths = np.array([solve(*pair) for pair in pairs], float)
        each = (time.process_time() - built) / len(pairs)

        ours = lengths if ours is None else ours
        worst = np.abs(lengths - ours).max()
        all_agree = all_agree and worst <= TOLERANCE * side * math.sqrt(2)
        name = build.__name__.removeprefix("build_")
        print(f"{name:20} {1e3 * (built - started):12.1f} {1e3 * each:12.3f} {worst:18.1e}")

    print("The lengths agree." if all_agree else "The lengths differ.")
    return 0 if all_agree else 1


if __name__ == "__main__":
    sys.exit(main())
