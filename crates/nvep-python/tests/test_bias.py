"""Each cause of biased runs gives a warning at the run, and again in every report."""

import functools
import json
import platform
import sys
import time
import warnings
from importlib import metadata
from pathlib import Path

import nvep
import pytest
from test_code_version import NOTEBOOK, define


def notes_of(call, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments, **options)
    return [str(note.message) for note in caught if note.category is nvep.Note]


def warns_of(words, function, store="store", **options):
    """Whether the run and the report warn. They must agree."""
    at_run = notes_of(nvep.run, "study.toml", store, {"mine": function}, **options)
    in_report = notes_of(nvep.report, store)
    counts = {sum(words in note for note in notes) for notes in (at_run, in_report)}
    assert counts in ({0}, {1}), (at_run, in_report)
    return counts == {1}


def test_changed_code_is_reported_until_its_runs_are_replaced(command):
    old, new = define(NOTEBOOK), define(NOTEBOOK.replace("0.1", "0.2"))
    words = "code of mine has changed"
    assert not warns_of(words, old)
    assert warns_of(words, new)
    assert words in command("report", "store").stderr + Path("store/report/report.html").read_text()
    assert not warns_of(words, old)
    assert warns_of('pass fresh=["mine"]', new)
    assert nvep.run("study.toml", "store", {"mine": new}, fresh=["mine"]) == (24, 24)
    assert not warns_of(words, new)
    with pytest.raises(TypeError, match="list of solvers' labels"):
        nvep.run("study.toml", "store", {"mine": new}, fresh=[new])

    # Once both versions have made runs, going back does not help.
    Path("study.toml").write_text(Path("study.toml").read_text().replace("runs = 3", "runs = 4"))
    assert warns_of(words, old) and warns_of(words, new)


def test_shards_from_different_code_are_reported_after_a_merge():
    for index, source in enumerate([NOTEBOOK, NOTEBOOK.replace("0.1", "0.2")], 1):
        nvep.run("study.toml", f"part-{index}", {"mine": define(source)}, shard=f"{index}/2")
    assert "has changed" in notes_of(nvep.merge, ["part-1", "part-2"], "store")[0]
    assert any("has changed" in note for note in notes_of(nvep.report, "store"))


@pytest.mark.parametrize("stored", [None, {"mine": {"code_versions": ["other-python:0"]}}])
def test_runs_of_unknown_code_are_assumed_to_come_from_the_next_code(stored):
    nvep.run("study.toml", "store", {"mine": define(NOTEBOOK)})
    manifest = json.loads(Path("store/manifest.json").read_text())
    del manifest["bias_evidence"]
    manifest.update({"bias_evidence": stored} if stored else {})
    Path("store/manifest.json").write_text(json.dumps(manifest))
    assert not warns_of("has changed", define(NOTEBOOK.replace("0.1", "0.2")))
    assert warns_of("has changed", define(NOTEBOOK))


def test_a_change_is_still_reported_under_another_python():
    nvep.run("study.toml", "store", {"mine": define(NOTEBOOK)})
    edited = define(NOTEBOOK.replace("0.1", "0.2"))
    assert warns_of("has changed", edited)
    manifest = Path("store/manifest.json")
    manifest.write_text(manifest.read_text().replace(sys.implementation.cache_tag, "other"))
    assert warns_of("has changed", edited)


def test_a_store_records_the_language_and_the_packages_of_a_function():
    source = "from deap.tools import selBest\ndef mine(problem, rng):\n    import json, pandas\n"
    function = define(source + "    selBest([], 0), problem.evaluate(range(9))")
    nvep.run("study.toml", "store", {"mine": function})
    manifest = json.loads(Path("store/manifest.json").read_text())
    kinds = [entry["implementation"] for entry in manifest["experiment"]["solvers"]]
    assert kinds == ["built_in", "python"]
    expected = {name: metadata.version(name) for name in ("deap", "numpy", "pandas")}
    expected["python"] = platform.python_version()
    assert manifest["bias_evidence"]["mine"]["versions"] == [expected]


REPEATED = "gave another result when it was repeated"


def test_verification_finds_an_edit_that_the_hash_cannot_see():
    settings, calls = {"batch": 1}, []

    def mine(problem, rng):
        calls.append(problem.seed)
        problem.evaluate_keys(rng.random((settings["batch"], problem.vehicles)))

    assert not warns_of(REPEATED, mine, verify=True) and len(calls) == 24 + 3
    records, settings["batch"] = Path("store/runs.csv").read_text(), 2
    assert not warns_of(REPEATED, mine) and len(calls) == 27
    assert warns_of(REPEATED, mine, verify=True) and warns_of(REPEATED, mine, verify=True)
    assert warns_of(REPEATED, mine) and Path("store/runs.csv").read_text() == records
    settings["batch"] = 1
    assert not warns_of(REPEATED, mine, verify=True)


