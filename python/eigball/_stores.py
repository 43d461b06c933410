"""Where the entries of an array are kept: in the library, or after pickling in a list."""

from __future__ import annotations

from typing import Any

from ._context import Context
from ._library import lib, take_text


class Store:
    """A matrix whose entries are text, as the library gives it."""

    def __init__(self, rows: int, cols: int, is_complex: bool) -> None:
        self.rows = rows
        self.cols = cols
        self.is_complex = is_complex

    def words(self, row: int, col: int) -> str:
        raise NotImplementedError

    def to_numpy(self) -> Any:
        """All midpoints, or None if that is no faster than entry by entry."""
        return None


class ListStore(Store):
    def __init__(self, rows: int, cols: int, is_complex: bool, entries: list[str]) -> None:
        super().__init__(rows, cols, is_complex)
        self._entries = entries

    def words(self, row: int, col: int) -> str:
        return self._entries[row * self.cols + col]


class BallStore(Store):
    """An eb_balls, which lives as long as `owner`."""

    def __init__(self, pointer: int, owner: object) -> None:
        rows, cols = lib.eb_balls_rows(pointer), lib.eb_balls_cols(pointer)
        super().__init__(rows, cols, lib.eb_balls_is_complex(pointer))
        self._pointer = pointer
        self._owner = owner

    def words(self, row: int, col: int) -> str:
        return take_text(lib.eb_balls_get_text(self._pointer, row, col))

    def to_numpy(self) -> Any:
        import numpy

        real = numpy.empty((self.rows, self.cols))
        imag = numpy.empty(real.shape if self.is_complex else 0)
        context = Context()
        imag_address = imag.ctypes.data if self.is_complex else None
        context.check(
            lib.eb_balls_get_doubles(real.ctypes.data, imag_address, self._pointer, context)
        )
        if not self.is_complex:
            return real
        joined = real.astype(complex)
        joined.imag = imag
        return joined


class ExactStore(Store):
    """An eb_exact, which lives as long as `owner`."""

    recipe: tuple[Any, ...] | None = None
    """If it has computed entries, which no text holds: a function that makes it, and arguments."""

    def __init__(self, pointer: int | None, owner: object) -> None:
        rows, cols = lib.eb_exact_rows(pointer), lib.eb_exact_cols(pointer)
        super().__init__(rows, cols, lib.eb_exact_is_complex(pointer))
        self.pointer = pointer
        self._owner = owner

    def words(self, row: int, col: int) -> str:
        return take_text(lib.eb_exact_get_text(self.pointer, row, col))
