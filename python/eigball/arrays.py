"""Vectors and matrices of balls. An entry becomes a Python object only when it is asked for."""

from __future__ import annotations

import builtins
import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, cast, overload

from . import _build, _numbers
from ._context import Report
from ._stores import ListStore, Store
from .balls import Ball, ComplexBall
from .errors import InputError

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

Entry = Ball | ComplexBall
T_co = TypeVar("T_co", bound=Entry, covariant=True)

_EDGE = 3  # rows and columns that a large array shows at each end
_MOST_SHOWN = 20
_MATRIX_DIGITS = 8


def _shown(count: int, most: int) -> list[int | None]:
    if count <= most:
        return list(range(count))
    return [*range(_EDGE), None, *range(count - _EDGE, count)]


def _as_slice(indices: range) -> slice:
    if not indices:
        return slice(0, 0)
    return slice(indices.start, indices.stop if indices.stop >= 0 else None, indices.step)


def _pick(indices: range, key: SupportsIndex | slice) -> range:
    if isinstance(key, slice):
        return indices[key]
    try:
        return range(indices[key], indices[key] + 1)
    except IndexError:
        raise IndexError(f"index {key} is out of range for size {len(indices)}") from None
    except TypeError:
        raise TypeError(f"indices are integers or slices, not {type(key).__name__}") from None


class _Array:
    """Some rows and columns of a store."""

    report: Report | None
    """What the call that made the array did."""

    def __init__(
        self,
        store: Store,
        report: Report | None = None,
        rows: range | None = None,
        cols: range | None = None,
    ) -> None:
        self._store = store
        self._rows = range(store.rows) if rows is None else rows
        self._cols = range(store.cols) if cols is None else cols
        self.report = report

    @property
    def shape(self) -> tuple[int, ...]:
        """The sizes, as NumPy gives them."""
        raise NotImplementedError

    @property
    def is_complex(self) -> bool:
        """Whether the entries are of the class ComplexBall."""
        return self._store.is_complex

    def _entry(self, row: int, col: int) -> Entry:
        real, imag = _numbers.from_words(self._store.words(row, col))
        return ComplexBall(Ball._of(real), Ball._of(imag)) if self.is_complex else Ball._of(real)

    def _flat(self) -> Iterator[Entry]:
        return itertools.starmap(self._entry, itertools.product(self._rows, self._cols))

    def __getstate__(self) -> dict[str, Any]:
        rows, cols = len(self._rows), len(self._cols)
        words = [self._store.words(row, col) for row in self._rows for col in self._cols]
        store = ListStore(rows, cols, self.is_complex, words)
        return {**self.__dict__, "_store": store, "_rows": range(rows), "_cols": range(cols)}

    def contains(self, values: Any) -> bool:
        """Whether each ball contains the matching entry of lists or an array of this shape."""
        if not _build.is_list(values) or len(values) != self.shape[0]:
            raise InputError(f"expected lists or an array of the shape {self.shape}")
        items = cast("Sequence[Any]", self)
        return all(item.contains(value) for item, value in zip(items, values, strict=True))

    def to_numpy(self) -> NDArray[Any]:
        """The doubles nearest to the midpoints, real or complex; NaN where nothing is proved."""
        import numpy

        count = len(self._rows) * len(self._cols)
        whole = self._store.to_numpy() if 8 * count > self._store.rows * self._store.cols else None
        if whole is not None:
            block = whole[_as_slice(self._rows), _as_slice(self._cols)]
            return numpy.ascontiguousarray(block).reshape(self.shape)
        kind: Any = complex if self.is_complex else float
        return numpy.fromiter(map(kind, self._flat()), kind, count).reshape(self.shape)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("balls cannot be seen as doubles without a copy")
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def _table_shape(self) -> tuple[int, int]:
        return self.shape[0], self.shape[1] if len(self.shape) > 1 else 1

    def to_mpmath(self, *, interval: bool = False) -> Any:
        """An `mpmath.matrix` of the midpoints, unrounded; or an `iv.matrix` around the balls.

        A vector becomes one column.
        """
        import mpmath

        rows, cols = self._table_shape()
        matrix = (mpmath.iv if interval else mpmath.mp).matrix(rows, cols)
        for place, entry in enumerate(self._flat()):
            matrix[divmod(place, cols)] = entry.to_mpmath(interval=interval)
        return matrix

    def to_flint(self) -> Any:
        """A `flint.arb_mat` or `acb_mat` that contains the balls. A vector becomes one column."""
        import flint

        kind: Any = flint.acb_mat if self.is_complex else flint.arb_mat
        return kind(*self._table_shape(), [entry.to_flint() for entry in self._flat()])


