"""Hermitian eigenproblems at any precision, with proofs.

Input is taken exactly, and every ball that a driver returns contains the true value.

>>> import eigball
>>> w = eigball.eigvalsh([[2, 1], [1, 3]], digits=50)
>>> "(5 - sqrt(5))/2" in w[0]
True
"""

from . import kernels
from ._context import KernelOptions, Options, Report, Stage
from ._library import lib as _lib
from .arrays import BallMatrix, BallVector, Spectrum
from .balls import Ball, ComplexBall
from .errors import Error, InputError, InputWarning, LimitError, NotReachedError
from .linalg import (
    Gap,
    Inertia,
    cond,
    eigh,
    eigvalsh,
    gap,
    inertia,
    inv,
    projector,
    svd,
    svdvals,
    verify,
)
from .matrix import Formula, Function, Matrix, gallery, read
from .shares import merge, share

__version__: str = _lib.eb_version().decode()

__all__ = [
    "Ball",
    "BallMatrix",
    "BallVector",
    "ComplexBall",
    "Error",
    "Formula",
    "Function",
    "Gap",
    "Inertia",
    "InputError",
    "InputWarning",
    "KernelOptions",
    "LimitError",
    "Matrix",
    "NotReachedError",
    "Options",
    "Report",
    "Spectrum",
    "Stage",
    "cond",
    "eigh",
    "eigvalsh",
    "gallery",
    "gap",
    "inertia",
    "inv",
    "kernels",
    "merge",
    "projector",
    "read",
    "share",
    "svd",
    "svdvals",
    "verify",
]
