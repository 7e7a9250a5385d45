"""Processes that run solver functions.

They are fresh interpreters that get the functions by value. So lambdas and functions from a
notebook work on every system, and a script needs no `if __name__ == "__main__"`.
"""

import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, Any, cast

from ._functions import Call, SolverFunction

_START = "import sys; sys.path[:] = sys.argv[1:]; from nvep._workers import serve; serve()"


class RemoteTraceback(Exception):
    """The traceback of an exception in another process."""


def pack(functions: Mapping[str, SolverFunction]) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(dict(functions)))
    except Exception as error:
        raise TypeError(f"the solvers cannot be sent to other processes: {error}") from error


class Worker:
    """One process. It starts at its first run."""

    def __init__(self, functions: bytes) -> None:
        self._functions = functions
        self._process: subprocess.Popen[bytes] | None = None

    def compute(self, name: str, call: Call) -> str:
        functions = None
        if self._process is None:
            command = [sys.executable, "-c", _START, *map(str, sys.path)]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            functions = self._functions
        try:
            _send((functions, name, call), cast(IO[bytes], self._process.stdin))
            cells, exception, trace = pickle.load(cast(IO[bytes], self._process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            code = self._process.wait()
            raise RuntimeError(f"the process that ran {name} ended with the code {code}") from None
        if cells is None:
            raise _unpack(exception, trace) from RemoteTraceback(trace)
        return str(cells)

    def kill(self) -> None:
        if self._process is not None:
            self._process.kill()

    def close(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process:
                self._process.kill()


def _unpack(exception: bytes, trace: str) -> BaseException:
    with suppress(Exception):
        return cast(BaseException, pickle.loads(exception))
    return RuntimeError(trace.strip().splitlines()[-1])


def _send(message: Any, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


def serve() -> None:
    """Answers each request on standard input, until that ends."""
    import cloudpickle

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a solver prints goes to stderr, so that it cannot corrupt the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    functions: dict[str, SolverFunction] = {}
    with suppress(EOFError, BrokenPipeError):
        while True:
            packed, name, call = pickle.load(sys.stdin.buffer)
            try:
                functions = functions or pickle.loads(packed)
                answer = (call.make(functions[name])._cells(), b"", "")
            except BaseException as error:
                exception = b""
                with suppress(Exception):
                    exception = cloudpickle.dumps(error)
                answer = (None, exception, traceback.format_exc())
            _send(answer, answers)
