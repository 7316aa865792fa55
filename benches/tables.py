#!/usr/bin/env python3
"""Loads CSV files of 100 MB with readtable and with pandas, and checks that the two agree."""

import importlib
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from types import ModuleType

import peers

np = peers.numpy()
PINS = ["pandas==3.1.2", "python-dateutil==4.0.0"]
COLUMNS = 10
BYTES = 100_000_000
ROUNDS = 3

# A title, the format of a field, and the separator and decimal mark.
FILES = [
    ("floats of 17 digits", "%.17g", ",."),
    ("prices", "%.2f", ",."),
    ("integers", "%d", ",."),
    ("prices with decimal commas", "%.2f", ";,"),
]


def pandas() -> ModuleType:
    """Installs pandas from PyPI, once."""
    folder = peers.CACHE / "_".join(PINS)
    if not folder.exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
        subprocess.run([*pip, "--target", str(folder), *PINS, "tzdata"], check=True)
    sys.path.append(str(folder))
    return importlib.import_module("pandas")


def write(path: Path, field: str, marks: str) -> None:
    """The same random rows, again and again."""
    rows = np.random.default_rng(0).normal(0, 5000, (10_000, COLUMNS))
    block = "".join(marks[0].join(field % value for value in row) + "\n" for row in rows).replace(".", marks[1])
    with path.open("w") as file:
        file.write(marks[0].join(f"c{column}" for column in range(COLUMNS)) + "\n")
        file.writelines(block for _ in range(BYTES // len(block)))


def peak_megabytes(console: peers.Console) -> float:
    """Only Linux tells this of a running process."""
    status = Path(f"/proc/{console.process.pid}/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6 if status.exists() else float("nan")


def race(title: str, path: Path, marks: str, minij: list[str]) -> None:
    read_csv = pandas().read_csv
    ours, theirs = [], []
    for _ in range(ROUNDS):
        with peers.Console(minij) as console:
            ours += console.numbers(f"6!:2 't =: readtable ''{path}'''")
            peak = peak_megabytes(console)
            sums = console.numbers('9!:11 ] 17\n+/@:|@> {:"1 t')
        start = time.perf_counter()
        frame = read_csv(path, sep=marks[0], decimal=marks[1])
        theirs.append(time.perf_counter() - start)
        if not np.allclose(sums, frame.abs().sum(), rtol=1e-9):
            raise peers.Failure(f"{title}: the columns differ")
    times = f"minij {1000 * statistics.median(ours):.0f} ms, pandas {1000 * statistics.median(theirs):.0f} ms"
    print(f"100 MB of {title}: {times}, peak {peak:.0f} MB for a result of {8 * frame.size / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    command = peers.minij()
    with tempfile.TemporaryDirectory() as name:
        for title, field, marks in FILES:
            write(Path(name, "large.csv"), field, marks)
            race(title, Path(name, "large.csv"), marks, command)
