"""Runs an experiment, whose solvers may be Python functions."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, NamedTuple, overload

from . import _native
from ._code_version import code_version, package_versions
from ._experiment import Translation, translate
from ._functions import Signature, SolverFunction
from ._limits import UNLIMITED, Limits, checked_integer
from ._native import Fleet, Interrupt
from ._paths import UserPath, all_expanded, expanded
from ._progress import Progress
from ._runner import Reply, Runner, Task
from ._stopping import ctrl_c_sets
from ._workers import WorkerPool, add_note

_MAX_THREADS = 1024
_USAGE = 'call nvep.run(study, "results/study", solvers={"mine": mine})'
_Experiment = UserPath | Mapping[str, Any]


class RunSummary(NamedTuple):
    """How many runs were computed, and how many were stored already."""

    computed: int
    reused: int


@dataclass(frozen=True, repr=False)
class DryRun:
    """The size of a study. It prints as a line for each solver, with its runs and budget."""

    runs: int
    """The number of runs of the study or its shard, including any that are stored already."""
    description: str

    def __repr__(self) -> str:
        return self.description.rstrip()


@dataclass(frozen=True)
class _Solver:
    """What the harness knows of a solver function."""

    name: str
    signature: Signature
    code_version: str
    versions: dict[str, str]


@dataclass(frozen=True)
class _Job:
    """The argument of `_native.run`, which calls `compute` and `stop`."""

    experiment: UserPath | Translation
    encoding: str | None
    threads: int
    shard: str | None
    fresh: bool | list[str]
    verify: bool
    solvers: list[_Solver]
    runner: Runner | WorkerPool
    interrupt: Interrupt
    progress: Progress

    @property
    def uses_workers(self) -> bool:
        return isinstance(self.runner, WorkerPool)

    def compute(self, fleet: Fleet, instance: str, entry_json: str, run: int, seed: int) -> Reply:
        """Computes one run. Without workers, this is called on the thread that called `run`."""
        entry = json.loads(entry_json)
        name, label, budget = entry["name"], entry["label"], entry["evaluations"] or UNLIMITED
        limits = Limits(seed, budget, entry.get("time_limit"), cpu_timed=True)
        task = Task(name, label, fleet, limits, entry.get("arguments", {}), (instance, run))
        try:
            return self.runner.compute(task)
        except Exception as error:
            place = f"in run {run} of {label} on instance {instance}, with the seed {seed}"
            add_note(error, f"{place}; the finished runs are stored")
            raise

    def stop(self) -> None:
        """Ends the runs that are in progress in other processes."""
        if isinstance(self.runner, WorkerPool):
            self.runner.kill()


@overload
def run(
    experiment: _Experiment,
    out: UserPath,
    solvers: Mapping[str, SolverFunction] | None = ...,
    *,
    processes: int = ...,
    threads: int | None = ...,
    shard: str | None = ...,
    fresh: bool | str | Iterable[str] = ...,
    verify: bool = ...,
    warm_up: bool = ...,
    encoding: str | None = ...,
    dry_run: Literal[False] = ...,
    progress: bool = ...,
) -> RunSummary: ...
@overload
def run(
    experiment: _Experiment,
    out: UserPath | None = ...,
    solvers: Mapping[str, SolverFunction] | None = ...,
    *,
    processes: int = ...,
    threads: int | None = ...,
    shard: str | None = ...,
    fresh: bool | str | Iterable[str] = ...,
    verify: bool = ...,
    warm_up: bool = ...,
    encoding: str | None = ...,
    dry_run: Literal[True],
    progress: bool = ...,
) -> DryRun: ...
def run(
    experiment: _Experiment,
    out: UserPath | None = None,
    solvers: Mapping[str, SolverFunction] | None = None,
    *,
    processes: int = 1,
    threads: int | None = None,
    shard: str | None = None,
    fresh: bool | str | Iterable[str] = False,
    verify: bool = False,
    warm_up: bool = False,
    encoding: str | None = None,
    dry_run: bool = False,
    progress: bool = True,
) -> RunSummary | DryRun:
    """Runs a study and stores its runs in the folder `out`, as `nvep run` does.

        study = {"name": "s", "suite": "standard-1", "solver": [{"name": "mine"}, {"name": "ils"}]}
        nvep.run(study, "results/s", {"mine": my_function})

    Runs that `out` has already are not repeated. So after an exception or Ctrl-C, the same call
    resumes the study. nvep warns if a function's code has changed since its runs were stored. It
    does not notice every edit, such as a change to a global list or dict; `verify` finds those.

    `experiment` is the path of an experiment file, or a dict with the same keys. In a dict,
    "instances" may also be a dict from labels to Fleet objects, or a list of Fleet objects.
    `solvers` maps names in the experiment to your functions `(problem, rng, ...)`. The experiment
    sets their other parameters.
    `processes` is the number of worker processes for your functions. With 1, the functions run on
    the calling thread. The results are the same.
    `threads` is the number of threads for built-in solvers. The default is one for each core.
    `shard` selects a part of the runs, such as "2/8". `merge` joins the parts.
    `fresh=True` discards all stored runs first. `fresh=["mine"]` discards only the runs of "mine".
    `verify` repeats three stored runs of each function from their seeds, after the study. It warns
    if a result differs, and is silent otherwise.
    `warm_up` first makes short runs that are not recorded, so that one-time work such as numba's
    compilation is not timed.
    `encoding` is the experiment file's encoding. By default it is detected.
    `dry_run` only checks the experiment, counts its runs, and warns if they are too few for the
    statistical tests. It returns a `DryRun`. It needs no `out`, but with one it also checks
    that folder as the real run would.
    `progress` shows a progress bar in a terminal or a notebook.
    """
    if out is None and not dry_run:
        raise TypeError("run needs `out`, the folder for the records, unless dry_run=True")
    if out is not None and not isinstance(out, str | PathLike):
        raise TypeError(f"`out` must be the path of a folder, not a {type(out).__name__}; {_USAGE}")
    if not isinstance(experiment, Mapping | str | PathLike):
        raise TypeError(f"`experiment` must be a path or a dict, not a {type(experiment).__name__}")
    source = translate(experiment) if isinstance(experiment, Mapping) else expanded(experiment)
    out = None if out is None else expanded(out)
    try:
        functions = dict(solvers or {})
    except (TypeError, ValueError):
        raise TypeError(f"`solvers` must be a dict from names to functions; {_USAGE}") from None
    descriptions = [
        _Solver(
            name, Signature.of(name, function), code_version(function), package_versions(function)
        )
        for name, function in functions.items()
    ]
    fresh = _checked_fresh(fresh)
    processes = checked_integer("processes", processes, 1, _MAX_THREADS)
    threads = 0 if threads is None else checked_integer("threads", threads, 1, _MAX_THREADS)
    if processes > (threads or os.cpu_count() or 1):
        # Each worker needs a thread that waits for it.
        threads = processes
    interrupt, line = Interrupt(), Progress(progress)
    with _runner_for(functions, processes, warm_up, interrupt) as runner:
        job = _Job(
            source, encoding, threads, shard, fresh, verify, descriptions, runner, interrupt, line
        )
        if dry_run or out is None:
            return DryRun(*_native.dry_run(job, out))
        try:
            return RunSummary(*_native.run(job, out))
        finally:
            line.clear()


def _checked_fresh(fresh: Any) -> bool | list[str]:
    if isinstance(fresh, Iterable):
        labels = [fresh] if isinstance(fresh, str) else list(fresh)
        if all(isinstance(label, str) for label in labels):
            return labels
    elif fresh in (True, False):
        return bool(fresh)
    raise TypeError(f"`fresh` must be True, False or a list of solvers' labels, but is {fresh!r}")


@contextmanager
def _runner_for(
    functions: Mapping[str, SolverFunction], processes: int, warm_up: bool, interrupt: Interrupt
) -> Iterator[Runner | WorkerPool]:
    if functions and processes > 1:
        with closing(WorkerPool(functions, warm_up, processes)) as pool:
            yield pool
    else:
        with ctrl_c_sets(interrupt):
            yield Runner(functions, warm_up, interrupt)


def merge(parts: Iterable[UserPath], out: UserPath, *, fresh: bool = False) -> int:
    """Joins the shards of one experiment in the store `out`, and returns its number of runs.

    It refuses two records of one run that differ in more than their times. So after you compute
    shards again, pass `fresh=True`, which discards the runs that `out` has already.
    """
    if fresh not in (True, False):
        raise TypeError("merge takes fresh=True or False; only nvep.run takes a list of solvers")
    return _native.merge(all_expanded(parts), expanded(out), fresh)
