"""A finished study's runs, report and export."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._frames import frame_of, read_table

if TYPE_CHECKING:
    import pandas as pd

_Path = str | PathLike[str]


class _Tables(Mapping[str, "pd.DataFrame"]):
    """Reads a table when it is asked for, since some are large."""

    def __init__(self, folder: Path, names: list[str]) -> None:
        self._files = {name: folder.resolve() / f"{name}.csv" for name in names}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._files:
            raise KeyError(f"the report has no table {name!r}, but {', '.join(self._files)}")
        return read_table(self._files[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)


@dataclass(frozen=True, repr=False)
class Report:
    """A written report. It prints as its summary."""

    folder: Path
    summary: str
    warnings: list[str]
    """Why a comparison is unfair or weak."""
    tables: Mapping[str, pd.DataFrame]
    """Each table, and each figure's curves, by the name of its file."""

    def __repr__(self) -> str:
        return f"{self.summary}The page is {self.folder / 'report.html'}."


def report(
    store: _Path,
    out: _Path | None = None,
    *,
    baseline: str | None = None,
    include: _Path | Iterable[_Path] = (),
    encoding: str | None = None,
    pdf: bool = False,
) -> Report:
    """Writes a study's tables, figures and page to `out` or STORE/report, as `nvep report` does.

    `baseline` is the solver that ratios divide by, and `include` names files of outside runs.
    """
    folder = Path(store, "report") if out is None else Path(out)
    summary, warnings, names = _native.report(
        (store, _paths(include), encoding), folder, baseline, pdf
    )
    return Report(folder, summary, warnings, _Tables(folder, names))


def export(
    store: _Path,
    out: _Path | None = None,
    *,
    include: _Path | Iterable[_Path] = (),
    encoding: str | None = None,
) -> int:
    """Writes a study for IOHanalyzer to `out` or STORE/ioh, and returns the number of runs."""
    folder = Path(store, "ioh") if out is None else out
    return _native.export((store, _paths(include), encoding), folder)


def runs(store: _Path) -> pd.DataFrame:
    """A row for each stored run, with its `gap` in percent, its 0-based `order` and its `trace`."""
    return frame_of(_native.run_columns(store))


def _paths(paths: _Path | Iterable[_Path]) -> list[_Path]:
    return [paths] if isinstance(paths, str | PathLike) else list(paths)