class BallVector(_Array, Sequence[T_co]):
    """A sequence of balls."""

    @property
    def shape(self) -> tuple[int]:
        """The length, as NumPy gives it."""
        return (len(self),)

    def __len__(self) -> int:
        return len(self._rows) * len(self._cols)

    @overload
    def __getitem__(self, key: SupportsIndex) -> T_co: ...
    @overload
    def __getitem__(self, key: slice) -> BallVector[T_co]: ...
    def __getitem__(self, key: SupportsIndex | slice) -> T_co | BallVector[T_co]:
        rows, cols = self._rows, self._cols
        if len(cols) == 1:
            rows = _pick(rows, key)
        else:
            cols = _pick(cols, key)
        if isinstance(key, slice):
            return BallVector(self._store, self.report, rows, cols)
        return cast("T_co", self._entry(rows[0], cols[0]))

    def __iter__(self) -> Iterator[T_co]:
        return cast("Iterator[T_co]", self._flat())

    def __contains__(self, value: object) -> bool:
        """Whether some ball contains the value."""
        return any(entry.contains(value) for entry in self)

    def tolist(self) -> list[T_co]:
        """The balls."""
        return list(self)

    def str(self, digits: int | None = None) -> builtins.str:
        """One ball a line, as by Ball.str. A long vector shows its ends."""
        places = _shown(len(self), _MOST_SHOWN)
        return "[" + ",\n ".join("..." if k is None else self[k].str(digits) for k in places) + "]"

    def __repr__(self) -> builtins.str:
        return self.str()


class Spectrum(BallVector[Ball]):
    """Eigenvalues in ascending order, or singular values in descending order."""

    first: int
    """The index of the first of these in the whole spectrum."""
    clusters: tuple[range, ...]
    """The runs of two or more indices of the whole spectrum whose values were not told apart.

    The vectors of a cluster span its invariant subspace, but need not be eigenvectors one by one.
    """


class BallMatrix(_Array, Sequence[BallVector[Entry]]):
    """A matrix of balls, indexed as in NumPy by integers and slices: `v[i, j]`, `v[:, j]`."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._rows), len(self._cols)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(
        self, key: SupportsIndex | tuple[SupportsIndex, slice] | tuple[slice, SupportsIndex]
    ) -> BallVector[Entry]: ...
    @overload
    def __getitem__(self, key: slice | tuple[slice, slice]) -> BallMatrix: ...
    @overload
    def __getitem__(self, key: tuple[SupportsIndex, SupportsIndex]) -> Entry: ...
    def __getitem__(self, key: Any) -> Entry | BallVector[Entry] | BallMatrix:
        keys = key if isinstance(key, tuple) else (key, slice(None))
        if len(keys) != 2:
            raise IndexError(f"a matrix takes two indices, not {len(keys)}")
        rows, cols = _pick(self._rows, keys[0]), _pick(self._cols, keys[1])
        slices = sum(isinstance(one, slice) for one in keys)
        if slices == 0:
            return self._entry(rows[0], cols[0])
        return (BallVector if slices == 1 else BallMatrix)(self._store, self.report, rows, cols)

    def __contains__(self, value: object) -> bool:
        """Whether some ball contains the value."""
        return any(entry.contains(value) for entry in self._flat())

    def tolist(self) -> list[list[Entry]]:
        """The rows of balls."""
        return [row.tolist() for row in self]

    def str(self, digits: int | None = _MATRIX_DIGITS) -> builtins.str:
        """One row a line, of balls as by Ball.str. A large matrix shows its corners."""
        rows, cols = (_shown(size, 2 * _EDGE) for size in self.shape)

        def line(i: int) -> builtins.str:
            return ", ".join("..." if j is None else self[i, j].str(digits) for j in cols)

        return "[" + ",\n ".join("..." if i is None else f"[{line(i)}]" for i in rows) + "]"

    def __repr__(self) -> builtins.str:
        return self.str()
