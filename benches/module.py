#!/usr/bin/env python3
"""Measures what a call from Python adds to J's own time and memory. It needs the module, from a release build.

The time inside minij is that of the wheel's own command, or of $MINIJ. The status is 1 if a goal is missed.
"""

import os
import resource
import statistics
import sys
import timeit
from collections.abc import Callable

import numpy as np

import minij
import peers

ROUNDS = 15
BROADCASTS = [((2000, 2000), (2000,)), ((2000, 1), (1, 2000)), ((1080, 1920, 3), (3,))]
TINY = [("+", (3,), (3,)), ("+ Broadcastly", (3,), (3,)), ("+ Broadcastly", (2, 3), (3,))]

Shape = tuple[int, ...]
Timer = Callable[[], float]


def timer(function: Callable[..., object], x: Shape, y: Shape, repeats: int) -> Timer:
    """Like `z =: …`, it keeps each result until the next is made."""
    names = {"f": function, "x": np.random.random(x), "y": np.random.random(y)}
    calls = timeit.Timer("global z; z = f(x, y)", globals=names)
    return lambda: calls.timeit(repeats) / repeats


def compare(title: str, ours: Timer, theirs: Timer, goal: float) -> bool:
    rounds = [(ours(), theirs()) for _ in range(ROUNDS)]
    times = "".join(f"{1e6 * statistics.median(column):12.2f}" for column in zip(*rounds, strict=True))
    ratio = statistics.median(first / second for first, second in rounds)
    print(f"{title:44}{times}{ratio:8.2f}{goal:6}")
    return ratio <= goal


def large(j: minij.J, x: Shape, y: Shape) -> bool:
    repeats = 20
    with peers.Console(os.environ.get("MINIJ", "").split() or [sys.executable, "-m", "minij"]) as console:
        for name, shape in ("x", x), ("y", y):
            console.numbers(f"{name} =: ? {' '.join(map(str, shape))} $ 0")

        def inside() -> float:
            return console.numbers(f"{repeats} (6!:2) 'z =: x + Broadcastly y'")[0]

        return compare(f"{x} + {y}", timer(j.fn("+ Broadcastly"), x, y, repeats), inside, 1.1)


def extra_memory(j: minij.J) -> bool:
    def peak() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    add, x, y = j.fn("+ Broadcastly"), np.ones((5000, 5000)), np.ones(5000)
    before = peak()
    result = add(x, y)
    growth = peak() - before
    print(f"A result of {result.nbytes / 1e6:.0f} MB from an argument as large takes {growth / 1e6:.0f} MB.")
    return bool(growth <= 1.05 * result.nbytes)


def main() -> int:
    j = minij.J()
    met = [extra_memory(j)]
    print(f"{'microseconds':44}{'from Python':>12}{'in minij':>12}   ratio  goal")
    met += [large(j, x, y) for x, y in BROADCASTS]
    print(f"{'':44}{'from Python':>12}{'np.add':>12}")
    for verb, x, y in TINY:
        met.append(compare(f"{x} {verb} {y}", timer(j.fn(verb), x, y, 20_000), timer(np.add, x, y, 20_000), 3))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
