"""The time of the front end: against front end 2.0.0, and at ten times the source."""

import shutil
from collections.abc import Callable
from pathlib import Path

import large
from programs import BENCH, Cost, Workshop, execute, median

EXTERNAL = BENCH.parent / ".tools/front-end/bin/curry-frontend"


def do_block(size: int) -> str:
    return "main :: IO ()\nmain = do\n" + "".join(f"  x{it} <- return {it}\n  print x{it}\n" for it in range(size // 2))


def numbers(size: int) -> str:
    return f"main :: [Int]\nmain = {list(range(size))}\n"


def chain(size: int) -> str:
    return "f0 x = x\n" + "".join(f"f{it + 1} x = f{it} x + 1\n" for it in range(size))


def record(size: int) -> str:
    fields = ", ".join(f"field{it} :: Int" for it in range(size))
    return f"data R = R {{ {fields} }} deriving (Eq, Ord, Show, Read)\n"


# Each is large enough that the library's own time is a small part.
SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "a do block, lines": (do_block, 4000),
    "a list, numbers": (numbers, 20000),
    "a chain, functions": (chain, 4000),
    "a derived record, fields": (record, 200),
}


class FrontEnds:
    def __init__(self, workshop: Workshop) -> None:
        self.workshop = workshop
        self.scratch = workshop.scratch / "front-end"
        self.scratch.mkdir()

    def module(self, text: str) -> Path:
        main = self.scratch / "M.curry"
        main.write_text(text)
        return main

    def stand_in(self, modules: int) -> Path:
        return large.write(self.scratch / f"large-{modules}", modules)

    def ours(self, main: Path) -> Cost:
        """From Curry to ICurry, for all modules and the library's too."""
        command: list[str | Path] = [self.workshop.compiler, main, "-o", self.scratch / "out.icy"]
        return median([self.workshop.measure(command)[0] for _ in range(self.workshop.runs)])

    def external(self, main: Path) -> Cost:
        """From Curry to FlatCurry, timed once, with the library done."""
        library = shutil.copytree(BENCH.parent / "lib", self.scratch / "lib")
        command: list[str | Path] = [EXTERNAL, "--extended", "--flat", "-q", "-Wnone", "-i", library, "-i", main.parent]
        execute([*command, main])
        shutil.rmtree(main.parent / ".curry")
        return self.workshop.measure([*command, main])[0]
