"""Times nvep's FWA, dynFWA and PSO beside NiaPy's and mealpy's, in one go.

Usage: bench_peers.py NVEP. All get the same fleets, key decoding and budget, and one thread.
docs/performance.md lists how the implementations differ.
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from mealpy import FA, PSO, FloatVar
from niapy.algorithms import basic
from niapy.problems import Problem
from niapy.task import Task
from niapy.util import repair
from numpy.typing import NDArray

SIZES = (10, 19, 100, 1000)
BUDGET = 10_000
KEY_RANGE = 4.0
ROUNDS = 9
OWN_RUNS_A_ROUND = 20
FIREWORKS = {"population_size": 20, "num_sparks": 10, "a": 0.1, "b": 0.9, "max_amplitude": 1}


class BudgetUsed(Exception):
    """Ends a peer's run at exactly the budget."""


class Objective:
    """Minus the distance of the order that the keys' ranks give."""

    def __init__(self, fleet: Path) -> None:
        self.fuel, self.consumption = np.loadtxt(fleet, delimiter=",", skiprows=1).T.copy()
        self.size = len(self.fuel)
        self.rows = np.arange(self.size)
        self.order = np.empty(self.size, dtype=np.intp)
        self.calls = 0
        self.best = 0.0

    def __call__(self, keys: NDArray[np.float64]) -> float:
        if self.calls == BUDGET:
            raise BudgetUsed
        self.calls += 1
        self.order[keys.argsort()] = self.rows
        far_first = self.order[::-1]
        distance = float((self.fuel[far_first] / self.consumption[far_first].cumsum()).sum()) / 2
        self.best = max(self.best, distance)
        return -distance


class NiaProblem(Problem):
    def __init__(self, objective: Objective) -> None:
        super().__init__(objective.size, 0.0, KEY_RANGE)
        self.objective = objective

    def _evaluate(self, keys: NDArray[np.float64]) -> float:
        return self.objective(keys)


Peer = Callable[[Objective, int], None]


def niapy(algorithm: Any, **parameters: Any) -> Peer:
    def run(objective: Objective, seed: int) -> None:
        algorithm(seed=seed, **parameters).run(Task(NiaProblem(objective), max_evals=BUDGET))

    return run


def mealpy(algorithm: Any, **parameters: Any) -> Peer:
    def run(objective: Objective, seed: int) -> None:
        bounds = FloatVar(lb=[0.0] * objective.size, ub=[KEY_RANGE] * objective.size)
        problem = {"obj_func": objective, "bounds": bounds, "minmax": "min", "log_to": None}
        try:
            algorithm(epoch=BUDGET // 20, pop_size=20, **parameters).solve(problem, seed=seed)
        except BudgetUsed:
            pass

    return run


PEERS: dict[str, dict[str, Peer]] = {
    "fwa": {
        "NiaPy": niapy(basic.FireworksAlgorithm, num_gaussian=10, **FIREWORKS),
        "mealpy": mealpy(FA.OriginalFA, max_sparks=10, p_a=0.1, p_b=0.9, max_ea=2, m_sparks=10),
    },
    "dynfwa": {"NiaPy": niapy(basic.DynamicFireworksAlgorithm, **FIREWORKS)},
    "pso": {
        "NiaPy": niapy(
            basic.ParticleSwarmAlgorithm,
            population_size=20,
            w=0.65,
            min_velocity=-KEY_RANGE,
            max_velocity=KEY_RANGE,
            repair=repair.limit,
        ),
        "mealpy": mealpy(PSO.LDW_PSO, c1=2.0, c2=2.0, w_min=0.4, w_max=0.9),
    },
}


@dataclass
class Run:
    seconds: float
    distance: float


def run_peer(peer: Peer, fleet: Path, seed: int) -> Run:
    objective = Objective(fleet)
    started = time.process_time()
    peer(objective, seed)
    seconds = time.process_time() - started
    if objective.calls != BUDGET:
        sys.exit(f"a peer made {objective.calls} evaluations, not {BUDGET}")
    return Run(seconds, objective.best)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def run_own(nvep: str, solver: str, fleet: Path, seed: int) -> list[Run]:
    experiment, store = fleet.with_suffix(".toml"), fleet.with_suffix("")
    experiment.write_text(
        f'name = "peers"\nseed = {seed}\nruns = {OWN_RUNS_A_ROUND}\nevaluations = {BUDGET}\n'
        f'instances = ["{fleet.name}"]\n[[solver]]\nname = "{solver}"\n'
    )
    output_of(nvep, "run", experiment, "--out", store, "--threads", "1", "--fresh")
    with (store / "runs.csv").open() as records:
        rows = list(csv.DictReader(records))
    # The peers' objective must agree with ours on the order that we found.
    keys = np.array(rows[0]["order"].split(), dtype=np.float64)
    if abs(Objective(fleet)(keys) / float(rows[0]["distance"]) + 1) > 1e-9:
        sys.exit("the two objectives disagree")
    return [Run(float(row["seconds"]), float(row["distance"])) for row in rows]


def median_time(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def compare(nvep: str, solver: str, fleet: Path, optimum: float) -> list[str]:
    runs: dict[str, list[Run]] = {"nvep": [], "NiaPy": [], "mealpy": []}
    ratios = []
    # Taking turns, and dividing within a turn, keeps the machine's drift out of the ratio.
    for seed in range(1, ROUNDS + 1):
        ours = run_own(nvep, solver, fleet, seed)
        runs["nvep"] += ours
        for name, peer in PEERS[solver].items():
            runs[name].append(run_peer(peer, fleet, seed))
        ratios.append(min(runs[name][-1].seconds for name in PEERS[solver]) / median_time(ours))
    cells = [f"{1000 * median_time(own):.2f}" if own else "-" for own in runs.values()]
    cells.append(f"{statistics.median(ratios):.0f}")
    for own in runs.values():
        gaps = [100 * (1 - run.distance / optimum) for run in own]
        cells.append(f"{statistics.mean(gaps):.2f}" if gaps else "-")
    return cells


def main(nvep: str) -> None:
    # On a shared machine cores differ in speed from moment to moment, so all get the same one.
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| n | solver | nvep ms | NiaPy ms | mealpy ms | times faster |", end="")
    print(" nvep gap % | NiaPy gap % | mealpy gap % |")
    print("| ---: | --- |" + " ---: |" * 7)
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            fleet = Path(folder) / f"fleet{size}.csv"
            fleet.write_text(output_of(nvep, "generate", "lognormal", "--vehicles", str(size)))
            optimum = json.loads(output_of(nvep, "solve", fleet, "--json"))["distance"]
            for solver in PEERS:
                cells = [str(size), solver, *compare(nvep, solver, fleet, optimum)]
                print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
