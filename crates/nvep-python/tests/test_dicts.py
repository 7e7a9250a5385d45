"""Experiments as dicts, the suite, dry runs and progress."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import nvep
import pytest
import tomllib
from test_studies import mine, untimed

SOLVERS = {"mine": mine}


@pytest.fixture
def study():
    return tomllib.loads(Path("study.toml").read_text())


def test_a_dict_and_its_fleets_give_the_records_of_the_file(study):
    nvep.run("study.toml", "file", SOLVERS)
    assert nvep.run(study, "file", SOLVERS) == (0, 48)
    del study["generate"]
    study["instances"] = {f"=f-9-{k}": nvep.generate("lognormal", 9, k) for k in range(1, 9)}
    nvep.run(study, "objects", SOLVERS)
    assert untimed("objects") == untimed("file")
    manifests = [json.loads(Path(s, "manifest.json").read_text()) for s in ("file", "objects")]
    assert manifests[0]["experiment"] == manifests[1]["experiment"]


def test_a_list_of_instances_may_mix_fleets_and_paths(study):
    Path("file.csv").write_text("fuel,consumption\n1,2\n3,4\n")
    fleet = nvep.Fleet([12, 4, 30], [2, 1, 6])
    nvep.run(
        {**study, "generate": [], "instances": iter([Path("file.csv"), fleet])}, "store", SOLVERS
    )
    assert set(nvep.runs("store")["instance"]) == {"fleet-1", "file"}
    assert nvep.read_fleet("store/instances/fleet-1.csv") == fleet


def test_values_reach_a_function_unchanged(study):
    seen = []

    def probe(problem, rng, **arguments):
        seen.append(arguments)
        problem.evaluate(range(9))

    plain = {"text": 'a"\\\n\x7f车😀', "a.b": {"c": [1, 2.0, True], "d": {}}, "tiny": 1e-300}
    study["solver"] = [{"name": "probe", "sizes": np.arange(2), "flag": np.True_, **plain}]
    nvep.run({**study, "runs": np.int64(1)}, "store", {"probe": probe})
    expected = {"sizes": [0, 1], "flag": True, **plain}
    assert json.dumps(seen[0], sort_keys=True) == json.dumps(expected, sort_keys=True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"run": 3}, 'experiment["run"]: unknown experiment key `run`; did you mean `runs`'),
        ({"solver": [{"name": "sa"}, {"name": "x"}]}, '["solver"][1]["name"]: unknown solver'),
        ({"solver": [{"name": "x"}]}, "pass solvers={name: function}"),
        ({"solver": [{"name": mine}]}, "pass solvers={name: function}"),
        ({"solver": {"name": "mfwa", "population": 0}}, 'experiment["solver"]["population"]: '),
        ({"seed": None}, 'experiment["seed"] must be a string, a number'),
        ({"name": "\ud800"}, "surrogates not allowed"),
        ({"instances": ["none.csv"]}, "relative to the working directory"),
        ({"instances": {"a": [1, 2]}}, "maps 'a' to a list"),
        ({"instances": {"../a": nvep.Fleet([1], [1])}}, "must not contain a slash"),
        ({"instances": {"=f-9-1": nvep.Fleet([1], [1])}}, "two instances are labelled"),
    ],
)
def test_an_error_in_a_dict_names_its_keys(study, change, words):
    with pytest.raises((ValueError, TypeError), match=re.escape(words)):
        nvep.run({**study, **change}, "store", SOLVERS)
    assert not Path("store").exists()


@pytest.mark.parametrize("arguments", [[SOLVERS], [mine], ["store", mine], ["store", [mine]]])
def test_misplaced_functions_are_refused_with_the_right_call(study, arguments):
    with pytest.raises(TypeError, match='solvers={"mine": mine}'):
        nvep.run(study, *arguments)


@pytest.mark.parametrize(
    ("name", "words"),
    [("ga", "`ga` is your function and not the built-in"), ("sa", "not use your function `ga`")],
)
def test_a_function_that_is_unused_or_replaces_a_built_in_solver_gets_a_note(study, name, words):
    with pytest.warns(nvep.Note, match=words) as caught:
        nvep.run({**study, "solver": {"name": name}}, "store", {"ga": mine})
    assert len(caught) == 1


def test_fleets_with_one_seed_are_reported_as_dependent(study):
    fleets = [nvep.generate("uniform", size) for size in (5, 6)]
    with pytest.warns(nvep.Note, match="give each fleet another seed"):
        nvep.run({**study, "generate": [], "instances": fleets}, "store", SOLVERS)


def test_the_suite_is_what_the_command_writes(command):
    command("suite", "standard-1", "--out", "suite")
    suite = nvep.suite("standard-1")
    rows = [line.split(",") for line in Path("suite/optima.csv").read_text().splitlines()[1:]]
    assert suite.optima == {row[0]: float(row[1]) for row in rows} and len(suite) == 60
    for label, fleet in suite.items():
        assert fleet == nvep.read_fleet(f"suite/{label}.csv")
        assert fleet.distance(suite.optimal_orders[label]) == suite.optima[label]
    with pytest.raises(ValueError, match="did you mean `standard-1`"):
        nvep.suite("standard")


def test_a_run_and_a_dry_run_say_which_records_are_retired(study):
    nvep.run(study, "store", SOLVERS)
    study["solver"] = [solver for solver in study["solver"] if solver["name"] != "mine"]
    for dry_run, verb in [(True, "would move"), (False, "moved")]:
        with pytest.warns(nvep.Note) as caught:
            nvep.run(study, "store", dry_run=dry_run)
        pattern = rf"{verb} \d+ records to .*the solver `mine`.*`nvep.run` restores"
        assert any(re.match(pattern, str(note.message)) for note in caught)


def test_a_dry_run_says_what_the_command_says_and_writes_nothing(command):
    Path("study.toml").write_text(Path("study.toml").read_text().replace("mine", "pso"))
    printed = command("run", "study.toml", "--dry-run", "--shard", "1/5")
    with pytest.warns(nvep.Note, match="too few runs") as caught:
        dry = nvep.run("study.toml", "store", dry_run=True, shard="1/5")
    assert (f"{dry}\n", dry.runs) == (printed.stdout, 10)
    assert [f"warning: {note.message}" for note in caught] == printed.stderr.splitlines()
    assert not Path("store").exists()
    with pytest.raises(TypeError, match="needs `out`"):
        nvep.run("study.toml")


def test_the_commands_advice_for_a_python_solver_works(command):
    result = command("run", "study.toml", "--out", 'my "store"')
    assert result.returncode == 2 and "unknown solver `mine`" in result.stderr
    assert eval(result.stderr.splitlines()[-1], {"nvep": nvep, "your_function": mine}) == (48, 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(
    ("is_terminal", "option", "is_shown"),
    [(True, True, True), (True, False, False), (False, True, False)],
)
def test_progress_is_shown_only_in_a_terminal(is_terminal, option, is_shown):
    code = (
        "import nvep, time\n"
        "def mine(problem, rng): time.sleep(0.02), problem.evaluate(range(9))\n"
        f"nvep.run('study.toml', 'store', dict(mine=mine), progress={option}); print('end')"
    )
    reader, writer = os.openpty() if is_terminal else os.pipe()
    subprocess.run([sys.executable, "-c", code], stdout=writer, stderr=writer, check=True)
    output = ""
    while not output.endswith("\n"):
        output += os.read(reader, 4096).decode()
    os.close(reader), os.close(writer)
    if is_shown:
        assert re.search(r"\[#+ *\] \d+ of 48 runs, 0:\d\d:\d\d left", output)
        assert output.endswith(" \rend\r\n")
    else:
        assert output.strip() == "end"


@pytest.mark.filterwarnings("ignore::nvep.Note")
def test_a_tilde_means_the_home_folder_unless_a_store_has_that_name(study, monkeypatch):
    home = Path("home").resolve()
    home.mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    (home / "f.csv").write_text("fuel,consumption\n1,2\n3,4\n")
    Path("study.toml").rename(home / "study.toml")
    assert len(nvep.read_fleet("~/f.csv")) == 2
    assert nvep.run("~/study.toml", solvers=SOLVERS, dry_run=True).runs == 48
    study |= {"generate": [], "instances": "~/*.csv", "instance": {"file": "~/f.csv", "label": "~"}}
    nvep.run(study, Path("~/part"), SOLVERS)
    assert nvep.merge("~/part", "~/all") == nvep.export("~/all", "~/ioh") == 12
    assert set(nvep.runs("~/all")["instance"]) == {"f", "~"}
    nvep.report("~/all").figures["convergence"].save("~/figure.svg")
    assert os.listdir() == ["home"]
    assert all((home / name).exists() for name in ("all/report", "ioh", "figure.svg"))

    nvep.run(study, Path.cwd() / "~/old", SOLVERS)
    assert nvep.run(study, "~/old", SOLVERS) == (0, 12)
    assert nvep.report("~/old", "~/old/tables").folder == Path("~/old/tables")
    assert not (home / "old").exists()
