"""NiaPy's differential evolution on random keys."""

from typing import Any

import nvep
from niapy.algorithms.basic import DifferentialEvolution
from niapy.problems import Problem
from niapy.task import Task
from numpy.random import Generator


def evolution(problem: nvep.Problem, rng: Generator, population: int = 30) -> None:
    class Keys(Problem):  # NiaPy wants a subclass, and minimises by default.
        def _evaluate(self, keys: Any) -> Any:
            return -problem.evaluate_keys(keys)

    algorithm = DifferentialEvolution(population_size=population, seed=problem.seed)
    algorithm.run(Task(problem=Keys(problem.vehicles, 0, 1)))
    if algorithm.bad_run():  # Outside the main thread, NiaPy keeps exceptions to itself.
        raise algorithm.exception
