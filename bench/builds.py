"""The time of builds: of short programs, against GHC, after an edit, at the prompt, and of a large one."""

import shutil
import tempfile
from pathlib import Path

import large
from programs import BENCH, Command, Cost, Failure, Program, Workshop, execute, median

# Programs of about 50 lines.
SHORT = {"RedBlack": "other/RedBlack", "Commands": "build/Commands", "Laws": "build/Laws"}
# Edits inside one function: the program, a text in it, and what that becomes.
EDITS = {
    "a number in 50 lines": ("other/RedBlack", "(keys 2)", "(keys 3)"),
    "a string in 150 lines": ("everyday/Json", '"cannot read "', '"cannot parse "'),
    "an expression in 150 lines": ("everyday/Json", "(seed - 40000)", "(sum [seed .. 99])"),
    "a string, with CLP.FD": ("build/Schedule", '"starts: "', '"begins: "'),
    "an expression, with CLP.FD": ("build/Schedule", "y + 2 <=# z", "y * y /=# z - x"),
}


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
        warming.write_text("main = ()\n")
        execute(self.command(warming, "-o", self.program))

    def command(self, *arguments: str | Path) -> Command:
        return ["env", f"SPRITE_CACHE={self.cache}", self.workshop.compiler, *arguments]

    def once(self, *arguments: str | Path) -> Cost:
        return self.workshop.measure(self.command(*arguments))[0]

    def forget_objects(self) -> None:
        """Leaves the runtime."""
        for kind in ("entries/unit-*", "entries/program-*"):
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
            costs.append(self.once(source, *flags))
        return median(costs[1:])

    def beside_ghc(self, program: Program) -> tuple[Cost, Cost]:
        """Our build and GHC's, in turns."""
        ours, theirs = [], []
        for _ in range(self.workshop.runs):
            self.forget_objects()
            ours.append(self.once(program.source, "-o", self.program))
            with tempfile.TemporaryDirectory(dir=self.scratch) as folder:
                command: Command = ["ghc", *program.ghc_flags(folder), program.source, "-o", self.program]
                theirs.append(self.workshop.measure(command)[0])
        return median(ours), median(theirs)

    def edited(self, edit: str) -> tuple[Cost, Cost]:
        """A first build, and the one after one of `EDITS`."""
        name, old, new = EDITS[edit]
        original = BENCH / f"{name}.curry"
        source, text = self.scratch / original.name, original.read_text()
        if text.count(old) != 1:
            raise Failure(f"{original} must contain {old} exactly once")
        firsts: list[Cost] = []
        seconds: list[Cost] = []
        for _ in range(self.workshop.runs):
            self.forget_objects()
            for costs, version in ((firsts, text), (seconds, text.replace(old, new))):
                source.write_text(version)
                costs.append(self.once(source, "-o", self.program))
        return median(firsts), median(seconds)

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

    def after_edits(self, main: Path, level: str) -> Cost:
        costs = []
        for index in range(self.workshop.runs):
            large.edit(main, index)
            costs.append(self.checked(main, level))
        return median(costs)
