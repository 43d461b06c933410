"""The kernels: their equations in mpmath, their precision and their counters."""

import mpmath
import numpy as np
import pytest

import eigball
from eigball import kernels
from support import exactly, general, hermitian, largest

both_fields = pytest.mark.parametrize("kind", [float, complex])


def banded(n, bandwidth, kind):
    return np.triu(np.tril(hermitian(n, 1, kind), bandwidth), -bandwidth)


def bandwidth_of(matrix):
    rows, cols = np.nonzero(matrix.to_numpy())
    return max(abs(rows - cols))


def tridiagonal(d, e):
    t = mpmath.diag(list(d))
    for k, entry in enumerate(e):
        t[k, k + 1] = t[k + 1, k] = entry
    return t


def test_a_product_is_rounded_as_asked():
    third = [["1/3"]]
    assert kernels.multiply(third, [[1]], bits=4)[0, 0] == 11 / 32
    assert kernels.multiply(third, third, bits=4, rounding="down")[0, 0] == 15 / 128
    assert kernels.multiply(third, third, bits=4, rounding="up")[0, 0] == 16 / 128
    assert kernels.multiply([[1j, 2]], [[3]], adjoint_a=True).tolist() == [[-3j], [6]]


def test_counters_tell_strassens_product_from_the_classical_one():
    a = general(8, 8, 1)
    classical = kernels.multiply(a, a).report
    strassen = kernels.multiply(a, a, multiply="strassen", cutoffs={"strassen": 1}).report
    assert (classical.counts["mul"], strassen.counts["mul"]) == (8**3, 7**3)
    assert classical.flops == sum(classical.counts.values())
    assert classical.bits == 53
    assert kernels.multiply(a, a, paper=True).report.counts["mul"] < 8**3


@both_fields
@pytest.mark.parametrize("bits", [24, 200])
def test_the_error_of_qr_follows_the_precision(kind, bits):
    a = general(6, 4, 2, kind)
    q, r = kernels.qr(a, bits=bits)
    assert (
        2.0 ** (-bits - 3) < largest(q.to_mpmath() * r.to_mpmath() - exactly(a)) < 2.0 ** (6 - bits)
    )
    assert r[3, 0] == 0


@both_fields
def test_rotations_are_similarities_that_move_the_bulge(kind):
    before = eigball.Matrix(banded(13, 4, kind))
    for i, bulge, emptied in ((1, False, np.s_[4:6, :2]), (3, True, np.s_[8:10, 2:4])):
        after, q = kernels.rotate(before, 2, i, bulge=bulge, bits=100)
        whole = mpmath.eye(13)
        whole[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] = q.to_mpmath()
        assert largest(whole.H * before.to_mpmath() * whole - after.to_mpmath()) < 1e-27
        assert before[emptied].to_numpy().any()
        assert not after[emptied].to_numpy().any()
        before = after


@both_fields
def test_halving_halves_the_bandwidth(kind):
    a = banded(12, 5, kind)
    halved, q = kernels.halve(a, vectors=True, bits=100)
    assert bandwidth_of(halved) == 3
    assert largest(q.to_mpmath().H * exactly(a) * q.to_mpmath() - halved.to_mpmath()) < 1e-27
    assert kernels.halve(a).q is None


@both_fields
@pytest.mark.parametrize("reduction", ["householder", "schoenhage"])
def test_the_named_reduction_gives_a_similar_tridiagonal_matrix(kind, reduction):
    a = hermitian(9, 3, kind)
    d, e, q = kernels.reduce(a, vectors=True, reduction=reduction, bits=100)
    t = tridiagonal(d.to_mpmath(), e.to_mpmath())
    assert largest(q.to_mpmath() * t * q.to_mpmath().H - exactly(a)) < 1e-27
    assert ("halve" in d.report.stages) == (reduction == "schoenhage")


def test_the_tridiagonal_solvers_agree_with_mpmath():
    d, e = general(2, 9, 4)
    t = tridiagonal(d, e[:8])
    truth = mpmath.eigsy(t, eigvals_only=True)
    values = kernels.bini_pan(d, e[:8], bits=120)
    assert largest(values.to_mpmath() - truth) < 1e-34
    assert values.report.stages["bini-pan rounds"].runs > 0
    values, vectors = kernels.divide_and_conquer(d, e[:8], vectors=True, bits=120)
    x = vectors.to_mpmath()
    assert largest(t * x - x * mpmath.diag(truth)) < 1e-33
    bisected = kernels.divide_and_conquer(d, e[:8], secular="bisection", bits=120).values
    assert bisected.report.flops > 2 * values.report.flops
    assert kernels.bini_pan([5], []).tolist() == [5]


def test_a_kernel_refuses_what_does_not_fit():
    with pytest.raises(TypeError, match="digits"):
        kernels.qr([[1]], digits=5)
    with pytest.raises(ValueError, match="multiply"):
        kernels.multiply([[1, 2]], [[1, 2]])
    with pytest.raises(ValueError, match="no such rotation"):
        kernels.rotate([[1]], 0, 1)
    with pytest.raises(ValueError, match="must be"):
        kernels.bini_pan([1, 2], [1, 2])
    with pytest.raises(ValueError, match="real"):
        kernels.divide_and_conquer([1, 2], [1j])
