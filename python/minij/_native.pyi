from collections.abc import Sequence
from typing import Any, final, overload

__all__ = ["J", "Verb", "__version__", "command", "is_unfinished", "rank_chain", "word_at"]
__version__: str

@final
class J:
    """A J interpreter, with its own names and settings."""

    def __new__(cls) -> J: ...
    def __getitem__(self, sentence: str, /) -> Any:
        """The value of a sentence."""
    def __setitem__(self, name: str, value: object, /) -> None:
        """Assigns a copy of a value. A function becomes a verb."""
    def __delitem__(self, name: str, /) -> None: ...
    def __contains__(self, name: str, /) -> bool: ...
    def run(self, lines: str) -> str:
        """Runs lines of J up to the first error, and returns what the console would print."""
    def fn(self, verb: str) -> Verb:
        """A J verb as a Python function."""
    def interrupt(self) -> None:
        """Stops the call that another thread is making."""
    def _run_cell(self, lines: str) -> str: ...
    def _complete(self, typed: str) -> tuple[str, list[str]]: ...

@final
class Verb:
    """A J verb. `f(y)` is its monad, and `f(x, y)` its dyad."""

    @overload
    def __call__(self, y: object, /) -> Any: ...
    @overload
    def __call__(self, x: object, y: object, /) -> Any: ...

def rank_chain(
    x_shape: Sequence[int], y_shape: Sequence[int], ranks: tuple[float, float] = (0, 0), verb: str = "u"
) -> str:
    """The sentence in x and y by which any J broadcasts arrays of these shapes, as `RankChain` gives it."""

def command(arguments: Sequence[str]) -> int: ...
def is_unfinished(text: str) -> bool: ...
def word_at(before: str, after: str) -> str | None: ...
