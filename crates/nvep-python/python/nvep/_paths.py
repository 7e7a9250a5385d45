"""Paths that the user gives, in which `~` stands for the home folder."""

import os
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

UserPath = str | PathLike[str]


def expanded(path: UserPath) -> str:
    """Expands a leading `~`, unless the path is in a store that really has such a name."""
    text = os.fsdecode(path)
    folders = [Path(text), *Path(text).parents[:-1]] if text.startswith("~") else []
    is_literal = any(os.path.isfile(folder / "manifest.json") for folder in folders)
    return text if is_literal else os.path.expanduser(text)


def all_expanded(paths: UserPath | Iterable[UserPath]) -> list[str]:
    return [expanded(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
