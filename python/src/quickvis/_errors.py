"""The package's exception and warning, and the library's messages in Python's terms."""

import importlib
import math
import re
from typing import Any

from ._types import Point

# The formats library names the program's options in its messages.
_ARGUMENT_OF_OPTION = {
    "--planar": "lonlat=False",
    "--lonlat": "lonlat=True",
    "--layer": "`layers`",
    "--where": "`where`",
    "--weld": "`weld`",
    "--minus": "`obstacles`",
    "--sight": "`sight`",
    "--obstacles": "`around`",
    "--memory-limit": "`memory_limit`",
}
_OPTION = re.compile(r"(?<=\s)(" + "|".join(_ARGUMENT_OF_OPTION) + r")(?![\w-])")


class Error(ValueError):
    """The library refused its input, or could not finish.

    >>> try:
    ...     quickvis.Map(room).source((12, 5))
    ... except quickvis.Error as error:
    ...     print(error.status, error.where)
    outside (12.0, 5.0)

    Attributes:
        status: "outside", "unreachable", "bad argument", "bad map", "too large" or "cancelled".
        ring: The ring at fault, counted from 0 through the whole input, or None.
        vertex: The vertex at fault in that ring, or the row of a batch, or None.
        where: The place at fault, or None.
    """

    __module__ = "quickvis"

    def __init__(
        self,
        message: str,
        status: str = "bad argument",
        ring: int | None = None,
        vertex: int | None = None,
        where: Point | None = None,
    ) -> None:
        super().__init__(message)
        self.status = status
        self.ring = ring
        self.vertex = vertex
        self.where = where


class MapWarning(UserWarning):
    """A map was read, but its answers may be off: its projection is poor, for one."""

    __module__ = "quickvis"


def reword(message: bytes) -> str:
    text = message.decode(errors="replace")
    return _OPTION.sub(lambda option: _ARGUMENT_OF_OPTION[option[0]], text)


def from_library(
    message: bytes, status: str, ring: int | None, vertex: int | None, where: Point
) -> Error:
    """The extension module calls this for the exception to raise."""
    return Error(reword(message), status, ring, vertex, None if math.isnan(where[0]) else where)


def need(module: str) -> Any:
    """Imports an optional dependency, or says how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"this needs {package}: pip install {package}") from error
