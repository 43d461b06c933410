"""Living in a Python process: threads, signals, memory, forks and other packages' libraries."""

import io
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import eigball
from support import hermitian, run_python

# Takes hours, unless it is stopped.
ENDLESS = {"digits": 20_000, "method": "ql"}


class Stop(Exception):
    pass


def test_other_threads_run_during_a_call_and_ctrl_c_ends_it():
    working = threading.Event()

    def interrupt():
        working.wait()
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    before = threading.active_count()
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            eigball.eigh(hermitian(100, 1), progress=lambda *_: working.set(), **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, previous)
    thread.join()
    assert threading.active_count() == before
    assert eigball.eigvalsh([[3]])[0] == 3


def test_the_gil_is_free_and_any_signal_handler_can_end_a_call_without_progress():
    def stop(*_):
        raise Stop

    a = eigball.Matrix(hermitian(100, 1))
    previous = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(Stop):
            eigball.eigh(a, **ENDLESS)
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_progress_comes_in_the_calling_thread_and_may_end_the_call():
    def progress(stage, fraction):
        raise Stop(stage, fraction, threading.current_thread())

    with pytest.raises(Stop) as caught:
        eigball.eigh(hermitian(100, 1), progress=progress, **ENDLESS)
    stage, fraction, thread = caught.value.args
    assert thread is threading.current_thread()
    assert stage.islower()
    assert 0 <= fraction <= 1


def test_the_bar_is_drawn_and_erased(monkeypatch):
    class Terminal(io.StringIO):
        def flush(self):
            if self.getvalue().count("\r") == 2:
                raise Stop

    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    with pytest.raises(Stop):
        eigball.eigh(hermitian(100, 1), progress=True, **ENDLESS)
    assert re.fullmatch(r"(\r\[#* *\] +\d+% +\d+ s  \w[^\r]*){2}\r +\r", terminal.getvalue())


def test_calls_in_several_threads_share_a_matrix_and_agree():
    a = eigball.Matrix(hermitian(40, 2))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda n: eigball.eigvalsh(a, threads=n).tolist(), [1, 2] * 4))
    assert all(values == found[0] for values in found)


def test_a_stated_limit_on_memory_raises():
    with pytest.raises(MemoryError, match="memory"):
        eigball.eigh(hermitian(100, 3), max_memory=10**6)
    with pytest.raises(eigball.LimitError, match="memory"):
        eigball.Formula(10**6, "i + j")


@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_lack_of_memory_raises_and_the_interpreter_goes_on(limit):
    code = """
        import resource, sys
        import eigball

        a = eigball.gallery("random", 200)
        kind = getattr(resource, sys.argv[1])
        pages = open("/proc/self/statm").read().split()[0 if kind == resource.RLIMIT_AS else 5]
        used = int(pages) * resource.getpagesize()
        for spare in (4, 30, 100, 300, 600):
            resource.setrlimit(kind, (used + spare * 2**20, resource.RLIM_INFINITY))
            for call in (
                lambda: eigball.eigh(a, digits=100_000),
                lambda: eigball.inv(a, digits=100_000),
                lambda: eigball.kernels.qr(a, bits=10**6),
                lambda: eigball.gallery("random", 20_000),
            ):
                try:
                    call()
                    print("no error")
                except MemoryError:
                    pass
            try:
                eigball.eigh(a, digits=20)
            except MemoryError:
                pass
        print(len(eigball.eigvalsh(a)))
    """
    assert run_python(code, limit) == "200"


def test_with_little_address_space_small_numbers_fit_and_ctrl_c_works():
    code = """
        import os, resource, signal
        import eigball

        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 100 * 2**20, resource.RLIM_INFINITY))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print(eigball.gallery("graded:300", 300).shape)
        interrupt = lambda *_: os.kill(os.getpid(), signal.SIGINT)
        try:
            eigball.kernels.reduce(eigball.gallery("random", 40), bits=50_000, progress=interrupt)
        except KeyboardInterrupt:
            print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    """
    assert run_python(code).splitlines() == ["(300, 300)", "True"]


def test_processes_work_after_threaded_calls_and_return_results_and_errors(tmp_path):
    (tmp_path / "pool.py").write_text(
        """
import functools, multiprocessing
import eigball

if __name__ == "__main__":
    solve = functools.partial(eigball.eigh, digits=100, threads=2)
    a = eigball.gallery("random", 64)
    w, v = solve(a)
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(1) as pool:
            their_w, their_v = pool.apply(solve, [a])
            print(their_w.tolist() == w.tolist(), their_v[5, 7] == v[5, 7])
            try:
                pool.apply(solve, [[["[1 +/- 0.5]"]]])
            except eigball.NotReachedError as error:
                print(1.5 in error.result[0][0])
"""
    )
    code = "import runpy, sys; runpy.run_path(sys.argv[1], run_name='__main__')"
    assert run_python(code, tmp_path / "pool.py").split() == ["True"] * 6


@pytest.mark.parametrize(
    "imports",
    [
        "import eigball, flint, gmpy2, numpy",
        "import flint, gmpy2, numpy, eigball",
        "sys.setdlopenflags(exposing); import flint, gmpy2, numpy, eigball",
        "import eigball; sys.setdlopenflags(exposing); import flint, gmpy2, numpy",
    ],
)
def test_the_libraries_of_other_packages_are_no_obstacle(imports):
    code = f"""
        import os, sys
        exposing = os.RTLD_NOW | os.RTLD_GLOBAL
        {imports}
        gmpy2.set_context(gmpy2.ieee(32))
        a = numpy.add.outer(range(60), range(60)) % 7 + numpy.eye(60)
        w, _ = eigball.eigh(a, digits=60, threads=2)
        assert numpy.allclose(w, numpy.linalg.eigvalsh(a))
        flint.ctx.prec = 300
        assert sum(ball.to_flint() for ball in w).contains(int(a.trace()))
        print(gmpy2.sqrt(gmpy2.mpfr(2)).precision)
    """
    assert run_python(code) == "24"


def test_no_other_package_is_needed():
    code = """
        import sys
        for name in ("numpy", "scipy", "mpmath", "gmpy2", "sympy", "flint", "typing_extensions"):
            sys.modules[name] = None
        import eigball
        w, v = eigball.eigh([[2, "1/2"], [0.5, 2]])
        print(float(w[0]), "sqrt(1/2)" in v or "-sqrt(1/2)" in v, len(str(v)) > 0)
    """
    assert run_python(code) == "1.5 True True"
