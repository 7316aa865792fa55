"""Checks Along, broadcast and where against NumPy on random shapes, empty axes included."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from session import agree, answers

CASES = 500
random = np.random.default_rng(0)

# The arrays, the sentence, and how NumPy answers.
Trial = tuple[dict[str, Any], str, Callable[[], Any]]

REDUCTIONS: dict[str, Callable[..., Any]] = {
    "+/": np.sum,
    "{{ +/ y }}": np.sum,
    "+/@:*:": lambda y, **options: np.sum(y * y, **options),
    "(+/ % #)": lambda y, **options: np.nan_to_num(np.sum(y, **options) / np.sum(np.ones_like(y), **options)),
    "(>./@:(_99&,))": lambda y, **options: np.max(y, initial=-99, **options),
    "#": lambda y, **options: np.sum(np.ones_like(y), **options),
}
LIST_VERBS: dict[str, Callable[..., Any]] = {
    "+/\\": np.cumsum,
    "/:~": np.sort,
    "|.": np.flip,
    "(2&#)": lambda y, axis: np.repeat(y, 2, axis),
}


def random_shape() -> list[int]:
    return random.choice([0, 1, 2, 3, 4], random.integers(0, 5), p=[0.08, 0.2, 0.3, 0.3, 0.12]).tolist()


def random_array(shape: list[int]) -> Any:
    return np.asarray(random.integers(-3, 4, shape) * [1, 0.5, 1j][random.choice(3, p=[0.5, 0.4, 0.1])])


def related_arrays(count: int) -> dict[str, Any]:
    """They mostly broadcast, and sometimes clash."""
    common = random_shape()
    shapes = [common[random.integers(0, len(common) + 1) // 2 :] for _ in range(count)]
    changed = [[random.choice([length, 1, length + 1], p=[0.62, 0.35, 0.03]) for length in shape] for shape in shapes]
    return {f"a{index}": random_array(shape) for index, shape in enumerate(changed)}


def along() -> Trial:
    y = random_array(random_shape()).real
    axes = [int(axis - y.ndim * random.integers(2)) for axis in random.permutation(y.ndim)[: random.integers(0, 4)]]
    n = "(}. " + " ".join(map(str, [0, *axes])).replace("-", "_") + ")"
    if len(axes) == 1 and random.random() < 0.6:
        u = str(random.choice(list(LIST_VERBS)))
        return {"a": y}, f"{u} Along {n} a", lambda: LIST_VERBS[u](y, axis=axes[0])
    u = str(random.choice(list(REDUCTIONS)))
    return {"a": y}, f"{u} Along {n} a", lambda: REDUCTIONS[u](y, axis=tuple(axes), keepdims=True)


def broadcast() -> Trial:
    arrays = related_arrays(int(random.integers(1, 6)))
    names = list(arrays)
    chosen = int(random.integers(len(names)))
    boxes = " , ".join(f"(< {name})" for name in names)
    return arrays, f"> {chosen} {{ broadcast {boxes}", lambda: np.broadcast_arrays(*arrays.values())[chosen]


def where() -> Trial:
    arrays = related_arrays(3)
    return arrays, "where a0 ; a1 ; a2", lambda: np.where(arrays["a0"], arrays["a1"], arrays["a2"])


def is_right(found: Any, numpys: Callable[[], Any]) -> bool:
    try:
        with np.errstate(invalid="ignore"):
            expected = numpys()
    except ValueError:
        return isinstance(found, str) and "length error" in found
    return agree(found, expected)


def main() -> int:
    trials = [make() for make in (along, broadcast, where) for _ in range(CASES)]
    results = answers([trial[:2] for trial in trials])
    faults = [(trial, found) for trial, found in zip(trials, results) if not is_right(found, trial[2])]
    for (arrays, sentence, _), found in faults:
        print(sentence, "on shapes", *(array.shape for array in arrays.values()), "gives", repr(found))
    print(f"{len(trials) - len(faults)} passed, {len(faults)} failed")
    return len(faults)


if __name__ == "__main__":
    sys.exit(main() > 0)
