"""The N-vehicle exploration problem (airplane refueling): solvers, and studies of them.

Solve one fleet:

    Fleet(fuel, consumption)      a fleet from lists, arrays or a data frame
    read_fleet(path)              a fleet from a file
    generate(family, vehicles)    a random fleet
    solve(fleet, solver="exact")  one run of one solver; by default, the proved optimum
    solvers()                     the built-in solvers and their parameters

Compare solvers:

    suite("standard-1")           the benchmark's fleets and their optima
    run(experiment, out, solvers) runs a study, and stores its runs in the folder `out`
    report(out)                   the study's tables, figures and statistical tests
    runs(out)                     a data frame with a row for each run
    recorded(out)                 a data frame of the numbers that your solver recorded

Write your own solver:

    Problem                       the first argument of your function `(problem, rng)`
    fireworks.mfwa                the paper's algorithm as such a function, with replaceable steps

`help(nvep.run)`, for example, describes every argument.

>>> fleet = Fleet([12, 4, 30], [2, 1, 6])  # fuel, consumption
>>> solve(fleet).order  # 0-based, from the first vehicle to stop to the one that goes farthest
[2, 0, 1]
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from ._fleets import Suite, generate, read_fleet, suite
from ._native import Fleet, Note, Problem, Stop, __version__
from ._plan import Plan, Step
from ._results import Figure, Report, export, recorded, report, runs
from ._solve import Solution, solve, solvers
from ._study import DryRun, RunSummary, merge, run

__all__ = [
    "DryRun",
    "Figure",
    "Fleet",
    "Note",
    "Plan",
    "Problem",
    "Report",
    "RunSummary",
    "Solution",
    "Step",
    "Stop",
    "Suite",
    "__version__",
    "export",
    "generate",
    "merge",
    "read_fleet",
    "recorded",
    "report",
    "run",
    "runs",
    "solve",
    "solvers",
    "suite",
]

if TYPE_CHECKING:
    from . import fireworks as fireworks
else:

    def __getattr__(name: str) -> object:
        """Imports `fireworks` on first use. That module needs NumPy, which is slow to import."""
        if name == "fireworks":
            return _import_module(".fireworks", __name__)
        raise AttributeError(f"module 'nvep' has no attribute {name!r}")
