"""Checks docs/numpy.md against NumPy: each result, and each row on random arrays. phrasebook.rs needs no Python."""

import sys
from typing import Any

import numpy as np
from session import PROJECT, agree, answers

ROUNDS = 8
KINDS = ("small integers", "large integers", "floats", "complex numbers")
# As the table of differences says, J neither orders complex numbers nor takes the sine of a huge one.
REFUSALS = {"complex numbers": "domain error", "large integers": "limit error"}
random = np.random.default_rng(0)


def as_j(value: Any) -> str:
    array = np.asarray(value, dtype=float)
    atoms = " ".join(f"{atom:.6g}".replace("-", "_") for atom in array.ravel())
    is_plain = array.ndim == 0 or (array.ndim == 1 and array.size > 1)
    return atoms if is_plain else f"{' '.join(map(str, array.shape))} $ {atoms}"


def numbers(kind: str, *shape: int) -> Any:
    if kind == "complex numbers":
        return numbers("floats", *shape) + 1j * numbers("floats", *shape)
    if kind == "floats":
        return random.normal(2, 3, shape)
    return random.integers(-3, 8, shape) if kind == "small integers" else random.integers(-(2**59), 2**59, shape)


def random_arrays(kind: str) -> dict[str, Any]:
    """The page's arrays, with other values and other lengths that still fit together."""
    rows, length = int(random.integers(2, 4)), int(random.integers(3, 9))
    columns = rows + int(random.integers(1, 3))
    blocks = random.integers(1, 5, 3).tolist()
    shapes = {"v": [length], "w": [columns], "a": [rows, columns], "m": [rows, rows], "t": blocks}
    arrays = {name: numbers(kind, *shape) for name, shape in shapes.items()}
    if max(np.linalg.cond(arrays[name]) for name in "am") > 1000:
        return random_arrays(kind)
    gaps = np.where(random.random(length) < 0.4, np.nan, numbers("floats", length))
    return {**arrays, "k": random.integers(0, 6, length), "n": np.append(gaps, 1)}


def numpys_answer(expression: str, arrays: dict[str, Any]) -> Any:
    """None where NumPy has no answer, or one that the table of differences covers: an overflow, or a new NaN."""
    floats = {name: array if name == "k" else array * 1.0 for name, array in arrays.items()}
    try:
        with np.errstate(all="raise"):
            answer = np.asarray(eval(expression, {"np": np, **arrays}))
            return None if np.abs(np.multiply(eval(expression, {"np": np, **floats}), 1.0)).max(initial=0) >= 2**63 else answer
    except (ValueError, TypeError, FloatingPointError):
        return None


def check_results(rows: list[list[str]]) -> list[str]:
    names: dict[str, Any] = {"np": np}
    faults = []
    for first, second, third in rows:
        if first.isalpha():
            names[first] = eval(second, names)
        elif (found := as_j(eval(first, names))) != third:
            faults.append(f"{first} is {found}, not {third}")
    return faults


def check_on_random_arrays(rows: list[list[str]]) -> list[str]:
    idioms = [row[:2] for row in rows if not row[0].isalpha()]
    inputs = [(kind, random_arrays(kind)) for kind in KINDS for _ in range(ROUNDS)]
    cases = [(kind, arrays, j, numpys_answer(python, arrays)) for python, j in idioms for kind, arrays in inputs]
    cases = [case for case in cases if case[3] is not None]
    faults = {f"{j} was never tried" for _, j in idioms if all(j != case[2] for case in cases)}
    for (kind, _, j, expected), found in zip(cases, answers([(case[1], case[2]) for case in cases])):
        is_refused = isinstance(found, str) and kind in REFUSALS and REFUSALS[kind] in found
        if not is_refused and not agree(found, expected):
            faults.add(f"{j} differs on {kind}")
    print(f"{len(idioms)} idioms on {len(cases)} random inputs")
    return sorted(faults)


def main() -> int:
    page = (PROJECT / "docs/numpy.md").read_text(encoding="utf-8").replace("\\|", "|")
    rows = [line[3:-3].split("` | `") for line in page.splitlines() if line.startswith("| `")]
    faults = check_results(rows) + check_on_random_arrays(rows)
    print(*faults, sep="\n", end="\n" * bool(faults))
    return len(faults)


if __name__ == "__main__":
    sys.exit(main() > 0)
