"""Times what Python adds to the C library: for a million targets, and for a single call.

Run it as `scripts/python overhead [MAP]`. Times are the processor's, and each is the least of
several rounds, which take turns. It fails if a limit is passed.
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import quickvis
import shapely

BATCH = 1_000_000
SINGLES = 50_000
ROUNDS = 3
BATCH_LIMIT = 1.1  # times the C library's time
SINGLE_LIMIT = 2  # times a call of Shapely's distance


def free_points(world: quickvis.Map, count: int) -> np.ndarray:
    random, found = np.random.default_rng(1), np.empty((0, 2))
    while len(found) < count:
        points = random.uniform(world.bounds[:2], world.bounds[2:], (count, 2))
        found = np.concatenate([found, points[world.contains(points)]])
    return found[:count]


def seconds_for(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def seconds_in_c(see_loop: Path, map_file: Path, points: np.ndarray, expected_sum: float) -> float:
    with tempfile.NamedTemporaryFile() as file:
        points.tofile(file.name)
        output = subprocess.check_output([see_loop, map_file, file.name], text=True)

    seconds, total = map(float, output.split())
    if not math.isclose(total, expected_sum, rel_tol=1e-9):
        sys.exit(f"the lengths differ: they sum to {total} in C, and {expected_sum} in Python")
    return seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("see_loop", type=Path, help="the program made from see_loop.c")
    parser.add_argument("map", type=Path, nargs="?", default="examples/gallery.wkt")
    arguments = parser.parse_args()

    world = quickvis.Map.read(arguments.map, lonlat=False)
    points = free_points(world, BATCH + 1)
    source, targets = world.source(points[0]), points[1:]
    walks = source.see(targets)

    def in_c(count: int) -> float:
        total = walks.length[:count][walks.ok[:count]].sum()
        return seconds_in_c(arguments.see_loop, arguments.map, points[: count + 1], total) / count

    def one_by_one(call: str, items: list[object]) -> float:
        names = {"source": source, "origin": origin, "shapely": shapely, "items": items}
        loop = timeit.Timer(f"for item in items: {call}", timer=time.process_time, globals=names)
        return loop.timeit(1) / len(items)

    origin, few = shapely.Point(points[0]), targets[:SINGLES]
    tuples, geometries = list(map(tuple, few.tolist())), list(shapely.points(few))
    timers = {
        "C, a million": lambda: in_c(BATCH),
        "array": lambda: seconds_for(lambda: source.see(targets, threads=1).length) / BATCH,
        "C, few": lambda: in_c(SINGLES),
        "tuple": lambda: one_by_one("source.see(item)", tuples),
        "row of an array": lambda: one_by_one("source.see(item)", list(few)),
        "Shapely point": lambda: one_by_one("source.see(item)", geometries),
        "function": lambda: one_by_one("shapely.distance(origin, item)", geometries),
        "method": lambda: one_by_one("origin.distance(item)", geometries),
    }
    rounds = [{name: timer() for name, timer in timers.items()} for _ in range(ROUNDS)]
    micros = {name: 1e6 * min(times[name] for times in rounds) for name in timers}

    ratio = micros["array"] / micros["C, a million"]
    print(f"{arguments.map.name}: {world}")
    print(f"a million targets: {micros['array']:.2f} us each, C {micros['C, a million']:.2f} us")
    print(f"  {ratio:.2f} times the C library's time (limit {BATCH_LIMIT})")
    is_met = ratio <= BATCH_LIMIT

    function, method = micros["function"], micros["method"]
    print(f"a single call: C takes {micros['C, few']:.2f} us, and in Shapely {shapely.__version__}")
    print(f"  shapely.distance(a, b) takes {function:.2f} us, and a.distance(b) {method:.2f} us")
    for form in "tuple", "row of an array", "Shapely point":
        added = micros[form] - micros["C, few"]
        ratio = added / function
        print(
            f"  a {form} adds {added:.2f} us: {ratio:.2f} times the function "
            f"(limit {SINGLE_LIMIT}), {added / method:.1f} times the method"
        )
        is_met = is_met and ratio <= SINGLE_LIMIT
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
