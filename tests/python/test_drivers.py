"""The drivers, against mpmath, SciPy, python-flint and closed forms."""

import math
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import scipy.linalg

import eigball
from support import ONES_PLUS_IDENTITY, definite, exactly, general, hermitian, hilbert, largest

both_fields = pytest.mark.parametrize("kind", [float, complex])


@both_fields
def test_eigenvalues_contain_those_of_mpmath_and_meet_the_goal(kind):
    a = hermitian(10, 1, kind)
    w = eigball.eigvalsh(a, digits=60)
    assert w.contains(list(mpmath.eigh(exactly(a), eigvals_only=True)))
    assert all(0 < ball.rad <= abs(ball.mid) / 10**60 for ball in w)


@both_fields
def test_eigenvalues_contain_the_narrower_balls_of_python_flint(kind):
    a = hermitian(10, 2, kind)
    with flint.ctx.workprec(600):
        theirs = sorted((z.real for z in flint.acb_mat(a.tolist()).eig()), key=float)
    assert eigball.eigvalsh(a, digits=50).contains(theirs)


@both_fields
@pytest.mark.parametrize("pencil", [False, True])
@pytest.mark.parametrize(
    "subset",
    [
        {},
        {"subset_by_index": (2, 4)},
        {"subset_by_value": (-np.inf, 0.1)},
        {"subset_by_value": (99, 100)},
    ],
)
def test_eigh_means_what_scipy_means(kind, pencil, subset):
    a, b = hermitian(8, 3, kind), definite(8, 4, kind) if pencil else None
    w, v = eigball.eigh(a, b, lower=False, check_finite=False, **subset)
    their_w, their_v = scipy.linalg.eigh(a, b, **subset)
    assert (w.shape, v.shape, v.to_numpy().dtype) == (their_w.shape, their_v.shape, their_v.dtype)
    np.testing.assert_allclose(w, their_w, atol=1e-13)
    np.testing.assert_allclose(abs(v.to_numpy()), abs(their_v), atol=1e-12)
    assert eigball.eigh(a, b, eigvals_only=True, **subset).first == w.first


@both_fields
def test_vectors_satisfy_their_equations_in_the_arithmetic_of_python_flint(kind):
    a = hermitian(6, 5, kind)
    w, v = eigball.eigh(a, digits=40)
    with flint.ctx.workprec(300):
        x = flint.acb_mat(v.to_flint())
        d = flint.acb_mat([[w[i].to_flint() * (i == j) for j in range(6)] for i in range(6)])
        assert (flint.acb_mat(a.tolist()) * x - x * d).contains(flint.acb_mat(6, 6))
        assert (x.transpose().conjugate() * x).contains(flint.acb_mat(np.eye(6).tolist()))
    assert all(entry.real.rad <= Fraction(1, 10**40) for row in v for entry in row)


@pytest.mark.parametrize(
    ("ends", "expected"),
    [
        ((1, 4), [4]),
        ((0, 1), [1, 1]),
        ((1, 1), []),
        ((4, None), []),
        ((1 - Fraction(1, 10**200), 4 - Fraction(1, 10**200)), [1, 1]),
        ((1 + Fraction(1, 10**200), math.inf), [4]),
    ],
)
def test_an_interval_is_open_below_and_closed_above_exactly(ends, expected):
    w, v = eigball.eigh(ONES_PLUS_IDENTITY, subset_by_value=ends, digits=5)
    assert w.contains(expected)
    assert v.shape == (3, len(expected))


def test_an_open_end_that_is_no_binary_number_is_decided():
    thirds = [[Fraction(entry, 3) for entry in row] for row in ONES_PLUS_IDENTITY]
    assert eigball.eigvalsh(thirds, subset_by_value=("1/3", 2)).contains([Fraction(4, 3)])


def test_a_value_that_cannot_be_placed_is_included_with_an_error():
    with pytest.raises(eigball.NotReachedError, match="may lie outside") as caught:
        eigball.eigvalsh([["[1 +/- 1e-60]"]], subset_by_value=(1, 2))
    assert caught.value.result.contains([1])


