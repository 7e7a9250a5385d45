"""Worker processes, and the functions of a script that they must be able to load."""

import os
import signal
import subprocess
import sys

import nvep
import pytest


def test_a_scripts_cached_helpers_and_deap_classes_work_in_workers(script):
    script("""
    import functools
    from deap import base, creator

    creator.create("Far", base.Fitness, weights=(1.0,))
    creator.create("Order", list, fitness=creator.Far)

    @functools.lru_cache(maxsize=7)
    def triangle(n):
        return n and n + triangle(n - 1)

    def mine(problem, rng):
        assert (triangle(4), triangle.cache_info().maxsize) == (10, 7)
        while True:
            order = creator.Order(rng.permutation(12).tolist())
            order.fitness.values = (problem.evaluate(order),)

    apart, here = (study(mine, "runs = 3; evaluations = 20", processes=n) for n in (2, 1))
    assert apart.distance.tolist() == here.distance.tolist()
    """)


@pytest.mark.parametrize(
    "definition",
    [
        "import threading; thing = threading.Lock(); use = lambda: thing",
        "import string; string.thing = 1; use = lambda: string.thing",
        "Thing = type('Thing', (), {'__reduce__': lambda _: 'thing'}); thing = Thing()\n"
        "    use = lambda: thing",
    ],
    ids=["cannot be pickled", "added to a module", "pickled by name"],
)
def test_what_cannot_reach_a_worker_fails_with_the_way_out(script, definition):
    result = script(f"""
    {definition}
    try:
        study(lambda problem, rng: use(), "runs = 1", processes=2)
    except Exception as error:
        print(error, getattr(error, "__notes__", ""))
    """)
    assert "use processes=1" in result.stdout


def test_a_worker_has_the_scripts_arguments_and_an_empty_input(script):
    script("""
    import sys
    sys.argv[1:] = ["--size", "3"]
    expected = list(sys.argv)

    def mine(problem, rng):
        assert (sys.argv, sys.stdin.read()) == (expected, "")
        problem.evaluate(range(12))

    assert len(study(mine, "runs = 4", processes=2)) == 4
    """)


def test_a_process_that_dies_is_reported():
    with pytest.raises(RuntimeError, match="ended with the code 3"):
        nvep.run("study.toml", "store", {"mine": lambda problem, rng: os._exit(3)}, processes=2)


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
def test_a_worker_that_dies_is_reported_although_it_has_a_forked_child(script):
    # The script's output ends only once the child has ended too.
    result = script("""
    def mine(problem, rng):
        if os.fork() == 0:
            time.sleep(600)
        os._exit(3)

    try:
        study(mine, "runs = 1", processes=2)
    except RuntimeError as error:
        print(error)
    """)
    assert "ended with the code 3" in result.stdout


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_their_parent(name):
    # The sum never releases the interpreter's lock, so no Python thread could end the worker.
    code = (
        "import nvep, os\n"
        "def mine(problem, rng): os.write(2, b'ready\\n'); sum(range(10**15))\n"
        "nvep.run('study.toml', 'store', dict(mine=mine), processes=2)"
    )
    arguments = [sys.executable, "-W", "ignore", "-c", code]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, start_new_session=True) as parent:
        try:
            assert parent.stderr.readline() == parent.stderr.readline() == b"ready\n"
            parent.send_signal(getattr(signal, name))
            # The pipe ends once every process that shares it has ended.
            parent.communicate(timeout=60)
        except BaseException:
            os.killpg(parent.pid, signal.SIGKILL)
            raise
