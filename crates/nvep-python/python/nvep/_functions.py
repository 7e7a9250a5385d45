"""Python functions as solvers."""

import inspect
import json
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from ._limits import Limits
from ._native import Fleet, Interrupt, Problem, Stop

SolverFunction = Callable[..., object]
# Keys of an experiment file that are nvep's, and so never reach a function.
_TAKEN = ("name", "label", "runs", "evaluations", "time_limit")


@dataclass(frozen=True)
class Signature:
    """What an experiment file may set: each argument's name, need and default as JSON."""

    name: str
    arguments: list[tuple[str, bool, str | None]]
    takes_others: bool

    @classmethod
    def of(cls, name: str, function: SolverFunction) -> "Signature":
        try:
            signature = inspect.signature(function)
            given = signature.bind_partial("problem", "rng").arguments
        except TypeError as error:
            raise TypeError(f"the solver {name} must be a function of (problem, rng)") from error
        others = [own for own in signature.parameters.values() if own.name not in given]
        named = [own for own in others if own.kind in (own.POSITIONAL_OR_KEYWORD, own.KEYWORD_ONLY)]
        for taken in (own.name for own in named if own.name in _TAKEN):
            raise TypeError(
                f"the solver {name} has a parameter `{taken}`, which is a key of nvep's"
            )
        arguments = [(own.name, own.default is own.empty, _as_json(own.default)) for own in named]
        return cls(name, arguments, any(own.kind is own.VAR_KEYWORD for own in others))


def _as_json(default: object) -> str | None:
    """Only a default that survives the trip is recorded, since the function gets it back."""
    with suppress(TypeError, ValueError):
        text = json.dumps(default, allow_nan=False)
        if default is not None and repr(json.loads(text)) == repr(default):
            return text
    return None


@dataclass(frozen=True)
class Call:
    """One run of a solver function."""

    fleet: Fleet
    limits: Limits
    arguments: Mapping[str, Any]

    def make(self, function: SolverFunction, interrupt: Interrupt | None = None) -> Problem:
        import numpy as np

        generator = np.random.default_rng(self.limits.seed)
        with _global_generators(self.limits.seed):
            problem = Problem(self.fleet, self.limits, interrupt)
            with suppress(Stop):
                function(problem, generator, **self.arguments)
        return problem


@contextmanager
def _global_generators(seed: int) -> Iterator[None]:
    """Seeds `random` and `numpy.random` for a while, since many libraries draw from those."""
    import numpy as np

    states = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed([seed >> 32, seed % 2**32])
    try:
        yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])
