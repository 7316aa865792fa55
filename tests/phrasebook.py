"""Checks that each result in docs/numpy.md is NumPy's. phrasebook.rs checks that it is minij's."""

import sys
from pathlib import Path
from typing import Any

import numpy as np


def as_j(value: Any) -> str:
    array = np.asarray(value, dtype=float)
    atoms = " ".join(f"{atom:.6g}".replace("-", "_") for atom in array.ravel())
    is_plain = array.ndim == 0 or (array.ndim == 1 and array.size > 1)
    return atoms if is_plain else f"{' '.join(map(str, array.shape))} $ {atoms}"


def main() -> int:
    page = (Path(__file__).parent.parent / "docs/numpy.md").read_text(encoding="utf-8")
    rows = [line[3:-3].split("` | `") for line in page.splitlines() if line.startswith("| `")]
    names: dict[str, Any] = {"np": np}
    wrong = 0
    for first, second, third in rows:
        if first.isalpha():
            names[first] = eval(second, names)
        elif (found := as_j(eval(first, names))) != third:
            print(f"{first} is {found}, not {third}")
            wrong += 1
    return wrong


if __name__ == "__main__":
    sys.exit(main() > 0)
