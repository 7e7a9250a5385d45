"""Takes a table of vehicles apart into columns, for the reader that reads all fleets."""

import warnings
from collections.abc import Collection, Hashable, Mapping, Set
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._native import Note

_Column = NDArray[np.int64] | NDArray[np.float64] | list[str]


class Frame(NamedTuple):
    """The fields of the reader's `Frame`."""

    headers: list[str]
    columns: list[_Column]
    levels: list[tuple[str, _Column]]
    """The name and the labels of each level of the index."""


def as_frame(table: Any, options: dict[str, Any]) -> Frame:
    """Converts a pandas or polars frame, an Arrow table, a record array or a dict of columns.

    `options` has the arguments that select columns, such as `fuel_column`.
    """
    names = _column_names(table)
    headers = [] if all(isinstance(name, Integral) for name in names) else list(map(str, names))
    for argument, choice in options.items():
        is_number = isinstance(choice, Integral)
        if is_number and choice in names and choice != names.index(choice) + 1:
            raise ValueError(
                f"{argument}={choice} is ambiguous: columns are numbered from 1, but another "
                f"column has the label {choice}; pass the columns, as in Fleet(frame[0], frame[1])"
            )
        # To the reader, a header such as 2 would be a value. In brackets, it is a label.
        for position, header in enumerate(headers):
            if header.isdigit() and header == str(choice) and choice in (header, position + 1):
                headers[position] = options[argument] = f"[{header}]"
    columns = [table[name] for name in names]
    for name, column in zip(names, columns, strict=True):
        if isinstance(column, str | bytes | Set) or not hasattr(column, "__iter__"):
            raise ValueError(f"the column {name!r} must be a list, an array or a dict of values")
    if dicts := [column for column in columns if isinstance(column, Mapping)]:
        if len(dicts) < len(columns) or any(column.keys() != dicts[0].keys() for column in dicts):
            raise ValueError("if a column is a dict, all must be dicts with the same keys")
        if not headers and str in map(type, dicts[0]):
            raise ValueError(
                "this looks like a dict of rows; give a data frame or a dict of columns"
            )
        levels: list[tuple[str, _Column]] = [("", list(map(str, dicts[0])))]
        columns = [[column[key] for key in dicts[0]] for column in dicts]
    else:
        columns = aligned(columns, stacklevel=3) if isinstance(table, Mapping) else columns
        levels = next((_levels(column.index) for column in columns if _is_series(column)), [])
    values = list(map(_converted, columns))
    if len(set(map(len, values))) > 1:
        raise ValueError("the columns must all have the same length")
    return Frame(headers, values, levels)


def aligned(columns: list[Any], stacklevel: int = 2) -> list[Any]:
    """Puts each pandas Series among `columns` in the order of the first one's index."""
    index = next((column.index for column in columns if _is_series(column)), None)
    result = []
    for column in columns:
        if index is not None and _is_series(column) and not column.index.equals(index):
            if column.index.is_unique and index.is_unique and set(column.index) == set(index):
                column = column.reindex(index)
            elif len(column) == len(index):
                message = (
                    "the Series do not have the same labels, each once, so their values were "
                    "paired by position; if that is right, pass series.to_numpy()"
                )
                warnings.warn(message, Note, stacklevel=stacklevel)
        result.append(column)
    return result


def _is_series(column: object) -> bool:
    return hasattr(column, "reindex") and hasattr(column, "index")


def _levels(index: Any) -> list[tuple[str, _Column]]:
    """The levels of a pandas index, except those that only number the rows."""
    levels = (index.get_level_values(level) for level in range(index.nlevels))
    return [
        ("" if level.name is None else str(level.name), _labels(level))
        for level in levels
        if level.name is not None or level.dtype.kind == "O"
    ]


def _labels(level: Any) -> _Column:
    return _converted(level) if level.dtype.kind in "iuf" else list(map(str, level.tolist()))


def _column_names(table: Any) -> list[Hashable]:
    if isinstance(table, Mapping):
        names = list(table)
    elif isinstance(table, np.ndarray) and table.dtype.names:
        names = list(table.dtype.names)
    elif hasattr(type(table), "column_names"):  # Arrow's `columns` are the values.
        names = list(table.column_names)
    elif hasattr(table, "columns"):
        names = list(table.columns)
    else:
        raise TypeError("give fuel and consumption, or one data frame that has both")
    if len(set(names)) < len(names):
        raise ValueError("two columns of the data frame have the same name")
    return names


def _converted(column: Any) -> _Column:
    """An array if all the values are numbers, and otherwise each value as text."""
    if hasattr(column, "__array__") and not isinstance(column, np.ma.MaskedArray):
        array = np.asarray(column)
        # NumPy turns the missing values of some libraries into NaN, and their integers into floats.
        if array.ndim == 1 and array.dtype.kind in "iuf" and not np.isnan(array).any():
            return _numbers(array)
        if array.dtype.kind == "O" or hasattr(column, "to_pylist"):
            column = array
    values = list(column)
    types = set(map(type, values))
    if types <= {str}:
        return values
    if types <= {int, float, np.float64} and (array := np.array(values)).dtype.kind != "O":
        return _numbers(array)
    return list(map(_cell, values))


def _numbers(array: NDArray[Any]) -> _Column:
    if array.dtype.kind == "f" or (array.dtype.kind == "u" and array.max(initial=0) >= 2**63):
        return np.require(array, np.float64, ["C", "A"])
    return np.require(array, np.int64, ["C", "A"])


def _cell(value: object) -> str:
    # A missing value is written out, so that it is refused and never taken for an empty row.
    if np.ma.is_masked(value):
        return "nan"
    if isinstance(value, Collection) and not isinstance(value, str | bytes):
        raise ValueError(f"a cell must hold one value, not a {type(value).__name__}")
    return str(float(value) if isinstance(value, np.floating) else value)
