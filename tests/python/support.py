"""Matrices and independent answers that the tests share."""

import subprocess
import sys
import textwrap
from fractions import Fraction

import mpmath
import numpy as np

# Eigenvalues 1, 1 and 4.
ONES_PLUS_IDENTITY = [[2, 1, 1], [1, 2, 1], [1, 1, 2]]


def hilbert(n):
    return [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]


def general(rows, cols, seed, kind=float):
    rng = np.random.default_rng(seed)
    a = rng.standard_normal((rows, cols))
    return a + 1j * rng.standard_normal((rows, cols)) if kind is complex else a


def hermitian(n, seed, kind=float):
    a = general(n, n, seed, kind)
    return a + a.conj().T


def definite(n, seed, kind=float):
    return hermitian(n, seed, kind) + 4 * n * np.eye(n)


def largest(matrix):
    """The largest magnitude in an mpmath matrix."""
    return max(abs(entry) for row in matrix.tolist() for entry in row)


def exactly(array):
    return mpmath.matrix(array.tolist())


def run_python(code, *arguments):
    """What a new interpreter prints. It must end well."""
    command = [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.strip()
