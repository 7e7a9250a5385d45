"""Runs an experiment file, whose solvers may be Python functions."""

import json
import os
import queue
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import NamedTuple

from . import _native
from ._functions import Call, Signature, SolverFunction
from ._limits import UNLIMITED, Limits, whole
from ._native import Fleet, Interrupt
from ._workers import Worker, pack

_MOST_THREADS = 1024


class RunSummary(NamedTuple):
    """How many runs were computed, and how many the store had already."""

    computed: int
    reused: int


class _Runner:
    """Makes the functions' runs for the harness's threads: here, one at a time, or in workers."""

    def __init__(self, functions: Mapping[str, SolverFunction], processes: int) -> None:
        self.interrupt = Interrupt()
        self._functions = functions
        self._is_stopped = False
        packed = pack(functions) if processes > 1 and functions else None
        self.workers = [Worker(packed) for _ in range(processes)] if packed else []
        self._idle: queue.SimpleQueue[Worker | None] = queue.SimpleQueue()
        for worker in self.workers:
            self._idle.put(worker)
        if not self.workers:
            self._idle.put(None)

    def compute(self, fleet: Fleet, instance: str, settings: str, run: int, seed: int) -> str:
        entry = json.loads(settings)
        budget = entry["evaluations"] or UNLIMITED
        limits = Limits(seed, budget, entry.get("time_limit"), cpu_timed=True)
        call = Call(fleet, limits, entry.get("arguments", {}))
        worker = self._idle.get()
        try:
            if self._is_stopped:
                # The harness is about to stop too, and stores nothing of this run.
                return ""
            if worker is not None:
                return worker.compute(entry["name"], call)
            return call.make(self._functions[entry["name"]], self.interrupt)._cells()
        except BaseException as error:
            note = f"in run {run} of {entry['label']} on instance {instance}, with the seed {seed}"
            notes = [*getattr(error, "__notes__", []), f"{note}; the finished runs are stored"]
            error.__dict__["__notes__"] = notes
            raise
        finally:
            self._idle.put(worker)

    def stop(self) -> None:
        self._is_stopped = True
        for worker in self.workers:
            worker.kill()


@dataclass(frozen=True)
class _Job:
    experiment: str | PathLike[str]
    out: str | PathLike[str]
    encoding: str | None
    threads: int
    shard: str | None
    fresh: bool
    signatures: list[Signature]
    runner: _Runner
    interrupt: Interrupt


def run(
    experiment: str | PathLike[str],
    out: str | PathLike[str],
    solvers: Mapping[str, SolverFunction] | None = None,
    *,
    processes: int = 1,
    threads: int | None = None,
    shard: str | None = None,
    fresh: bool = False,
    encoding: str | None = None,
) -> RunSummary:
    """Computes the runs of an experiment file that the store `out` lacks, as `nvep run` does.

    `solvers` gives the functions `(problem, rng, ...)` that the file names. Their other parameters
    are set in the file. They run here, or in so many `processes`; the records are the same.
    Built-in solvers use `threads`, by default every core. `shard` is a part such as "2/8", and
    `fresh` discards the stored runs first. After an exception or Ctrl-C, the same call resumes.
    """
    functions = dict(solvers or {})
    signatures = [Signature.of(name, function) for name, function in functions.items()]
    processes = whole("processes", processes, 1, _MOST_THREADS)
    threads = 0 if threads is None else whole("threads", threads, 1, _MOST_THREADS)
    if processes > (threads or os.cpu_count() or 1):
        # A thread waits for each process.
        threads = processes
    runner = _Runner(functions, processes)
    job = _Job(
        experiment, out, encoding, threads, shard, fresh, signatures, runner, runner.interrupt
    )
    try:
        return RunSummary(*_native.run(job))
    finally:
        for worker in runner.workers:
            worker.close()


def merge(parts: Iterable[str | PathLike[str]], out: str | PathLike[str]) -> int:
    """Joins the shards of one experiment in the store `out`, and returns its number of runs."""
    return _native.merge([parts] if isinstance(parts, str) else list(parts), out)
