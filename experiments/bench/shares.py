#!/usr/bin/env python3
"""Measures shares of `random` with vectors on one thread, and fits their cost model.

    shares.py EIGBALL [compare] [model] [--n N]

`compare` runs the whole solve, its 8 shares and their merge, at order N and 300 digits. `model`
runs one share for each cell of a grid up to order 2N, fits the model of docs/performance.md, and
says what that predicts. Times are CPU seconds. The default N of 1024 takes a few minutes.
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

DIGITS, SHARES = 300, 8
PREDICTED_ORDER, PREDICTED_SHARES = 20_000, 64

# Each term is a function of the order n, the values k of a share, and the digits d.
TIME_TERMS = {
    "1": lambda n, k, d: 1,
    "n²": lambda n, k, d: n * n,
    "n³": lambda n, k, d: n**3,
    "nkd": lambda n, k, d: n * k * d,
    "n²kd": lambda n, k, d: n * n * k * d,
}
MEMORY_TERMS = {name: TIME_TERMS[name] for name in ("1", "n²", "nkd")}


def run(eigball, *arguments, output=os.devnull):
    """The CPU seconds and the peak bytes of one command."""
    with Path(output).open("w") as file:
        child = subprocess.Popen([eigball, *map(str, arguments)], stdout=file)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        sys.exit(f"failed: {child.args}")
    return usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss


def solve(eigball, n, digits, *arguments, output=os.devnull):
    matrix = Path(f"random-{n}.mtx")
    if not matrix.exists():
        run(eigball, "gallery", "random", n, output=matrix)
    return run(
        eigball, "eig", matrix, "--digits", digits, "--threads", 1, *arguments, output=output
    )


def show(name, cost):
    print(f"| {name} | {cost[0]:.3g} s | {cost[1] / 1e6:.0f} MB |", flush=True)


def balls(path):
    lines = Path(path).read_text().splitlines()
    return [[Fraction(word) for word in line.strip("[]").split("+/-")] for line in lines]


def compare(eigball, n):
    print(f"| `random` {n}, {DIGITS} digits | Time | Peak memory |\n|---|---|---|")
    whole = solve(eigball, n, DIGITS, "--vectors", "V.mtx", output="whole")
    show("the whole run", whole)
    costs = [
        solve(eigball, n, DIGITS, "--shard", f"{i + 1}/{SHARES}", "--parts", "parts")
        for i in range(SHARES)
    ]
    worst = [max(column) for column in zip(*costs, strict=True)]
    show(f"the slowest and the largest of {SHARES} shares", worst)
    merge = run(eigball, "merge", "parts", "--vectors", "V.mtx", "--threads", 1, output="merged")
    show("their merge", merge)
    for (x, r), (y, s) in zip(balls("whole"), balls("merged"), strict=True):
        if abs(x - y) > r + s:
            sys.exit("a merged ball misses that of the whole run")
    stored = sum(path.stat().st_size for path in Path("parts").iterdir())
    print(
        f"\nA share takes at most {worst[0] / whole[0]:.2f} of the time and "
        f"{worst[1] / whole[1]:.2f} of the memory. The parts take {stored / 1e6:.0f} MB."
    )
    scale = (PREDICTED_ORDER / n) ** 2
    print(
        f"Scaled by n² to order {PREDICTED_ORDER}: parts of {scale * stored / 1e9:.0f} GB, and a "
        f"merge of {scale * merge[0] / 60:.0f} minutes in {scale * merge[1] / 1e9:.0f} GB.\n"
    )


def dot(x, y):
    return sum(a * b for a, b in zip(x, y, strict=True))


def least_squares(columns):
    """The weights that bring the sum of the columns nearest to all ones, in exact arithmetic."""
    rows = [[*(dot(x, y) for y in columns), sum(x)] for x in columns]
    for k in range(len(rows)):
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def fit(terms, cells, costs):
    """Positive weights of some of the terms, with the least squares of relative errors."""
    fits = []
    for size in range(1, len(terms) + 1):
        for names in itertools.combinations(terms, size):
            columns = [
                [
                    Fraction(terms[name](*cell) / cost)
                    for cell, cost in zip(cells, costs, strict=True)
                ]
                for name in names
            ]
            weights = least_squares(columns)
            errors = [abs(dot(weights, row) - 1) for row in zip(*columns, strict=True)]
            if min(weights) > 0:
                fits.append((dot(errors, errors), max(errors), names, weights))
    _, worst, names, weights = min(fits)
    return dict(zip(names, map(float, weights), strict=True)), float(worst)


def model(eigball, order):
    grid = [*itertools.product((order // 4, order // 2, order), (8, 32), (30, DIGITS))]
    grid += [(2 * order, 64, 30), (2 * order, 16, DIGITS)]
    print("| n, values, digits | Time | Peak memory |\n|---|---|---|")
    cells = [(n, n // shares, digits) for n, shares, digits in grid]
    costs = []
    for (n, shares, digits), cell in zip(grid, cells, strict=True):
        share = f"{shares // 2}/{shares}"
        costs.append(solve(eigball, n, digits, "--shard", share, "--parts", f"{n}-{digits}"))
        show(", ".join(map(str, cell)), costs[-1])
    large = (PREDICTED_ORDER, PREDICTED_ORDER / PREDICTED_SHARES, DIGITS)
    for column, terms, unit in ((0, TIME_TERMS, "seconds"), (1, MEMORY_TERMS, "bytes")):
        weights, worst = fit(terms, cells, [cost[column] for cost in costs])
        shares = {name: weight * terms[name](*large) for name, weight in weights.items()}
        formula = " + ".join(f"{weight:.2g}·{name}" for name, weight in weights.items())
        print(f"\n{unit} = {formula}, to within {worst:.0%}")
        print(
            f"predicted, order {PREDICTED_ORDER} in {PREDICTED_SHARES} shares, {DIGITS} digits: "
            + " + ".join(f"{value:.2g}" for value in shares.values())
            + f" = {sum(shares.values()):.2g} {unit}"
        )


def main():
    steps = {"compare": compare, "model": model}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("eigball", type=lambda name: Path(name).resolve())
    parser.add_argument("steps", nargs="*")
    parser.add_argument("--n", type=int, default=1024)
    given = parser.parse_args()
    if given.n < 128 or set(given.steps) - steps.keys():
        parser.error("N is at least 128, and a step is compare or model")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for step in given.steps or steps:
            steps[step](given.eigball, given.n)


if __name__ == "__main__":
    main()
