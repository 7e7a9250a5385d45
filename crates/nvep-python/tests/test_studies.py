import contextlib
import gc
import random
import signal
import traceback
import weakref
from pathlib import Path

import numpy as np
import nvep
import pytest


def mine(problem, rng, batch=1):
    """Draws from all three generators that a run seeds."""
    while True:
        problem.evaluate(rng.permutation(problem.vehicles))
        problem.evaluate_keys(np.random.rand(batch, problem.vehicles))
        problem.evaluate(random.sample(range(problem.vehicles), problem.vehicles))


def untimed(store):
    return nvep.runs(store).drop(columns="seconds").to_dict("records")


def add_to_study(text):
    Path("study.toml").write_text(Path("study.toml").read_text() + text)


def test_processes_shards_and_resuming_give_the_same_records(command):
    state = random.getstate()
    assert nvep.run("study.toml", out="here", solvers={"mine": mine}) == (48, 0)
    assert random.getstate() == state
    assert nvep.run("study.toml", "here", {"mine": mine}) == (0, 48)
    nvep.run(
        "study.toml", "apart", {"mine": lambda p, rng: print("hi") or mine(p, rng)}, processes=3
    )
    for index in (1, 2):
        nvep.run("study.toml", f"parts/{index}", {"mine": mine}, shard=f"{index}/2")
    assert nvep.merge(Path("parts").iterdir(), "merged") == 48
    assert untimed("here") == untimed("apart") == untimed("merged")
    assert {row["evaluations"] for row in untimed("here")} == {50}
    assert "\nmine " in command("report", "apart").stdout

    row = untimed("here")[4]
    again = nvep.solve(nvep.generate("lognormal", 9), mine, seed=row["seed"], evaluations=50)
    assert (row["solver"], again.order, again.distance) == ("mine", row["order"], row["distance"])


def test_shards_that_were_computed_again_replace_the_merged_runs_only_on_request(command):
    def compute(batch):
        for index in (1, 2):
            solvers = {"mine": lambda problem, rng: mine(problem, rng, batch)}
            nvep.run("study.toml", f"part-{index}", solvers, shard=f"{index}/2", fresh=True)
        return ["part-1", "part-2"]

    nvep.merge(compute(batch=1), "merged")
    old, parts = untimed("merged"), compute(batch=5)
    with pytest.raises(ValueError, match="(?s)solver mine, run .*merge with fresh=True"):
        nvep.merge(parts, "merged")
    assert untimed("merged") == old
    nvep.merge(parts, "merged", fresh=True), nvep.merge(parts, "elsewhere")
    assert old != untimed("merged") == untimed("elsewhere")
    assert command("merge", *compute(batch=1), "--out", "merged").returncode == 2
    assert command("merge", *parts, "--out", "merged", "--fresh").returncode == 0
    assert untimed("merged") == old


def test_runs_and_tables_are_data_frames_that_agree():
    nvep.run("study.toml", "store", {"mine": mine})
    with pytest.warns(nvep.Note, match="too few runs"):
        report, runs = nvep.report("store"), nvep.runs("store")
    gaps = runs.pivot_table("gap", "instance", "solver")
    table = report.tables["gaps"].set_index("instance")
    assert table.index.tolist() == gaps.index.tolist() and table.index[0] == "=f-9-1"
    np.testing.assert_allclose(table, gaps, atol=1e-12)
    assert all(len(table) > 0 for table in report.tables.values())
    assert nvep.export("store") == 48


