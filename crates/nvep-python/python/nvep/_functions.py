"""Python functions as solvers: their signatures, and one run of a function."""

import inspect
import json
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._limits import Limits
from ._native import FinishedRun, Fleet, Interrupt, Problem
from ._stopping import Stopper

SolverFunction = Callable[..., object]
# nvep reads these keys of a [[solver]] table itself, so they never reach a function.
_RESERVED_KEYS = ("name", "label", "runs", "evaluations", "time_limit")


class Argument(NamedTuple):
    """A parameter of a solver function that an experiment file may set."""

    name: str
    is_required: bool
    default_json: str | None


@dataclass(frozen=True)
class Signature:
    """The parameters of a solver function, after `problem` and `rng`."""

    arguments: list[Argument]
    takes_others: bool

    @classmethod
    def of(cls, name: str, function: SolverFunction) -> "Signature":
        try:
            signature = inspect.signature(function)
            bound = signature.bind_partial("problem", "rng").arguments
        except TypeError as error:
            raise TypeError(f"the solver {name} must be a function of (problem, rng)") from error
        arguments, takes_others = [], False
        for key, parameter in signature.parameters.items():
            takes_others |= parameter.kind is parameter.VAR_KEYWORD
            is_named = parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
            if key in bound or not is_named:
                continue
            if key in _RESERVED_KEYS:
                raise TypeError(f"the solver {name} has a parameter `{key}`, which nvep reserves")
            is_required = parameter.default is parameter.empty
            arguments.append(Argument(key, is_required, _as_json(parameter.default)))
        return cls(arguments, takes_others)


def _as_json(default: object) -> str | None:
    """A default is recorded only if JSON preserves it, because the function gets it back."""
    with suppress(TypeError, ValueError):
        text = json.dumps(default, allow_nan=False)
        if default is not None and repr(json.loads(text)) == repr(default):
            return text
    return None


def run_function(
    function: SolverFunction,
    fleet: Fleet,
    limits: Limits,
    arguments: Mapping[str, Any],
    parent: Problem | Interrupt,
    place: tuple[str, int] | None = None,
) -> FinishedRun:
    """Makes one run of `function` on the calling thread.

    `parent` is the run that encloses this one, or else the flag that Ctrl-C sets. `place` is the
    instance's label and the run's number, in a study.
    """
    import numpy as np

    generator, stopper = np.random.default_rng(limits.seed), Stopper()
    with _seeded_global_generators(limits.seed):
        problem = Problem(fleet, limits, stopper.exception, parent, place)
        try:
            stopper.call(lambda: function(problem, generator, **arguments))
        finally:
            # Any thread that the function left behind is stopped at its next evaluation.
            finished = problem._finish()
    return finished


@contextmanager
def _seeded_global_generators(seed: int) -> Iterator[None]:
    """Seeds `random` and `numpy.random`, which many libraries use, and restores them afterwards."""
    import numpy as np

    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed([seed >> 32, seed % 2**32])
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)
