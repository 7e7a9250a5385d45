"""Worker processes that compute the runs of solver functions.

A worker is a fresh interpreter that gets the functions by value. So lambdas and functions from a
notebook work on every system, and a script needs no `if __name__ == "__main__"`. The pool is not
loky's, whose workers outlive a killed parent and lack a script's cached helpers and DEAP classes.

The parent writes pickled messages to a worker's standard input: one `_Setup`, and then one `Task`
at a time. The worker answers each task on its standard output, with a `Reply` or a `_Failure`.
"""

import marshal
import os
import pickle
import queue
import signal
import subprocess
import sys
import traceback
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, NamedTuple, cast

import cloudpickle

from . import _native, _pickling
from ._functions import SolverFunction
from ._runner import Reply, Runner, Task

# The search path must be set before anything is imported from a file. `marshal` is built in.
_BOOTSTRAP = (
    "import marshal, sys; sys.path[:], sys.argv[:] = marshal.load(sys.stdin.buffer); "
    "from nvep._workers import serve; serve()"
)
# These errors often mean that the script has changed a module, which a worker imports afresh.
_MISSING_OBJECT = (AttributeError, ImportError, NameError)


class RemoteTraceback(Exception):
    """The traceback of an exception in another process."""


class _Setup(NamedTuple):
    parent_id: int
    pickled_functions: bytes
    warm_up: bool


class _Failure(NamedTuple):
    pickled_exception: bytes
    traceback: str


class WorkerPool:
    """Computes each task in an idle worker. Several threads may call `compute` at once."""

    def __init__(self, functions: Mapping[str, SolverFunction], warm_up: bool, size: int) -> None:
        setup = _Setup(os.getpid(), _pickling.dumps(functions), warm_up)
        self._workers = [_Worker(setup) for _ in range(size)]
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def compute(self, task: Task) -> Reply:
        worker = self._idle.get()
        try:
            return worker.compute(task)
        finally:
            self._idle.put(worker)

    def kill(self) -> None:
        for worker in self._workers:
            worker.kill()

    def close(self) -> None:
        for worker in self._workers:
            worker.close()


class _Worker:
    """One process, which starts when it gets its first task."""

    def __init__(self, setup: _Setup) -> None:
        self._setup = setup
        self._process: subprocess.Popen[bytes] | None = None
        self._is_killed = False

    def compute(self, task: Task) -> Reply:
        if self._is_killed:
            raise RuntimeError("the study has stopped")
        request = pickle.dumps(task)
        if self._process is None:
            command = [sys.executable, "-c", _BOOTSTRAP]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            path_and_argv = list(map(str, sys.path)), list(map(str, sys.argv))
            request = marshal.dumps(path_and_argv) + pickle.dumps(self._setup) + request
        try:
            _send(request, cast(IO[bytes], self._process.stdin))
            answer: Reply | _Failure = pickle.load(cast(IO[bytes], self._process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            message = f"the process that ran {task.name} ended with the code {self._process.wait()}"
            raise RuntimeError(message) from None
        if isinstance(answer, _Failure):
            raise _exception_of(answer) from RemoteTraceback(answer.traceback)
        return answer

    def kill(self) -> None:
        self._is_killed = True
        if self._process is not None:
            self._process.kill()

    def close(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process:
                self._process.kill()


def add_note(error: BaseException, note: str) -> None:
    """`BaseException.add_note`, which Python 3.10 lacks."""
    error.__dict__["__notes__"] = [*getattr(error, "__notes__", []), note]


def _exception_of(failure: _Failure) -> BaseException:
    try:
        error: BaseException = pickle.loads(failure.pickled_exception)
    except Exception:
        return RuntimeError(failure.traceback.strip().splitlines()[-1])
    if isinstance(error, _MISSING_OBJECT):
        add_note(error, f"if this works with one process: {_pickling.WORKER_ADVICE}")
    return error


def _send(message: bytes, stream: IO[bytes]) -> None:
    stream.write(message)
    stream.flush()


def serve() -> None:
    """The main loop of a worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # The messages get streams of their own, so that a function's input and output cannot mix in.
    setup: _Setup = pickle.load(sys.stdin.buffer)
    task: Task = pickle.load(sys.stdin.buffer)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    _native.exit_with_parent(setup.parent_id)
    if hasattr(os, "register_at_fork"):
        # A forked child has a copy of `answers`, so the study would wait for it if the worker died.
        forking: dict[str, int] = {}
        os.register_at_fork(
            before=lambda: forking.update(parent_id=os.getpid()),
            after_in_child=lambda: _native.exit_with_parent(forking["parent_id"]),
        )

    runner = None
    with suppress(EOFError, BrokenPipeError):
        while True:
            try:
                if runner is None:
                    functions = _pickling.loads(setup.pickled_functions)
                    runner = Runner(functions, setup.warm_up, _native.Interrupt())
                answer: Reply | _Failure = runner.compute(task)
            except BaseException as error:
                pickled_exception = b""
                with suppress(Exception):
                    pickled_exception = cloudpickle.dumps(error)
                answer = _Failure(pickled_exception, traceback.format_exc())
            _send(pickle.dumps(answer), answers)
            task = pickle.load(requests)