def test_clusters_are_reported_also_where_a_selection_cuts_them():
    assert eigball.eigh(ONES_PLUS_IDENTITY)[0].clusters == (range(2),)
    w, _ = eigball.eigh(ONES_PLUS_IDENTITY, subset_by_index=(1, 2))
    assert (w.first, w.clusters) == (1, (range(2),))
    assert eigball.eigvalsh([[1, 1], [1, 2]]).clusters == ()


def test_a_goal_that_is_not_reached_carries_the_wider_balls():
    a = [[eigball.Ball(2, "1e-10"), 1], [1, 2]]
    with pytest.raises(eigball.NotReachedError) as caught:
        eigball.eigh(a, digits=30)
    w, v = caught.value.result
    assert w.contains([1, 3])
    assert 1e-11 < w[0].rad < 1e-8
    assert v.shape == (2, 2)


def test_eps_is_measured_against_the_norm_and_bits_is_one_run():
    truth = list(mpmath.eigsy(mpmath.hilbert(8), eigvals_only=True))
    w = eigball.eigvalsh(hilbert(8), eps="1e-40")
    assert w.contains(truth)
    assert all(ball.rad < Fraction(2, 10**40) for ball in w)
    w = eigball.eigvalsh(hilbert(8), bits=20)
    assert w.contains(truth)
    assert (w.report.bits, w.report.method) == (20, "ql")
    assert 2**-30 < max(ball.rad for ball in w) < 2**-12


@pytest.mark.parametrize("method", ["refine", "ql", "dc", "bini-pan"])
def test_the_named_method_runs(method):
    w = eigball.eigvalsh(hermitian(5, 6), method=method)
    assert w.report.method == method


def test_a_singular_b_gives_infinite_values_if_a_is_definite():
    a, b = [[2, -1, 0], [-1, 2, -1], [0, -1, 2]], np.diag([1, 0, 1])
    assert eigball.eigvalsh(a, b, definite="a").contains([1, 2, math.inf])


@both_fields
@pytest.mark.parametrize("shape", [(6, 4), (4, 6)])
def test_the_svd_is_the_thin_one_of_scipy(kind, shape):
    a = general(*shape, 7, kind)
    u, s, vh = eigball.svd(a, digits=40)
    theirs = scipy.linalg.svd(a, full_matrices=False)
    assert [part.shape for part in (u, s, vh)] == [part.shape for part in theirs]
    assert s.contains(list(mpmath.svd(exactly(a), compute_uv=False)))
    assert largest(u.to_mpmath() * mpmath.diag(s.to_mpmath()) * vh.to_mpmath() - exactly(a)) < 1e-38
    np.testing.assert_allclose(eigball.svdvals(a, subset_by_index=(1, 2)), theirs[1][1:3])
    np.testing.assert_allclose(eigball.svd(a, compute_uv=False), theirs[1])


def test_cond_is_that_of_mpmath_and_infinite_for_a_singular_matrix():
    w = mpmath.eigsy(mpmath.hilbert(12), eigvals_only=True)
    assert w[11] / w[0] in eigball.cond(hilbert(12))
    assert eigball.cond([[1, 2], [2, 4]]) == math.inf


def test_the_inverse_contains_the_exact_one():
    assert eigball.inv(hilbert(9)).contains(scipy.linalg.invhilbert(9, exact=True))
    assert eigball.inv([[1, 2j], [0, 4]], route="paper").contains([[1, -0.5j], [0, 0.25]])


def test_inertia_gap_and_projector_are_the_known_ones():
    assert eigball.inertia(ONES_PLUS_IDENTITY, shift=1) == (0, 2, 1)
    assert eigball.inertia(ONES_PLUS_IDENTITY, 3 * np.eye(3), shift="4/3") == (2, 1, 0)
    gap, midpoint = eigball.gap(ONES_PLUS_IDENTITY, 2)
    assert 3 in gap
    assert 2.5 in midpoint
    assert eigball.gap(ONES_PLUS_IDENTITY, 1).gap == 0
    truth = [[(i == j) - Fraction(1, 3) for j in range(3)] for i in range(3)]
    assert eigball.projector(ONES_PLUS_IDENTITY, 2).contains(truth)
    density = eigball.projector(ONES_PLUS_IDENTITY, 2, 2 * np.eye(3), density=True)
    assert density.contains([[entry / 2 for entry in row] for row in truth])


