"""A hash of a solver's code, by which a store notices that the code has changed.

The hash covers the function and all of the user's code that it refers to: helper functions,
classes, and constants such as `STEP = 0.1`. Installed packages count by their names alone. It
is made from bytecode, so comments, line numbers and file names do not matter.
"""

import argparse
import dis
import functools
import hashlib
import inspect
import platform
import site
import sys
import sysconfig
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Number
from types import FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

from ._bytecode import instructions, normal_form

# Raise this whenever the same code would get another hash, so that stores do not compare the two.
_SCHEME = 2
_CONSTANT_TYPES = (Number, str, bytes, range, type(None))
_ASSIGNMENTS = ("STORE_GLOBAL", "STORE_ATTR", "STORE_DEREF")
# Python adds these to a class. They hold positions, comments or caches.
_CLASS_METADATA = ("__doc__", "__module__", "__firstlineno__", "__slotnames__", "__annotate_func__")


def code_version(function: object) -> str:
    """Returns `PYTHON:HASH`. Two hashes can be compared only if their Pythons are the same."""
    # The first pass finds how the code uses each name.
    parts = _Description(function, _Description(function, _Names()).names).parts
    digest = hashlib.sha256(ascii(parts).encode()).hexdigest()
    return f"{sys.implementation.cache_tag}.{_SCHEME}:{digest[:16]}"


def package_versions(function: object) -> dict[str, str]:
    """The versions of Python, of NumPy, and of the installed packages that the code refers to."""
    from importlib import metadata

    versions = {"python": platform.python_version()}
    packages = {name.partition(".")[0] for name in _Description(function, _Names()).modules}
    for package in {"numpy"} | packages - sys.stdlib_module_names - {"nvep", ""}:
        try:
            versions[package] = str(metadata.version(package))
        except metadata.PackageNotFoundError:  # It is installed under another name, or not at all.
            if isinstance(version := getattr(sys.modules.get(package), "__version__", None), str):
                versions[package] = version
    return versions


def attributes(value: object) -> dict[str, Any]:
    """The attributes of an instance, whether they are in its `__dict__` or in slots."""
    found = dict(getattr(value, "__dict__", {}))
    for cls in type(value).__mro__:
        for name, slot in vars(cls).items():
            if "__slots__" in vars(cls) and inspect.ismemberdescriptor(slot):
                with suppress(AttributeError):
                    found[name] = slot.__get__(value)
    return found


def is_users_module(name: object) -> bool:
    """Whether the module is a script, a notebook, or any other that is not installed."""
    if name == "__main__" or name not in sys.modules:
        return True
    path = getattr(sys.modules[str(name)], "__file__", None)
    return path is not None and not path.startswith(_installation_folders())


@functools.cache
def _installation_folders() -> tuple[str, ...]:
    return (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())


@dataclass(frozen=True)
class _Names:
    """The names in the user's code."""

    assigned: set[str] = field(default_factory=set)
    """Their values are state, not code."""
    used: set[str] = field(default_factory=set)
    quoted: set[str] = field(default_factory=set)


