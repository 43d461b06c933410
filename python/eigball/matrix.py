"""Input matrices that the library holds: converted, read, named or computed."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import IO, Any

from . import _build, _numbers
from ._context import Context, Report
from ._library import ENTRY_FUNCTION, Handle, encode, integer, lib, names, take_text
from ._running import pending
from ._stores import ExactStore
from .arrays import BallMatrix
from .errors import InputError, warn

# Of eigball/io.h and eigball/computed.h, where they keep their values for ever.
_READ_AS_DOUBLE, _READ_MIDPOINTS = 1, 2
_FUNCTION_HERMITIAN = 1
_ENTRY_FAILED = 2

EntryFunction = Callable[[int, int, int], object]


class Matrix(BallMatrix):
    """An exact copy of any matrix that eigball accepts, to convert it once for many calls.

    It never changes, and only its nonzero entries are stored. They read as balls, most often with
    the radius 0. An irrational entry reads as a ball of about 64 bits; calls use its true value.
    """

    _store: ExactStore

    def __init__(self, entries: object) -> None:
        super().__init__(as_matrix(entries, Context())._store)

    @staticmethod
    def _of(store: ExactStore, report: Report | None = None) -> Matrix:
        matrix = Matrix.__new__(Matrix)
        BallMatrix.__init__(matrix, store, report)
        return matrix

    def __reduce__(self) -> tuple[Any, ...]:
        if self._store.recipe:
            return _rebuild, (*self._store.recipe, self.report)
        if lib.eb_exact_is_computed(self._store.pointer):
            raise TypeError("cannot pickle the irrational entries that came from a pipe")
        context = Context()
        out = Handle(lib.eb_text_free)
        context.check(context.run(lambda: lib.eb_write_text(out, self._store.pointer, context)))
        return _rebuild, (_from_bytes, (take_text(out.release()).encode(),), self.report)


def _rebuild(make: Callable[..., ExactStore], arguments: Any, report: Report | None) -> Matrix:
    return Matrix._of(make(*arguments), report)


def _make(call: Callable[[Handle, Context], int], owner: object = None) -> ExactStore:
    """What a constructor of the library builds. The store keeps `owner` alive."""
    context = Context()
    out = _build.new_matrix()
    context.check(context.run(lambda: call(out, context)))
    for note in names(lambda index: lib.eb_read_note(context, index)):
        warn(note)
    return ExactStore(out.value, (out, owner))


def as_matrix(value: object, context: Context, column: bool = False) -> Matrix:
    """With `column`, a list of numbers is taken as one column."""
    if isinstance(value, Matrix):
        return value
    return Matrix._of(_build.from_container(value, column, context))


def _sizes(shape: int | tuple[int, int]) -> tuple[int, int]:
    rows, cols = shape if isinstance(shape, tuple) else (shape, shape)
    return integer(rows, "the size"), integer(cols, "the size")


def _from_formula(rows: int, cols: int, text: bytes) -> ExactStore:
    store = _make(lambda out, context: lib.eb_exact_from_formula(out, rows, cols, text, context))
    store.recipe = _from_formula, (rows, cols, text)
    return store


class Formula(Matrix):
    """The matrix of an expression in the row `i` and the column `j`, which count from 1.

    `Formula(12, "1/(i+j-1)")` is Hilbert's matrix. `shape` is the order, or rows and columns.
    """

    def __init__(self, shape: int | tuple[int, int], expression: str) -> None:
        BallMatrix.__init__(self, _from_formula(*_sizes(shape), encode(expression)))
        self._expression = expression

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.shape, self._expression)

    def __repr__(self) -> str:
        return f"Formula({self.shape}, {self._expression!r})"


def _entry_text(value: object, row: int, col: int) -> bytes | None:
    """None for a ball that is not finite, which is asked for again at more bits."""
    if _numbers.is_rounded(value):
        raise TypeError(
            f"entry ({row + 1}, {col + 1}): the function returned a {type(value).__name__}, whose "
            "error is unknown; return a ball (Ball, flint.arb, mpmath.iv.mpf) or an exact number"
        )
    if _numbers.is_symbolic(value):
        return encode(_numbers.text(value))
    parts = _numbers.parts(value)
    if any(isinstance(part.rad, float) for part in parts):
        return None
    return encode(_numbers.parts_text(parts))


def _callback(function: EntryFunction) -> Any:
    def entry(ball: int, real: int, imag: int, row: int, col: int, bits: int, _: object) -> int:
        try:
            text = _entry_text(function(row, col, bits), row, col)
            context = Context()
            kind: int = lib.eb_entry_from_text(ball, real, imag, text, bits, context)
            if kind == _ENTRY_FAILED:
                raise InputError(
                    f"the function's entry ({row + 1}, {col + 1}): {context.message()}"
                )
            return kind
        except BaseException as error:  # noqa: BLE001, raised again by Context.run
            pending.note(error)
            return _ENTRY_FAILED

    return ENTRY_FUNCTION(entry)


def _from_function(rows: int, cols: int, function: EntryFunction, hermitian: bool) -> ExactStore:
    callback = _callback(function)
    flags = _FUNCTION_HERMITIAN if hermitian else 0
    store = _make(
        lambda out, ctx: lib.eb_exact_from_function(out, rows, cols, callback, None, flags, ctx),
        owner=callback,
    )
    store.recipe = _from_function, (rows, cols, function, hermitian)
    return store


class Function(Matrix):
    """The matrix of `function(i, j, precision)`, where `i` and `j` count from 0.

    The function returns an exact number, an expression, or a ball that contains the entry and is
    accurate to about `precision` bits. It is called again as the precision rises, in another
    thread. A float or an `mpf` is refused, as nothing bounds its error. With `hermitian` it is
    asked for i >= j alone.
    """

    def __init__(
        self, shape: int | tuple[int, int], function: EntryFunction, hermitian: bool = False
    ) -> None:
        BallMatrix.__init__(self, _from_function(*_sizes(shape), function, hermitian))
        self._arguments = (self.shape, function, hermitian)

    def __reduce__(self) -> tuple[Any, ...]:
        return Function, self._arguments

    def __repr__(self) -> str:
        return f"Function{self._arguments}"


def _from_bytes(data: bytes, name: bytes = b"input", flags: int = 0) -> ExactStore:
    store = _make(lambda out, ctx: lib.eb_read_memory(out, data, len(data), name, flags, ctx))
    if lib.eb_exact_is_computed(store.pointer):
        store.recipe = _from_bytes, (data, name, flags)
    return store


def _from_path(file: str | os.PathLike[str], flags: int) -> ExactStore:
    path = os.fsencode(file)
    if b"\0" in path:
        raise InputError("the path holds a null character")
    try:
        store = _make(lambda out, context: lib.eb_read_file(out, path, flags, context))
    except OSError:
        with open(file, "rb"):  # raises FileNotFoundError and its kind
            raise
    if lib.eb_exact_is_computed(store.pointer) and os.path.isfile(file):
        with open(file, "rb") as stream:
            store.recipe = _from_bytes, (stream.read(), path, flags)
    return store


def read(
    file: str | os.PathLike[str] | IO[str] | IO[bytes],
    *,
    as_double: bool = False,
    midpoints: bool = False,
) -> Matrix:
    """The matrix in a file of any format that the command reads, exactly as written.

    `file` is a path or an open file; use `io.StringIO` for pasted text. "FILE:NAME" picks one of a
    file's variables. With `as_double` a decimal stands for the double nearest to it. With
    `midpoints` the radii in the file are dropped.
    """
    flags = (_READ_AS_DOUBLE if as_double else 0) | (_READ_MIDPOINTS if midpoints else 0)
    if isinstance(file, str | bytes | os.PathLike):
        return Matrix._of(_from_path(file, flags))
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    content = file.read()
    data = content.encode() if isinstance(content, str) else content
    return Matrix._of(_from_bytes(data, os.fsencode(str(getattr(file, "name", "input"))), flags))


def gallery(name: str, n: int, seed: int = 1) -> Matrix:
    """A named test matrix of `n` rows, such as "hilbert" or "random-banded:7"."""
    arguments = encode(name), integer(n, "n"), integer(seed, "seed", 0, 2**64 - 1)
    return Matrix._of(_make(lambda out, ctx: lib.eb_gallery(out, *arguments, ctx)))
