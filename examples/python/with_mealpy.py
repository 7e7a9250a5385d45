"""mealpy's whale optimisation on permutations."""

import nvep
from mealpy import WOA, PermutationVar
from numpy.random import Generator


def whales(problem: nvep.Problem, rng: Generator, population: int = 30) -> None:
    # mealpy passes a permutation as whole floats, which `evaluate` takes as they are.
    orders = PermutationVar(valid_set=list(range(problem.vehicles)))
    task = {"obj_func": problem.evaluate, "bounds": orders, "minmax": "max", "log_to": None}
    # Its schedule follows the epochs. They overshoot the budget, and nvep ends the run there.
    epochs = (problem.budget or 10_000) // population + 1
    WOA.OriginalWOA(epoch=epochs, pop_size=population).solve(task, seed=problem.seed)