@pytest.mark.parametrize("options", [{}, {"processes": 2}])
@pytest.mark.parametrize(
    "body",
    [
        "import numpy; problem.evaluate_keys(numpy.random.default_rng().random(9))",
        "import draws; problem.evaluate_keys([draws.random.random() for _ in range(9)])",
    ],
    ids=["an unseeded generator", "an import that draws"],
)
def test_verification_finds_randomness_that_is_not_the_seeds(body, options, monkeypatch):
    Path("draws.py").write_text("import random; random.random()")
    monkeypatch.syspath_prepend(Path.cwd())
    mine = define(f"def mine(problem, rng): {body}")
    for _ in ("the first process", "a process that resumes"):
        sys.modules.pop("draws", None)
        assert warns_of(REPEATED, mine, verify=True, **options)


def test_verification_says_that_it_cannot_repeat_timed_runs():
    study = Path("study.toml").read_text().replace("evaluations = 50", "time_limit = 0.001")
    Path("study.toml").write_text(study)
    notes = notes_of(nvep.run, "study.toml", "store", {"mine": define(NOTEBOOK)}, verify=True)
    assert any("mine was not verified" in note for note in notes) and REPEATED not in str(notes)


class Remembers:
    best = None

    def __call__(self, problem, rng):
        self.best = rng.random(problem.vehicles) if self.best is None else self.best / 2
        problem.evaluate_keys(self.best)


class Archives:
    __slots__ = ("archive",)

    def __init__(self):
        self.archive = []

    def search(self, problem, rng, extra=0):
        self.archive.append(problem.evaluate_keys(rng.random(problem.vehicles)))


class Resets(Remembers):
    def reset(self, problem):
        self.best, self.problem = None, problem

    def __call__(self, problem, rng):
        self.reset(problem)
        super().__call__(problem, rng)


@pytest.mark.parametrize("processes", [1, 2])
@pytest.mark.parametrize(
    ("make", "attribute"),
    [
        (Remembers, "`best`"),
        (lambda: functools.partial(Archives().search, extra=1), "`archive`"),
        (Resets, None),
    ],
)
def test_state_that_reaches_the_next_run_is_reported(make, attribute, processes):
    solver, words = make(), f"carries state from one run to the next in {attribute or ''}"
    assert warns_of(words, solver, processes=processes) == bool(attribute)
    assert not warns_of("has changed", solver, processes=processes)


def timed(pauses):
    """A function that computes for the next of `pauses` before each of its evaluations.

    The pauses are long, so that a garbage collection or a busy machine cannot change the result.
    """
    Path("study.toml").write_text(
        "name = 's'\nruns = 2\ntime_limit = 1\nsolver.name = 'mine'\n"
        "generate = { family = 'uniform', vehicles = 5 }"
    )

    def mine(problem, rng):
        while True:
            end = time.thread_time() + (pauses.pop(0) if pauses else 0)
            while time.thread_time() < end:
                pass
            problem.evaluate(rng.permutation(5))

    return mine


@pytest.mark.parametrize(
    ("pauses", "options", "words", "is_expected"),
    [
        ([0, 2], {}, "far over its time limit of 1 s", True),
        ([0.7], {}, "on start-up", True),
        ([0, 0, 0, 0.7], {}, "on start-up", True),
        ([1.1], {"processes": 2}, "on start-up", True),
        ([1.1, 1.1, 1.1], {"warm_up": True}, "time limit", False),
        ([1.1], {"warm_up": True, "processes": 2}, "time limit", False),
        ([0.22] * 99, {}, "time limit", False),
    ],
)
def test_lost_and_extra_time_is_reported(pauses, options, words, is_expected):
    assert warns_of(words, timed(list(pauses)), **options) == is_expected


def test_a_warm_up_changes_no_record():
    for store in ("cold", "warm"):
        nvep.run("study.toml", store, {"mine": define(NOTEBOOK)}, warm_up=store == "warm")
    assert nvep.runs("cold")["trace"].tolist() == nvep.runs("warm")["trace"].tolist()


def test_a_busy_background_thread_is_reported(script):
    result = script("""
    import threading
    threading.Thread(target=compute_for, args=[600], daemon=True).start()
    # On a loaded machine, the thread may get no CPU while nvep looks, so try until a deadline.
    deadline = time.monotonic() + 60
    try:
        while time.monotonic() < deadline:
            study(shuffle, "runs = 1; time_limit = 0.05")
    except nvep.Note as note:
        print(note)
    """)
    assert "other threads were computing" in result.stdout
