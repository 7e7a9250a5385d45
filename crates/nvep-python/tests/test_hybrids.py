"""Solvers that run within a function's run, and evaluations that escape its budget."""

import contextlib
import copy
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nvep
import pytest
from test_bias import warns_of

FLEET = nvep.generate("power", 30)


def hybrid(problem, rng):
    first = nvep.solve(problem, "mfwa", evaluations=20)
    nvep.solve(problem, "hill", start=first.order)


def shuffle(problem, rng):
    while True:
        problem.evaluate(rng.permutation(problem.vehicles))


@pytest.mark.parametrize("first_solver", ["mfwa", shuffle])
def test_a_hybrid_equals_its_stages_run_one_after_the_other(first_solver):
    def stages(problem, rng):
        first = nvep.solve(problem, first_solver, evaluations=100, seed=5)
        assert problem.evaluations == 100 and problem.best_order == first.order
        assert nvep.solve(problem, "hill", start=first.order, seed=6).evaluations == 200

    first = nvep.solve(FLEET, first_solver, evaluations=100, seed=5)
    second = nvep.solve(FLEET, "hill", start=first.order, evaluations=200, seed=6)
    whole = nvep.solve(FLEET, stages, evaluations=300)
    assert second.trace[0] == (1, first.distance) and len(second.trace) > 1
    assert whole.trace == first.trace + [(100 + at, value) for at, value in second.trace[1:]]
    assert (whole.order, whole.evaluations, whole.ending) == (second.order, 300, "budget")


def test_restarts_have_their_own_seeds_and_end_at_the_budget():
    def restarts(problem, rng, results):
        while True:
            results.append(nvep.solve(problem, "random", evaluations=40))

    runs = [], [], []
    for seed, results in zip([1, 1, 2], runs, strict=True):
        whole = nvep.solve(FLEET, restarts, seed=seed, evaluations=100, results=results)
        assert [result.evaluations for result in results] == [40, 40, 20]
        assert whole.distance == max(result.distance for result in results)
    assert runs[0] == runs[1] and len({result.distance for result in runs[0] + runs[2]}) == 6


def in_threads(problem, solvers):
    """The results of those solvers that started before the run had ended."""
    with ThreadPoolExecutor(len(solvers)) as pool:
        calls = [pool.submit(nvep.solve, problem, solver) for solver in solvers]
    return [call.result() for call in calls if not isinstance(call.exception(), nvep.Stop)]


@pytest.mark.parametrize("seed", range(5))
def test_threads_that_solve_at_once_share_the_budget_and_lose_no_result(seed):
    parts = []

    def portfolio(problem, rng):
        parts.extend(in_threads(problem, ["hill", "sa", "mfwa", shuffle]))

    whole = nvep.solve(FLEET, portfolio, evaluations=500_000, seed=seed)
    assert whole.evaluations == sum(part.evaluations for part in parts) == 500_000
    assert whole.distance == max(part.distance for part in parts) == FLEET.distance(whole.order)
    for values in zip(*whole.trace, strict=True):
        assert list(values) == sorted(set(values))
    assert whole.trace[0][0] == 1 and whole.ending == "budget"


def test_a_solver_keeps_its_result_if_others_use_the_budget_meanwhile():
    def outer(problem, rng):
        def inner(sub, rng):
            nvep.solve(problem, "random", evaluations=400, seed=1)
            assert (sub.budget, sub.evaluations, sub.budget_used) == (1000, 0, 0.4)
            nvep.solve(sub, "sa", seed=2)
            assert (problem.evaluations, problem.best_order) == (1000, sub.best_order)

        assert nvep.solve(problem, inner).evaluations == 600

    whole = nvep.solve(FLEET, outer, evaluations=1000)
    alone = nvep.solve(FLEET, "sa", evaluations=600, seed=2)
    assert (whole.order, whole.trace[-1][0]) == (alone.order, 400 + alone.trace[-1][0])


