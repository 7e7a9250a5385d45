"""A study's runs, report and export."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TypeVar

from . import _native
from ._frames import data_frame, read_table
from ._paths import UserPath, all_expanded, expanded

if TYPE_CHECKING:
    import pandas as pd

_Value = TypeVar("_Value")


class _ByName(dict[str, _Value]):
    """A dictionary of long values, which prints only its keys."""

    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(f"{name!r} is not among {', '.join(self)}")

    def __repr__(self) -> str:
        return f"<{', '.join(self)}>"


class _Tables(Mapping[str, "pd.DataFrame"]):
    """Parses a table when it is asked for, since some are large."""

    def __init__(self, contents: dict[str, bytes]) -> None:
        self._contents = _ByName(contents)

    def __getitem__(self, name: str) -> pd.DataFrame:
        return read_table(name, self._contents[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._contents)

    def __len__(self) -> int:
        return len(self._contents)

    def __repr__(self) -> str:
        return repr(self._contents)


@dataclass(frozen=True)
class Figure:
    """One of a report's figures. A notebook shows it."""

    name: str
    svg: str = field(repr=False)
    _csv: bytes = field(repr=False)

    @property
    def data(self) -> pd.DataFrame:
        """The figure's numbers, with a row for each point or box. Gaps are in percent."""
        return read_table(self.name, self._csv)

    def save(self, path: UserPath) -> None:
        """Writes the figure as SVG or PDF, according to the extension of `path`."""
        extension = Path(path).suffix.lower()
        if extension not in (".svg", ".pdf"):
            raise ValueError(
                f"{path}: a figure is saved as .svg or .pdf; for PNG, save a PDF and convert it "
                "(`pdftoppm -png -r 300 figure.pdf figure`), or plot `figure.data` with matplotlib"
            )
        _native.save_figure(self.svg, expanded(path), extension == ".pdf")

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, repr=False)
class Report:
    """A written report. It prints as its summary, and a notebook shows its finding and overview."""

    folder: Path
    summary: str
    warnings: list[str]
    """Why a comparison is unfair or weak."""
    tables: Mapping[str, pd.DataFrame]
    """Each table, and each figure's numbers, by the name of its file."""
    finding: str = ""
    """The main result as text: the best solver, and which differences are significant."""
    figures: Mapping[str, Figure] = field(default_factory=dict)
    """Each figure, by the name of its file."""
    latex: Mapping[str, str] = field(default_factory=dict)
    """Each table as LaTeX, with its caption and label. It needs the package booktabs."""
    _html: str | None = None

    def __repr__(self) -> str:
        return (
            f"{self.summary}For the full report, open {self.folder / 'report.html'} in a browser."
        )

    def _repr_html_(self) -> str | None:
        return self._html


@dataclass(frozen=True)
class _ReportArguments:
    """What `report` passes to the compiled code."""

    solvers: list[str]
    instances: list[str]
    display_names: dict[str, str]
    text_width: float | None
    baseline: str | None
    against_baseline: bool
    pdf: bool
    force: bool


def report(
    store: UserPath,
    out: UserPath | None = None,
    *,
    solvers: str | Iterable[str] = (),
    instances: str | Iterable[str] = (),
    display_names: Mapping[str, str] | None = None,
    text_width: float | None = None,
    baseline: str | None = None,
    against_baseline: bool = False,
    include: UserPath | Iterable[UserPath] = (),
    encoding: str | None = None,
    pdf: bool = False,
    force: bool = False,
) -> Report:
    """Writes a study's tables, figures and page to `out` or STORE/report, as `nvep report` does.

        nvep.report("results/mine", solvers=["hybrid", "mfwa", "hill"], against_baseline=True)

    `solvers` selects and orders the solvers by their labels; the default is all of them.
    `instances` selects instances by their labels, or by patterns such as "power*".
    `display_names` says how labels are printed, as in {"mfwa": "MFWA"}. Frames keep the labels.
    `text_width` is the width in points that the LaTeX tables must fit; the default is 345.
    `baseline` is the solver that ratios and +/=/- marks refer to; the default is the first.
    `against_baseline` tests only the baseline against each other solver, instead of all pairs.
    `include` names CSV files with the runs of other programs, and `encoding` is their encoding.
    `pdf` also writes each figure as PDF; later reports keep the PDFs up to date.
    `force` replaces existing files of the same names, even if nvep did not write them.
    """
    folder = Path(expanded(store), "report") if out is None else Path(expanded(out))
    labels, patterns = (
        [names] if isinstance(names, str) else list(names) for names in (solvers, instances)
    )
    shown = dict(display_names or {})
    arguments = _ReportArguments(
        labels, patterns, shown, text_width, baseline, against_baseline, pdf, force
    )
    fields = _native.report((expanded(store), all_expanded(include), encoding), folder, arguments)

    # The files are read now, since the next report may replace them.
    def read(extension: str) -> dict[str, bytes]:
        paths = (folder / name for name in fields["files"] if name.endswith(extension))
        return {path.stem: path.read_bytes() for path in paths}

    csv, svg, tex = read(".csv"), read(".svg"), read(".tex")
    return Report(
        folder,
        fields["summary"],
        fields["warnings"],
        tables=_Tables(csv),
        finding=fields["finding"],
        figures=_ByName({name: Figure(name, svg[name].decode(), csv[name]) for name in svg}),
        latex=_ByName({name: tex[name].decode() for name in tex if name in csv}),
        _html=fields["html"],
    )


def export(
    store: UserPath,
    out: UserPath | None = None,
    *,
    include: UserPath | Iterable[UserPath] = (),
    encoding: str | None = None,
    force: bool = False,
) -> int:
    """Writes a study for IOHanalyzer to `out` or STORE/ioh, and returns the number of runs.

    `force` replaces existing files of the same names, even if nvep did not write them.
    """
    folder = Path(expanded(store), "ioh") if out is None else expanded(out)
    return _native.export((expanded(store), all_expanded(include), encoding), folder, force)


def runs(
    store: UserPath, *, include: UserPath | Iterable[UserPath] = (), encoding: str | None = None
) -> pd.DataFrame:
    """A data frame with a row for each run. An unfinished study gives the runs that it has.

    `gap` is the percentage by which the run's distance is below the optimum. `order` is 0-based.
    `trace` has a pair (evaluation, distance) for each new best distance.
    `include` names CSV files with the runs of other programs, and `encoding` is their encoding.
    """
    columns = _native.run_columns((expanded(store), all_expanded(include), encoding))
    # Without this, one missing value would turn a whole column into floats.
    nullable = {name: "Int64" for name in ("seed", "evaluations") if None in columns[name]}
    return data_frame(columns).astype(nullable)


def recorded(store: UserPath) -> pd.DataFrame:
    """A data frame with a row for each number that `problem.record` stored.

    Its columns are instance, solver, run, evaluations, name and value. `evaluations` is the number
    that the run had used when the value was recorded.
    """
    names = ["instance", "solver", "run", "name", "evaluations", "value"]
    series = _native.recorded(expanded(store))
    frame = data_frame({name: [row[index] for row in series] for index, name in enumerate(names)})
    frame = frame.explode(["evaluations", "value"], ignore_index=True)
    frame = frame.astype({"run": "int64", "evaluations": "int64", "value": "float64"})
    return frame[["instance", "solver", "run", "evaluations", "name", "value"]]
