"""The ``rngext`` command: parse arguments, call the library, print.

SciPy, matplotlib and rich are imported inside the commands, so that ``--help`` starts quickly.
"""

from rngext.cli._root import main

__all__ = ["main"]