def test_solvers_in_threads_end_when_the_runs_clock_reaches_its_limit():
    thread_seconds = []

    def timed(problem, solver):
        start = time.thread_time()
        with contextlib.suppress(nvep.Stop):
            nvep.solve(problem, solver)
        thread_seconds.append(time.thread_time() - start)

    def portfolio(problem, rng):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(timed, [problem] * 4, ["sa", "hill", "ga", "ils"]))

    study = {"name": "s", "runs": 1, "time_limit": 0.5, "solver": {"name": "mine"}}
    nvep.run({**study, "instances": [FLEET]}, "store", {"mine": portfolio})
    # These are CPU times. With a clock of its own, the first solver alone would reach the limit.
    assert nvep.runs("store")["ending"][0] == "time_limit" and max(thread_seconds) < 0.45


def test_a_function_that_fails_within_a_run_is_still_counted():
    def fails(problem, rng):
        problem.evaluate(range(30))
        raise KeyError

    def outer(problem, rng):
        with pytest.raises(KeyError):
            nvep.solve(problem, fails)

    assert nvep.solve(FLEET, outer).evaluations == 1


@pytest.mark.parametrize("solver", ["hill", "tbvls", "ils", "sa"])
def test_a_start_order_is_the_first_evaluation(solver):
    start = range(29, -1, -1)
    assert nvep.solve(FLEET, solver, start=start, evaluations=1).order == list(start)


def test_a_start_order_that_cannot_be_used_is_refused():
    with pytest.raises(ValueError, match="mfwa takes no start order"):
        nvep.solve(FLEET, "mfwa", start=range(30))
    for start in (range(1, 31), [0, 1], [range(30)] * 2):
        with pytest.raises(ValueError, match="`start` is not an order"):
            nvep.solve(FLEET, "hill", start=start)


def test_a_hybrid_uses_the_time_limit_of_its_study_and_gives_no_warning():
    study = Path("study.toml").read_text().replace("fleets = 8", "fleets = 1")
    Path("study.toml").write_text(study.replace("evaluations = 50", "time_limit = 0.1"))
    nvep.run("study.toml", "store", {"mine": hybrid})
    runs = nvep.runs("store").query("solver == 'mine'")
    assert set(runs["ending"]) == {"time_limit"} and runs["evaluations"].min() > 20
    assert runs["seconds"].min() >= 0.1


@pytest.mark.parametrize(
    "call",
    [
        "nvep.run('study.toml', 'store', dict(mine=mine))",
        "nvep.solve(nvep.generate('uniform', 9), mine, evaluations=1e12)",
    ],
)
def test_ctrl_c_ends_a_solver_within_a_run(interrupted, call):
    Path("study.toml").write_text(Path("study.toml").read_text() + "evaluations = 1e12")
    output = interrupted(
        "import nvep, threading, concurrent.futures\n"
        "def mine(problem, rng):\n"
        "    with concurrent.futures.ThreadPoolExecutor() as pool:\n"
        "        pool.submit(nvep.solve, problem, 'sa')\n"
        "        threading.Timer(0.3, print, ['ready']).start()\n"
        "        nvep.solve(problem, 'hill')\n" + call
    )
    assert output.endswith("KeyboardInterrupt\n")


@pytest.mark.parametrize(
    ("free", "count", "processes"),
    [
        (lambda fleet: nvep.solve(fleet, "hill", evaluations=70), 70, 1),
        (lambda fleet: nvep.solve(fleet, shuffle, evaluations=7), 7, 1),
        (lambda fleet: copy.deepcopy(fleet).distance([range(9)] * 3), 3, 1),
        (lambda fleet: fleet.distance([range(9)] * 2), 2, 2),
    ],
)
def test_uncounted_evaluations_are_reported(free, count, processes):
    def mine(problem, rng):
        free(problem.fleet)
        problem.evaluate(range(9))

    assert warns_of(f"mine made {count} evaluations that nvep did not", mine, processes=processes)


def test_counted_evaluations_and_other_fleets_give_no_warning():
    def mine(problem, rng):
        nvep.solve(nvep.Fleet(problem.fleet.fuel[:4], problem.fleet.consumption[:4]))
        hybrid(problem, rng)

    assert not warns_of("did not count", mine)
    assert set(nvep.runs("store")["evaluations"]) == {50}


def test_a_single_run_warns_of_uncounted_evaluations_too():
    def free(problem, rng):
        problem.evaluate(nvep.solve(problem.fleet, "hill").order)

    with pytest.warns(nvep.Note, match="free made 10000 evaluations") as caught:
        nvep.solve(FLEET, free)
    assert caught[0].filename == __file__
