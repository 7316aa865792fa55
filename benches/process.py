#!/usr/bin/env python3
"""Measures whole processes: start-up, peak memory, and loading a large .npy file."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import peers

np = peers.numpy()

# A title, the sentences, and the bytes of their arguments and result.
MEMORY = [
    ("a broadcast", ["x =: ? 4000 1 $ 0", "y =: ? 4000 $ 0", "z =: x + Broadcastly y"], 8 * 4000 * 4002),
    (
        "distances between 4000 points of 50",
        ["x =: ? 4000 1 50 $ 0", "y =: ? 4000 50 $ 0", 'z =: x +/&.:*:@:-"1 Broadcastly y'],
        8 * 4000 * 4100,
    ),
    (
        "distances by a sentence, 300 by 4000 by 200",
        ["x =: ? 300 1 200 $ 0", "y =: ? 4000 200 $ 0", 'z =: +/"1 *: x - Broadcastly y'],
        8 * (4300 * 200 + 300 * 4000),
    ),
    ("map, then reduce", ["y =: 2e7 $ 0.5 1.5", "z =: +/@:*:@:>: y"], 8 * 20_000_000),
    ("a loop of changing sizes", ["{{ for_k. 1e6 + 37123 * i. y do. z =. 1 + i. k end. 0 }} 200"], 8 * 3 * 8_400_000),
]


def run(command: list[str], sentences: str = "") -> tuple[float, float]:
    """The seconds that a process takes, and its peak in megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)
    assert process.stdin
    process.stdin.write(sentences)
    process.stdin.close()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise peers.Failure(f"{command[0]} ended with status {status}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def start_up(minij: list[str]) -> None:
    rounds = [[run(command, "echo 1\nexit 0\n")[0] for command in (minij, peers.j())] for _ in range(41)]
    ours, theirs = (1000 * statistics.median(times) for times in zip(*rounds))
    print(f"start-up: minij {ours:.2f} ms, J {theirs:.2f} ms, {theirs / ours:.1f}x")


def memory(minij: list[str]) -> None:
    for title, sentences, size in MEMORY:
        peak = run(minij, "\n".join(sentences) + "\n")[1]
        print(f"peak memory of {title}: {peak:.0f} MB, for {size / 1e6:.0f} MB of arrays")


def loading(minij: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.npy")
        run(minij, f"(0.5 + i. 5e7) writenpy '{path}'\n")
        peak = run(minij, f"z =: readnpy '{path}'\n")[1]
        ours, theirs = [], []
        for _ in range(5):
            with peers.Console(minij) as console:
                ours += console.numbers(f"6!:2 'z =: readnpy ''{path}'''")
            start = time.perf_counter()
            array = np.load(path)
            theirs.append(time.perf_counter() - start)
            del array
    milliseconds = [1000 * statistics.median(times) for times in (ours, theirs)]
    print(f"a 400 MB .npy file: minij {milliseconds[0]:.0f} ms, NumPy {milliseconds[1]:.0f} ms, peak {peak:.0f} MB")


if __name__ == "__main__":
    command = peers.minij()
    for measure in (start_up, memory, loading):
        measure(command)
