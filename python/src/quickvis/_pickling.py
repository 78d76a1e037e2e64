"""Pickles, which are a stored format.

A pickle calls `restore` with the format's version, the name of a class and a state. A state holds
only built-in types, NumPy arrays and other such pickles, never an index: that is built again. So
this module and `restore` keep their names for good, and a change to any state needs a new version.
"""

import sys
from typing import Any, Self

from ._errors import Error

VERSION = 1


class Stored:
    """An object that never changes, and can be pickled."""

    __slots__ = ()

    def _state(self) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        # A user's subclass comes back as the package's class.
        ours = next(c for c in type(self).__mro__ if c.__module__.startswith("quickvis"))
        return restore, (VERSION, ours.__name__, self._state())

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def restore(version: int, name: str, state: dict[str, Any]) -> Any:
    if version != VERSION:
        raise Error(
            f"this pickle is in version {version} of quickvis's format, and this release reads "
            f"version {VERSION}; install a newer quickvis"
        )
    return getattr(sys.modules["quickvis"], name)._from_state(state)
