"""Building an eb_exact from the containers of Python and of other packages."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from . import _numbers
from ._context import Context
from ._library import Handle, encode, integer, lib, take_text
from ._stores import ExactStore
from .errors import Error, InputError

Shape = tuple[int, int]
Entries = Iterable[tuple[int, int, Any]]

_EXACT_INTEGERS = 2**53  # a double holds every integer up to this


def new_matrix() -> Handle:
    return Handle(lib.eb_exact_free)


def _new_builder(shape: Shape, context: Context) -> Handle:
    builder = Handle(lib.eb_builder_free)
    rows, cols = (integer(size, "the size of the matrix") for size in shape)
    context.check(lib.eb_builder_new(builder, rows, cols, context))
    return builder


def _finish(builder: Handle) -> ExactStore:
    handle = Handle(lib.eb_exact_free, lib.eb_builder_finish(builder.release()))
    return ExactStore(handle.value, handle)


def _from_texts(shape: Shape, texts: Entries) -> ExactStore:
    return from_entries(shape, texts, Context())


def from_entries(shape: Shape, entries: Entries, context: Context) -> ExactStore:
    builder = _new_builder(shape, context)
    texts = []
    for row, col, value in entries:
        if type(value) in (int, float) and value == 0:
            continue
        try:
            text = _numbers.text(value)
            encoded = encode(text)
        except (Error, TypeError) as error:
            raise type(error)(f"entry ({row + 1}, {col + 1}): {error}") from None
        context.check(lib.eb_builder_add_text(builder, row, col, encoded, context))
        texts.append((row, col, text))
    store = _finish(builder)
    if lib.eb_exact_is_computed(store.pointer):
        store.recipe = _from_texts, (shape, texts)
    return store


def evaluate(value: object, bits: int) -> _numbers.Parts:
    """Any number, exactly; or an irrational one as a ball of that accuracy."""
    if not _numbers.is_symbolic(value):
        return _numbers.parts(value)
    context = Context()
    balls = new_matrix()
    entry = from_entries((1, 1), [(0, 0, value)], context)
    context.check(context.run(lambda: lib.eb_exact_evaluate(balls, entry.pointer, bits, context)))
    return _numbers.from_words(take_text(lib.eb_exact_get_text(balls, 0, 0)))


def is_list(value: Any) -> bool:
    """Whether the value is an ordered collection of entries or rows."""
    if _numbers.package_of(value) == "numpy":
        return bool(getattr(value, "ndim", 0))
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray)


def _row_entries(rows: Any, cols: int) -> Iterator[tuple[int, int, Any]]:
    for i, row in enumerate(rows):
        if not is_list(row):
            raise InputError(f"a matrix needs two dimensions, but row {i + 1} is no list")
        if len(row) != cols:
            raise InputError(f"row {i + 1} has {len(row)} entries, but the first has {cols}")
        for j, value in enumerate(row):
            yield i, j, value


def _from_lists(rows: Any, column: bool, context: Context) -> ExactStore:
    nested = len(rows) > 0 and is_list(rows[0])
    if column and not nested:
        return from_entries((len(rows), 1), ((i, 0, x) for i, x in enumerate(rows)), context)
    cols = len(rows[0]) if nested else 0
    return from_entries((len(rows), cols), _row_entries(rows, cols), context)


def _as_doubles(array: Any) -> list[Any] | None:
    """The real and, if any, the imaginary parts as contiguous doubles, where that is exact."""
    numpy = sys.modules["numpy"]
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in "biufcUO":
        raise TypeError(f"an array of {array.dtype} holds no numbers")
    if kind in "iu":
        extremes = (int(array.min(initial=0)), int(array.max(initial=0)))
        exact = all(abs(extreme) <= _EXACT_INTEGERS for extreme in extremes)
    else:
        exact = kind in "bfc" and size <= (16 if kind == "c" else 8)
    if not exact:
        return None
    planes = (array.real, array.imag) if kind == "c" else (array,)
    return [numpy.require(plane, numpy.float64, ["C", "A"]) for plane in planes]


def _addresses(planes: list[Any]) -> tuple[int, int | None]:
    return planes[0].ctypes.data, planes[1].ctypes.data if len(planes) > 1 else None


def _check_dimensions(array: Any) -> None:
    if array.ndim != 2:
        raise InputError(f"a matrix needs two dimensions, not {array.ndim}")


def _from_numpy(array: Any, column: bool, context: Context) -> ExactStore:
    if hasattr(array, "mask") and array.mask.any():
        raise InputError("the array has masked entries")
    array = sys.modules["numpy"].asarray(array)
    if column and array.ndim == 1:
        array = array.reshape(-1, 1)
    _check_dimensions(array)
    rows, cols = array.shape
    planes = _as_doubles(array)
    if planes is None:
        return from_entries((rows, cols), _row_entries(array, cols), context)
    out = new_matrix()
    context.check(
        context.run(lambda: lib.eb_exact_from_double(out, rows, cols, *_addresses(planes), context))
    )
    return ExactStore(out.value, out)


def _from_scipy(sparse: Any, context: Context) -> ExactStore:
    numpy = sys.modules["numpy"]
    _check_dimensions(sparse)
    coo = sparse.tocoo(copy=sparse.dtype == bool)
    if sparse.dtype == bool:
        coo.sum_duplicates()  # True + True is True
    planes = _as_doubles(coo.data)
    if planes is None:
        entries = zip(coo.row.tolist(), coo.col.tolist(), coo.data, strict=True)
        return from_entries(coo.shape, entries, context)
    rows, cols = (numpy.require(index, "l", ["C", "A"]) for index in (coo.row, coo.col))
    count = coo.nnz  # SciPy checks here that the three arrays have one length
    builder = _new_builder(coo.shape, context)
    context.check(
        context.run(
            lambda: lib.eb_builder_add_doubles(
                builder, count, rows.ctypes.data, cols.ctypes.data, *_addresses(planes), context
            )
        )
    )
    return _finish(builder)


def from_container(value: Any, column: bool, context: Context) -> ExactStore:
    """With `column`, a list of numbers is taken as one column."""
    package, kind = _numbers.package_of(value), type(value).__name__
    if package == "numpy":
        return _from_numpy(value, column, context)
    if package == "scipy" and hasattr(value, "tocoo"):
        return _from_scipy(value, context)
    if package == "sympy" and hasattr(value, "todok"):
        entries = ((int(i), int(j), x) for (i, j), x in value.todok().items())
        return from_entries(value.shape, entries, context)
    if package == "mpmath" and hasattr(value, "tolist"):
        shape = (value.rows, value.cols)
        return from_entries(shape, _row_entries(value.tolist(), shape[1]), context)
    if package == "flint" and kind in ("fmpz_mat", "fmpq_mat", "arb_mat", "acb_mat"):
        shape = (value.nrows(), value.ncols())
        return from_entries(shape, _row_entries(value.tolist(), shape[1]), context)
    if is_list(value):
        return _from_lists(value, column, context)
    if isinstance(value, str | bytes) or hasattr(value, "__fspath__"):
        raise TypeError("text or a path is not a matrix: use eigball.read or eigball.Formula")
    if callable(value):
        raise TypeError("a function needs a size: use eigball.Function(n, function)")
    raise TypeError(f"a value of type {kind} is not a matrix that eigball knows")
