"""The benchmark programs: their table, and how each is built, run and checked."""

import csv
import hashlib
import os
import shutil
import signal
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

BENCH = Path(__file__).resolve().parent
CACHE = BENCH.parent / "target" / "bench"
MEGABYTE = 1 << 20
PATIENCE_SECONDS = 300

Command = Sequence[str | Path]


class Failure(Exception):
    """A program did not build, did not finish, or printed a wrong value."""


def digest_in_any_order(output: bytes) -> str:
    return "sorted:" + hashlib.sha256(b"".join(sorted(output.splitlines(keepends=True)))).hexdigest()


@dataclass(frozen=True)
class Program:
    """A row of programs.tsv."""

    group: str
    source: Path
    value: str
    peer: str
    mcc_in_g: float | None

    @property
    def name(self) -> str:
        return self.source.stem

    def is_printed_by(self, output: bytes) -> bool:
        if self.value.startswith("sha256:"):
            return self.value == "sha256:" + hashlib.sha256(output).hexdigest()
        if self.value.startswith("sorted:"):
            return self.value == digest_in_any_order(output)
        return output == self.value.encode() + b"\n"

    def ghc_flags(self, folder: str) -> Command:
        """`folder` is for GHC's own files."""
        return ["-outputdir", folder, "-O2", "-main-is", self.name, "-x", "hs"]

    def times_ten(self, size: str, folder: Path) -> "Program":
        """The same program with a zero after `size`, in its source and in its value."""
        text = self.source.read_text()
        if text.count(size) != 1:
            raise Failure(f"{self.source} must contain its size, {size}, exactly once")
        folder.mkdir(exist_ok=True)
        source = folder / self.source.name
        source.write_text(text.replace(size, size + "0"))
        return replace(self, source=source, value=self.value.replace(size, size + "0"))

    def beside(self, pattern: str, folder: Path) -> "Program":
        """The same program under a `main` that can reach, but never runs, that function of unused/Unused.curry."""
        [signature] = (line for line in self.source.read_text().splitlines() if line.startswith("main ::"))
        folder.mkdir(exist_ok=True)
        for module in (self.source, BENCH / "unused/Unused.curry"):
            shutil.copy(module, folder)
        source = folder / f"{self.name}_{pattern}.curry"
        main = f"main = if isWanted then {pattern} else {self.name}.main"
        source.write_text(f"import qualified {self.name}\nimport Unused\n\n{signature}\n{main}\n")
        return replace(self, source=source)


def read_programs() -> list[Program]:
    with open(BENCH / "programs.tsv", newline="") as table:
        return [
            Program(
                group=row["program"].split("/")[0],
                source=BENCH / f"{row['program']}.curry",
                value=row["value"],
                peer=row["peer"],
                mcc_in_g=float(row["mcc_in_G"]) if row["peer"] == "mcc" else None,
            )
            for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
        ]


@dataclass(frozen=True)
class Cost:
    cpu: float
    elapsed: float
    megabytes: float


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(
        statistics.median(cost.cpu for cost in costs),
        statistics.median(cost.elapsed for cost in costs),
        statistics.median(cost.megabytes for cost in costs),
    )


def execute(command: Command) -> bytes:
    """The output of a command that must succeed, with no runtime options from the environment."""
    words = [str(word) for word in command]
    environment = {k: v for k, v in os.environ.items() if k not in ("SPRITE_RTS", "GHCRTS")}
    with tempfile.TemporaryFile() as output:
        try:
            child = subprocess.Popen(
                words, stdout=output, stderr=subprocess.PIPE, env=environment, start_new_session=True
            )
        except OSError as error:
            raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
        try:
            _, complaint = child.communicate(timeout=PATIENCE_SECONDS)
        except subprocess.TimeoutExpired as error:
            raise Failure(f"`{' '.join(words)}` took over {PATIENCE_SECONDS} s") from error
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
                child.wait()
        if child.returncode != 0:
            message = complaint.decode(errors="replace").rstrip()
            raise Failure(f"`{' '.join(words)}` ended with status {child.returncode}\n{message}")
        output.seek(0)
        return output.read()


class Workshop:
    """Builds programs in a scratch folder, each once, and measures commands."""

    def __init__(self, compiler: Path, scratch: Path, runs: int) -> None:
        self.compiler = compiler
        self.scratch = scratch
        self.runs = runs
        self.built: dict[tuple[Path, str, str], Path] = {}
        execute(["clang", "-O1", BENCH / "measure.c", "-o", scratch / "measure"])

    def ours(self, program: Program, level: str = "-O3", goal: str = "main") -> Command:
        key = (program.source, level, goal)
        if key not in self.built:
            binary = self.scratch / f"{program.name}-{len(self.built)}"
            execute([self.compiler, program.source, level, "--goal", goal, "-o", binary])
            self.built[key] = binary
        return [self.built[key]]

    def kept(self, compiler: str, source: Path, flags: Callable[[str], Command]) -> Command:
        """A peer's binary, kept for as long as the source and the compiler stay the same.

        `flags` makes the arguments from a folder for the compiler's own files.
        """
        path = shutil.which(compiler)
        if path is None:
            raise Failure(f"cannot find {compiler}; `scripts/setup bench` installs it")
        key = hashlib.sha256(str(Path(path).stat().st_mtime).encode() + source.read_bytes())
        binary = CACHE / f"{source.stem}-{key.hexdigest()[:16]}"
        if not binary.exists():
            CACHE.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=CACHE) as folder:
                fresh = Path(folder) / source.stem
                execute([compiler, *flags(folder), source, "-o", fresh])
                fresh.rename(binary)
        return [binary]

    def ghc(self, program: Program) -> Command:
        return self.kept("ghc", program.source, program.ghc_flags)

    def gplc(self, source: Path) -> Command:
        return self.kept("gplc", source, lambda folder: ["--no-top-level", "--temp-dir", folder])

    def model(self, program: Program, dialect: str) -> Path:
        """A constraint model as one file for that Prolog."""
        folder = program.source.parent
        whole = self.scratch / f"{program.name}-{dialect}.pl"
        whole.write_text("".join((folder / f"{it}.pl").read_text() for it in (dialect, "shared", program.name)))
        return whole

    def measure(self, command: Command) -> tuple[Cost, bytes]:
        report = self.scratch / "report"
        output = execute([self.scratch / "measure", report, *command])
        cpu, elapsed, peak = map(float, report.read_text().split())
        return Cost(cpu, elapsed, peak / MEGABYTE), output

    def succeeds(self, command: Command) -> bool:
        try:
            execute(command)
        except Failure:
            return False
        return True

    def race(self, *entries: tuple[Program, Command], runs: int = 0) -> list[Cost]:
        """The median cost of each entry. They take turns, so that noise falls on all alike."""
        costs: list[list[Cost]] = [[] for _ in entries]
        for _ in range(runs or self.runs):
            for (program, command), own in zip(entries, costs, strict=True):
                cost, output = self.measure(command)
                if not program.is_printed_by(output):
                    raise Failure(f"{command[0]} printed {output[:200]!r}, not {program.value}")
                own.append(cost)
        return [median(own) for own in costs]
