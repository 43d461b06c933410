"""Shares and their merge."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import eigball

# Eigenvalues 1, 1, 1 and 5.
A = np.ones((4, 4), dtype=int) + np.eye(4, dtype=int)


def solve(parts, count, *matrices, **options):
    return [
        eigball.share(*matrices, shard=(i, count), parts=parts, **options) for i in range(count)
    ]


def test_a_cluster_across_shares_has_one_basis(tmp_path):
    solve(tmp_path / "new", 5, A, digits=40)
    w, v = eigball.merge(tmp_path / "new")
    assert w.contains([1, 1, 1, 5])
    assert w.clusters == (range(3),)
    x = np.array([[entry.mid for entry in row] for row in v.tolist()])
    assert abs(x.T @ x - np.eye(4, dtype=int)).max() < Fraction(1, 10**39)
    assert abs(A @ x - x * [1, 1, 1, 5]).max() < Fraction(1, 10**38)
    assert eigball.merge(tmp_path / "new", eigvals_only=True).contains([1, 1, 1, 5])
    assert all("parts kept" in report.stages for report in solve(tmp_path / "new", 5, A, digits=40))


def test_an_interval_lacks_its_lower_end_and_a_pencil_may_be_complex(tmp_path):
    solve(tmp_path / "a", 2, A, subset_by_value=(1, 5), eigvals_only=True)
    w = eigball.merge(tmp_path / "a")
    assert (w.first, w.tolist()) == (3, [5])
    solve(tmp_path / "b", 2, [[2, 1j], [-1j, 2]], [[1, 0], [0, 0]], definite="a")
    w, v = eigball.merge(tmp_path / "b")
    assert Fraction(3, 2) in w[0]
    assert w[1].mid == float("inf")
    assert isinstance(v[0, 0], eigball.ComplexBall)


def test_a_function_is_known_by_its_values(tmp_path):
    def matrix(k):
        return eigball.Function(3, lambda i, j, precision: f"sqrt({k + i + j})", hermitian=True)

    eigball.share(matrix(1), shard=(0, 2), parts=tmp_path)
    eigball.share(matrix(2), shard=(1, 2), parts=tmp_path)
    with pytest.raises(eigball.InputError, match=r"2-of-2.part is foreign.* index 1, from 0"):
        eigball.merge(tmp_path)
    with pytest.warns(eigball.InputWarning, match="replaced"):
        eigball.share(matrix(1), shard=(1, 2), parts=tmp_path)
    assert eigball.merge(tmp_path)[0][2].overlaps(eigball.eigvalsh(matrix(1))[2])


def test_a_missed_goal_carries_the_result(tmp_path):
    with pytest.raises(eigball.NotReachedError):
        solve(tmp_path, 1, [["[2 +/- 1e-6]", 1], [1, 2]], eigvals_only=True)
    with pytest.raises(eigball.NotReachedError, match="too wide") as caught:
        eigball.merge(tmp_path)
    assert caught.value.result.contains([1, 3])


def test_auto_reads_the_environment_and_many_faults_are_cut_short(tmp_path, monkeypatch):
    monkeypatch.setenv("OMPI_COMM_WORLD_RANK", "1")
    monkeypatch.setenv("OMPI_COMM_WORLD_SIZE", "99")
    eigball.share(A, shard="auto", parts=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["2-of-99.part"]
    with pytest.raises(eigball.InputError, match=r"(?s)98 parts.*/1-of-99.*again\nand more$"):
        eigball.merge(tmp_path)


def test_the_parts_of_the_command_are_those_of_the_package():
    w = eigball.merge(Path(__file__).parents[1] / "cli/format-1", eigvals_only=True)
    assert w[:2].contains([1, 2])


@pytest.mark.parametrize(
    "options",
    [{"shard": (2, 2)}, {"shard": "1/2"}, {"bits": 53}, {"parts": "a\0"}, {"parts": ""}],
)
def test_mistakes_are_refused(tmp_path, options):
    with pytest.raises(eigball.InputError):
        eigball.share(A, **{"shard": (0, 2), "parts": tmp_path, **options})
    with pytest.raises(TypeError, match="digits"):
        eigball.merge(tmp_path, digits=5)
    with pytest.raises(OSError, match="cannot read"):
        eigball.merge(tmp_path / "absent")
