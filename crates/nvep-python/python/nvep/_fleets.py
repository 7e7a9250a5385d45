"""Fleets from files, from the generators and from the standard suites."""

from os import PathLike
from typing import Literal

from . import _native
from ._limits import checked_integer
from ._native import Fleet
from ._paths import expanded


def read_fleet(
    path: str | PathLike[str],
    *,
    fuel_column: str | int | None = None,
    consumption_column: str | int | None = None,
    name_column: str | int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Fleet:
    """Reads a fleet file, as `nvep solve` does. An option that is not given is detected.

    Choose a column by its header, or by its 1-based number as on the command line. If nvep has to
    make an assumption about the file, it gives a `Note` warning.
    """
    options: dict[str, object] = {
        "fuel_column": fuel_column,
        "consumption_column": consumption_column,
        "name_column": name_column,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
    }
    return _native.read_fleet(expanded(path), options)


def generate(family: str, vehicles: int, seed: int = 1, **parameter: float) -> Fleet:
    """A random fleet, the same as `nvep generate` gives.

        nvep.generate("power", 100, seed=3, gamma=1.2)

    The families are "uniform", "lognormal" (with the parameter `sigma`), "power", "types" and
    "wide" (each with `gamma`), and "concurrent" (with `noise`). docs/algorithms.md defines them.
    Fleets with the same seed share random numbers, so give each fleet of a study another seed.
    """
    vehicles, seed = checked_integer("vehicles", vehicles, 0), checked_integer("seed", seed, 0)
    return _native.generate(family, vehicles, seed, list(parameter.items()))


class Suite(dict[str, Fleet]):
    """A benchmark's fleets by their labels, with their proved optima."""

    optima: dict[str, float]
    """The optimal distance of each fleet."""
    optimal_orders: dict[str, list[int]]
    """A 0-based optimal order of each fleet."""

    def __repr__(self) -> str:
        return f"<nvep.Suite of {len(self)} fleets: {', '.join(self)}>"


def suite(name: str) -> Suite:
    """The fleets of a standard benchmark. The only suite is "standard-1", which has 60 fleets.

        fleets = nvep.suite("standard-1")
        fleet, optimum = fleets["power1.2-50-1"], fleets.optima["power1.2-50-1"]

    The result, or any part of it, can be the "instances" of an experiment in `run`.
    """
    instances = _native.suite(name)
    fleets = Suite({instance["label"]: instance["fleet"] for instance in instances})
    fleets.optima = {instance["label"]: instance["optimum"] for instance in instances}
    fleets.optimal_orders = {instance["label"]: instance["optimal_order"] for instance in instances}
    return fleets
