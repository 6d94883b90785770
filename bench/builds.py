"""The time of builds: of short programs, at the prompt, and of a large one."""

import shutil
from pathlib import Path

import large
from programs import BENCH, Command, Cost, Failure, Workshop, execute, median

# Programs of about 50 lines.
SHORT = {"RedBlack": "other/RedBlack", "Commands": "build/Commands", "Laws": "build/Laws"}


class Builder:
    """Has a cache of its own, in which the runtime is ready."""

    def __init__(self, workshop: Workshop) -> None:
        self.workshop = workshop
        self.scratch = workshop.scratch / "builds"
        self.cache = self.scratch / "cache"
        self.program = self.scratch / "program"
        self.scratch.mkdir()
        self.edits = 0
        warming = self.scratch / "Warm.curry"
        warming.write_text("import Data.List\nimport System.Environment\nimport System.IO\nmain = ()\n")
        for level in ("-O0", "-O3"):
            execute(self.command(warming, level, "-o", self.program))

    def command(self, *arguments: str | Path) -> Command:
        return ["env", f"SPRITE_CACHE={self.cache}", self.workshop.compiler, *arguments]

    def once(self, *arguments: str | Path) -> Cost:
        return self.workshop.measure(self.command(*arguments))[0]

    def forget_objects(self) -> None:
        """Leaves the runtime."""
        for kind in ("entries/unit-*", "entries/program-*", "thinlto"):
            for folder in self.cache.glob(kind):
                shutil.rmtree(folder)

    def short(self, name: str, *flags: str | Path) -> Cost:
        """Of a text that the cache has not seen, and with no object but the runtime's."""
        source, costs = self.scratch / f"{name}.curry", []
        for _ in range(1 + self.workshop.runs):
            self.edits += 1
            text = (BENCH / f"{SHORT[name]}.curry").read_text()
            source.write_text(f"{text}-- {self.edits}\n")
            self.forget_objects()
            # The linker's cache gets the runtime back.
            execute(self.command(self.scratch / "Warm.curry", "-o", self.program))
            costs.append(self.once(source, *flags))
        return median(costs[1:])

    def to_c_from_icurry(self, name: str) -> Cost:
        icurry = self.scratch / f"{name}.icy"
        execute(self.command(BENCH / f"{SHORT[name]}.curry", "-o", icurry))
        return median([self.once(icurry, "-o", self.scratch / "out.c") for _ in range(self.workshop.runs)])

    def expression(self, template: str, is_first: bool) -> Cost:
        """With a new number for `N` each time. The first of its kind finds no unit in the cache."""
        costs = []
        for _ in range(1 + self.workshop.runs):
            self.edits += 1
            if is_first:
                self.forget_objects()
            costs.append(self.once("-e", template.replace("N", str(self.edits))))
        return median(costs[1:])

    def stand_in(self, modules: int) -> Path:
        """With its C beside it."""
        main = large.write(self.scratch / f"large-{modules}", modules)
        execute(self.command(main, "-o", main.with_suffix(".c")))
        return main

    def checked(self, main: Path, level: str) -> Cost:
        cost = self.once(main, level, "-o", self.program)
        modules, printed = len(list(main.parent.glob("Piece/*"))), execute([self.program])
        if printed != f"{modules}\n".encode():
            raise Failure(f"the stand-in printed {printed[:200]!r}, not {modules}")
        return cost

    def cold(self, main: Path, level: str) -> Cost:
        self.forget_objects()
        return self.checked(main, level)

    def after_edits(self, main: Path) -> Cost:
        costs = []
        for index in range(self.workshop.runs):
            large.edit(main, index)
            costs.append(self.checked(main, "-O0"))
        return median(costs)