def test_parameters_keep_their_types_and_belong_to_the_label():
    seen = set()

    def typed(problem, rng, size, kind="a", rate=0.5, sizes=(1, 2), flag=False):
        seen.add(repr((size, kind, rate, sizes, flag)))
        problem.evaluate(range(problem.vehicles))

    with pytest.raises(ValueError, match="line 7: mine needs a value for `size`"):
        nvep.run("study.toml", "store", {"mine": typed})
    add_to_study("size = 3\nkind = 'pmx'\nflag = true\n")
    add_to_study(
        "[design]\nkind = 'factorial'\nsolver = 'mine'\nfactors = { size = [1, 2] }\nrate = 1.0"
    )
    nvep.run("study.toml", "store", {"mine": typed})
    assert seen == {
        "(3, 'pmx', 0.5, (1, 2), True)",
        "(1, 'a', 1.0, (1, 2), False)",
        "(2, 'a', 1.0, (1, 2), False)",
    }
    study = Path("study.toml").read_text()
    for new, words in (("kind = 'ox'", '`kind` was "pmx"'), ("knd = 'ox'", "did you mean `kind`")):
        Path("study.toml").write_text(study.replace("kind = 'pmx'", new))
        with pytest.raises(ValueError, match=words):
            nvep.run("study.toml", "store", {"mine": typed})


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_a_designs_levels_can_be_strings_and_booleans():
    seen = set()

    def ablated(problem, rng, move="none", polish=False):
        seen.add(repr((move, polish)))
        problem.evaluate(range(problem.vehicles))

    add_to_study("[design]\nkind = 'factorial'\nsolver = 'mine'\n")
    add_to_study("factors = { move = ['swap', '2'], polish = [true, false] }")
    nvep.run("study.toml", "store", {"mine": ablated})
    levels = {repr((move, polish)) for move in ("swap", "2") for polish in (True, False)}
    assert seen == levels | {"('none', False)"}
    effects = nvep.report("store").tables["design-effects"]
    assert effects["level"].tolist() == ["swap", "2", "true", "false"]


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_levels_that_look_like_formulas_come_back_as_they_were_given():
    levels = ["+ls", "-ls", "'=x"]
    add_to_study("[design]\nkind = 'factorial'\nsolver = 'mine'\n")
    add_to_study(f"factors = {{ variant = {levels} }}")
    nvep.run("study.toml", "store", {"mine": lambda problem, rng, variant="": mine(problem, rng)})
    report = nvep.report("store")
    assert sorted(report.tables["design-trials"]["variant"]) == sorted(levels)
    assert report.tables["design-effects"]["level"].tolist() == levels
    assert report.figures["design-effects"].data["level"].tolist() == levels


@pytest.mark.parametrize("processes", [1, 2])
def test_an_exception_stops_the_study_and_keeps_the_finished_runs(processes):
    last = nvep.generate("lognormal", 9, seed=8)

    def faulty(problem, rng):
        if problem.fleet == last:
            raise KeyError("my mistake")
        mine(problem, rng)

    with pytest.raises(KeyError, match="my mistake") as error:
        nvep.run("study.toml", "store", {"mine": faulty}, processes=processes)
    assert "in faulty" in "".join(traceback.format_exception(error.value))
    assert "of mine on instance =f-9-8" in error.value.__notes__[0]
    with pytest.warns(nvep.Note, match="code of mine has changed"):
        assert nvep.run("study.toml", "store", {"mine": lambda p, rng: mine(p, rng)}).reused > 24
    nvep.run("study.toml", "straight", {"mine": mine})
    assert untimed("store") == untimed("straight")


@pytest.mark.parametrize("processes", [1, 2])
def test_ctrl_c_ends_a_study_and_stores_no_incomplete_run(processes, interrupted):
    add_to_study("evaluations = 1e12")
    output = interrupted(
        "import nvep\n"
        "def mine(problem, rng):\n"
        "    print('ready')\n"
        "    while True: problem.evaluate(rng.permutation(9))\n"
        f"nvep.run('study.toml', 'store', dict(mine=mine), processes={processes})"
    )
    assert output.endswith("KeyboardInterrupt\n")
    assert ",mine," not in Path("store/journal.csv").read_text()


@pytest.mark.parametrize("ending", [KeyError, KeyboardInterrupt, nvep.Stop])
def test_a_study_keeps_none_of_a_functions_variables(ending):
    archives = []

    def hoards(problem, rng):
        archive = np.ones(9)
        archives.append(weakref.ref(archive))
        if ending is KeyboardInterrupt:
            signal.raise_signal(signal.SIGINT)
        if ending is KeyError:
            raise KeyError
        mine(problem, rng)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with contextlib.nullcontext() if ending is nvep.Stop else pytest.raises(ending):
        nvep.run("study.toml", "store", {"mine": hoards})
    signal.signal(signal.SIGINT, previous)
    gc.collect()
    assert {archive() is None for archive in archives} == {True}


def test_a_time_limit_ends_a_function():
    add_to_study("evaluations = 'unlimited'\ntime_limit = 0.005")
    nvep.run("study.toml", "store", {"mine": mine})
    runs = nvep.runs("store").query("solver == 'mine'")
    assert set(runs["ending"]) == {"time_limit"} and runs["seconds"].min() >= 0.005
