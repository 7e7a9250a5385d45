"""One run of one solver."""

from __future__ import annotations

import inspect
import warnings
from dataclasses import dataclass, field, replace
from math import inf
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._functions import SolverFunction, run_function
from ._limits import UNLIMITED, Limits, checked_float, checked_integer
from ._native import FinishedRun, Fleet, Interrupt, Note, Problem
from ._plan import Plan
from ._stopping import ctrl_c_sets

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Solution:
    """The best order of a run, with its distance and any proof of its quality."""

    distance: float
    """How far out the last vehicle gets."""
    order: list[int]
    """The vehicles' 0-based indices, from the first to stop to the one that goes farthest."""
    optimal: bool
    """Whether it is proved that no order is better by more than a relative 1e-9."""
    upper_bound: float | None
    """No order goes farther. Only the exact solvers have a bound."""
    gap: float | None
    """1 - distance / upper_bound. This is a fraction, whereas a study's gaps are in percent."""
    evaluations: int
    seconds: float = field(compare=False)
    ending: str
    """Why the run ended: finished, budget, time_limit, memory_limit or gap."""
    trace: list[tuple[int, float]] = field(repr=False)
    """A pair (evaluation, distance) for each new best distance."""
    plan: Plan = field(repr=False, compare=False)


def solve(
    fleet: Fleet | Problem,
    solver: str | SolverFunction = "exact",
    *,
    seed: int | None = None,
    evaluations: float | Literal["unlimited"] | None = None,
    time_limit: float | None = None,
    start: ArrayLike | None = None,
    memory_limit: int | None = None,
    gap: float = 0.0,
    threads: int | None = None,
    one_way: bool = False,
    **parameters: Any,
) -> Solution:
    """Runs one solver on one fleet. By default it finds the best order and proves it optimal.

        nvep.solve(fleet)
        nvep.solve(fleet, "mfwa", seed=7, population=10)

    `solver` is a name from `solvers()`, or a function `(problem, rng)`. Any keyword that is not
    listed here is a parameter of the solver.
    `seed` is 1 by default.
    `evaluations` is the budget. The default is 10,000, unless the solver has a stopping criterion.
    `time_limit` is in seconds. The default is 60 for `exact`, and no limit for other solvers.
    `start` is the first order of a solver that improves one order, such as `hill`.
    `memory_limit` is in bytes.
    `gap` is a fraction, so 0.01 means 1%. `exact` stops once it has proved that its order is
    within this gap of the optimum.
    `threads` is the number of threads of `exact`. The default is one for each core.
    `one_way` means that no vehicle returns, which doubles the distances.

    Inside a solver function, pass the function's `problem` instead of a fleet:

        def hybrid(problem, rng):
            first = nvep.solve(problem, "mfwa", evaluations=1000)
            nvep.solve(problem, "hill", start=first.order)

    Such a call counts against the budget and the time limit of the function's run. Without
    `evaluations` and `time_limit`, the solver may use all that is left. If nothing is left, the
    call raises `Stop`. Each call gets a new seed, which is derived from the run's seed.
    """
    if not isinstance(fleet, Fleet | Problem):
        raise TypeError("solve needs a Fleet; nvep.Fleet and nvep.read_fleet make one")
    budget = UNLIMITED if evaluations == "unlimited" else evaluations
    limits = Limits(
        seed=1 if seed is None else checked_integer("seed", seed, 0),
        evaluations=None if budget is None else checked_integer("evaluations", budget, 1),
        time_limit=None if time_limit is None else checked_float("time_limit", time_limit, 0, 1e9),
        gap=checked_float("gap", gap, 0, 1),
        threads=0 if threads is None else checked_integer("threads", threads, 1),
        memory_limit=None
        if memory_limit is None
        else checked_integer("memory_limit", memory_limit, 1),
    )
    if callable(solver) and start is not None:
        parameters["start"] = start
    if callable(solver) and parameters:
        _check_parameters(solver, list(parameters))
    enclosing = None
    if isinstance(fleet, Problem):
        enclosing, next_seed, fleet = fleet, fleet._begin_subrun(), fleet.fleet
        limits = replace(limits, seed=next_seed) if seed is None else limits
    if not callable(solver):
        order = _start_order(fleet, start)
        run = _native.solve(fleet, solver, _settings(solver, parameters), limits, order, enclosing)
    elif enclosing is None:
        run = _run_outside_study(solver, fleet, limits, parameters)
    else:
        run = run_function(solver, fleet, limits, parameters, enclosing)
        enclosing._end_subrun(run)
    fields = run.solution_fields()
    if one_way:
        fields["distance"] *= 2
        fields["upper_bound"] = fields["upper_bound"] and 2 * fields["upper_bound"]
        fields["trace"] = [(evaluation, 2 * distance) for evaluation, distance in fields["trace"]]
    return Solution(**fields, plan=Plan(fleet, fields["order"], one_way))


def _run_outside_study(
    function: SolverFunction, fleet: Fleet, limits: Limits, parameters: dict[str, Any]
) -> FinishedRun:
    copy, uncounted = _native.monitored(fleet, includes_copies=False)
    with ctrl_c_sets(interrupt := Interrupt()):
        run = run_function(function, copy, limits, parameters, interrupt)
    # The caller may be a solver function itself, whose budget does not include this run.
    run.record_as_uncounted(fleet)
    if warning := uncounted.warning(getattr(function, "__name__", "the function")):
        warnings.warn(warning, Note, stacklevel=3)
    return run


def _check_parameters(function: SolverFunction, names: list[str]) -> None:
    """Refuses a keyword that neither `function` nor `solve` has, and suggests the nearest one."""
    try:
        declared = list(inspect.signature(function, follow_wrapped=False).parameters.values())
    except ValueError:  # A compiled function may have no signature.
        return
    known = [parameter.name for parameter in declared]
    if set(names) <= set(known) or any(other.kind is other.VAR_KEYWORD for other in declared):
        return
    common = ["seed", "evaluations", "time_limit"]
    try:
        label = getattr(function, "__name__", "solver")
        _native.check_names(f"{label} parameter", names, known[2:] + common)
    except ValueError as error:
        raise TypeError(str(error)) from None


def _settings(solver: str, parameters: dict[str, Any]) -> list[tuple[str, float]]:
    try:
        return [(name, checked_float(name, value, -inf, inf)) for name, value in parameters.items()]
    except TypeError as error:
        message = f"{error}; to use the default, leave out the parameter"
    # If a name is wrong too, that is the more useful message.
    known = solvers()
    _native.check_names("solver", [solver], list(known))
    _native.check_names(f"{solver} parameter", list(parameters), list(known[solver]))
    raise TypeError(message)


def _start_order(fleet: Fleet, start: ArrayLike | None) -> list[int] | None:
    try:
        return None if start is None else _native.checked_order(fleet, start)
    except ValueError as error:
        raise ValueError(f"`start` is not an order of this fleet: {error}") from None


def solvers() -> dict[str, dict[str, float]]:
    """The built-in solvers by name, each with its parameters' defaults."""
    return {name: dict(defaults) for name, defaults in _native.solvers()}
