"""What every build is told: whom to report to, and how much memory it may take."""

import operator
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core
from ._types import Progress


class _ProgressLine:
    """One line on standard error, which rewrites itself in a terminal and in a notebook."""

    def __init__(self) -> None:
        self._shown = ""

    def __call__(self, stage: str, done: float) -> None:
        self.show(f"quickvis: {stage}, {done:.0%}")

    def show(self, text: str) -> None:
        if text != self._shown:
            print(text.ljust(len(self._shown)), end="\r", file=sys.stderr, flush=True)
        self._shown = text


@contextmanager
def building(progress: Progress, memory_limit: int | None) -> Iterator["_core.Settings"]:
    if memory_limit is not None and not memory_limit >= 1:
        raise ValueError(f"memory_limit is a number of bytes above 0, not {memory_limit}")
    limit = 0 if memory_limit is None else int(min(memory_limit, sys.maxsize))

    if callable(progress):
        yield progress, limit
    elif progress is None or not operator.index(progress):
        yield None, limit
    else:
        line = _ProgressLine()
        try:
            yield line, limit
        finally:
            line.show("")
