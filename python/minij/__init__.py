"""J from Python, with NumPy's arrays passing both ways.

>>> j = J()
>>> j['a'] = [[0, 1, 2], [3, 4, 5]]
>>> j['+/"1 a']
array([ 3, 12])
"""

from typing import TYPE_CHECKING

from ._error import JError
from ._native import J, Verb, __version__, rank_chain

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__all__ = ["J", "JError", "Verb", "__version__", "rank_chain"]


def load_ipython_extension(shell: "InteractiveShell") -> None:
    """What `%load_ext minij` calls."""
    from .magics import JMagics

    shell.register_magics(JMagics)
