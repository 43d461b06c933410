"""Balls and arrays of them: printing, containment, conversion and pickling."""

import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import eigball
from eigball import Ball, ComplexBall
from support import ONES_PLUS_IDENTITY, general, hermitian


def random_balls():
    rng = random.Random(1)
    for _ in range(60):
        scale = Fraction(2) ** rng.randint(-2000, 2000)
        mid = Fraction(rng.randint(-(2**300), 2**300), rng.choice([2**300, 3**190]))
        rad = Fraction(rng.randint(0, 2**40), rng.choice([2, 3]) ** rng.randint(20, 400))
        yield Ball(mid * scale, rad * scale)


def as_fraction(number):
    """Of an exact flint.arb."""
    mantissa, exponent = number.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def test_contains_is_exact_at_the_ends():
    ball, tiny = Ball("1/3", "1/10"), Fraction(1, 10**400)
    assert (ball.mid, ball.rad) == (Fraction(1, 3), Fraction(1, 10))
    assert "13/30" in ball
    assert Fraction(13, 30) + tiny not in ball
    assert Fraction(7, 30) - tiny not in ball
    assert 0.1 not in Ball("0.1")
    assert Decimal("0.1") in Ball("0.1")
    assert 0.3 + 1e-9j not in ball
    assert Ball("0.4", "0.1") not in ball
    assert ball.overlaps(Ball("8/15", "1/10"))
    assert not ball.overlaps(Ball(Fraction(8, 15) + tiny, "1/10"))


def test_contains_decides_an_irrational_number():
    w = eigball.eigvalsh([[1, 1], [1, -1]], digits=300)
    assert sympy.sqrt(2) in w[1]
    assert "-sqrt(2)" in w
    assert "sqrt(2) + 1e-290" not in w


def test_a_printed_ball_contains_the_ball():
    for ball in random_balls():
        for text in (repr(ball), ball.str(7)):
            mid, rad = map(Fraction, text.strip("[]").split(" +/- "))
            assert abs(mid - ball.mid) + ball.rad <= rad
        assert rad <= max(2 * ball.rad, abs(ball.mid) / 10**7)
    assert str(Ball(0.75)) == "0.75"
    assert str(ComplexBall(1, -2)) == "(1 - 2j)"
    assert (str(Ball(math.inf)), str(Ball(1, math.inf))) == ("inf", "[+/- inf]")


def test_a_ball_of_python_flint_or_mpmath_contains_the_ball_at_any_precision():
    with mpmath.workprec(10), flint.ctx.workprec(10):
        for ball in random_balls():
            theirs = ball.to_flint()
            assert abs(as_fraction(theirs.mid()) - ball.mid) + ball.rad <= as_fraction(theirs.rad())
            ends = ball.to_mpmath(interval=True)._mpi_
            low, high = (Fraction(*map(int, mpmath.libmp.to_rational(end))) for end in ends)
            assert low <= ball.mid - ball.rad
            assert ball.mid + ball.rad <= high


@pytest.mark.parametrize("kind", [float, complex])
def test_converted_results_lose_no_digit_at_a_low_precision(kind):
    _, v = eigball.eigh(hermitian(3, 1, kind), digits=60)
    with mpmath.workprec(10), flint.ctx.workprec(10):
        points, intervals, balls = v.to_mpmath(), v.to_mpmath(interval=True), v.to_flint()
    for i, j in np.ndindex(3, 3):
        assert v[i, j].real.mid == Ball(points[i, j].real).mid
        for theirs in (intervals[i, j], balls[i, j]):
            back = eigball.Matrix([[theirs]])[0, 0]
            assert v[i, j] in back
            assert back.real.rad < 1e-59


@pytest.mark.parametrize("constructor", [flint.arb, flint.acb, mpmath.iv.mpf])
def test_no_other_package_makes_a_ball_of_the_midpoint_alone(constructor):
    with pytest.raises((TypeError, NotImplementedError)):
        constructor(Ball(1, "1/10"))


def test_floats_are_the_nearest_and_say_where_nothing_is_proved():
    w = eigball.eigvalsh(np.diag([Fraction(1, 10**400), Fraction(1, 10), 10**400]))
    assert [float(ball) for ball in w] == w.to_numpy().tolist() == [0, 0.1, math.inf]
    unknown = Ball(1, math.inf)
    assert math.isnan(float(unknown))
    assert 10**100 in unknown
    assert unknown.to_flint().contains(10**100)
    assert 10**100 in unknown.to_mpmath(interval=True)


def test_only_an_exact_ball_equals_a_number():
    assert Ball(2) == 2 != Ball(2, 1) == Ball(2, 1) != "2"
    assert len({Ball(2), 2, ComplexBall(2)}) == 1
    assert [bool(Ball(0)), bool(Ball(2, 1))] == [False, True]
    with pytest.raises(ValueError, match="both zero"):
        bool(Ball(1, 1))


@pytest.mark.parametrize("arguments", [(1, -1), (1j,), ("sqrt(2)",), (math.nan,)])
def test_a_malformed_ball_is_refused(arguments):
    with pytest.raises(eigball.InputError):
        Ball(*arguments)


@pytest.mark.parametrize("kind", [float, complex])
def test_indices_and_slices_are_those_of_numpy(kind):
    a = general(9, 9, 2, kind)
    ours = eigball.inv(a)
    theirs = np.asarray(ours)
    np.testing.assert_allclose(theirs, np.linalg.inv(a))
    s = np.s_
    for key in (s[1], s[:, -1], s[2, 1:], s[::-1], s[1:3, ::-2], s[4:2], s[0, 3:3], s[-20::-1]):
        np.testing.assert_array_equal(ours[key].to_numpy(), theirs[key], strict=True)
    assert kind(ours[-1, 2]) == kind(ours[:, 2][::-1][0]) == kind(ours[8][2]) == theirs[8, 2]
    for key in (9, (0, -10), (0, 0, 0)):
        with pytest.raises(IndexError):
            ours[key]


def test_large_arrays_print_their_ends():
    a = eigball.Matrix(np.diag(range(30)))
    assert repr(eigball.eigvalsh(a)) == "[0,\n 1,\n 2,\n ...,\n 27,\n 28,\n 29]"
    assert repr(a).splitlines()[-1] == " [0, 0, 0, ..., 0, 0, 29]]"


def test_results_errors_and_matrices_survive_pickling():
    def copy(value):
        return pickle.loads(pickle.dumps(value))

    w, v = eigball.eigh(ONES_PLUS_IDENTITY)
    assert (copy(w).tolist(), copy(w).clusters, copy(w).report) == (list(w), w.clusters, w.report)
    assert copy(v[1:, ::-1]).tolist() == v[1:, ::-1].tolist()
    assert copy(v[2]).to_numpy().tolist() == v[2].to_numpy().tolist()
    for ball in (ComplexBall(Ball(1, "1/3"), 2), Ball(7**6000, math.inf)):
        assert copy(ball) == ball
    for matrix in (eigball.Matrix([["1/3", "2i"]]), eigball.Formula(2, "sqrt(i + j)")):
        assert copy(matrix).tolist() == matrix.tolist()
    error = copy(eigball.NotReachedError("too wide", w))
    assert (str(error), error.result.tolist()) == ("too wide", w.tolist())
