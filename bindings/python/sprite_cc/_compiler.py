"""Runs the compiler, which builds a shared library in its cache."""

import os
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from sprite_cc._errors import CompileError
from sprite_cc._location import find_compiler

StrPath = str | os.PathLike[str]
T = TypeVar("T", str, StrPath)


def _each(given: T | Iterable[T]) -> Iterable[T]:
    """A lone name is not taken for a list of its letters."""
    return [given] if isinstance(given, str | os.PathLike) else given


def _as_argument(path: StrPath) -> str:
    text = os.fspath(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def options(
    exports: Iterable[str],
    include: StrPath | Iterable[StrPath],
    optimise: int | None,
    parallel: bool,
    flags: Iterable[str],
) -> list[str]:
    """The words of the command line that stand for the keywords of `load`."""
    if optimise not in (None, 0, 1, 2, 3):
        raise ValueError(f"optimise must be 0, 1, 2 or 3, not {optimise!r}")
    return [
        *(f"--export={name}" for name in _each(exports)),
        *(f"--include={_as_argument(folder)}" for folder in _each(include)),
        *([] if optimise is None else [f"-O{int(optimise)}"]),
        *(["-DSP_THREADS"] if parallel else []),
        *_each(flags),
    ]


@dataclass(frozen=True)
class Built:
    library: Path
    warnings: str


def build(source: StrPath, options: list[str], called: str | None = None) -> Built:
    """Messages say `called` for the source, if that is given."""
    argument = _as_argument(source)
    command = [os.fspath(find_compiler()), argument, "--library", "--in-cache", *options]
    outcome = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    said = outcome.stderr.decode(errors="replace").strip()
    if called:
        said = said.replace(argument, called)
    if outcome.returncode != 0:
        raise CompileError(said or f"the compiler ended with status {outcome.returncode}")
    library = os.fsdecode(outcome.stdout.removesuffix(b"\n"))
    if not os.path.isfile(library):
        raise CompileError(f"the compiler built no library with the options {' '.join(options)}")
    return Built(Path(library), said)
