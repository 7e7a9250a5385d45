"""The seed and the limits of one run, and the checks on them."""

from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

UNLIMITED = 2**64 - 1


@dataclass(frozen=True)
class Limits:
    seed: int
    evaluations: int | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    gap: float = 0.0
    threads: int = 1
    cpu_timed: bool = False


def number(name: str, value: Any, least: float, greatest: float) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"`{name}` must be a number, but is {value!r}")
    if not least <= cast(float, value) <= greatest:
        raise ValueError(f"`{name}` must be from {least:g} to {greatest:g}, but is {value}")
    return float(value)


def whole(name: str, value: Any, least: int, greatest: int = UNLIMITED) -> int:
    """Takes 1e4 too."""
    if not number(name, value, least, greatest).is_integer():
        raise ValueError(f"`{name}` must be a whole number, but is {value}")
    return int(value)
