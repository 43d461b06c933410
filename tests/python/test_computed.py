"""Entries that are evaluated anew at each precision."""

import math
import pickle
from fractions import Fraction

import flint
import mpmath
import pytest
import sympy

import eigball
from eigball import _sympy
from support import hilbert


def test_a_rational_formula_is_exact():
    assert eigball.Formula(4, "1/(i+j-1)").tolist() == hilbert(4)
    assert eigball.Formula((1, 2), "10*i + j").tolist() == [[11, 12]]
    with pytest.raises(ValueError, match="k"):
        eigball.Formula(2, "i + k")


def test_irrational_entries_give_any_number_of_digits():
    root = sympy.sqrt(2)
    for a in (
        [[1, "sqrt(2)"], ["sqrt(2)", 0]],
        sympy.Matrix([[1, root * sympy.I], [-root * sympy.I, 0]]),
        eigball.Formula(2, "sqrt(i*j) if i + j < 4 else 0"),
    ):
        w = eigball.eigvalsh(a, digits=500)
        assert w.contains([-1, 2])
        assert w[0].rad < Fraction(1, 10**500)


ARGUMENTS = [sympy.Rational(1, 3), sympy.Rational(-7, 3), sympy.Rational(7, 3), 1 - sympy.I / 3]


@pytest.mark.parametrize("name", sorted(_sympy.ARITY))
def test_each_function_of_sympy_keeps_its_meaning_also_on_branch_cuts(name):
    first = [sympy.Rational(1, 5)] * (_sympy.ARITY[name] - 1)
    for argument in ARGUMENTS:
        value = getattr(sympy, name)(*first, argument, evaluate=False)
        truth = complex(getattr(sympy, name)(*first, argument).evalf(30))
        assert complex(eigball.Matrix([[value]])[0, 0]) == pytest.approx(truth, rel=1e-14), value


def test_constants_and_powers_of_sympy_keep_their_meaning():
    s = sympy.S
    for value in [
        *(s.Pi, s.Exp1, s.EulerGamma, s.Catalan, s.GoldenRatio),
        sympy.cbrt(-2),
        -(s.Pi ** s("-2/3")) * (1 - sympy.sqrt(5)) / 7,
        s.Pi ** (s.Pi**s.Half),
        s(2) ** s.ImaginaryUnit * sympy.Float(-0.375) + sympy.exp(-s.Pi),
    ]:
        truth = complex(value.evalf(30))
        assert complex(eigball.Matrix([[value]])[0, 0]) == pytest.approx(truth, rel=1e-14), value


def test_what_the_grammar_lacks_is_refused():
    x = sympy.Symbol("x")
    for value in [
        sympy.Symbol("pi"),
        sympy.Function("sin")(1),
        sympy.zeta(3, sympy.Rational(1, 3)),
        sympy.LambertW(1),
        sympy.CRootOf(x**5 - x - 1, 0),
        sympy.oo,
        sympy.nan,
    ]:
        with pytest.raises(ValueError, match=r"entry \(1, 1\): eigball cannot evaluate"):
            eigball.Matrix([[value]])


def by_flint(i, j, precision):
    with flint.ctx.workprec(precision):
        return flint.arb(i + j + 1).sqrt()


def by_mpmath(i, j, precision):
    mpmath.iv.prec = precision
    return mpmath.iv.sqrt(i + j + 1)


def by_integers(i, j, precision):
    unit = Fraction(1, 2**precision)
    return eigball.Ball(math.isqrt((i + j + 1) * 4**precision) * unit, unit)


def by_text(i, j, precision):
    return f"sqrt({i + j + 1})"


def late(i, j, precision):
    return by_flint(i, j, precision) if precision > 200 else flint.arb("nan")


@pytest.mark.parametrize("function", [by_flint, by_mpmath, by_integers, by_text, late])
def test_a_function_is_asked_for_the_precision_that_the_goal_needs(function):
    roots = mpmath.matrix([[mpmath.sqrt(i + j + 1) for j in range(4)] for i in range(4)])
    w = eigball.eigvalsh(eigball.Function(4, function, hermitian=True), digits=100)
    assert w.contains(list(mpmath.eigsy(roots, eigvals_only=True)))


def test_exact_values_of_a_function_stay_exact():
    a = eigball.Function((2, 3), lambda i, j, precision: Fraction(i, 3) + j)
    assert a[1, 2] == Fraction(7, 3)
    assert eigball.eigvalsh(eigball.Function(3, lambda i, j, precision: 1))[0] == 0


@pytest.mark.parametrize("value", [0.5, 1j, mpmath.mpf(2), sympy.Float(2) * sympy.pi])
def test_a_function_may_not_return_a_rounded_number(value):
    with pytest.raises(TypeError, match="error is unknown"):
        eigball.Function(1, lambda i, j, precision: value)


def test_what_a_function_raises_reaches_the_caller():
    def function(i, j, precision):
        if precision > 1000:
            raise KeyError(precision)
        return by_integers(i, j, precision)

    a = eigball.Function(2, function, hermitian=True)
    with pytest.raises(KeyError):
        eigball.eigvalsh(a, digits=500)
    assert len(eigball.eigvalsh(a, digits=20)) == 2
    with pytest.raises(ValueError, match="nonsense"):
        eigball.Function(1, lambda i, j, precision: "nonsense")


def test_mirrors_that_are_not_proved_equal_give_a_warning():
    with pytest.warns(eigball.InputWarning, match="lower triangle") as caught:
        eigball.eigvalsh(eigball.Function(2, by_integers))
    assert caught[0].filename == __file__


def test_irrational_entries_survive_pickling(tmp_path):
    (tmp_path / "a.txt").write_text("[[1, sqrt(2)], [sqrt(2), sqrt(3)]]")
    formula = eigball.Formula(2, "sqrt(i + j - 1)")
    function = eigball.Function(2, by_text, hermitian=True)
    lists = [[1, "sqrt(2)"], [sympy.sqrt(2), "sqrt(3)"]]
    copies = map(eigball.Matrix, (formula, function, lists))
    for a in (formula, function, *copies, eigball.read(tmp_path / "a.txt")):
        w = eigball.eigvalsh(pickle.loads(pickle.dumps(a)), digits=100)
        assert "(1 + sqrt(3) + sqrt(12 - 2*sqrt(3)))/2" in w[1]
