"""The drivers: exact input, proved results.

Each takes at most one goal, `digits` (30 by default), `eps` or `bits`, and the other Options. Each
raises InputError, a ValueError, for bad input or a problem without an answer; NotReachedError,
which carries the wider result, if the goal cannot be proved; and LimitError, a MemoryError.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple, cast, overload

from ._context import Options
from ._library import integer, lib
from ._request import Request
from .arrays import BallMatrix, Spectrum
from .balls import Ball
from .errors import InputError

if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Unpack

Route = Literal["auto", "direct", "paper"]
Svd = tuple[BallMatrix, Spectrum, BallMatrix]


class EighOptions(Options, total=False):
    """Options, and SciPy's keyword arguments of `eigh`."""

    subset_by_index: Sequence[int] | None
    subset_by_value: Sequence[object] | None
    definite: Literal["a", "b"]
    lower: bool
    type: int
    overwrite_a: bool
    overwrite_b: bool
    check_finite: bool
    driver: str | None


class SvdOptions(Options, total=False):
    """Options, and the further keyword arguments of `svd`."""

    subset_by_index: Sequence[int] | None
    route: Route


class Inertia(NamedTuple):
    """The numbers of eigenvalues below, at and above a point."""

    below: int
    at: int
    above: int


class Gap(NamedTuple):
    """The distance between two neighbouring eigenvalues, and the point halfway."""

    gap: Ball
    midpoint: Ball


def _pair(value: Any, what: str) -> tuple[Any, Any]:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 2:
        raise InputError(f"{what} must be a pair (lo, hi)")
    return value[0], value[1]


def _select_by_index(request: Request, subset: object, count: int) -> None:
    low, high = (integer(end, "subset_by_index") for end in _pair(subset, "subset_by_index"))
    if not 0 <= low <= high < count:
        raise InputError(f"subset_by_index must have 0 <= lo <= hi < {count}, not ({low}, {high})")
    request.integer("first", low)
    request.integer("count", high - low + 1)


def _select_by_value(request: Request, subset: object) -> None:
    low, high = _pair(subset, "subset_by_value")
    for option, end, unbounded in (("above", low, -math.inf), ("high", high, math.inf)):
        if end is not None and end != unbounded:
            request.number(option, end)


def _ask(task: str, a: object, b: object, vectors: bool, options: dict[str, Any]) -> Request:
    """A request for a task that takes the arguments of `eigh`."""
    by_index, by_value = options.pop("subset_by_index", None), options.pop("subset_by_value", None)
    definite, lower = options.pop("definite", "b"), options.pop("lower", True)
    for without_effect in ("overwrite_a", "overwrite_b", "check_finite", "driver"):
        options.pop(without_effect, None)
    if options.pop("type", 1) != 1:
        raise InputError("only type=1 is supported: a @ v = w * b @ v")
    if by_index is not None and by_value is not None:
        raise InputError("give subset_by_index or subset_by_value, not both")
    request = Request(task, options)
    matrices = request.hermitian(a, b)
    if not lower and any(lib.eb_exact_has_radii(matrix._store.pointer) for matrix in matrices):
        raise InputError("of a matrix with radii the lower triangle counts: lower must be True")
    request.word("definite", definite)
    request.flag("vectors", vectors)
    if by_index is not None:
        _select_by_index(request, by_index, len(matrices[0]))
    if by_value is not None:
        _select_by_value(request, by_value)
    return request


def _eig(a: object, b: object, vectors: bool, options: dict[str, Any]) -> Any:
    result = _ask("eig", a, b, vectors, options).run()
    values = result.spectrum()
    return result.deliver((values, result.balls("vectors")) if vectors else values)


def eigvalsh(a: object, b: object = None, **options: Unpack[EighOptions]) -> Spectrum:
    """The eigenvalues of a Hermitian matrix, ascending and repeated by multiplicity.

    With `b`, those of a @ v = w * b @ v, where `b` is proved positive definite. With
    `definite="a"` it is `a` that is, and the infinite values of a singular `b` come last.

    `subset_by_index=(lo, hi)` selects the indices lo to hi, from 0 and both included.
    `subset_by_value=(lo, hi)` selects the values with lo < w <= hi, which is decided exactly.

    A matrix that is not Hermitian raises ValueError.
    """
    return cast("Spectrum", _eig(a, b, False, dict(options)))


@overload
def eigh(
    a: object,
    b: object = None,
    *,
    eigvals_only: Literal[False] = False,
    **options: Unpack[EighOptions],
) -> tuple[Spectrum, BallMatrix]: ...
@overload
def eigh(
    a: object, b: object = None, *, eigvals_only: Literal[True], **options: Unpack[EighOptions]
) -> Spectrum: ...
def eigh(
    a: object, b: object = None, *, eigvals_only: bool = False, **options: Unpack[EighOptions]
) -> Spectrum | tuple[Spectrum, BallMatrix]:
    """The values `w` as by `eigvalsh`, and the vectors `v`, of which `v[:, k]` goes with `w[k]`.

    The balls of `v` contain an exactly orthonormal basis; for a pencil it is orthonormal in the
    definite matrix. Its columns are eigenvectors, except that those of a cluster (`w.clusters`) are
    only proved to span its invariant subspace.
    """
    return cast(
        "Spectrum | tuple[Spectrum, BallMatrix]", _eig(a, b, not eigvals_only, dict(options))
    )


