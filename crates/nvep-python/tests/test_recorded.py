"""Recorded values, the runs of unfinished studies, and what a report says of Python solvers."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import nvep
import pytest

FLEETS = {"a": nvep.generate("uniform", 6, seed=1), "b": nvep.generate("uniform", 7, seed=2)}


def study(*solvers):
    tables = [{"name": name} for name in solvers]
    return {"name": "s", "runs": 3, "evaluations": 4, "instances": FLEETS, "solver": tables}


def mine(problem, rng):
    while True:
        problem.evaluate(rng.permutation(problem.vehicles))
        problem.record(size=problem.vehicles, tag=10 * problem.run + problem.evaluations / 3)


EXPECTED = [
    [label, "mine", run, used, name, len(fleet) if name == "size" else 10 * run + used / 3]
    for label, fleet in FLEETS.items()
    for run in (1, 2, 3)
    for name in ("size", "tag")
    for used in (1, 2, 3, 4)
]


def rows(store):
    return nvep.recorded(store).to_numpy().tolist()


@pytest.mark.parametrize("processes", [1, 2])
def test_values_come_back_exactly(processes):
    nvep.run(study("mine", "sa"), "store", {"mine": mine}, processes=processes)
    columns = ["instance", "solver", "run", "evaluations", "name", "value"]
    assert list(nvep.recorded("store")) == columns
    assert rows("store") == EXPECTED


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_values_follow_their_runs_through_shards_and_retiring():
    for shard in (1, 2):
        nvep.run(study("mine", "sa"), f"part{shard}", {"mine": mine}, shard=f"{shard}/2")
    nvep.merge(["part1", "part2"], "store")
    assert rows("store") == EXPECTED
    nvep.run(study("sa"), "store")
    assert nvep.recorded("store").shape == (0, 6)
    assert nvep.run(study("mine", "sa"), "store", {"mine": mine}).computed == 0
    assert rows("store") == EXPECTED


def test_a_killed_study_can_be_read_and_resumed():
    code = (
        "import os, nvep; from test_recorded import mine, study\n"
        "def dies(problem, rng):\n"
        "    if problem.instance == 'b': os._exit(9)\n"
        "    mine(problem, rng)\n"
        "nvep.run(study('mine'), 'store', dict(mine=dies))"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    assert subprocess.run([sys.executable, "-c", code], env=environment).returncode == 9
    with pytest.warns(nvep.Note, match="unfinished: it has 3 of its 6 runs; repeat `nvep.run`"):
        assert rows("store") == EXPECTED[:24]
    with pytest.warns(nvep.Note, match="unfinished|gaps are NaN") as notes:
        runs = nvep.runs("store")
    assert len(notes) == 2 and runs.run.tolist() == [1, 2, 3] and runs.gap.isna().all()
    with pytest.warns(nvep.Note, match="code of mine has changed"):
        assert nvep.run(study("mine"), "store", {"mine": mine}).computed == 3
    assert rows("store") == EXPECTED


def test_an_inner_function_records_into_the_whole_run():
    def inner(problem, rng):
        problem.evaluate(range(problem.vehicles))
        problem.record(**{"多样性": np.float32(problem.run), "rate": np.nan, "ok": True})

    def outer(problem, rng):
        problem.evaluate(range(problem.vehicles))
        nvep.solve(problem, inner)

    nvep.run(study("outer"), "store", {"outer": outer})
    values = nvep.recorded("store").pivot(index=["instance", "run", "evaluations"], columns="name")
    assert values.index[2] == ("a", 3, 2)
    np.testing.assert_equal(values["value"].to_numpy()[2], [1, np.nan, 3])


@pytest.mark.parametrize("value", ["1", None, [1], np.ones(2), np.complex128(1)])
def test_a_value_must_be_a_real_number(value):
    with pytest.raises(TypeError, match=f"`step` is of type {type(value).__name__}"):
        nvep.solve(FLEETS["a"], lambda problem, rng: problem.record(step=value))


@pytest.mark.parametrize("name", ["", "a,b", "a=b", "a;b", "=1", "a\n", "x" * 65])
def test_a_name_must_fit_in_a_record(name):
    with pytest.raises(ValueError, match="cannot record"):
        nvep.solve(FLEETS["a"], lambda problem, rng: problem.record(**{name: 1}))


def test_a_run_records_a_limited_number_of_values():
    def many(problem, rng):
        assert problem.instance is None and problem.run is None
        for value in range(100_000):
            problem.record(step=value)
        with pytest.raises(ValueError, match="at most 100000 values"):
            problem.record(step=0)
        problem.evaluate(range(6))

    nvep.solve(FLEETS["a"], many)


def test_runs_includes_the_runs_of_other_programs():
    nvep.run(study("sa"), "store")
    stored, best = nvep.runs("store"), nvep.solve(FLEETS["b"])
    line = f"b,theirs,{best.distance},{' '.join(str(vehicle + 1) for vehicle in best.order)}\n"
    Path("theirs.csv").write_text("instance,solver,distance,order\n" + 2 * line)
    runs = nvep.runs("store", include="theirs.csv")
    assert runs.seed[:6].tolist() == stored.seed.tolist() and runs.seed[6:].isna().all()
    columns = ["instance", "solver", "run", "gap", "order"]
    assert runs[columns][6:].to_numpy().tolist() == [
        ["b", "theirs", run, 0, best.order] for run in (1, 2)
    ]


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_a_report_says_who_reads_the_fleet_and_who_runs_in_python():
    def greedy(problem, rng):
        problem.evaluate(np.argsort(problem.fleet.fuel))

    def seeded(problem, rng):
        nvep.solve(problem, "h2")

    functions = {"mine": mine, "greedy": greedy, "seeded": seeded}
    nvep.run(study(*functions, "sa", "ils", "h4"), "store", functions)
    report = nvep.report("store", instances="a", display_names={"sa": "SA"}, text_width=300)
    assert "a selection of 1 of the study's 2 instances" in report.finding
    assert (
        "greedy, seeded, ils and h4 read the vehicles' fuel and consumption, while mine and SA only"
    ) in report.finding
    assert "sa" in report.tables["overview"].solver.tolist()
    assert "compare Python (mine, greedy and seeded) with compiled" in report.latex["overview"]
    assert "Python" not in report.latex["gaps"]
    assert "fuel" not in nvep.report("store", solvers=["mine", "sa"]).finding
    assert "Python" not in nvep.report("store", solvers=["mine", "greedy"]).latex["overview"]
