"""The largest fleet that nvep, didppy and HiGHS each prove optimal in a fixed time, on one thread.

Usage: bench_exact_peers.py NVEP. The models use the jobs and the theorem of docs/exact.md.
"""

import json
import math
import subprocess
import sys
from collections.abc import Callable

import didppy as dp
import highspy
import numpy as np
from numpy.typing import NDArray

SECONDS = 20
SIZES = (10, 20, 30, 40, 60, 100, 150, 250, 400, 1_000, 10_000, 100_000, 1_000_000)
FAMILIES = (("lognormal", "--sigma", "0.1"), ("power", "--gamma", "1.5"))

Vector = NDArray[np.float64]
# From fuel and consumption to the optimal distance, or to None if there is no proof in time.
Solver = Callable[[Vector, Vector], float | None]


def nvep(*arguments: str, text: str | None = None) -> str:
    command = [sys.argv[1], *arguments]
    return subprocess.run(command, input=text, check=True, capture_output=True, text=True).stdout


def with_nvep(weights: Vector, lengths: Vector) -> float | None:
    rows = "".join(f"{weight},{length}\n" for weight, length in zip(weights, lengths, strict=True))
    options = ["--json", "--threads", "1", "--time-limit", str(SECONDS)]
    result = json.loads(nvep("solve", "-", *options, text=f"fuel,consumption\n{rows}"))
    return result["distance"] if result["optimal"] else None


def with_didppy(weights: Vector, lengths: Vector) -> float | None:
    """A* search over the sets of jobs that are left, with precedence rules and a dual bound."""
    by_slope = np.argsort(lengths / weights)
    w, p, slope = (values[by_slope].tolist() for values in (weights, lengths, lengths / weights))
    jobs, total = range(len(p)), sum(p)
    model = dp.Model(maximize=True, float_cost=True)
    job_type = model.add_object_type(number=len(p))
    left = model.add_set_var(job_type, target=list(jobs))
    start = model.add_float_state_fun(total - model.add_float_table(p)[left])
    model.add_base_case([left.is_empty()])
    for j in jobs:
        conditions, predecessors = [left.contains(j)], []
        for i in jobs:
            # j may precede i only where this line is not above zero.
            rise, at_zero = slope[j] - slope[i], slope[j] * p[j] - slope[i] * p[i]
            at_end = at_zero + rise * (total - p[j] - p[i])
            if min(at_zero, at_end) > 0:
                predecessors.append(i)
            elif at_end > 0 or (at_zero > 0 and p[j] <= p[i]):
                conditions.append(~left.contains(i) | (at_zero + rise * start <= 0))
        conditions.insert(1, left.isdisjoint(model.create_set_const(job_type, predecessors)))
        cost = w[j] / (start + p[j]) + dp.FloatExpr.state_cost()
        model.add_transition(dp.Transition(str(j), cost, conditions, [(left, left.remove(j))]))
    # A job's value is at most w/p times the integral of 1/(t + shift) over its time. The sum of
    # those is greatest in the order of falling w/p.
    shift = min(p) / 2
    bound, time = dp.FloatExpr(0.0), start + shift
    for j in jobs:
        end = model.add_float_state_fun(time + left.contains(j).if_then_else(p[j], 0.0))
        bound, time = bound + dp.log(end / time, math.e) / slope[j], end
    model.add_dual_bound(bound)
    solution = dp.CAASDy(model, time_limit=SECONDS, quiet=True).search()
    return float(solution.cost) / 2 if solution.is_optimal else None


def with_highs(weights: Vector, lengths: Vector) -> float | None:
    """The time-indexed model, as a flow through the times. It needs whole lengths."""
    count, total = len(lengths), int(lengths.sum())
    starts = [np.arange(total - int(length) + 1) for length in lengths]
    job = np.repeat(np.arange(count), [len(times) for times in starts])
    start = np.concatenate(starts)
    end = start + lengths[job].astype(int)
    # The rows: each job runs once, and one unit flows from time 0 to the total length.
    sides = np.concatenate([np.ones(count + 1), np.zeros(total - 1), [-1.0]])
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(job), len(sides)
    model.sense_, model.col_cost_ = highspy.ObjSense.kMaximize, weights[job] / end / 2
    model.col_lower_, model.col_upper_ = np.zeros(len(job)), np.ones(len(job))
    model.row_lower_ = model.row_upper_ = sides
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(job)
    model.a_matrix_.start_ = 3 * np.arange(len(job) + 1)
    model.a_matrix_.index_ = np.column_stack([job, count + start, count + end]).ravel()
    model.a_matrix_.value_ = np.tile([1.0, 1.0, -1.0], len(job))
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "presolve": "off", "time_limit": float(SECONDS)}
    # The default simplex method is far slower on this model than the interior point method.
    options |= {"mip_lp_solver": "ipm", "mip_rel_gap": 1e-9, "mip_abs_gap": 0.0}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(model)
    highs.run()
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(highs.getObjectiveValue()) if is_optimal else None


def largest_proved(solver: Solver, family: tuple[str, ...]) -> int:
    proved = 0
    for size in SIZES:
        lines = nvep("generate", *family, "--vehicles", str(size)).splitlines()
        fuel, consumption = np.loadtxt(lines, delimiter=",", skiprows=1, unpack=True)
        if solver is with_highs:
            fuel, consumption = fuel * consumption.round() / consumption, consumption.round()
        distance = solver(fuel, consumption)
        if distance is None:
            break
        if solver is not with_nvep:
            optimum = with_nvep(fuel, consumption)
            if optimum is None or not math.isclose(distance, optimum, rel_tol=1e-8):
                sys.exit(f"{family}, {size} vehicles: the optima {distance} and {optimum} differ")
        proved = size
    return proved


if __name__ == "__main__":
    print(f"\nThe largest fleet proved in {SECONDS} s: lognormal 0.1, and power 1.5")
    solvers = {"nvep": with_nvep, "didppy": with_didppy, "HiGHS": with_highs}
    for name, solver in solvers.items():
        sizes = [f"{largest_proved(solver, family):,}" for family in FAMILIES]
        print(f"| {name} | {' | '.join(sizes)} |", flush=True)