def _svd(a: object, vectors: bool, square: bool, options: dict[str, Any]) -> Any:
    subset, route = options.pop("subset_by_index", None), options.pop("route", "auto")
    request = Request("svd", options)
    rows, cols = request.matrix("a", a).shape
    if vectors and square and (rows != cols or subset is not None):
        raise InputError("the SVD is thin: full_matrices must be False")
    request.word("route", route)
    request.flag("vectors", vectors)
    if subset is not None:
        _select_by_index(request, subset, min(rows, cols))
    result = request.run()
    values = result.spectrum()
    if not vectors:
        return result.deliver(values)
    return result.deliver((result.balls("left"), values, result.balls("right-adjoint")))


def svdvals(
    a: object, overwrite_a: bool = False, check_finite: bool = True, **options: Unpack[SvdOptions]
) -> Spectrum:
    """The singular values of any matrix, descending. `subset_by_index` counts from the largest."""
    return cast("Spectrum", _svd(a, False, False, dict(options)))


@overload
def svd(
    a: object,
    full_matrices: bool = False,
    compute_uv: Literal[True] = True,
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "gesdd",
    **options: Unpack[SvdOptions],
) -> Svd: ...
@overload
def svd(
    a: object,
    full_matrices: bool = False,
    *,
    compute_uv: Literal[False],
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "gesdd",
    **options: Unpack[SvdOptions],
) -> Spectrum: ...
def svd(
    a: object,
    full_matrices: bool = False,
    compute_uv: bool = True,
    overwrite_a: bool = False,
    check_finite: bool = True,
    lapack_driver: str = "gesdd",
    **options: Unpack[SvdOptions],
) -> Spectrum | Svd:
    """The thin SVD `u, s, vh`, with a = u @ diag(s) @ vh.

    The balls contain exactly orthonormal columns of `u` and rows of `vh`. Those of a cluster
    (`s.clusters`) are only proved to span its singular subspaces.
    """
    return cast("Spectrum | Svd", _svd(a, compute_uv, full_matrices, dict(options)))


def cond(
    a: object, p: Literal[2] | None = None, *, route: Route = "auto", **options: Unpack[Options]
) -> Ball:
    """The largest singular value over the least; an exact infinity if the rank is deficient."""
    if p not in (None, 2):
        raise InputError("only the condition number in the 2-norm is supported")
    request = Request("cond", options)
    request.matrix("a", a)
    request.word("route", route)
    result = request.run()
    return result.deliver(result.values("cond")[0])


def inv(
    a: object,
    overwrite_a: bool = False,
    check_finite: bool = True,
    *,
    route: Route = "auto",
    **options: Unpack[Options],
) -> BallMatrix:
    """The inverse. The goal is measured against its largest entry.

    A matrix that is proved singular raises ValueError.
    """
    request = Request("inverse", options)
    request.matrix("a", a)
    request.word("route", route)
    result = request.run()
    return result.deliver(result.balls("inverse"))


def inertia(
    a: object, b: object = None, *, shift: object = 0, **options: Unpack[Options]
) -> Inertia:
    """The proved numbers of eigenvalues below, at and above the rational number `shift`.

    In the result of a NotReachedError they add up to less than the order.
    """
    request = Request("inertia", options)
    request.hermitian(a, b)
    request.number("shift", shift)
    result = request.run()
    return result.deliver(Inertia(*result.integers("counts")[:3]))


def gap(
    a: object, k: int, b: object = None, *, route: Route = "auto", **options: Unpack[Options]
) -> Gap:
    """The gap w[k] - w[k - 1] above the `k` lowest eigenvalues, and its midpoint.

    The goal is measured against the gap. That of a repeated eigenvalue is exactly 0.
    """
    request = Request("gap", options)
    request.hermitian(a, b)
    request.integer("index", k, "k")
    request.word("route", route)
    result = request.run()
    return result.deliver(Gap(result.values("gap")[0], result.values("midpoint")[0]))


def projector(
    a: object,
    k: int,
    b: object = None,
    *,
    density: bool = False,
    route: Route = "auto",
    **options: Unpack[Options],
) -> BallMatrix:
    """The projector x @ x* @ b of the `k` lowest eigenvectors x; with `density`, x @ x*.

    The goal is measured against the largest entry. A gap of 0 raises ValueError.
    """
    request = Request("projector", options)
    request.hermitian(a, b)
    request.integer("index", k, "k")
    request.flag("density", density)
    request.word("route", route)
    result = request.run()
    return result.deliver(result.balls("projector"))


def verify(
    a: object, w: object, v: object, b: object = None, **options: Unpack[Options]
) -> list[Fraction | float]:
    """Proved bounds on the errors of eigenvalues `w` from elsewhere, given their vectors `v`.

    Each `w[k]` is within its bound of an eigenvalue of its own. If all are given, the k-th smallest
    goes with the k-th eigenvalue. A vector that is too poor gives NotReachedError, in whose result
    its bound is infinite.
    """
    request = Request("verify", options)
    request.hermitian(a, b)
    request.matrix("given-values", w, column=True)
    request.matrix("given-vectors", v, column=True)
    result = request.run()
    return result.deliver([error.rad for error in result.values("errors")])
