"""Writes an experiment's dict as TOML, so that one parser checks both dicts and files."""

import json
import os
import re
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from ._native import Fleet
from ._paths import expanded

# The keys that lead to the path of a fleet file.
_PATH_KEYS = re.compile(r'experiment(\["instances"]\[\d+]|\["instance"](\[\d+])?\["file"])')


@dataclass(frozen=True)
class Translation:
    """An experiment as TOML with one value on each line, and the fleets that TOML cannot hold."""

    text: str
    key_paths: list[str]
    """For each line, the keys that lead to its value. Errors show them instead of the line."""
    fleets: list[tuple[str, Fleet]]


def translate(experiment: Mapping[str, Any]) -> Translation:
    table = dict(experiment)
    fleets, table["instances"] = _split_instances(table.get("instances", []))
    lines = [("experiment", ""), *_members("experiment", table, separator="")]
    return Translation("\n".join(text for _, text in lines), [keys for keys, _ in lines], fleets)


def _split_instances(instances: Any) -> tuple[list[tuple[str, Fleet]], list[object]]:
    """Separates the labelled fleets from the paths."""
    if isinstance(instances, Mapping):
        for label, fleet in instances.items():
            if not isinstance(label, str) or not isinstance(fleet, Fleet):
                raise TypeError(
                    'experiment["instances"] must map strings to Fleet objects, but maps '
                    f"{label!r} to a {type(fleet).__name__}; nvep.Fleet(...) makes a fleet"
                )
        return list(instances.items()), []
    is_list = isinstance(instances, Iterable) and not isinstance(instances, str)
    items = list(instances) if is_list else [instances]
    fleets = [item for item in items if isinstance(item, Fleet)]
    labelled = [(f"fleet-{number}", fleet) for number, fleet in enumerate(fleets, 1)]
    return labelled, [item for item in items if not isinstance(item, Fleet)]


def _members(keys: str, table: Mapping[Any, Any], separator: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if not isinstance(key, str):
            raise TypeError(f"{keys}: a key must be a string, but is {key!r}")
        yield from _lines(f"{keys}[{_quoted(key)}]", f"{_quoted(key)} = ", value, separator)


def _lines(keys: str, prefix: str, value: Any, separator: str) -> Iterator[tuple[str, str]]:
    """The lines of one value, each with the keys that lead to it."""
    if hasattr(value, "tolist"):  # NumPy's arrays and scalars, and the series of pandas
        value = value.tolist()
    if isinstance(value, Mapping):
        yield keys, prefix + "{"
        yield from _members(keys, value, ",")
        yield keys, "}" + separator
    elif isinstance(value, Sequence) and not isinstance(value, str | bytes):
        yield keys, prefix + "["
        for index, item in enumerate(value):
            yield from _lines(f"{keys}[{index}]", "", item, ",")
        yield keys, "]" + separator
    else:
        yield keys, prefix + _scalar(keys, value) + separator


def _scalar(keys: str, value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return _quoted(expanded(value) if _PATH_KEYS.fullmatch(keys) else os.fsdecode(value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return repr(int(value) if isinstance(value, Integral) else float(value))
    kinds = "a string, a number, a boolean, a list or a dict"
    message = f"{keys} must be {kinds}, but is {reprlib.repr(value)}"
    if value is None:
        message += "; to use the default, leave out the key; for an option that is off, use False"
    elif callable(value):
        message += "; write a name here, and pass solvers={name: function}"
    raise TypeError(message)


def _quoted(text: str) -> str:
    text.encode()  # This refuses text that is not valid Unicode.
    # A JSON string is a TOML string, except that TOML also escapes the character DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
