"""Measures the package against the C call, mpmath and python-flint: `make bench-python`."""

from __future__ import annotations

import ctypes
import time
from collections.abc import Callable

import flint
import mpmath
import numpy as np

import eigball
from eigball._context import Context
from eigball._library import lib

DIGITS = 75
BITS = 256  # of the peers: 77 digits, less what they lose


def symmetric(n: int) -> np.ndarray:
    a = np.random.default_rng(1).uniform(-1, 1, (n, n))
    return np.tril(a) + np.tril(a, -1).T


def seconds(call: Callable[[], object]) -> float:
    """CPU time, with the freeing of the result."""
    start = time.process_time()
    call()
    return time.process_time() - start


def c_seconds(matrix: eigball.Matrix) -> float:
    """Of eb_eig alone: its input is converted, and its output allocated, beforehand."""
    n = ctypes.c_long(len(matrix))
    lib._arb_vec_init.restype = ctypes.c_void_p
    values = ctypes.c_void_p(lib._arb_vec_init(n))
    vectors = (ctypes.c_long * 8)()  # room for an acb_mat_t
    lib.acb_mat_init(vectors, n, n)
    context = Context()
    context.configure({"digits": DIGITS})
    pointer = ctypes.c_void_p(matrix._store.pointer)
    spent = seconds(lambda: context.check(lib.eb_eig(values, vectors, pointer, context)))
    lib.acb_mat_clear(vectors)
    lib._arb_vec_clear(values, n)
    return spent


def row(work: str, ours: float, peer: str, theirs: float, ratio: str) -> None:
    print(f"| {work} | {ours:.3g} s | {peer} | {theirs:.3g} s | {ratio} |", flush=True)


def against_c(n: int, repeats: int = 9) -> None:
    a = symmetric(n)
    matrix = eigball.Matrix(a)
    pairs = [
        (seconds(lambda: eigball.eigh(a, digits=DIGITS)), c_seconds(matrix)) for _ in range(repeats)
    ]
    ours, theirs = map(min, zip(*pairs, strict=True))
    row(
        f"values and vectors, n = {n}",
        ours,
        "`eb_eig` in C",
        theirs,
        f"{ours / theirs:.2f}× its time",
    )


def against_peers(n: int) -> None:
    a = symmetric(n)
    mpmath.mp.prec = flint.ctx.prec = BITS
    points, balls = mpmath.matrix(a.tolist()), flint.acb_mat(a.tolist())
    for work, vectors in (("values and vectors", True), ("values", False)):
        ours = min(
            seconds(lambda v=vectors: eigball.eigh(a, digits=DIGITS, eigvals_only=not v))
            for _ in range(5)
        )
        for peer, call in (
            ("`mpmath.eigsy`", lambda v=vectors: mpmath.eigsy(points, eigvals_only=not v)),
            ("python-flint's `acb_mat.eig`", lambda v=vectors: balls.eig(right=v)),
        ):
            theirs = seconds(call)
            row(f"{work}, n = {n}", ours, peer, theirs, f"{theirs / ours:.0f}× faster")


def main() -> None:
    print(
        f"mpmath {mpmath.__version__} on {mpmath.libmp.BACKEND}, python-flint {flint.__version__}"
    )
    print("\n| Work | eigball | Against | Its time | Measured |\n|---|---|---|---|---|")
    against_c(256)
    against_peers(100)


if __name__ == "__main__":
    main()
