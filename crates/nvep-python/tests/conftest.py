import signal
import subprocess
import sys
from pathlib import Path

import pytest

STUDY = """name = "study"
runs = 3
evaluations = 50
generate = [{ family = "lognormal", vehicles = 9, fleets = 8, label = "=f" }]
[[solver]]
name = "mfwa"
[[solver]]
name = "mine"
"""


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    """Each test works in a folder of its own, which has study.toml."""
    monkeypatch.chdir(tmp_path)
    Path("study.toml").write_text(STUDY)


@pytest.fixture
def command():
    """Runs the installed `nvep`."""

    def run(*arguments):
        program = Path(sys.executable).with_name("nvep")
        return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)

    return run


@pytest.fixture
def interrupted():
    """Runs a script, presses Ctrl-C once it has said `ready`, and returns its last words."""

    def run(script):
        prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        arguments = [sys.executable, "-u", "-W", "ignore", "-c", prelude + script]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        with subprocess.Popen(arguments, **pipes) as child:
            try:
                assert "ready" in child.stdout.readline()
                child.send_signal(signal.SIGINT)
                return child.communicate(timeout=120)[0]
            finally:
                child.kill()

    return run
