"""Computes a study's runs of solver functions in this process, and looks for causes of bias."""

import os
import sys
import time
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from ._functions import SolverFunction, run_function
from ._limits import Limits
from ._native import FinishedRun, Fleet, Interrupt, monitored
from ._state import StateMonitor

_WARM_UP_SECONDS = 1.0
_MAX_WARM_UP_RUNS = 5
# A warm-up is complete once no pause between evaluations takes this share of a run's time.
_LONG_PAUSE_SHARE = 0.2
# A first run's pause counts as start-up if it is this many times as long as any of the second run.
_START_UP_RATIO = 3
_IDLE_PROBE_SECONDS = 0.02
_MAX_IDLE_PROBES = 25


@dataclass(frozen=True)
class Task:
    """One run of a study."""

    name: str
    label: str
    fleet: Fleet
    limits: Limits
    arguments: Mapping[str, Any]
    place: tuple[str, int]
    """The instance's label and the run's number."""


@dataclass(frozen=True)
class Reply:
    """A run's record, and the fields of the harness's `Observation`, which explains them."""

    cells: str
    seconds: float
    seconds_to_start: float
    first_run_pause: float
    changed_attributes: list[str]
    process_was_busy: bool
    uncounted_evaluations: int
    read_fleet: bool


class Runner:
    """Calls the functions on the current thread, one run at a time."""

    def __init__(
        self, functions: Mapping[str, SolverFunction], warm_up: bool, interrupt: Interrupt
    ) -> None:
        self._functions, self._warms_up, self._interrupt = functions, warm_up, interrupt
        self._monitors: dict[str, StateMonitor] = {}
        self._process_was_busy: bool | None = None
        # The longest pause in each label's first run, or 0 once its second run has been made.
        self._first_pauses: dict[str, float] = {}

    def compute(self, task: Task) -> Reply:
        if task.name not in self._monitors:
            self._monitors[task.name] = StateMonitor(self._functions[task.name])
        is_first = task.label not in self._first_pauses
        if is_first and self._warms_up:
            self._warm_up(task)
        if self._process_was_busy is None:
            self._process_was_busy = not _wait_until_idle()
        fleet, uncounted = monitored(task.fleet, includes_copies=True)
        run = self._run(replace(task, fleet=fleet))

        first_pause = self._first_pauses.get(task.label, 0.0)
        self._first_pauses[task.label] = run.longest_pause if is_first else 0.0
        return Reply(
            run.cells(),
            run.seconds,
            run.seconds_to_start,
            first_pause if first_pause > _START_UP_RATIO * run.longest_pause else 0.0,
            self._monitors[task.name].changed_attributes(),
            self._process_was_busy,
            uncounted.count,
            uncounted.fleet_was_read,
        )

    def _warm_up(self, task: Task) -> None:
        """Makes short runs that are not recorded. A run that is spent on compiling one function
        may never reach the next, so this takes several."""
        seconds = min(task.limits.time_limit or _WARM_UP_SECONDS, _WARM_UP_SECONDS)
        for seed in range(_MAX_WARM_UP_RUNS):
            limits = replace(task.limits, seed=seed, time_limit=seconds)
            if self._run(replace(task, limits=limits)).longest_pause < _LONG_PAUSE_SHARE * seconds:
                return

    def _run(self, task: Task) -> FinishedRun:
        function, process = self._functions[task.name], os.getpid()
        try:
            return run_function(
                function, task.fleet, task.limits, task.arguments, self._interrupt, task.place
            )
        finally:
            if os.getpid() != process:
                _exit_forked_child()


def _wait_until_idle() -> bool:
    """Waits for the process's other threads to rest, and returns whether they did.

    A run is timed by the CPU time of the whole process, and the threads of NumPy's BLAS library
    spin for a moment after it is imported.
    """
    for _ in range(_MAX_IDLE_PROBES):
        start = time.process_time()
        time.sleep(_IDLE_PROBE_SECONDS)
        if time.process_time() - start < _IDLE_PROBE_SECONDS / 10:
            return True
    return False


def _exit_forked_child() -> NoReturn:
    """Ends a child of `os.fork` that has left the function, and must not continue the study."""
    error = sys.exc_info()[1]
    code = error.code if isinstance(error, SystemExit) else int(error is not None)
    if error is not None and not isinstance(error, SystemExit):
        traceback.print_exception(error)
    sys.stdout.flush()
    os._exit(code if isinstance(code, int) else int(code is not None))
