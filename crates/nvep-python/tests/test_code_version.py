"""The hash of a function's code. `scripts/python-versions-check.sh` runs this on other Pythons."""

import subprocess
import sys

import nvep
import pytest
from nvep._code_version import code_version

NOTEBOOK = '''
import functools
STEP = 0.1
WEIGHTS = (3, 4)
calls, log = 0, []

@functools.lru_cache
def size(n):
    return n

class Mutation:
    def __init__(self, scale):
        self.scale, self.uses = scale, 0

    def apply(self, keys, rng):
        self.uses += 1
        return keys + self.scale * STEP * rng.standard_normal(keys.size)

def draw(rng, n):
    return rng.random(n)

mutation, OPERATORS = Mutation(2), [draw]

def mine(problem, rng, sizes=(1, 2)):
    """A search."""
    global calls
    calls += WEIGHTS[0]
    log.append(calls in {"a", "b", "c"})
    keys = OPERATORS[0](rng, size(problem.vehicles))
    while True:
        problem.evaluate_keys(mutation.apply(keys, rng))
'''


def define(source):
    """Runs `source` like a notebook's cell, and returns its function."""
    cell = {"__name__": "__main__"}
    exec(source, cell)
    return cell["mine"]


LIBRARIES = """
import argparse, dataclasses, math, random, types
import numpy as np
from deap import base, tools

args = argparse.Namespace(step=0.1, sizes=[1, 2], shard="1/2", scale=2)
options = types.SimpleNamespace(rate=0.5, log=[])
squash, rounding, TRANSFORMS = np.tanh, math.floor, [np.sqrt]

def swap(order):
    return order[::-1]

def perturb(order):
    return order

toolbox = base.Toolbox()
toolbox.register("mutate", swap)
toolbox.register("select", tools.selTournament, tournsize=3)

@dataclasses.dataclass
class Settings:
    size: int = 3

def mine(problem, rng):
    class Local:
        width: int = 1

    toolbox.register("evaluate", problem.evaluate)
    options.log.append(options.rate * Settings().size * Local.width)
    low, high = args.sizes
    keys = rng.uniform(low=low, size=problem.vehicles) * args.step * getattr(args, "scale")
    for _ in range(rounding(high)):
        if low < high:
            keys = (lambda a, b: a / b)(squash(TRANSFORMS[0](keys)), high)
            keys = np.clip(keys, low, high)
    toolbox.evaluate(toolbox.mutate(keys.argsort()))
"""


@pytest.mark.parametrize(
    ("old", "new", "is_change"),
    [
        ("STEP = 0.1", "STEP = 0.2", True),
        ("return n\n", "return n + 0\n", True),
        ("keys + self", "keys - self", True),
        ("Mutation(2)", "Mutation(3)", True),
        ("rng.random(n)", "rng.normal(size=n)", True),
        ("(1, 2)", "(1, 3)", True),
        ("WEIGHTS = (3, 4)", "WEIGHTS = (3, 5)", True),
        ("while True", "for _ in range(9)", True),
        ("A search.", "A better description.", False),
        ("    while True:", "    # A comment.\n\n    while True:", False),
        ("STEP = 0.1", "STEP = 0.1\nunused = 5", False),
    ],
)
def test_the_code_version_follows_behaviour(old, new, is_change):
    assert old in NOTEBOOK
    versions = [code_version(define(text)) for text in (NOTEBOOK, NOTEBOOK.replace(old, new))]
    assert (versions[0] != versions[1]) == is_change


@pytest.mark.parametrize(
    ("old", "new", "is_change"),
    [
        ("order[::-1]", "order[::1]", True),
        ('"mutate", swap', '"mutate", perturb', True),
        ("tournsize=3", "tournsize=4", True),
        ("selTournament", "selRoulette", True),
        ("step=0.1", "step=0.2", True),
        ("scale=2", "scale=3", True),
        ("sizes=[1, 2]", "sizes=[1, 3]", True),
        ("rate=0.5", "rate=0.6", True),
        ("np.tanh", "np.sin", True),
        ("math.floor", "math.ceil", True),
        ("np.sqrt", "np.exp", True),
        ("low=low", "high=low", True),
        ("lambda a, b", "lambda b, a", True),
        ("            keys = np.clip", "        keys = np.clip", True),
        ("size: int = 3", "size: int = 4", True),
        ("width: int = 1", "width: int = 2", True),
        ('"1/2"', '"2/2"', False),
        ("    class Local:", '    class Local:\n        "A docstring."', False),
        ("(keys, low, high)", "(\n keys,  # A comment.\n low,\n high,\n)", False),
        ("        if low < high:", "        pass\n        if low < high:", False),
    ],
)
def test_the_code_version_sees_through_libraries_and_layout(old, new, is_change):
    assert old in LIBRARIES
    versions = [code_version(define(text)) for text in (LIBRARIES, LIBRARIES.replace(old, new))]
    assert (versions[0] != versions[1]) == is_change


@pytest.mark.parametrize("source", [NOTEBOOK, LIBRARIES], ids=["notebook", "libraries"])
def test_no_comment_changes_the_code_version(source):
    commented = source.replace("\n", "  # A comment.\n# Another.\n")
    assert code_version(define(commented)) == code_version(define(source))


@pytest.mark.parametrize("source", [NOTEBOOK, LIBRARIES], ids=["notebook", "libraries"])
def test_the_code_version_is_the_same_after_a_run_and_in_another_process(source):
    function = define(source)
    nvep.solve(nvep.generate("uniform", 5), function, evaluations=9)
    code = f"{source}\nimport nvep._code_version as c; print(c.code_version(mine))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        code_version(function)
    ]
