"""Curry from Python, and the compiler `sprite-cc`.

    solver = sprite_cc.load("Queens.curry")
    for board in solver.queens(8):
        print(board)

A call gives a `Search`, which is a lazy iterator over the function's values.
"""

from sprite_cc._errors import CompileError, CompileWarning, CurryError, Error, LoadError, SuspensionWarning
from sprite_cc._loading import compile, load
from sprite_cc._location import find_compiler
from sprite_cc._search import Search
from sprite_cc._values import Data, Either, Just, Left, OpenList, Right, Variable

__all__ = [
    "CompileError",
    "CompileWarning",
    "CurryError",
    "Data",
    "Either",
    "Error",
    "Just",
    "Left",
    "LoadError",
    "OpenList",
    "Right",
    "Search",
    "SuspensionWarning",
    "Variable",
    "compile",
    "find_compiler",
    "load",
]

# Tracebacks, `help` and pickles then name them as users do.
for _name in __all__:
    globals()[_name].__module__ = __name__
