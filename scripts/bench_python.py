"""The Python package against NumPy and against the command line. Timings are interleaved."""

import json
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import nvep
import pandas as pd
from numpy.random import Generator

VEHICLES, ORDERS, ROUNDS = 100, 1000, 15
FLEET = nvep.generate("lognormal", VEHICLES)
BATCH = np.argsort(np.random.default_rng(1).random((ORDERS, VEHICLES)))


def microseconds(tasks: dict[str, Callable[[], Any]], calls: int) -> dict[str, float]:
    rounds = [[timeit.timeit(task, number=calls) for task in tasks.values()] for _ in range(ROUNDS)]
    return dict(zip(tasks, 1e6 * np.median(rounds, axis=0) / calls, strict=True))


def objective(problem: nvep.Problem, rng: Generator) -> None:
    fuel, consumption = FLEET.fuel, FLEET.consumption

    def with_numpy() -> Any:
        far_first = BATCH[:, ::-1]
        return (fuel[far_first] / consumption[far_first].cumsum(axis=1)).sum(axis=1) / 2

    np.testing.assert_allclose(problem.evaluate(BATCH), with_numpy())
    batch = microseconds({"numpy": with_numpy, "nvep": lambda: problem.evaluate(BATCH)}, 50)
    times = f"{batch['nvep']:.0f} us with checks, NumPy {batch['numpy']:.0f} us without"
    print(f"{ORDERS} orders of {VEHICLES}: {times}")
    print(f"that is {batch['numpy'] / batch['nvep']:.1f} times as fast")
    array, listed, floats = BATCH[0], BATCH[0].tolist(), BATCH[0].astype(float)
    tasks = {
        "an integer array": lambda: problem.evaluate(array),
        "whole floats": lambda: problem.evaluate(floats),
        "a list": lambda: problem.evaluate(listed),
    }
    objective_time = batch["nvep"] / ORDERS
    for kind, time in microseconds(tasks, 5000).items():
        overhead = f"{time - objective_time:.2f} above the objective's {objective_time:.2f}"
        print(f"one call with {kind}: {time:.2f} us, {overhead}")
    pair = {"record": lambda: problem.record(step=0.5), "evaluate": tasks["an integer array"]}
    cost = microseconds(pair, 5000)
    print(f"record takes {cost['record'] / cost['evaluate']:.2f} of one call's time")


def frames() -> None:
    for vehicles in (100, 10_000, 1_000_000):
        fleet = nvep.generate("lognormal", vehicles)
        numbers = pd.DataFrame({"fuel": fleet.fuel, "consumption": fleet.consumption})
        named = numbers.assign(name=[f"truck {number}" for number in range(vehicles)])
        tasks: dict[str, Callable[[], Any]] = {
            "frame": partial(nvep.Fleet, numbers),
            "columns": partial(from_columns, numbers),
            "named frame": partial(nvep.Fleet, named),
            "named columns": partial(from_columns, named),
        }
        time = microseconds(tasks, max(1, 10_000 // vehicles))
        plain, with_names = (time[f"{k}frame"] / time[f"{k}columns"] for k in ("", "named "))
        print(f"a frame of {vehicles} vehicles takes {plain:.1f} times as long as two columns")
        print(f"with names, it takes {with_names:.1f} times as long as three columns")


def from_columns(frame: pd.DataFrame) -> nvep.Fleet:
    names = frame["name"].tolist() if "name" in frame else None
    return nvep.Fleet(frame["fuel"].to_numpy(), frame["consumption"].to_numpy(), names)


def reading(program: str) -> None:
    for family in ("uniform", "lognormal"):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "fleet.csv"
            subprocess.run([program, "generate", family, "--vehicles", "1000000", "--out", path])
            tasks = {"nvep": partial(nvep.read_fleet, path), "pandas": partial(pd.read_csv, path)}
            own, theirs = microseconds(dict(tasks), 1).values()
        print(f"a CSV file of a million {family} vehicles takes {own / 1e6:.3f} s to read")
        print(f"that is {own / theirs:.1f} times as long as with pandas {pd.__version__}")


def solver(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        fleet = Path(folder) / "fleet.csv"
        generate = [
            program,
            "generate",
            "lognormal",
            "--vehicles",
            str(VEHICLES),
            "--out",
            str(fleet),
        ]
        subprocess.run(generate, check=True)
        solve = [program, "solve", str(fleet), "--solver", "mfwa", "--evaluations", "2e5", "--json"]
        ratios = []
        for _ in range(ROUNDS):
            seconds = timeit.timeit(lambda: nvep.solve(FLEET, "mfwa", evaluations=2e5), number=1)
            ratios.append(seconds / json.loads(subprocess.check_output(solve))["seconds"])
    print(f"nvep.solve takes {statistics.median(ratios):.2f} times the command's solver time")


if __name__ == "__main__":
    nvep.solve(FLEET, objective, evaluations=1e12)
    frames()
    reading(sys.argv[1])
    solver(sys.argv[1])
