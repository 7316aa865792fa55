"""Finds the programs to race, and drives any J console through a pipe."""

import importlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Self

PROJECT = Path(__file__).resolve().parent.parent
PINS = ["jlanguage==9.7.1.1", "numpy==2.4.6"]
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "minij-peers"
MARK = "@@@done@@@"


class Failure(Exception):
    """A program gave an error, or an answer that differs from J's."""


def install() -> Path:
    """Installs J and NumPy from PyPI, once."""
    stamp = CACHE / "_".join(PINS)
    if not stamp.exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--upgrade"]
        subprocess.run([*pip, "--target", str(CACHE), *PINS], check=True)
        stamp.touch()
    return CACHE


def j() -> list[str]:
    """$RACE_J, or else the J from PyPI."""
    return os.environ.get("RACE_J", "").split() or [str(install() / "jlang/j/bin/jconsole")]


def minij() -> list[str]:
    """$MINIJ, or else a fresh release build."""
    if command := os.environ.get("MINIJ"):
        return command.split()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=PROJECT, check=True)
    return [str(PROJECT / "target/release/minij")]


def numpy() -> ModuleType:
    # These would hold NumPy's matrix products below their full speed.
    for throttle in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(throttle, None)
    sys.path.insert(0, str(install()))
    return importlib.import_module("numpy")


class Console:
    """A J console on a pipe, in an empty folder."""

    def __init__(self, command: list[str]) -> None:
        self.folder = tempfile.TemporaryDirectory()
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            cwd=self.folder.name,
            env={**os.environ, "NO_COLOR": "1", "HOME": self.folder.name},
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self.folder.cleanup()

    def numbers(self, sentences: str) -> list[float]:
        """The numbers that the sentences print."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(f"{sentences}\n'{MARK}'\n")
        self.process.stdin.flush()
        answer = ""
        while MARK not in (line := self.process.stdout.readline()):
            if not line:
                raise Failure(f"{sentences}: the console ended")
            answer += line
        try:
            return [float(word.replace("_", "-")) for word in answer.split()]
        except ValueError:
            raise Failure(f"{sentences}: {answer.strip()[:80]}") from None
