#!/usr/bin/env python3
"""Times everyday phrases in minij and J, on every kind of data and at three sizes, slowest first.

A ratio is J's time over minij's, so above 1 means minij is faster. $MINIJ and $RACE_J name other commands to race.
"""

import argparse
import math
import statistics
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import peers

SAMPLE_SECONDS = 0.003
MOST_REPEATS = 2000
ROUNDS = 3
RANDOM = "r =: 2147483647 | 48271 * 2147483647 | *: 104729 + 7 * i. n"
COMPANIONS = ["p =: /: (# y) $ r", "z =: p { y", "b =: 2 | p", "k =: 13 | p", "f =: 1 (0)} 0 = 5 | p"]


class Row(NamedTuple):
    ratio: float
    ours: float
    theirs: float
    kind: str
    phrase: str


def seconds(console: peers.Console, phrase: str, repeats: int) -> float:
    quoted = phrase.replace("'", "''")
    # J's clock counts whole microseconds, and so may give 0.
    return max(console.numbers(f"{repeats} (6!:2) 'kept =: {quoted}'")[0], 1e-6 / repeats)


def race(consoles: list[peers.Console], phrase: str) -> list[float]:
    """The best mean time in each console."""
    first = [seconds(console, phrase, 1) for console in consoles]
    repeats = [min(MOST_REPEATS, math.ceil(SAMPLE_SECONDS / max(time, 1e-6))) for time in first]
    turns = list(zip(consoles, repeats, strict=True))
    rounds = [[seconds(console, phrase, count) for console, count in turns] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def sweep(minij: list[str], size: int, kind: str, data: str, phrases: list[str]) -> list[Row]:
    rows = []
    with peers.Console(minij) as ours, peers.Console(peers.j()) as theirs:
        for console in (ours, theirs):
            console.numbers("\n".join([f"n =: {size}", RANDOM, f"y =: {data}", *COMPANIONS]))
        for phrase in phrases:
            mine, other = race([ours, theirs], phrase)
            rows.append(Row(other / mine, mine, other, kind, phrase))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the families, data or phrases that hold one of these")
    parser.add_argument("--sizes", type=int, nargs="+", default=[12, 1000, 200000])
    parser.add_argument("--show", type=int, default=15, metavar="N", help="print the N slowest at each size")
    options, minij = parser.parse_args(), peers.minij()
    table = tomllib.loads(Path(__file__).with_name("sweep.toml").read_text())
    phrases: dict[str, list[str]] = defaultdict(list)
    for family in table["family"]:
        for kind in family["over"]:
            for phrase in family["phrases"]:
                if not options.words or any(word in f"{family['name']} {kind} {phrase}" for word in options.words):
                    phrases[kind].append(phrase)
    for size in options.sizes:
        rows = sorted(row for kind in phrases for row in sweep(minij, size, kind, table["data"][kind], phrases[kind]))
        print(f"size {size}: ratio, then microseconds in minij and in J")
        for row in rows[: options.show]:
            print(f"{row.ratio:7.2f}{1e6 * row.ours:12.2f}{1e6 * row.theirs:12.2f}  {row.kind:9} {row.phrase}")
        mean, slow = statistics.geometric_mean(row.ratio for row in rows), sum(row.ratio < 0.5 for row in rows)
        print(f"geometric mean {mean:.2f}x, with {slow} of {len(rows)} under half of J's speed\n", flush=True)


if __name__ == "__main__":
    main()
