"""The paper's kernels at a fixed precision, for experiments. They prove nothing.

Each rounds its input to `bits` bits (53 by default), and takes the other KernelOptions. The product
is the classical one unless `multiply` or `paper` says otherwise. Outputs are the numbers that the
kernel computed, as balls of radius 0, and the `report` of each counts the call's operations.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

from ._context import KernelOptions
from ._request import Request
from .arrays import BallVector
from .balls import Ball
from .matrix import Matrix

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Eigenpairs",
    "Factors",
    "Similar",
    "Tridiagonal",
    "bini_pan",
    "divide_and_conquer",
    "halve",
    "multiply",
    "qr",
    "reduce",
    "rotate",
]


class Factors(NamedTuple):
    """The input is about q @ r."""

    q: Matrix
    r: Matrix


class Similar(NamedTuple):
    """`a` is about q* @ input @ q, where `q` may act on some rows alone."""

    a: Matrix
    q: Matrix | None


class Tridiagonal(NamedTuple):
    """The input is about q @ t @ q*, for the real t with diagonal `d` and off-diagonal `e`."""

    d: BallVector[Ball]
    e: BallVector[Ball]
    q: Matrix | None


class Eigenpairs(NamedTuple):
    """Ascending values, and their vectors as columns."""

    values: BallVector[Ball]
    vectors: Matrix | None


def multiply(
    a: object,
    b: object,
    *,
    adjoint_a: bool = False,
    adjoint_b: bool = False,
    **options: Unpack[KernelOptions],
) -> Matrix:
    """The product a @ b, with the conjugate transpose of either if asked for."""
    request = Request("multiply", options, kernel=True)
    request.matrix("a", a)
    request.matrix("b", b)
    request.flag("adjoint-a", adjoint_a)
    request.flag("adjoint-b", adjoint_b)
    return request.run().matrix("c")


def qr(a: object, **options: Unpack[KernelOptions]) -> Factors:
    """The thin QR factorization of any matrix, recursive with its work in the product."""
    request = Request("qr", options, kernel=True)
    request.matrix("a", a)
    result = request.run()
    return Factors(result.matrix("q"), result.matrix("r"))


def rotate(
    a: object, block: int, i: int, *, bulge: bool = False, **options: Unpack[KernelOptions]
) -> Similar:
    """One block rotation of a Hermitian matrix that is cut into blocks of order `block`, from 0.

    The rotation R makes block (i + 1, i - 1) zero. With `bulge`, the rotation R' moves the bulge
    from block (i + 1, i - 2) to (i + 3, i). `q` acts on the block rows i and i + 1.
    """
    request = Request("rotate-bulge" if bulge else "rotate", options, kernel=True)
    request.hermitian(a)
    request.integer("block", block)
    request.integer("index", i, "i")
    result = request.run()
    return Similar(result.matrix("a"), result.matrix("q"))


def halve(a: object, *, vectors: bool = False, **options: Unpack[KernelOptions]) -> Similar:
    """Halves the bandwidth of a Hermitian matrix. `q` is None without `vectors`."""
    request = Request("halve", options, kernel=True)
    request.hermitian(a)
    request.flag("vectors", vectors)
    result = request.run()
    return Similar(result.matrix("a"), result.matrix("q") if vectors else None)


def reduce(a: object, *, vectors: bool = False, **options: Unpack[KernelOptions]) -> Tridiagonal:
    """Reduces a Hermitian matrix to a tridiagonal one. `q` is None without `vectors`.

    The reduction is Householder's, unless `reduction="schoenhage"` or `paper` is given.
    """
    request = Request("reduce", options, kernel=True)
    request.hermitian(a)
    request.flag("vectors", vectors)
    result = request.run()
    q = result.matrix("q") if vectors else None
    return Tridiagonal(result.column("d"), result.column("e"), q)


def bini_pan(d: object, e: object, **options: Unpack[KernelOptions]) -> BallVector[Ball]:
    """The eigenvalues of the real tridiagonal matrix with diagonal `d` and off-diagonal `e`."""
    request = Request("bini-pan", options, kernel=True)
    request.matrix("d", d, column=True)
    request.matrix("e", e, column=True)
    return request.run().column("values")


def divide_and_conquer(
    d: object,
    e: object,
    *,
    vectors: bool = False,
    secular: Literal["rational", "bisection", "tolerances"] = "rational",
    **options: Unpack[KernelOptions],
) -> Eigenpairs:
    """The same through arrowhead matrices, with the eigenvectors if `vectors` is given.

    `secular` says how roots are found: by rational interpolation, by the paper's bisection, or by
    bisection to the tolerances of the paper's proof.
    """
    request = Request("dc", options, kernel=True)
    request.matrix("d", d, column=True)
    request.matrix("e", e, column=True)
    request.flag("vectors", vectors)
    request.word("secular", secular)
    result = request.run()
    return Eigenpairs(result.column("values"), result.matrix("vectors") if vectors else None)
