"""What the tests share. `make test-python` names the package and the compiler in the environment."""

import subprocess
import sys
import tempfile
import textwrap
import unittest
from functools import cache
from pathlib import Path
from types import ModuleType

import sprite_cc

HERE = Path(__file__).resolve().parent
SAMPLE = HERE / "Sample.curry"
# It has a stand-in for the package that `exitWith` is in.
PACKAGES = HERE.parent / "programs/packages"
# A guard against a hang, far above what any test needs.
PATIENCE = 120


@cache
def sample(parallel: bool = False) -> ModuleType:
    return sprite_cc.load(SAMPLE, include=PACKAGES, optimise=0, parallel=parallel)


def empty_folder(test: unittest.TestCase) -> Path:
    folder = tempfile.TemporaryDirectory()
    test.addCleanup(folder.cleanup)
    return Path(folder.name)


def python(script: str) -> list[str]:
    """The command for another interpreter."""
    return [sys.executable, "-W", "error", "-W", "ignore::DeprecationWarning", "-c", textwrap.dedent(script)]


def output(command: list[str], folder: Path | None = None, environment: dict[str, str] | None = None) -> str:
    """That of a command that must succeed with no word on standard error."""
    outcome = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=PATIENCE, check=False
    )
    if outcome.returncode != 0 or outcome.stderr:
        raise AssertionError(f"status {outcome.returncode}\n{outcome.stdout}{outcome.stderr}")
    return outcome.stdout
