"""`%j` and `%%j`, on one interpreter that lasts as long as the IPython session."""

import re
from collections import ChainMap
from typing import Any

from IPython.core.error import UsageError
from IPython.core.magic import Magics, line_cell_magic, magics_class, needs_local_scope, no_var_expand

from . import J, JError

# J's own `-i. 5` is no option, since a space must follow the letter.
OPTION = re.compile(r"\s*-([io])\s+(\w+(?:\s*,\s*\w+)*)(?=\s|$)")


class CellError(JError):
    """IPython shows J's report for it, with no traceback through the magic."""

    def _render_traceback_(self) -> list[str]:
        return self.coloured.splitlines()


def split_options(line: str) -> tuple[list[str], list[str], str]:
    """The names to pass in, the names to pass out, and the rest of the line."""
    names: dict[str, list[str]] = {"i": [], "o": []}
    while option := OPTION.match(line):
        names[option[1]] += re.findall(r"\w+", option[2])
        line = line[option.end() :]
    return names["i"], names["o"], line.strip()


@magics_class
class JMagics(Magics):
    def __init__(self, shell: Any) -> None:
        super().__init__(shell)
        self.namespace: dict[str, Any] = shell.user_ns
        self.interpreter = J()

    @no_var_expand
    @needs_local_scope
    @line_cell_magic
    def j(self, line: str, cell: str | None = None, local_ns: dict[str, Any] | None = None) -> Any:
        """Runs J.

        %j [-i NAMES] [-o NAMES] SENTENCE    gives the sentence's value to Python
        %%j [-i NAMES] [-o NAMES]            runs the cell, and shows its results as J does
        %j                                   gives the interpreter, a minij.J

        -i a,b copies Python's variables to J beforehand, and -o a,b copies J's names back afterwards.
        """
        inputs, outputs, sentence = split_options(line)
        if cell is None and not line.strip():
            return self.interpreter
        variables = ChainMap(local_ns or {}, self.namespace)
        if missing := [name for name in inputs if name not in variables]:
            raise UsageError(f"Python has no variable {', '.join(missing)}")
        try:
            for name in inputs:
                self.interpreter[name] = variables[name]
            result = self.run(sentence, cell)
            self.namespace.update({name: self.interpreter[name] for name in outputs})
        except JError as error:
            raise CellError(str(error), error.kind, error.coloured, error.status) from None
        return result

    def run(self, sentence: str, cell: str | None) -> Any:
        if cell is not None:
            print(self.interpreter._run_cell(f"{sentence}\n{cell}" if sentence else cell), end="")
            return None
        result = self.interpreter[sentence]
        # `i. 0 0` is how `echo` and `plot` say nothing.
        return None if getattr(result, "shape", None) == (0, 0) else result
