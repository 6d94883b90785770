"""Where the installer has put the compiler."""

from importlib import metadata
from pathlib import Path

NAMES = ("sprite-cc", "sprite-cc.exe")


def find_compiler() -> Path:
    """The program that was installed with this package, whether or not it is on PATH.

    Raises FileNotFoundError if it has been removed.
    """
    packages = Path(__file__).parent.parent
    # The installer's record has the place, for any kind of environment.
    wheels = metadata.distributions(name="sprite-cc", path=[str(packages)])
    recorded = [packages / file for wheel in wheels for file in wheel.files or [] if file.name in NAMES]
    # `pip install --target` moves the program after it has written that record.
    moved = [packages / "bin" / name for name in NAMES]
    for path in moved + recorded:
        if path.is_file():
            return path.resolve()
    raise FileNotFoundError(f"the program sprite-cc is missing from the installation in {packages}")
