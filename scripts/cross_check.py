"""Runs a study, recomputes its report with SciPy, and loads its export with iohinspector.

Usage: cross_check.py NVEP
"""

import csv
import itertools
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import iohinspector
import numpy as np
from numpy.testing import assert_allclose, assert_equal
from numpy.typing import NDArray
from scipy import stats

# One solver stops at its first evaluation, where iohinspector splits runs.
EXPERIMENT = """
name = "cross-check"
runs = 6
evaluations = 400
generate = [{ family = "lognormal", vehicles = [7, 15], fleets = 6 }]
solver = [
  { name = "mfwa" },
  { name = "pso", label = "a_b & 5%" },
  { name = "hill", label = "<b>" },
  { name = "random", evaluations = 1 },
  { name = "priority" },
]
"""

Row = dict[str, str]
Runs = dict[tuple[str, str], list[float]]


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def holm(p_values: list[float]) -> NDArray[np.float64]:
    rising = np.argsort(p_values)
    corrected = np.empty(len(p_values))
    scaled = np.array(p_values)[rising] * np.arange(len(p_values), 0, -1)
    corrected[rising] = np.minimum(np.maximum.accumulate(scaled), 1)
    return corrected


def check_report(report: Path, runs: Runs) -> None:
    optima = {row["instance"]: float(row["reference"]) for row in read(report / "instances.csv")}
    solvers = list(dict.fromkeys(solver for _, solver in runs))
    shares = np.array([[np.mean(runs[i, s]) / optima[i] for s in solvers] for i in optima])

    def matrix(name: str) -> list[list[float]]:
        return [[float(row[solver]) for solver in solvers] for row in read(report / name)]

    assert_allclose(matrix("gaps.csv"), 100 * (1 - shares), atol=1e-7)
    assert_allclose(matrix("ratios.csv"), shares / shares[:, :1])
    hits = [[np.isclose(runs[i, s], optima[i], 1e-9, 0).mean() for s in solvers] for i in optima]
    assert_allclose(matrix("success.csv"), 100 * np.array(hits))
    for row in read(report / "distances.csv"):
        distances = runs[row["instance"], row["solver"]]
        deviation = np.std(distances, ddof=1) if len(distances) > 1 else 0
        assert_allclose(float(row["std"]), deviation, atol=1e-11)

    shares = shares.round(11)
    p_values = []
    for first, second in itertools.combinations(shares.T, 2):
        every_sign = stats.PermutationMethod(n_resamples=np.inf)
        p_values.append(stats.wilcoxon((first - second)[first != second], method=every_sign).pvalue)
    tests = read(report / "wilcoxon.csv")
    assert_allclose([float(row["p_value"]) for row in tests], p_values)
    assert_allclose([float(row["p_holm"]) for row in tests], holm(p_values))

    [row] = read(report / "friedman.csv")
    test = stats.friedmanchisquare(*shares.T)
    assert_allclose([float(row["chi_squared"]), float(row["p_value"])], list(test))
    ranks = [float(row["mean_rank"]) for row in read(report / "ranks.csv")]
    assert_allclose(ranks, stats.rankdata(-shares, axis=1).mean(axis=0))
    print(f"SciPy agrees on {shares.size} cells, {len(tests)} Wilcoxon tests and Friedman's test")


def check_export(folder: Path, runs: Runs) -> None:
    manager = iohinspector.DataManager()
    manager.add_folder(str(folder))
    data = manager.load(monotonic=False, include_meta_data=True)
    loaded: Runs = defaultdict(list)
    for (instance, solver, _), run in data.group_by("function_name", "algorithm_name", "data_id"):
        loaded[instance, solver].append(run["raw_y"].max())
    count = sum(map(len, runs.values()))
    assert_equal(manager.n_runs, count)
    assert_equal({k: sorted(v) for k, v in loaded.items()}, {k: sorted(v) for k, v in runs.items()})
    print(f"iohinspector loads all {count} runs, each with its distance")


def main(nvep: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        experiment, store = Path(folder) / "study.toml", Path(folder) / "store"
        experiment.write_text(EXPERIMENT)
        subprocess.run([nvep, "run", experiment, "--out", store], check=True)
        for command in ("report", "export"):
            subprocess.run([nvep, command, store], check=True, stdout=subprocess.DEVNULL)
        runs: Runs = defaultdict(list)
        for row in read(store / "runs.csv"):
            runs[row["instance"], row["solver"]].append(float(row["distance"]))
        check_report(store / "report", runs)
        check_export(store / "ioh", runs)


if __name__ == "__main__":
    main(sys.argv[1])
