"""One task of the library: its options going in, and its parts coming out."""

from __future__ import annotations

import ctypes
import itertools
import os
from collections.abc import Mapping
from typing import Any, TypeVar

from . import _numbers
from ._context import NOT_REACHED, Context, KernelOptions, Options, Report
from ._library import Handle, encode, integer, lib
from ._stores import BallStore, ExactStore
from .arrays import BallMatrix, BallVector, Spectrum
from .balls import Ball
from .errors import InputError, NotReachedError, warn
from .matrix import Matrix, as_matrix

T = TypeVar("T")


class Result:
    """An eb_result. Its parts keep it alive."""

    def __init__(self, handle: Handle, report: Report, shortfall: str | None) -> None:
        self._handle = handle
        self._report = report
        self._shortfall = shortfall

    def deliver(self, value: T) -> T:
        """The value, or else the error that carries it."""
        if self._shortfall is not None:
            raise NotReachedError(self._shortfall, value)
        return value

    @property
    def report(self) -> Report:
        return self._report

    def has_balls(self, part: str) -> bool:
        return bool(lib.eb_result_balls(self._handle, part.encode()))

    def integers(self, part: str) -> list[int]:
        count = ctypes.c_long()
        return list(lib.eb_result_integers(count, self._handle, part.encode())[: count.value])

    def _balls(self, part: str) -> BallStore:
        return BallStore(lib.eb_result_balls(self._handle, part.encode()), self._handle)

    def balls(self, part: str) -> BallMatrix:
        return BallMatrix(self._balls(part), self._report)

    def values(self, part: str) -> BallVector[Ball]:
        return BallVector(self._balls(part), self._report)

    def spectrum(self) -> Spectrum:
        spectrum = Spectrum(self._balls("values"), self._report)
        starts = list(dict.fromkeys(self.integers("cluster")))
        runs = itertools.starmap(range, itertools.pairwise(starts + self.integers("cluster-end")))
        spectrum.first = self.integers("first")[0]
        spectrum.clusters = tuple(run for run in runs if len(run) > 1)
        return spectrum

    def _exact(self, part: str) -> ExactStore:
        pointer = lib.eb_result_matrix(self._handle, part.encode())
        if not pointer:
            raise NotReachedError(self._shortfall or f"the result has no {part}")
        return ExactStore(pointer, self._handle)

    def matrix(self, part: str) -> Matrix:
        return Matrix._of(self._exact(part), self._report)

    def column(self, part: str) -> BallVector[Ball]:
        return BallVector(self._exact(part), self._report)


class Request:
    """An eb_request with its context."""

    def __init__(self, task: str, options: Mapping[str, Any], kernel: bool = False) -> None:
        known = KernelOptions.__optional_keys__ if kernel else Options.__optional_keys__
        for name in options.keys() - known:
            raise TypeError(f"unexpected keyword argument {name!r}")
        given = {name: value for name, value in options.items() if value is not None}
        if kernel:
            given.setdefault("bits", 53)
        if "eps" in given:
            given["eps"] = _numbers.text(given["eps"])
        self._context = Context()
        self._context.configure(given)
        self._handle = Handle(lib.eb_request_free)
        self._borrowed: list[Matrix] = []
        self._context.check(lib.eb_request_new(self._handle, task.encode(), self._context))

    def _set(self, setter: Any, option: str, value: object) -> None:
        self._context.check(setter(self._handle, option.encode(), value, self._context))

    def matrix(self, option: str, value: object, column: bool = False) -> Matrix:
        matrix = as_matrix(value, self._context, column)
        self._borrowed.append(matrix)
        self._set(lib.eb_request_set_matrix, option, matrix._store.pointer)
        return matrix

    def hermitian(self, a: object, b: object = None) -> list[Matrix]:
        """Sets A and, unless it is None, the B of a pencil."""
        given = {"a": a} if b is None else {"a": a, "b": b}
        matrices = [self.matrix(option, value) for option, value in given.items()]
        for option, matrix in zip(given, matrices, strict=True):
            row, col = ctypes.c_long(), ctypes.c_long()
            square = matrix.shape[0] == matrix.shape[1]
            if square and not lib.eb_exact_mirrors_are_proved(row, col, matrix._store.pointer):
                warn(
                    f"entry ({row.value + 1}, {col.value + 1}) of {option} is not proved to be the "
                    "conjugate of its mirror: a result is for the Hermitian matrix of the lower "
                    "triangle"
                )
        return matrices

    def integer(self, option: str, value: int, what: str | None = None) -> None:
        self._set(lib.eb_request_set_integer, option, integer(value, what or option))

    def flag(self, option: str, value: object) -> None:
        self._set(lib.eb_request_set_integer, option, bool(value))

    def word(self, option: str, value: str) -> None:
        self._set(lib.eb_request_set_text, option, encode(value))

    def path(self, option: str, value: str | bytes | os.PathLike[Any]) -> None:
        name = os.fsencode(value)
        if b"\0" in name:
            raise InputError("a path holds a null character")
        self._set(lib.eb_request_set_text, option, name)

    def number(self, option: str, value: object) -> None:
        self.word(option, _numbers.text(value))

    def run(self) -> Result:
        context = self._context
        out = Handle(lib.eb_result_free)
        status = context.run(lambda: lib.eb_request_run(out, self._handle, context))
        if status != NOT_REACHED:
            context.check(status)
        return Result(out, context.report(), context.message() if status else None)
