#!/usr/bin/env python3
"""Times minij, J and NumPy side by side on the same data, and checks that they agree.

The systems take turns, five rounds each, and the median is kept. A ratio is the faster peer's time
over minij's, so above 1 means minij is faster. $MINIJ and $RACE_J name other commands to race.
"""

import argparse
import math
import statistics
import sys
import time
import timeit
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import peers

np = peers.numpy()
MODULUS = 2147483647
SALTS = {"x": 104729, "y": 1299709}
SAMPLE_SECONDS = 0.02
ROUNDS = 5
SYSTEMS = ("minij", "J", "NumPy")

Work = dict[str, str]


@dataclass
class Entrant:
    mean_seconds: Callable[[int], float]
    # A weighted sum of the result, and then its shape.
    fingerprint: list[float]


def make(spec: str, salt: int) -> tuple[str, Any]:
    """The same pseudo-random array as a J sentence and as a NumPy array."""
    kind, *lengths = spec.split()
    sentence = f"{MODULUS} | 48271 * {MODULUS} | *: {salt} + 7 * i. {' '.join(lengths)}"
    shape = [int(length) for length in lengths]
    array = (48271 * ((salt + 7 * np.arange(math.prod(shape))) ** 2 % MODULUS) % MODULUS).reshape(shape)
    if kind == "float":
        return f"{MODULUS} %~ {sentence}", array / MODULUS
    bound = int(kind.removeprefix("int:"))
    return f"{bound} | {sentence}", array % bound


def j_entrant(console: peers.Console, setup: str, sentence: str) -> Entrant:
    console.numbers(f"{setup}\nz =: {sentence}")
    quoted = sentence.replace("'", "''")
    return Entrant(
        lambda repeats: console.numbers(f"{repeats} (6!:2) 'z =: {quoted}'")[0],
        console.numbers("(+/ (, z) * 1.5 + 7 | i. # , z) , $ z"),
    )


def numpy_entrant(arrays: dict[str, Any], definitions: str, expression: str) -> Entrant:
    scope = {"np": np, **arrays}
    exec(definitions, scope)
    z = np.asarray(eval(expression, scope))
    timer = timeit.Timer(f"global z; z = {expression}", globals=scope)
    checksum = float((z.ravel() * (1.5 + np.arange(z.size) % 7)).sum())
    return Entrant(lambda repeats: timer.timeit(repeats) / repeats, [checksum, *z.shape])


def rested(entrant: Entrant, repeats: int) -> float:
    """Waits first, since the idle threads of the last entrant spin for a while."""
    time.sleep(0.1)
    entrant.mean_seconds(1)
    return entrant.mean_seconds(repeats)


def race(work: Work, minij: list[str], as_j: bool) -> dict[str, float]:
    """The median seconds of each system."""
    made = {name: make(work[name], salt) for name, salt in SALTS.items() if name in work}
    arguments = [f"{name} =: {sentence}" for name, (sentence, _) in made.items()]
    setup = "\n".join(["9!:11 ] 15", *arguments, work.get("setup", "")])
    plain = work.get("j", work["minij"])
    with peers.Console(minij) as ours, peers.Console(peers.j()) as theirs:
        entrants = {"minij": j_entrant(ours, setup, plain if as_j else work["minij"])}
        entrants["J"] = j_entrant(theirs, setup, plain)
        if "numpy" in work:
            arrays = {name: array for name, (_, array) in made.items()}
            entrants["NumPy"] = numpy_entrant(arrays, work.get("python", ""), work["numpy"])
        wanted = entrants["J"].fingerprint
        for name, entrant in entrants.items():
            found = entrant.fingerprint
            if found[1:] != wanted[1:] or not math.isclose(found[0], wanted[0], rel_tol=1e-9, abs_tol=1e-6):
                raise peers.Failure(f"{name} gives {found}, J gives {wanted}")
        repeats = {name: math.ceil(SAMPLE_SECONDS / max(one.mean_seconds(2), 1e-7)) for name, one in entrants.items()}
        rounds = [{name: rested(one, repeats[name]) for name, one in entrants.items()} for _ in range(ROUNDS)]
    return {name: statistics.median(times[name] for times in rounds) for name in entrants}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the workloads whose group or name holds one of these")
    parser.add_argument("--as-j", action="store_true", help="give minij the hand-written J too")
    options, minij = parser.parse_args(), peers.minij()
    files = [Path(__file__).with_name(name) for name in ("workloads.toml", "neighbours.toml", "programs.toml")]
    ratios: dict[str, list[float]] = {}
    failures = 0
    print(f"{'milliseconds':48}{''.join(f'{name:>10}' for name in SYSTEMS)}   ratio")
    for work in (work for file in files for work in tomllib.loads(file.read_text())["work"]):
        title = f"{work['group']}: {work['name']}"
        if options.words and not any(word in title for word in options.words):
            continue
        try:
            seconds = race(work, minij, options.as_j)
        except peers.Failure as failure:
            print(f"{title:48}{failure}")
            failures += 1
            continue
        cells = "".join(f"{1000 * seconds[name]:10.4g}" if name in seconds else " " * 10 for name in SYSTEMS)
        ours = seconds.pop("minij")
        ratio = min(seconds.values()) / ours
        ratios.setdefault(work["group"], []).append(ratio)
        print(f"{title:48}{cells}{ratio:8.2f}", flush=True)
    for group, found in ratios.items():
        print(f"{group}: geometric mean {statistics.geometric_mean(found):.2f}x, worst {min(found):.2f}x")
    return int(failures > 0 or not ratios)


if __name__ == "__main__":
    sys.exit(main())
