"""Times proved sparse selections beside SciPy's unproved eigsh, on one thread.

usage: sparse.py EIGBALL [CASE...] [--beside OTHER_EIGBALL]

Prints a Markdown table. eigball's time is the CPU time of the whole command, less the share that
reading and writing take. Each side is the best of the runs that fit in ten seconds.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

BUDGET_SECONDS = 10


@dataclass(frozen=True)
class Case:
    """The lowest values of a matrix of the gallery, and a shift for eigsh if that is to run."""

    a: str
    n: int
    count: int
    digits: int = 30
    b: str | None = None
    vectors: bool = False
    shift: float | None = None
    large: bool = False


CASES = {
    "ring": Case("ring", 50_000, 3, shift=-1e-9),
    "grid": Case("grid", 224**2, 6, vectors=True, shift=-1e-6),
    "elements": Case("stiffness", 50_000, 5, b="mass", shift=0),
    "banded": Case("random-banded:3", 100_000, 3),
    "cube": Case("grid:3", 30**3, 5, digits=20, large=True),
    "million": Case("grid", 1000**2, 5, digits=20, large=True),
}


def best(run: Callable[[], float]) -> float:
    times = [run()]
    while sum(times) < BUDGET_SECONDS and len(times) < 5:
        times.append(run())
    return min(times)


def solve(program: str, case: Case, files: list[Path], notes: dict[str, str]) -> float:
    command = [program, "eig" if case.vectors else "eigvals", str(files[0]), "--stats"]
    command += ["--index", f"1:{case.count}", "--digits", str(case.digits), "--threads", "1"]
    command += ["--pencil", str(files[1])] if case.b else []
    command += ["--vectors", os.devnull] if case.vectors else []
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as child:
        stats = child.stderr.read() if child.stderr else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        sys.exit(stats)
    phases = {name: float(s) for name, s in re.findall(r"^time (\w+): (\S+)", stats, re.MULTILINE)}
    fill = re.search(r"^tally fill: (\d+)", stats, re.MULTILINE)
    notes["fill"] = f"{int(fill[1]):,}" if fill else ""
    notes["memory"] = f"{usage.ru_maxrss / 1000:.0f} MB"
    return (usage.ru_utime + usage.ru_stime) * phases["solving"] / sum(phases.values())


def time_eigsh(case: Case, files: list[Path]) -> float:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from scipy.io import mmread
    from scipy.sparse.linalg import eigsh

    a, *b = (mmread(file).tocsc().astype(float) for file in files)

    def run() -> float:
        start = time.process_time()
        eigsh(a, case.count, b[0] if b else None, case.shift, return_eigenvectors=case.vectors)
        return time.process_time() - start

    return best(run)


def measure(name: str, program: str, other: str | None, folder: Path) -> None:
    case = CASES[name]
    files = [folder / "a.mtx", folder / "b.mtx"][: 2 if case.b else 1]
    for matrix, file in zip([case.a, case.b], files, strict=False):
        with file.open("w") as out:
            subprocess.run([program, "gallery", str(matrix), str(case.n)], stdout=out, check=True)
    notes: dict[str, str] = {}
    ours = best(lambda: solve(program, case, files, notes))
    against = ""
    if case.shift is not None:
        peer = time_eigsh(case, files)
        against = f"{ours / peer:.1f}× eigsh's {peer:.2f} s"
    elif other and not case.large:
        peer = best(lambda: solve(other, case, files, {}))
        against = f"{peer / ours:.1f}× as fast as the other build's {peer:.1f} s"
    row = f"| `{name}` | {notes['fill']} | {ours:.2f} | {notes['memory']} | {against} |"
    print(row, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("eigball")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--beside", help="another build, for the cases without eigsh")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}")
    print("| Case | Fill | Seconds | Memory | Against |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.cases or [name for name, case in CASES.items() if not case.large]:
            measure(name, options.eigball, options.beside, Path(folder))


if __name__ == "__main__":
    main()
