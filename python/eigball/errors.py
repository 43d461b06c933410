"""What eigball raises. Positions in messages count from 1, as those of the command do."""

from __future__ import annotations

import inspect
import warnings
from typing import Any


class Error(Exception):
    """The base of eigball's errors."""


class InputError(Error, ValueError):
    """The input or an argument is malformed, or the problem is proved to have no answer."""


class LimitError(Error, MemoryError):
    """The call needs more memory than it may have, or is past a stated limit."""


class NotReachedError(Error, ArithmeticError):
    """The goal was not reached.

    `result` is what the call would have returned. Its balls are true, but wider than the goal.
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class InputWarning(UserWarning):
    """Says how input was taken that could have been meant otherwise."""


def warn(message: str) -> None:
    """Issues an InputWarning, and blames the nearest caller outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)
