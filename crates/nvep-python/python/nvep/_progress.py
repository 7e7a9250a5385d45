"""The line that shows a study's progress in a terminal or a notebook."""

import sys
import time
from contextlib import suppress
from datetime import timedelta
from typing import Any, TextIO

_REDRAW_SECONDS = 0.25
_BAR_WIDTH = 20


class Progress:
    """Redraws one line in place. It is silent if the output is a file or a pipe."""

    def __init__(self, is_wanted: bool) -> None:
        self._stream = _interactive_stream() if is_wanted else None
        self._items = ""
        self._started_at = self._drawn_at = 0.0
        self._width = 0

    def update(self, items: str, done: int, total: int) -> None:
        """Shows that `done` of the `total` `items`, such as "runs", are finished."""
        if self._stream is None or total == 0:
            return
        if _is_headless_notebook():
            # Each redrawn line would be saved in the notebook.
            print(f"Computing {total} {items}.", file=self._stream)
            self._stream = None
            return
        now = time.monotonic()
        if items != self._items:
            self._items, self._started_at = items, now
        elif now < self._drawn_at + _REDRAW_SECONDS:
            return
        line = f"[{'#' * (_BAR_WIDTH * done // total):{_BAR_WIDTH}}] {done} of {total} {items}"
        if done > 0 and now > self._started_at:
            seconds_left = (now - self._started_at) * (total - done) / done
            line += f", {timedelta(seconds=round(seconds_left))} left"
        self._write(f"\r{line:{self._width}}")
        self._drawn_at, self._width = now, len(line)

    def clear(self) -> None:
        if self._width > 0:
            self._write(f"\r{'':{self._width}}\r")
            self._width = 0

    def _write(self, text: str) -> None:
        # A study goes on if its terminal has been closed.
        with suppress(OSError, ValueError):
            print(text, end="", file=self._stream, flush=True)


def _kernel() -> Any:
    ipython = sys.modules.get("IPython")
    return getattr(ipython and ipython.get_ipython(), "kernel", None)


def _is_headless_notebook() -> bool:
    """nbconvert and papermill tell the kernel that nobody is there to answer `input()`."""
    return not getattr(_kernel(), "_allow_stdin", True)


def _interactive_stream() -> TextIO | None:
    if _kernel() is not None:
        # A notebook would show stderr in the colour of an error.
        return sys.stdout
    with suppress(AttributeError, ValueError):
        if sys.stderr.isatty():
            return sys.stderr
    return None
