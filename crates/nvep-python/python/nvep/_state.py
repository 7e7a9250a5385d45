"""Detects a callable object that carries state from one run to the next."""

import functools
import hashlib
import inspect
import io
import pickle
from collections.abc import Iterator
from dis import Instruction
from types import MethodType, ModuleType
from typing import Any

from ._bytecode import instructions
from ._code_version import attributes, is_users_module


class StateMonitor:
    """Watches the attributes of a solver that is an object or a bound method.

    An attribute that each call assigns before reading it carries nothing over, and is ignored.
    """

    def __init__(self, solver: Any) -> None:
        while isinstance(solver, functools.partial):
            solver = solver.func
        is_method = isinstance(solver, MethodType)
        self._owner = solver.__self__ if is_method else solver
        method = solver.__func__ if is_method else type(solver).__call__
        self._reset_names = _assigned_before_read(type(self._owner), method)
        self._initial = self._snapshot()

    def changed_attributes(self) -> list[str]:
        """The attributes that have changed since the monitor was created."""
        differences = self._snapshot().items() ^ self._initial.items()
        return sorted({name for name, _ in differences})

    def _snapshot(self) -> dict[str, object]:
        values: dict[str, object] = {}
        for cls in reversed(type(self._owner).__mro__):
            if is_users_module(cls.__module__):
                values.update(vars(cls))
        if not hasattr(self._owner, "__wrapped__"):  # A decorator's caches are not the solver's.
            values.update(attributes(self._owner))
        names = (name for name in values.keys() - self._reset_names if not name.startswith("__"))
        return {name: _digest(values[name]) for name in names}


class _IdentityPickler(pickle.Pickler):
    """Pickles functions, classes and modules by identity, because many cannot be found by name."""

    def persistent_id(self, value: object) -> int | None:
        is_code = inspect.isfunction(value) or isinstance(value, type | ModuleType)
        return id(value) if is_code else None


def _digest(value: object) -> object:
    stream = io.BytesIO()
    try:
        _IdentityPickler(stream).dump(value)
    except Exception:
        return id(value)
    return hashlib.sha256(stream.getbuffer()).digest()


def _assigned_before_read(cls: type, method: object) -> set[str]:
    """The attributes whose first mention in `method` is an assignment."""
    first_mentions: dict[str, str] = {}
    for step in _with_called_methods(cls, method, set()):
        # A constant is a mention too, as in `hasattr(self, "best")`.
        if isinstance(step.argval, str) and step.opname.endswith(("ATTR", "METHOD", "CONST")):
            first_mentions.setdefault(step.argval, step.opname)
    return {name for name, operation in first_mentions.items() if operation == "STORE_ATTR"}


def _with_called_methods(cls: type, method: object, visited: set[object]) -> Iterator[Instruction]:
    """The instructions of `method`, with those of each method of `cls` where it is first named."""
    if not inspect.isfunction(method) or method in visited:
        return
    visited.add(method)
    for step in instructions(method.__code__):
        yield step
        if step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            called = inspect.getattr_static(cls, step.argval, None)
            yield from _with_called_methods(cls, called, visited)
