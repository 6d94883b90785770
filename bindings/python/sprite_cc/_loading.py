"""From a file or a text to a module."""

import os
import tempfile
import textwrap
import warnings
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from sprite_cc import _compiler
from sprite_cc._compiler import StrPath
from sprite_cc._errors import CompileWarning
from sprite_cc._library import open_library
from sprite_cc._module import make_module

SOURCES = (".curry", ".lcurry")


def load(
    path: StrPath,
    *,
    exports: Iterable[str] = (),
    include: StrPath | Iterable[StrPath] = (),
    optimise: int | None = None,
    parallel: bool = False,
    flags: Iterable[str] = (),
) -> ModuleType:
    """A Curry module as a Python module, from its source or from a shared library that was built ahead.

    A source is built through the compiler's cache, so only what has changed is compiled again. A
    library needs no compiler, and takes none of the keywords.

    exports: the functions, by their names in Curry. By default all that are exported and can cross.
    include: more folders for imports.
    optimise: 0 builds fastest; 3, the default, runs fastest.
    parallel: whether searches on several threads run at once. Otherwise they take turns.
    flags: more words for the compiler's command line.

    Raises CompileError, LoadError, or an OSError if the file cannot be read.
    """
    options = _compiler.options(exports, include, optimise, parallel, flags)
    file = Path(path)
    if file.suffix in SOURCES:
        file.stat()
        module = _module_of(_compiler.build(path, options))
    elif options:
        raise ValueError(f"only a Curry source takes options for building, and {file} is none")
    else:
        module = make_module(open_library(file))
    module.__file__ = os.path.abspath(file)
    return module


def compile(
    text: str,
    *,
    exports: Iterable[str] = (),
    include: StrPath | Iterable[StrPath] = (),
    optimise: int | None = None,
    parallel: bool = False,
    flags: Iterable[str] = (),
) -> ModuleType:
    """As `load`, for the text of a module. It may be indented, and needs no header."""
    options = _compiler.options(exports, include, optimise, parallel, flags)
    with tempfile.TemporaryDirectory(prefix="sprite-cc-") as folder:
        source = Path(folder, "Main.curry")
        source.write_bytes(textwrap.dedent(text).encode())
        return _module_of(_compiler.build(source, options, called="<text>"))


def _module_of(built: _compiler.Built) -> ModuleType:
    if built.warnings:
        warnings.warn(built.warnings.removeprefix("warning: "), CompileWarning, stacklevel=3)
    return make_module(open_library(built.library))
