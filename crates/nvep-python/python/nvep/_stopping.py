"""Ends a solver function at its limit or at Ctrl-C, whichever of its threads evaluates.

On the function's own thread, a refused evaluation raises `Stop`. On any other thread, the exception
must also reach the function's thread, which is usually waiting for a result.
"""

import dis
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._code_version import is_users_module
from ._native import Interrupt, Stop

# How long a function may go on after another of its threads was stopped.
_GRACE_SECONDS = 1.0
# Programs rarely use this signal, and it is ignored by default. Windows does not have it.
_WAKE_UP = getattr(signal, "SIGURG", None)


class StopTask(Stop, Exception):
    """Ends a task of a `multiprocessing.pool.ThreadPool`, which passes on only an `Exception`."""


class _IgnoreStop:
    """A `threading.excepthook` that prints no traceback for a thread that `Stop` has ended."""

    def __init__(self) -> None:
        self._previous = threading.excepthook

    def __call__(self, arguments: threading.ExceptHookArgs) -> None:
        if not issubclass(arguments.exc_type, Stop):
            self._previous(arguments)


class Stopper:
    """Delivers `Stop` during one run. It must be created on the function's thread."""

    def __init__(self) -> None:
        self._thread = threading.current_thread()
        self._is_running = False
        self._is_overdue = False
        self._last_stop: Stop | None = None
        self._has_returned = threading.Event()
        self._watchdog_started = threading.Lock()
        self._wake_up = _WAKE_UP if self._thread is threading.main_thread() else None

    def exception(self) -> Stop:
        """The exception to raise for an evaluation that the current thread was refused."""
        stop = self._new_stop()
        # Its traceback will hold the function's variables, so it is not kept beyond the run.
        self._last_stop = stop if self._is_running else None
        return stop

    def _new_stop(self) -> Stop:
        thread, message = threading.current_thread(), "the run has reached its limit"
        if thread is self._thread:
            return Stop(message)
        # The hook stays installed, because a thread can outlive its run.
        if not isinstance(threading.excepthook, _IgnoreStop):
            threading.excepthook = _IgnoreStop()
        if self._watchdog_started.acquire(blocking=False):
            threading.Thread(target=self._watch, name="nvep watchdog", daemon=True).start()
        pool_thread = getattr(sys.modules.get("multiprocessing.dummy"), "DummyProcess", ())
        # A task that is still evaluating after the grace period must be catching `Exception`.
        is_task = isinstance(thread, pool_thread) and not self._is_overdue
        return StopTask(message) if is_task else Stop(message)

    def call(self, function: Callable[[], object]) -> None:
        """Calls `function` until it returns or is stopped."""
        if self._wake_up and signal.getsignal(self._wake_up) is signal.SIG_DFL:
            signal.signal(self._wake_up, self._stop_if_overdue)
        else:
            self._wake_up = None
        try:
            try:
                self._is_running = True
                function()
            finally:
                self._is_running = False
        except BaseException as error:
            if not _is_stop(error) and not _replaces(error, self._last_stop):
                raise
        finally:
            self._last_stop = None
            self._has_returned.set()
            if self._wake_up:
                signal.signal(self._wake_up, signal.SIG_DFL)

    def _watch(self) -> None:
        """Interrupts a function that still waits for a stopped thread, as on a `queue.Queue`."""
        while not self._has_returned.wait(_GRACE_SECONDS):
            self._is_overdue = True
            if self._wake_up and self._thread.ident:
                signal.pthread_kill(self._thread.ident, self._wake_up)

    def _stop_if_overdue(self, *_: object) -> None:
        if self._is_running and self._is_overdue:
            raise Stop("the run has reached its limit in another thread")


def _is_stop(error: BaseException) -> bool:
    """Whether `error` is `Stop`, or a wrapper of it such as the group that `asyncio` raises."""
    if isinstance(error, Stop) or isinstance(error.__cause__, Stop):
        return True
    group = getattr(error, "exceptions", None)
    return isinstance(group, tuple) and len(group) > 0 and all(map(_is_stop, group))


def _replaces(error: BaseException, stop: Stop | None) -> bool:
    """Whether a library has turned `stop` into `error`, as JAX does with a callback's exception.

    An error in the user's own handling of `stop`, or in later code, is a real one.
    """
    if stop is None or not isinstance(error, Exception):
        return False
    if stop.__traceback__ is None:
        return True
    last_frame = stop.__traceback__.tb_frame
    if any(frame is last_frame for frame, _ in traceback.walk_tb(error.__traceback__)):
        return not is_users_module(last_frame.f_globals.get("__name__"))
    # Compiled code has received `stop` if that frame has ended, and not by returning.
    operation = dis.opname[last_frame.f_code.co_code[last_frame.f_lasti]]
    try:
        last_frame.clear()
    except RuntimeError:  # The frame is still running.
        return False
    return operation.startswith(("CALL", "PRECALL", "RAISE", "RERAISE"))


@contextmanager
def ctrl_c_sets(interrupt: Interrupt) -> Iterator[None]:
    """Makes Ctrl-C set `interrupt`, besides raising `KeyboardInterrupt` as usual.

    That stops a function's other threads too. And if the function catches the exception and
    returns, its incomplete run is not stored.
    """

    def handler(*_: object) -> None:
        interrupt.set()
        raise KeyboardInterrupt

    is_main_thread = threading.current_thread() is threading.main_thread()
    if is_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        if signal.getsignal(signal.SIGINT) is handler:
            signal.signal(signal.SIGINT, signal.default_int_handler)
