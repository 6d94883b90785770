"""Where the compiler is."""

import os
import shutil
from pathlib import Path

NAMES = ("sprite-cc", "sprite-cc.exe")


def find_compiler() -> Path:
    """The program that was installed with this package, whether or not it is on PATH.

    If there is none, as in a checkout, it is the one that SPRITE_CC names, or else the one on PATH.
    Raises FileNotFoundError if that is missing too.
    """
    # This takes longer to import than the whole package, and a library that is built needs no compiler.
    from importlib import metadata

    packages = Path(__file__).parent.parent
    # The installer's record has the place, for any kind of environment.
    wheels = metadata.distributions(name="sprite-cc", path=[str(packages)])
    recorded = [packages / file for wheel in wheels for file in wheel.files or [] if file.name in NAMES]
    # `pip install --target` moves the program after it has written that record.
    moved = [packages / "bin" / name for name in NAMES]
    for path in moved + recorded:
        if path.is_file():
            return path.resolve()
    named = os.environ.get("SPRITE_CC")
    if found := shutil.which(named or "sprite-cc"):
        return Path(found).absolute()
    elsewhere = f"SPRITE_CC names no program: {named}" if named else "it is not on PATH"
    raise FileNotFoundError(f"the program sprite-cc is missing from the installation in {packages}, and {elsewhere}")
