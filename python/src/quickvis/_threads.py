"""Sharing the rows of a batch among threads, so that Ctrl-C stops them all.

Python sees Ctrl-C only on the main thread, and only between calls into C. So the calling thread
takes its share of the rows, and every call comes back after a slice of time.
"""

import operator
import os
import threading
from collections.abc import Callable

THREADS_MAX = 1024

# A batch that is over this soon is not worth starting threads for.
_SECONDS_ALONE = 0.001
# Soon enough for a person, and long beside the 5 ms that taking the GIL back may cost.
_SECONDS_IN_A_SLICE = 0.05
# Each thread gets about this many chunks, so that one that is slow holds up little.
_CHUNKS_FOR_A_THREAD = 16

# Does rows from `begin` toward `end`, for about so many seconds, and returns the first one left.
Work = Callable[[int, int, float], int]


def thread_count(threads: int | None) -> int:
    if threads is None:
        has_affinity = hasattr(os, "sched_getaffinity")
        return len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    if not 1 <= operator.index(threads) <= THREADS_MAX:
        raise ValueError(f"threads must be from 1 to {THREADS_MAX}, or None for all cores")
    return threads


def share_rows(
    work: Work, count: int, threads: int | None, stopped: threading.Event | None = None
) -> None:
    """Does all the rows, or raises what the earliest failing chunk did and sets `stopped`."""
    threads = thread_count(threads)
    first = work(0, count, _SECONDS_ALONE) if count else 0
    if first == count:
        return

    size = max(1, (count - first) // (threads * _CHUNKS_FOR_A_THREAD))
    chunks = iter(range(first, count, size))  # taking the next one is atomic
    failures: dict[int, BaseException] = {}
    stop = stopped or threading.Event()

    def take_chunks() -> None:
        for begin in chunks:
            row, end = begin, min(begin + size, count)
            try:
                while row < end and not stop.is_set():
                    row = work(row, end, _SECONDS_IN_A_SLICE)
            except Exception as failure:
                if not stop.is_set():
                    failures[begin] = failure
                stop.set()

    helpers: list[threading.Thread] = []
    try:
        for _ in range(min(threads, count - first) - 1):
            helper = threading.Thread(target=take_chunks, name="quickvis")
            try:
                helper.start()
            except RuntimeError:  # the system has no more threads, and fewer will do
                break
            helpers.append(helper)

        take_chunks()
        _wait_for(helpers)
    except BaseException:
        stop.set()
        _wait_for(helpers)
        raise

    if failures:
        raise failures[min(failures)]


def _wait_for(helpers: list[threading.Thread]) -> None:
    for helper in helpers:
        helper.join()
