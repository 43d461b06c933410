"""Every kind of input arrives exactly, or is refused."""

import gzip
import io
import math
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

import eigball
from eigball import Ball, ComplexBall

LONG = 2**200 + 1
HUGE = 7**6000  # more digits than Python turns into decimal


def entry(value):
    return eigball.Matrix([[value]])[0, 0]


def exact_rows(matrix):
    rows = eigball.Matrix(matrix).tolist()
    assert all(ball.is_exact() for row in rows for ball in row)
    return rows


def test_real_numbers_arrive_exactly():
    cases = [
        (True, 1),
        (-HUGE, -HUGE),
        (Fraction(1, HUGE), Fraction(1, HUGE)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (5e-324, Fraction(1, 2**1074)),
        (Decimal("-1.5E-101"), Fraction(-15, 10**102)),
        ("0.1", Fraction(1, 10)),
        ("1/3 + 2^-2", Fraction(7, 12)),
        (np.True_, 1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (mpmath.mpf(-LONG) / 8, Fraction(-LONG, 8)),
        (gmpy2.mpz(LONG), LONG),
        (gmpy2.mpq(-1, 3), Fraction(-1, 3)),
        (gmpy2.mpfr(LONG, 300), LONG),
        (sympy.Rational(-2, 7), Fraction(-2, 7)),
        (sympy.Float(LONG, 100), LONG),
        (flint.fmpz(LONG), LONG),
        (flint.fmpq(5, 3), Fraction(5, 3)),
        (flint.arb((LONG, -3)), Fraction(LONG, 8)),
    ]
    for value, truth in cases:
        assert (entry(value).mid, entry(value).rad) == (truth, 0), type(value)


def test_complex_numbers_arrive_exactly():
    for value in [
        0.5 - 2j,
        "1/2 - 2i",
        np.complex64(0.5 - 2j),
        mpmath.mpc(0.5, -2),
        gmpy2.mpc(0.5, -2),
        sympy.Rational(1, 2) - 2 * sympy.I,
        flint.acb(0.5, -2),
        ComplexBall(0.5, -2),
    ]:
        assert entry(value) == ComplexBall("1/2", -2), type(value)


def test_balls_arrive_with_all_their_points():
    for value in [flint.arb(2, 0.25), mpmath.iv.mpf([1.75, 2.25]), "[2 +/- 1/4]", Ball(2, 0.25)]:
        assert Ball(2, 0.25) in entry(value) in Ball(2, 0.2501), type(value)
    for value in [flint.acb(2, flint.arb(1, 0.25)), mpmath.iv.mpc(2, [0.75, 1.25])]:
        assert ComplexBall(2, Ball(1, 0.25)) in entry(value), type(value)


def test_containers_keep_rows_and_columns():
    rows = [[1, 0, -3], [4, 5, 0]]
    array = np.array(rows)
    for matrix in [
        tuple(map(tuple, rows)),
        list(array),
        *(array.astype(kind) for kind in ("i1", "i8", "f2", ">f8", "g", "c8", "G", "O", "U3")),
        np.asfortranarray(array, float),
        np.repeat(array, 2, axis=1).astype(float)[:, ::2],
        np.ma.array(array),
        *(scipy.sparse.coo_array(array).asformat(kind) for kind in ("csr", "csc", "dia", "dok")),
        scipy.sparse.lil_matrix(array.astype(complex)),
        scipy.sparse.csr_array(array.astype("g")),
        mpmath.matrix(rows),
        mpmath.iv.matrix(rows),
        sympy.Matrix(rows),
        sympy.ImmutableSparseMatrix(rows),
        *(kind(rows) for kind in (flint.fmpz_mat, flint.fmpq_mat, flint.arb_mat, flint.acb_mat)),
        eigball.Matrix(rows)[:, :],
    ]:
        assert exact_rows(matrix) == rows, repr(matrix)


def test_arrays_are_not_rounded_to_doubles():
    for value in (2**53 + 1, -(2**63)):
        assert exact_rows(np.array([[value]])) == [[value]]
        assert exact_rows(scipy.sparse.csr_array(np.array([[value]]))) == [[value]]
    third = np.longdouble(1) / 3
    assert exact_rows(np.array([[third]])) == [[Fraction(*third.as_integer_ratio())]]


def test_duplicates_of_a_sparse_matrix_add_up_exactly():
    place = ([0, 0], [0, 0])
    assert exact_rows(scipy.sparse.coo_array(([1, 2.0**-80], place))) == [[1 + Fraction(1, 2**80)]]
    assert exact_rows(scipy.sparse.coo_array(([True, True], place))) == [[1]]


def test_a_sparse_matrix_stays_sparse():
    n = 20_000
    a = scipy.sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(n, n))
    w = eigball.eigvalsh(a, subset_by_index=(0, 0), max_memory=10**8)
    assert 2 - 2 * mpmath.cos(mpmath.pi / (n + 1)) in w[0]


@pytest.mark.parametrize(
    ("matrix", "error", "message"),
    [
        ([[1, 2], [3]], ValueError, "row 2 has 1 entries"),
        ([1, 2], ValueError, "two dimensions"),
        (["12", "21"], ValueError, "two dimensions"),
        (np.zeros((2, 2, 2)), ValueError, "two dimensions"),
        ([[[1]]], TypeError, "type list"),
        ([[np.ones(1, int)]], TypeError, "type ndarray"),
        ([[1, None]], TypeError, r"entry \(1, 2\)"),
        ([[math.inf]], ValueError, "not finite"),
        ([[math.nan]], ValueError, "NaN"),
        ([[Decimal("sNaN")]], ValueError, "NaN"),
        ([[mpmath.nan]], ValueError, "NaN"),
        ([[mpmath.inf]], ValueError, "not finite"),
        ([[gmpy2.inf()]], ValueError, "not finite"),
        ([[flint.arb("nan")]], ValueError, "not finite"),
        (np.array([[1, np.nan]]), ValueError, r"\(1, 2\) is not finite"),
        (scipy.sparse.csr_array([[0, np.inf]]), ValueError, r"\(1, 2\) is not finite"),
        ([["one"]], ValueError, "one"),
        ([["1\0 + 1"]], ValueError, "null"),
        ([[mpmath.pi]], TypeError, "as a string"),
        ([[mpmath.mpf(2) ** 10**12]], MemoryError, "exponent"),
        ([[Decimal("1e99999999")]], MemoryError, "exponent"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), ValueError, "masked"),
        (np.zeros((1, 1), "M8[s]"), TypeError, "no numbers"),
        (flint.nmod_mat([[1]], 7), TypeError, "nmod_mat"),
        ([[flint.nmod(1, 7)]], TypeError, "nmod"),
        ({0: [1]}, TypeError, "dict"),
        ("a.mtx", TypeError, "eigball.read"),
        (lambda i, j, precision: 1, TypeError, "eigball.Function"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_matrix_is_refused(matrix, error, message):
    with pytest.raises(error, match=message):
        eigball.Matrix(matrix)


def test_files_and_streams_are_read_as_written(tmp_path):
    rows = [[2, Fraction(1, 10)], [Fraction(1, 10), 3]]
    scipy.io.mmwrite(tmp_path / "a.mtx", np.array(rows, float))
    assert eigball.read(tmp_path / "a.mtx").tolist() == rows
    assert eigball.read(str(tmp_path / "a.mtx"), as_double=True)[0, 1] == 0.1
    assert eigball.read(io.BytesIO(gzip.compress(b"2,.1\n.1,3\n"))).tolist() == rows
    assert eigball.read(io.StringIO("[[1 +/- 0.5]]"), midpoints=True)[0, 0] == 1


def test_a_note_of_the_reader_is_a_warning():
    with pytest.warns(eigball.InputWarning, match="Run 5 of 7"):
        assert eigball.read(io.StringIO("Run 5 of 7\n1 2\n3 4\n")).shape == (2, 2)


def test_a_variable_is_picked_by_name(tmp_path):
    np.savez(tmp_path / "both.npz", a=np.eye(1), b=2 * np.eye(1))
    assert eigball.read(f"{tmp_path}/both.npz:b").tolist() == [[2]]


def test_a_failed_read_says_why(tmp_path):
    with pytest.raises(FileNotFoundError):
        eigball.read(tmp_path / "absent")
    with pytest.raises(OSError, match="irectory"):
        eigball.read(tmp_path)
    with pytest.raises(ValueError, match="input"):
        eigball.read(io.StringIO("1 2\n3"))


def test_the_gallery_has_hilberts_matrix():
    assert eigball.gallery("hilbert", 3)[1, 2] == Fraction(1, 4)
