"""Runs sentences in minij on NumPy's arrays, for the tests that need NumPy itself."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

PROJECT = Path(__file__).resolve().parent.parent
DEFINITIONS = """save =: {{
  for_row. readnpz x , '.npz' do. (> {. row) =: > {: row end.
  try. (". y) writenpy x , '.npy' catch. (13!:12 '') fwrite x , '.txt' end.
}}"""
Case = tuple[dict[str, Any], str]


def answers(cases: list[Case]) -> list[Any]:
    """The result of each sentence on its named arrays, or else the first line of its error. $MINIJ names the binary."""
    minij = Path(os.environ.get("MINIJ", PROJECT / "target/debug/minij")).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        lines = [DEFINITIONS]
        for index, (arrays, sentence) in enumerate(cases):
            np.savez(folder / f"{index}.npz", **arrays)
            quoted = sentence.replace("'", "''")
            lines.append(f"'{index}' save '{quoted}'")
        subprocess.run([minij], input="\n".join(lines), text=True, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        files = [folder / f"{index}.npy" for index in range(len(cases))]
        return [np.load(file) if file.exists() else file.with_suffix(".txt").read_text().split("\n")[0] for file in files]


def agree(found: Any, expected: Any) -> bool:
    """Integers must be the same, and other numbers close."""
    expected = np.asarray(expected)
    if isinstance(found, str) or found.shape != expected.shape:
        return False
    if expected.dtype.kind in "biu":
        return found.tolist() == expected.tolist()
    size = np.abs(expected[np.isfinite(expected)]).max(initial=1)
    return bool(np.allclose(found, expected, rtol=1e-9, atol=1e-9 * size, equal_nan=True))