def test_verify_bounds_the_errors_of_scipy():
    a = hermitian(8, 8)
    w, v = scipy.linalg.eigh(a)
    bounds = eigball.verify(a, w, v)
    truth = mpmath.eigsy(exactly(a), eigvals_only=True)
    assert all(t in eigball.Ball(x, r) for t, x, r in zip(truth, w, bounds, strict=True))
    assert max(bounds) < 1e-13
    v[:, 0] = 0
    with pytest.raises(eigball.NotReachedError) as caught:
        eigball.verify(a, w, v)
    assert caught.value.result[0] == math.inf


def test_an_empty_matrix_has_no_values():
    w, v = eigball.eigh(np.zeros((0, 0)))
    assert (w.to_numpy().shape, v.to_numpy().shape, repr(w)) == ((0,), (0, 0), "[]")


@pytest.mark.parametrize(
    ("function", "arguments", "options", "message"),
    [
        (eigball.eigvalsh, ([[1, 2], [3, 4]],), {}, "not Hermitian|not symmetric"),
        (eigball.eigvalsh, ([[1, 2]],), {}, "not square"),
        (eigball.eigvalsh, ([[1]], [[-1]]), {}, "not positive definite"),
        (eigball.eigvalsh, ([[1]],), {"subset_by_index": (0, 1)}, "subset_by_index"),
        (eigball.eigvalsh, ([[1]],), {"subset_by_index": 0}, "pair"),
        (eigball.eigvalsh, ([[1]],), {"subset_by_value": (2, 1)}, "lower end"),
        (eigball.eigvalsh, ([[1]],), {"subset_by_value": (math.nan, 1)}, "NaN"),
        (eigball.eigh, ([[1]],), {"subset_by_value": (0, 1), "subset_by_index": (0, 0)}, "both"),
        (eigball.eigh, ([[1]], [[1]]), {"type": 2}, "type=1"),
        (eigball.eigh, ([["1 +/- 1e-50"]],), {"lower": False}, "lower triangle"),
        (eigball.eigh, ([[1]],), {"digits": 5, "eps": 0.1}, "at most one"),
        (eigball.eigh, ([[1]],), {"digits": 0}, "at least 1"),
        (eigball.eigh, ([[1]],), {"digits": 2**64 + 5}, "out of range"),
        (eigball.eigh, ([[1]],), {"eps": -1}, "above 0"),
        (eigball.eigh, ([[1]],), {"method": "jacobi"}, "one of auto, refine"),
        (eigball.eigh, ([[1]],), {"cutoffs": {"none": 1}}, "none"),
        (eigball.svd, ([[1, 2]], True), {}, "thin"),
        (eigball.cond, ([[1]], "fro"), {}, "2-norm"),
        (eigball.cond, ([[1]],), {"route": "scenic"}, "scenic"),
        (eigball.inv, ([[1, 2], [2, 4]],), {}, "singular"),
        (eigball.gap, ([[1]], 1), {}, "range"),
        (eigball.projector, (ONES_PLUS_IDENTITY, 1), {}, "gap"),
        (eigball.verify, ([[1]], [1, 2], [[1]]), {}, "values"),
    ],
)
def test_bad_input_raises_a_value_error_that_names_the_cause(function, arguments, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        function(*arguments, **options)
    assert isinstance(caught.value, eigball.InputError)


@pytest.mark.parametrize("options", [{"digit": 5}, {"digits": 5.0}, {"progress": "yes"}])
def test_a_wrong_keyword_or_type_raises_a_type_error(options):
    with pytest.raises(TypeError):
        eigball.eigvalsh([[1]], **options)
