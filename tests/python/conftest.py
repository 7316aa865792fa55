import subprocess
import sys
import textwrap

import pytest

import minij


@pytest.fixture
def j():
    return minij.J()


@pytest.fixture
def python(tmp_path):
    """Runs a program in a Python of its own, with `j` defined, and gives what it printed."""

    def run(program, prelude="import minij, numpy as np\nj = minij.J()\n"):
        command = [sys.executable, "-c", prelude + textwrap.dedent(program)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