class _Description:
    """Walks from a solver to all that it refers to, and lists what defines its behaviour."""

    def __init__(self, solver: object, known_names: _Names) -> None:
        self.parts: list[object] = []
        self.names = _Names()
        self.modules: set[str] = set()
        self._known = known_names
        self._visited: dict[int, object] = {}
        # The solver's own module counts as the user's, even if it is installed.
        self._solver_module = getattr(getattr(solver, "func", solver), "__module__", None)
        self._pending = [solver]
        while self._pending:
            self._visit(self._pending.pop())

    def _visit(self, value: Any) -> None:
        if isinstance(value, _CONSTANT_TYPES):
            self.parts.append(hex(value) if isinstance(value, int) else repr(value))
        elif isinstance(value, tuple):
            self.parts.append(len(value))
            self._pending += value
        elif isinstance(value, list | dict):
            # A list or dict may be a log that each run extends, so only its functions count.
            items = value.values() if isinstance(value, dict) else value
            self._pending += [item for item in items if _is_routine(item)]
        elif id(value) not in self._visited:
            self._visited[id(value)] = value
            self._visit_object(value)

    def _visit_object(self, value: Any) -> None:
        owner = value if isinstance(value, FunctionType | type) else type(value)
        self.modules.add(value.__name__ if isinstance(value, ModuleType) else str(owner.__module__))
        if isinstance(value, functools.partial):
            self._pending += [value.func, value.args]
            self._add_named(value.keywords)
        elif isinstance(value, MethodType):
            self._pending += [value.__func__, value.__self__]
        elif isinstance(value, property):
            self._pending += [value.fget, value.fset]
        elif isinstance(value, FunctionType) and self._is_users(value.__globals__.get("__name__")):
            self._visit_function(value)
        elif isinstance(value, type) and self._is_users(value.__module__):
            self._pending += value.__bases__
            self._add_named({k: v for k, v in vars(value).items() if k not in _CLASS_METADATA})
        elif self._is_users(type(value).__module__):
            self._pending.append(type(value))
            self._add_named(attributes(value))
        else:
            self._visit_installed(value)
        # Decorators such as `lru_cache`, `staticmethod` and `numba.njit` keep the function here.
        if isinstance(value, staticmethod | classmethod) or "__wrapped__" in attributes(value):
            self._pending.append(value.__wrapped__)

    def _visit_installed(self, value: Any) -> None:
        """An object of an installed package may hold state, so few of its attributes count."""
        if callable(value) or isinstance(value, ModuleType):
            name = getattr(value, "__name__", None)
            self.parts.append(name if isinstance(name, str) else type(value).__name__)
        if isinstance(value, FunctionType | type | ModuleType):
            return
        # A run may register a function itself, as in `toolbox.register("evaluate", ...)`.
        found = {k: v for k, v in attributes(value).items() if not str(k).startswith("_")}
        chosen = {k: v for k, v in found.items() if _is_routine(v) and k not in self._known.quoted}
        if isinstance(value, argparse.Namespace | SimpleNamespace):
            # The settings that no solver reads, such as the number of a shard, do not count.
            read = found if "vars" in self._known.used else self._known.used | self._known.quoted
            chosen |= {name: found[name] for name in found.keys() & read}
        if isinstance(value, argparse.Namespace):
            chosen = {k: tuple(v) if isinstance(v, list) else v for k, v in chosen.items()}
        self._add_named(chosen)

    def _visit_function(self, function: FunctionType) -> None:
        code = function.__code__
        self.parts.append(normal_form(code))
        steps = list(instructions(code))
        names = {step.argval for step in steps if step.opcode in dis.hasname}
        self.names.used.update(names)
        constants = (step.argval for step in steps if step.opcode in dis.hasconst)
        self.names.quoted.update(value for value in constants if isinstance(value, str))
        if function.__name__ not in ("__init__", "__post_init__"):
            self.names.assigned.update(s.argval for s in steps if s.opname in _ASSIGNMENTS)
        self.modules |= {step.argval for step in steps if step.opname == "IMPORT_NAME"}

        referenced = {}
        for step in steps:
            if step.opname == "LOAD_GLOBAL" and step.argval in function.__globals__:
                referenced[step.argval] = function.__globals__[step.argval]
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            with suppress(ValueError):  # The variable has no value yet.
                referenced[name] = cell.cell_contents
        for module in referenced.values():
            if isinstance(module, ModuleType) and self._is_users(module.__name__):
                self._add_named({name: vars(module)[name] for name in names & vars(module).keys()})
        self._add_named(referenced)
        self._add_named(function.__kwdefaults__ or {})
        self._pending.append(function.__defaults__)

    def _add_named(self, values: Mapping[str, object]) -> None:
        self._pending += [values[name] for name in sorted(values.keys() - self._known.assigned)]

    def _is_users(self, module: object) -> bool:
        return module == self._solver_module or is_users_module(module)


def _is_routine(value: object) -> bool:
    """Whether `value` is a function of any kind, and not a callable object that may hold state."""
    return isinstance(value, functools.partial) or (callable(value) and hasattr(value, "__name__"))
