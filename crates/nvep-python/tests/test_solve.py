import contextlib
import json
import pickle
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
import nvep
import pytest
from nvep import fireworks

FLEET = nvep.generate("lognormal", 12, seed=3)


@pytest.mark.parametrize("solver", nvep.solvers())
def test_every_solver_gives_what_the_command_gives(solver, command):
    command("generate", "lognormal", "--vehicles", 12, "--seed", 3, "--out", "f.csv")
    options = ("--solver", solver, "--seed", 7, "--evaluations", "2e3", "--one-way", "--json")
    printed = json.loads(command("solve", "f.csv", *options).stdout)
    solution = nvep.solve(FLEET, solver, seed=7, evaluations=2e3, one_way=True)
    for field in ("distance", "optimal", "upper_bound", "gap", "evaluations", "ending"):
        assert getattr(solution, field) == printed[field]
    assert [vehicle + 1 for vehicle in solution.order] == printed["order"]
    assert [step.stops_at for step in solution.plan] == [
        step["stops_at"] for step in printed["plan"]
    ]


def test_errors_have_the_commands_words(command):
    result = command("solve", "f.csv", "--solver", "mfwa", "--set", "populaton=3")
    with pytest.raises(ValueError) as error:
        nvep.solve(FLEET, "mfwa", populaton=3)
    assert (result.returncode, result.stderr) == (2, f"error: {error.value}\n")
    for limits in ({"evaluations": "unlimited"}, {"time_limit": -1}, {"evaluations": 0.5}):
        with pytest.raises(ValueError):
            nvep.solve(FLEET, "mfwa", **limits)


def test_a_plan_is_a_picture_and_a_frame_with_indices_from_zero():
    best = nvep.solve(nvep.Fleet([12, 4, 30], [2, 1, 6], ["<truck>", "jeep", "tanker"]))
    texts = [text.strip() for text in ElementTree.fromstring(best.plan._repr_svg_()).itertext()]
    assert "vehicle 0 <truck>" in texts
    assert best.plan.to_frame()["name"].tolist() == ["tanker", "<truck>", "jeep"]
    assert pickle.loads(pickle.dumps(best)).plan[-1].stops_at == pytest.approx(17 / 3)


def test_other_threads_run_during_a_solve_and_ctrl_c_ends_it(interrupted):
    # The timer can print only if the solver releases the interpreter's lock.
    output = interrupted(
        "import nvep, threading\n"
        "fleet = nvep.generate('uniform', 50)\n"
        "nvep.solve(fleet)\n"
        "threading.Timer(0.3, print, ['ready']).start()\n"
        "nvep.solve(fleet, 'mfwa', evaluations=1e12)"
    )
    assert output.endswith("KeyboardInterrupt\n")


def test_the_budget_ends_a_function_inside_a_batch_and_past_except_exception():
    seen = []

    def stubborn(problem, rng, batch):
        while True:
            try:
                orders = np.argsort(rng.random((batch, problem.vehicles)))
                seen.extend(FLEET.distance(orders))
                problem.evaluate(orders)
            except Exception:
                pass

    solution = nvep.solve(FLEET, stubborn, evaluations=25, batch=10)
    assert (solution.evaluations, solution.ending, len(seen)) == (25, "budget", 30)
    assert solution.trace[-1] == (np.argmax(seen[:25]) + 1, max(seen[:25]))


def test_keys_are_ranks_and_a_refused_row_costs_nothing():
    def probe(problem, rng):
        assert problem.evaluate_keys([0.7, 0.2, 0.5]) == problem.evaluate([2, 0, 1])
        for wrong in ([[0, 1, 2], [0, 0, 1]], [0, 1]):
            with pytest.raises(ValueError):
                problem.evaluate(wrong)
        with pytest.raises(ValueError, match="NaN"):
            problem.evaluate_keys([0.1, np.nan, 0.3])
        assert (problem.evaluations, problem.budget_used, problem.best_order) == (2, 0.5, [2, 0, 1])

    fleet = nvep.Fleet([12, 4, 30], [2, 1, 6])
    assert nvep.solve(fleet, probe, evaluations=4).ending == "finished"
    with pytest.raises(RuntimeError, match="evaluated no order; it must call problem.evaluate"):
        nvep.solve(fleet, lambda problem, rng: None)


@pytest.mark.parametrize(
    ("solver", "options", "exception", "words"),
    [
        (fireworks.mfwa, {"populaton": 3}, TypeError, "did you mean `population`"),
        (fireworks.mfwa, {"evaluation": 3}, TypeError, "did you mean `evaluations`"),
        (fireworks.mfwa, {"mutate": None}, TypeError, "gaussian_sparks=0"),
        ("mfwa", {"local_search": None}, ValueError, "did you mean `local_search_moves`"),
        ("mfwa", {"population": None}, TypeError, "leave out the parameter"),
        ("exact", {"memory_limit": "2GB"}, TypeError, "a number of bytes, such as 2e9"),
        ("exact", {"memory_limit": 1.5}, ValueError, "a number of bytes, such as 2e9"),
        ("exact", {"memory_limit": 2}, ValueError, "in bytes, such as 2e9"),
        ("exact", {"time_limit": "1min"}, TypeError, "a number of seconds"),
        ("exact", {"gap": 5}, ValueError, "0.01 for 1%"),
    ],
)
def test_a_wrong_argument_gets_advice(solver, options, exception, words):
    with pytest.raises(exception, match=words):
        nvep.solve(FLEET, solver, **options)


def test_a_gap_ends_the_exact_solver_early():
    solution = nvep.solve(nvep.generate("power", 500, gamma=1.05), gap=1e-3)
    assert solution.ending == "gap" and not solution.optimal and 0 < solution.gap <= 1e-3


def test_threads_change_nothing():
    fleet = nvep.generate("concurrent", 200)
    assert nvep.solve(fleet, threads=1).order == nvep.solve(fleet).order


def evaluate_for_ever(problem):
    while True:
        problem.evaluate(range(problem.vehicles))


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_run_is_kept_if_a_library_turns_stop_into_another_error():
    def through_compiled_code(problem, rng):
        # Like JAX, SQLite discards its callback's exception, and raises one of its own.
        with contextlib.closing(sqlite3.connect(":memory:")) as database:
            database.create_function("search", 0, lambda: evaluate_for_ever(problem))
            database.execute("select search()")

    library = {"__name__": "sqlite3", "search": evaluate_for_ever}
    exec("def run(problem):\n try: search(problem)\n except BaseException: raise OSError", library)
    for function in (through_compiled_code, lambda problem, rng: library["run"](problem)):
        result = nvep.solve(nvep.generate("uniform", 5), function, evaluations=40)
        assert (result.evaluations, result.ending) == (40, "budget")


def fails_in_its_cleanup(problem, rng):
    try:
        evaluate_for_ever(problem)
    finally:
        raise KeyError


def fails_after_catching_stop(problem, rng):
    def helper():
        with contextlib.suppress(nvep.Stop):
            evaluate_for_ever(problem)

    helper()
    raise KeyError


def fails_after_its_thread_was_stopped(problem, rng):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(evaluate_for_ever, problem).exception()
        raise KeyError


@pytest.mark.parametrize(
    "function",
    [
        fails_in_its_cleanup,
        fails_after_catching_stop,
        fails_after_its_thread_was_stopped,
    ],
)
def test_an_error_of_the_function_is_raised_even_after_its_limit(function):
    with pytest.raises(KeyError):
        nvep.solve(nvep.generate("uniform", 5), function, evaluations=40)
