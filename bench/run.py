#!/usr/bin/env python3
"""Checks the value of each benchmark, and prints its cost beside its peer's and its target.

The exit status is 1 if a program fails or prints a wrong value. A missed target is only shown.
"""

import argparse
import platform
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from statistics import geometric_mean

import hosting
import large
from builds import EDITS, Builder
from editor import KEYSTROKES, Typist
from front_end import SHAPES, FrontEnds
from programs import BENCH, MEGABYTE, Cost, Failure, Program, Workshop, read_programs
from shards import makespan, time_shards

SECTIONS = [
    "functional",
    "prolog",
    "idioms",
    "constraints",
    "logic",
    "orders",
    "products",
    "untuned",
    "fresh",
    "unused",
    "memory",
    "scaling",
    "parallel",
    "jobs",
    "shards",
    "python",
    "quick",
    "front_end",
    "build",
    "large",
    "editor",
]
# The folders of the sections that have several.
UNTUNED = ["other", "cliffs", "everyday"]
ORDERS = ["first", "whole"]
# The sections whose programs `quick` and `unused` build in other ways.
GENERAL = ["functional", "prolog", "logic", "untuned"]
# The functional patterns of unused/Unused.curry.
PATTERNS = ["known", "choosing", "opaque"]
# The literal in each source that is the size of its input.
SIZES = {
    "Last": "1000000",
    "LastFunPats": "1000000",
    "ExpVarFunPats": "300000",
    "ReverseHO": "4000000",
}
MEMORY_LIMITS = {"PermSort": 32, "QueensChoice": 32, "Leaves": 256}
# The programs that have a goal `large`.
SHARDED = ["Board", "Triples"]
# The programs that are also run from Python.
HOSTED = ["Graceful", "PermSort", "QueensChoice", "Ackermann"]
# These sections have programs of their own.
BUILDS = ["front_end", "build", "large", "editor"]
MODULES = 120
# A search at top level, and the same inside a set.
GOALS = ["main", "inSet"]
# An order that takes longer counts as finding nothing.
RIVAL_SECONDS = 5
TWO_JOBS = ["+RTS", "--jobs", "2"]
TWICE_AT_ONCE = ["sh", "-c", '"$0" >/dev/null & "$0" && wait $!']


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row("program", *columns)


def row(name: str, *cells: str) -> None:
    print(f"{name:<16}{''.join(f'{cell:>11}' for cell in cells)}".rstrip(), flush=True)


def section_of(program: Program) -> str:
    return "untuned" if program.group in UNTUNED else "orders" if program.group in ORDERS else program.group


def cells(cost: Cost) -> list[str]:
    return [f"{cost.cpu:.3f}", f"{cost.megabytes:.0f}"]


class Report:
    """Has a method for each section."""

    def __init__(self, workshop: Workshop, programs: list[Program], chosen: set[str]) -> None:
        self.workshop = workshop
        self.programs = programs
        self.chosen = chosen
        self.ghc_seconds: dict[str, float] = {}
        self.missed: list[str] = []
        self.failed: list[str] = []

    def members(self, section: str) -> list[Program]:
        def belongs(program: Program) -> bool:
            if section == "scaling":
                return program.name in SIZES
            if section in ("quick", "unused"):
                return section_of(program) in GENERAL
            if section == "jobs":
                return program.group not in ("parallel", *ORDERS)
            if section == "shards":
                return program.name in SHARDED
            if section == "python":
                return program.name in HOSTED
            return section == section_of(program)

        def is_chosen(program: Program) -> bool:
            is_named = not self.chosen.isdisjoint([program.name, program.group])
            return section in self.chosen or (section == section_of(program) and is_named)

        return [program for program in self.programs if belongs(program) and is_chosen(program)]

    def each(self, programs: Sequence[Program], measure: Callable[[Program], None]) -> None:
        for program in programs:
            try:
                measure(program)
            except Failure as failure:
                self.failed.append(program.name)
                row(program.name, "FAILED")
                print(failure, file=sys.stderr)

    def target(self, what: str, figure: float, limit: float | None) -> str:
        """The cell that stands beside a figure."""
        if limit is None:
            return ""
        if figure <= limit:
            return f"<= {limit:.4g}"
        self.missed.append(f"{what}: {figure:.2f}, target {limit:.4g}")
        return f"MISS {limit:.4g}"

    def judged(self, what: str, figure: float, limit: float | None) -> list[str]:
        return [f"{figure:.2f}", self.target(what, figure, limit)]

    def against_ghc(self, programs: Sequence[Program], mean: float | None, worst: float | None) -> None:
        group = section_of(programs[0])
        heading(f"{group}: against ghc -O2", "s", "MB", "GHC s", "GHC MB", "ratio", "target", "MB target")
        ratios: list[float] = []

        def measure(program: Program) -> None:
            entry = (program, self.workshop.ours(program))
            if program.peer != "ghc":
                row(program.name, *cells(self.workshop.race(entry)[0]))
                return
            ours, ghc = self.workshop.race(entry, (program, self.workshop.ghc(program)))
            self.ghc_seconds[program.name] = ghc.cpu
            ratios.append(ours.cpu / ghc.cpu)
            room = round(2 * ghc.megabytes + 16)
            time = self.judged(f"{program.name} against GHC", ratios[-1], worst)
            memory = self.target(f"{program.name}, MB", ours.megabytes, room)
            row(program.name, *cells(ours), *cells(ghc), *time, memory)

        self.each(programs, measure)
        if ratios:
            overall = self.judged(f"{group} against GHC", geometric_mean(ratios), mean)
            row("geometric mean", "", "", "", "", *overall)

    def functional(self, programs: Sequence[Program]) -> None:
        self.against_ghc(programs, mean=1.0, worst=2.0)

    def untuned(self, programs: Sequence[Program]) -> None:
        self.against_ghc(programs, mean=0.5, worst=1.1)

    def products(self, programs: Sequence[Program]) -> None:
        self.against_ghc(programs, mean=None, worst=1.2)

    def fresh(self, programs: Sequence[Program]) -> None:
        self.against_ghc(programs, mean=None, worst=None)

    def against_prolog(self, programs: Sequence[Program], mean: float, worst: float) -> None:
        group = section_of(programs[0])
        heading(f"{group}: against GNU Prolog's gplc", "s", "MB", "gplc s", "gplc MB", "ratio", "target")
        ratios: list[float] = []

        def measure(program: Program) -> None:
            commands = [self.workshop.ours(program), self.workshop.gplc(program.source.with_suffix(".pl"))]
            ours, peer = self.workshop.race(*((program, command) for command in commands))
            ratios.append(ours.cpu / peer.cpu)
            time = self.judged(f"{program.name} against GNU Prolog", ratios[-1], worst)
            row(program.name, *cells(ours), *cells(peer), *time)

        self.each(programs, measure)
        if ratios:
            overall = self.judged(f"{group} against GNU Prolog", geometric_mean(ratios), mean)
            row("geometric mean", "", "", "", "", *overall)

    def prolog(self, programs: Sequence[Program]) -> None:
        self.against_prolog(programs, mean=0.7, worst=1.1)

    def idioms(self, programs: Sequence[Program]) -> None:
        self.against_prolog(programs, mean=0.5, worst=1.0)

    def unused(self, programs: Sequence[Program]) -> None:
        columns = [cell for pattern in PATTERNS for cell in (f"{pattern} s", "ratio", "target")]
        heading("unused: beside a functional pattern that never runs, against the same beside none", "s", *columns)
        ratios: dict[str, list[float]] = {pattern: [] for pattern in PATTERNS}

        def measure(program: Program) -> None:
            copies = [program.beside(pattern, self.workshop.scratch / "unused") for pattern in ("none", *PATTERNS)]
            alone, *others = self.workshop.race(*((it, self.workshop.ours(it)) for it in copies))
            line = [f"{alone.cpu:.3f}"]
            for pattern, cost in zip(PATTERNS, others, strict=True):
                ratios[pattern].append(cost.cpu / alone.cpu)
                line += [f"{cost.cpu:.3f}", f"{ratios[pattern][-1]:.2f}", ""]
            row(program.name, *line)

        self.each(programs, measure)
        if all(ratios.values()):
            means = [self.judged(f"an unused {it} pattern", geometric_mean(ratios[it]), 1.03) for it in PATTERNS]
            row("geometric mean", "", *(cell for mean in means for cell in ("", *mean)))

    def constraints(self, programs: Sequence[Program]) -> None:
        title = "constraints: against the solvers of GNU Prolog and of SWI-Prolog, which is timed once"
        heading(title, "s", "MB", "gplc s", "ratio", "target", "swipl s", "ratio", "target")
        against_gnu: list[float] = []
        against_swi: list[float] = []

        def measure(program: Program) -> None:
            commands = [self.workshop.ours(program), self.workshop.gplc(self.workshop.model(program, "gnu"))]
            ours, gnu = self.workshop.race(*((program, command) for command in commands))
            [swi] = self.workshop.race((program, ["swipl", "-O", self.workshop.model(program, "swi")]), runs=1)
            against_gnu.append(ours.cpu / gnu.cpu)
            against_swi.append(ours.cpu / swi.cpu)
            with_gnu = [f"{gnu.cpu:.3f}", f"{against_gnu[-1]:.2f}", ""]
            row(program.name, *cells(ours), *with_gnu, f"{swi.cpu:.2f}", f"{against_swi[-1]:.4f}")

        self.each(programs, measure)
        if against_gnu:
            gnu = self.judged("constraints against GNU Prolog", geometric_mean(against_gnu), 2.0)
            swi = geometric_mean(against_swi)
            verdict = self.target("constraints against SWI-Prolog", swi, 0.05)
            row("geometric mean", "", "", "", *gnu, "", f"{swi:.4f}", verdict)

    def unit(self) -> float:
        """G: the geometric mean of GHC's seconds on the whole functional set, here and now."""
        functional = [program for program in self.programs if program.group == "functional"]
        for program in functional:
            if program.name not in self.ghc_seconds:
                [cost] = self.workshop.race((program, self.workshop.ghc(program)))
                self.ghc_seconds[program.name] = cost.cpu
        return geometric_mean(self.ghc_seconds[program.name] for program in functional)

    def logic(self, programs: Sequence[Program]) -> None:
        unit = self.unit()
        title = f"logic: against an estimate of MCC (G = {unit:.3f} s), and against --search dfs"
        heading(title, "s", "MB", "MCC s", "ratio", "target", "dfs s", "fair/dfs", "target", "MB target")
        against_mcc: list[float] = []
        against_dfs: list[float] = []

        def measure(program: Program) -> None:
            assert program.mcc_in_g is not None
            command = self.workshop.ours(program)
            depth_first = [*command, "+RTS", "--search", "dfs"]
            fair, dfs = self.workshop.race((program, command), (program, depth_first))
            mcc = program.mcc_in_g * unit
            against_mcc.append(fair.cpu / mcc)
            against_dfs.append(fair.cpu / dfs.cpu)
            row(
                program.name,
                *cells(fair),
                f"{mcc:.3f}",
                *self.judged(f"{program.name} against MCC", against_mcc[-1], 0.8),
                f"{dfs.cpu:.3f}",
                *self.judged(f"{program.name} against dfs", against_dfs[-1], None),
                self.target(f"{program.name}, MB", fair.megabytes, MEMORY_LIMITS.get(program.name)),
            )

        self.each(programs, measure)
        if against_mcc:
            mcc = self.judged("logic against MCC", geometric_mean(against_mcc), 0.12)
            dfs = self.judged("logic against dfs", geometric_mean(against_dfs), 1.15)
            row("geometric mean", "", "", "", *mcc, "", *dfs)

    def race_orders(self, program: Program, goal: str, options: Sequence[str]) -> tuple[Cost, dict[str, Cost]]:
        """The cost of the default order, and of each other order that ends within the limits."""
        default = [*self.workshop.ours(program, goal=goal), "+RTS", *options]
        rivals = {order: [*default, "--search", order] for order in ("dfs", "bfs")}
        limited = {order: ["timeout", str(RIVAL_SECONDS), *it, "--max-heap", "2G"] for order, it in rivals.items()}
        ending = [order for order in rivals if self.workshop.succeeds(limited[order])]
        ours, *others = self.workshop.race((program, default), *((program, rivals[it]) for it in ending))
        return ours, dict(zip(ending, others, strict=True))

    def orders(self, programs: Sequence[Program]) -> None:
        def seconds(rivals: dict[str, Cost]) -> list[str]:
            return [f"{rivals[it].cpu:.3f}" if it in rivals else "none" for it in ("dfs", "bfs")]

        def first(program: Program) -> None:
            for goal in GOALS:
                ours, rivals = self.race_orders(program, goal, ["--first", "1"])
                if not rivals:
                    raise Failure(f"neither dfs nor bfs found a value of {program.name}.{goal}")
                best = min(it.cpu for it in rivals.values())
                verdict = self.target(f"{program.name}.{goal}, seconds", ours.cpu, 20 * best + 0.2)
                row(program.name, goal, *cells(ours), *seconds(rivals), f"{ours.cpu / best:.1f}", verdict)

        def whole(program: Program) -> None:
            for goal in GOALS:
                ours, rivals = self.race_orders(program, goal, [])
                if "dfs" not in rivals:
                    raise Failure(f"dfs did not end on {program.name}.{goal}")
                dfs, what = rivals["dfs"], f"{program.name}.{goal}"
                time = self.judged(f"{what} against dfs", ours.cpu / dfs.cpu, 1.15)
                memory = self.target(f"{what}, MB", ours.megabytes, round(4 * dfs.megabytes + 32))
                row(program.name, goal, *cells(ours), *seconds(rivals), *time, memory)

        columns = ["goal", "s", "MB", "dfs s", "bfs s"]
        if endless := [program for program in programs if program.group == "first"]:
            heading("orders: the first value, against the better of dfs and bfs", *columns, "ratio", "s target")
            self.each(endless, first)
        if finite := [program for program in programs if program.group == "whole"]:
            heading("orders: a finite search to its end, against dfs", *columns, "ratio", "target", "MB target")
            self.each(finite, whole)

    def memory(self, programs: Sequence[Program]) -> None:
        heading("memory: a wide search", "s", "MB", "MB target")

        def measure(program: Program) -> None:
            [cost] = self.workshop.race((program, self.workshop.ours(program)))
            limit = MEMORY_LIMITS[program.name]
            row(program.name, *cells(cost), self.target(f"{program.name}, MB", cost.megabytes, limit))

        self.each(programs, measure)

    def scaling(self, programs: Sequence[Program]) -> None:
        columns = ["s", "MB", "10x s", "10x MB", "s ratio", "target", "MB ratio", "target"]
        heading("scaling: ten times the input", *columns)

        def measure(program: Program) -> None:
            larger = program.times_ten(SIZES[program.name], self.workshop.scratch / "larger")
            small, large = self.workshop.race(*((p, self.workshop.ours(p)) for p in (program, larger)))
            time = self.judged(f"{program.name}, growth of time", large.cpu / small.cpu, 13)
            growth = large.megabytes / small.megabytes
            memory = self.judged(f"{program.name}, growth of memory", growth, 13)
            row(program.name, *cells(small), *cells(large), *time, *memory)

        self.each(programs, measure)

    def parallel(self, programs: Sequence[Program]) -> None:
        title = "parallel: elapsed time with --jobs 2. The ceiling is what two whole runs at once gain"
        heading(title, "goal", "s", "--jobs 2 s", "speed-up", "target", "ceiling")

        def measure(program: Program) -> None:
            for goal in GOALS:
                command = self.workshop.ours(program, goal=goal)
                commands = [command, [*command, *TWO_JOBS], [*TWICE_AT_ONCE, *command]]
                one, two, twice = (cost.elapsed for cost in self.workshop.race(*((program, it) for it in commands)))
                verdict = ">= 1.7" if one / two >= 1.7 else "MISS 1.7"
                if one / two < 1.7:
                    self.missed.append(f"{program.name}.{goal}, speed-up: {one / two:.2f}, target 1.7")
                row(program.name, goal, f"{one:.3f}", f"{two:.3f}", f"{one / two:.2f}", verdict, f"{2 * one / twice:.2f}")

        self.each(programs, measure)

    def jobs(self, programs: Sequence[Program]) -> None:
        heading("jobs: elapsed time of the other programs with --jobs 2", "s", "--jobs 2 s", "ratio", "target")
        ratios: list[float] = []

        def measure(program: Program) -> None:
            command = self.workshop.ours(program)
            one, two = self.workshop.race((program, command), (program, [*command, *TWO_JOBS]))
            ratios.append(two.elapsed / one.elapsed)
            time = self.judged(f"{program.name} with --jobs 2", ratios[-1], 1.1)
            row(program.name, f"{one.elapsed:.3f}", f"{two.elapsed:.3f}", *time)

        self.each(programs, measure)
        if ratios:
            row("geometric mean", "", "", f"{geometric_mean(ratios):.2f}")

    def shards(self, programs: Sequence[Program]) -> None:
        title = "shards: each timed once, alone; and the speed-up of so many workers, as a simulation"
        heading(title, "whole s", "shards", "sum s", "longest s", "16", "256")

        def measure(program: Program) -> None:
            command = self.workshop.ours(program, goal="large")
            whole, output = self.workshop.measure(command)
            for count in (64, 1024):
                seconds = time_shards(self.workshop, command, count, output)
                gains = [f"{whole.elapsed / makespan(seconds, workers):.1f}" for workers in (16, 256)]
                row(program.name, f"{whole.elapsed:.1f}", str(count), f"{sum(seconds):.1f}", f"{max(seconds):.2f}", *gains)

        self.each(programs, measure)

    def python(self, programs: Sequence[Program]) -> None:
        print("\npython: elapsed microseconds to cross, against ctypes and sprite_embed.h by hand\n")
        row(f"{'what':<32}", "us", "parallel", "by hand", "ratio", "target")
        for what, seconds in hosting.crossings(self.workshop).items():
            limit = 2 if what == hosting.ONE_CALL else None
            ratio = self.judged(f"Python, {what}", seconds[0] / seconds[2], limit) if seconds[2:] else []
            row(f"{what:<32}", *(f"{1e6 * it:.2f}" for it in seconds), *ratio)
        title = "python: elapsed time of a long search against its executable; with parallel=True, alone and two at once"
        heading(title, "s", "Python s", "ratio", "target", "parallel", "two")

        def measure(program: Program) -> None:
            alone, hosted, *parallel = hosting.long_search(self.workshop, program)
            time = self.judged(f"{program.name} from Python", hosted / alone, 1.1)
            row(program.name, f"{alone:.3f}", f"{hosted:.3f}", *time, *(f"{it / alone:.2f}" for it in parallel))

        self.each(programs, measure)

    def quick(self, programs: Sequence[Program]) -> None:
        heading("quick: run time at -O0, as the prompt builds, against the default", "s", "-O0 s", "ratio", "target")
        ratios: list[float] = []

        def measure(program: Program) -> None:
            fast, quick = self.workshop.race(*((program, self.workshop.ours(program, it)) for it in ("-O3", "-O0")))
            ratios.append(quick.cpu / fast.cpu)
            row(program.name, f"{fast.cpu:.3f}", f"{quick.cpu:.3f}", f"{ratios[-1]:.2f}")

        self.each(programs, measure)
        if ratios:
            row("geometric mean", "", "", *self.judged("the quick level", geometric_mean(ratios), 8))

    @cached_property
    def builder(self) -> Builder:
        return Builder(self.workshop)

    def timed(self, what: str, cost: Cost, limit: float | None) -> None:
        row(f"{what:<44}", *cells(cost), *self.judged(what, cost.elapsed, limit))

    def front_end(self) -> None:
        print("\nfront_end: from Curry to ICurry, at ten times a size; and against front end 2.0.0\n")
        row(f"{'what':<44}", "CPU s", "MB", "ratio", "target")
        both = FrontEnds(self.workshop)

        def compare(what: str, cost: Cost, other: Cost, limit: float) -> None:
            row(f"{what:<44}", *cells(cost), *self.judged(what, cost.cpu / other.cpu, limit))

        for what, (text, size) in SHAPES.items():
            tenth, whole = (both.ours(both.module(text(it))) for it in (size, 10 * size))
            compare(f"{what}: {10 * size}", whole, tenth, 15)
        main = both.stand_in(MODULES)
        usual = both.ours(main)
        compare(f"modules: {10 * MODULES}", both.ours(both.stand_in(10 * MODULES)), usual, 15)
        compare(f"{MODULES} modules, against 2.0.0", usual, both.external(main), 0.05)

    def build(self) -> None:
        print("\nbuild: short programs, with the runtime in the cache\n")
        row(f"{'what':<44}", "CPU s", "MB", "elapsed s", "target")
        builder = self.builder
        program, c = builder.program, builder.scratch / "out.c"
        self.timed("50 lines, -O0", builder.short("RedBlack", "-O0", "-o", program), 1)
        self.timed("50 lines", builder.short("RedBlack", "-o", program), 1.5)
        self.timed("50 lines with Read", builder.short("Commands", "-o", program), 4)
        self.timed("50 lines with Test.Prop", builder.short("Laws", "--test", "-o", program), 4)
        self.timed("50 lines, Curry to C", builder.short("RedBlack", "-o", c), None)
        self.timed("50 lines, ICurry to C", builder.to_c_from_icurry("RedBlack"), 0.1)
        for template in ("N + 1", 'read "N" :: Int'):
            self.timed(f"-e '{template}'", builder.expression(template, is_first=False), 0.25)
        self.timed("the same, the first of its kind", builder.expression(template, is_first=True), 0.25)
        print("\nbuild: after an edit inside one function\n")
        row(f"{'what':<44}", "first s", "ratio", "CPU s", "target")
        for edit in EDITS:
            self.edited(edit, *builder.edited(edit), 2)
        self.builds_against_ghc()

    def edited(self, what: str, first: Cost, second: Cost, limit: float) -> None:
        share = f"{second.cpu / first.cpu:.2f}"
        row(f"{what:<44}", f"{first.cpu:.2f}", share, *self.judged(f"an edit of {what}", second.cpu, limit))

    def builds_against_ghc(self) -> None:
        heading("build: against ghc -O2", "CPU s", "GHC s", "elapsed s", "GHC s", "elapsed", "CPU", "target")
        costs: list[tuple[Cost, Cost]] = []

        def measure(program: Program) -> None:
            ours, ghc = self.builder.beside_ghc(program)
            costs.append((ours, ghc))
            figures = [ours.cpu, ghc.cpu, ours.elapsed, ghc.elapsed, ours.elapsed / ghc.elapsed, ours.cpu / ghc.cpu]
            row(program.name, *(f"{it:.2f}" for it in figures))

        self.each([it for it in self.programs if it.peer == "ghc"], measure)
        if costs:
            elapsed = geometric_mean(ours.elapsed / ghc.elapsed for ours, ghc in costs)
            cpu = geometric_mean(ours.cpu / ghc.cpu for ours, ghc in costs)
            row("geometric mean", "", "", "", "", f"{elapsed:.2f}", *self.judged("builds against GHC", cpu, 1.5))

    def large(self) -> None:
        print(f"\nlarge: a stand-in of {MODULES} modules. A cold build is timed once\n")
        row(f"{'what':<44}", "CPU s", "MB", "elapsed s", "target")
        builder = self.builder
        main, tenth = builder.stand_in(MODULES), builder.stand_in(MODULES // 10)
        quick = builder.cold(main, "-O0")
        self.timed("cold, -O0", quick, 20)
        self.timed("after an edit, -O0", builder.after_edits(main, "-O0"), 3)
        fast = builder.cold(main, "-O3")
        self.timed("cold", fast, 180)
        edited = builder.after_edits(main, "-O3")
        self.timed("after an edit", edited, None)
        for what, figure, limit in [
            ("after an edit, CPU s", edited.cpu, 6),
            ("after an edit, against cold", edited.cpu / fast.cpu, None),
            ("its largest process, MB", fast.megabytes, 2048),
            ("the C, MB", main.with_suffix(".c").stat().st_size / MEGABYTE, 20),
            ("against a tenth of the modules, -O0", quick.elapsed / builder.cold(tenth, "-O0").elapsed, 12),
            ("against a tenth of the modules", fast.elapsed / builder.cold(tenth, "-O3").elapsed, 12),
        ]:
            row(f"{what:<44}", "", "", *self.judged(what, figure, limit))

    def editor(self) -> None:
        print(f"\neditor: the language server on a stand-in of {MODULES} modules, against an -O0 build after an edit\n")
        row(f"{'what':<44}", "elapsed ms", "ratio", "target")
        main = large.write(self.builder.scratch / "editor", MODULES)
        self.builder.checked(main, "-O0")
        rebuild = self.builder.after_edits(main, "-O0").elapsed
        row(f"{'the build':<44}", f"{1000 * rebuild:.1f}")
        with Typist(self.builder.command("--lsp"), main, main.parent / "Piece/P0.curry") as typist:
            row(f"{'opening':<44}", f"{1000 * typist.open():.1f}")
            for what, keystroke in KEYSTROKES.items():
                own, both = typist.median(keystroke, 2 * self.workshop.runs)
                for files, seconds in (("its file", own), ("both files", both)):
                    ratio, judged = seconds / rebuild, f"diagnostics of {files} after {what}"
                    limit = None if keystroke.changes_interface and files != "its file" else 0.05
                    row(f"{f'{what}, {files}':<44}", f"{1000 * seconds:.1f}", f"{ratio:.3f}", self.target(judged, ratio, limit))
            early, late = typist.megabytes_after(100), typist.megabytes_after(900)
        what = f"MB after 100 and 1,000 edits: {early:.0f}, {late:.0f}"
        row(f"{what:<44}", "", *self.judged("the server's memory", late / early, 1.05))


def processor() -> str:
    information = Path("/proc/cpuinfo")
    lines = information.read_text().splitlines() if information.exists() else []
    names = (line.split(":", 1)[1].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def read_options(programs: Sequence[Program]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"programs, folders, or sections: {', '.join(SECTIONS)}")
    parser.add_argument("-n", "--runs", type=int, default=5, help="runs of each program (5)")
    release = BENCH.parent / "target/release/sprite-cc"
    parser.add_argument("--compiler", type=Path, default=release, help="the sprite-cc to measure")
    options = parser.parse_args()
    known = SECTIONS + UNTUNED + ORDERS + [program.name for program in programs]
    for name in options.names:
        if name not in known:
            parser.error(f"unknown name {name}; choose from {', '.join(known)}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if not options.compiler.is_file():
        parser.error(f"there is no {options.compiler}; run make")
    return options


def main() -> int:
    programs = read_programs()
    options = read_options(programs)
    print(f"{processor()}. CPU seconds and peak resident memory, medians of {options.runs}.")
    with tempfile.TemporaryDirectory() as scratch:
        workshop = Workshop(options.compiler.resolve(), Path(scratch), options.runs)
        report = Report(workshop, programs, set(options.names or SECTIONS))
        for section in SECTIONS:
            if section in BUILDS and section in report.chosen:
                getattr(report, section)()
            elif members := report.members(section):
                getattr(report, section)(members)
    print(f"\nTargets missed: {len(report.missed)}", *report.missed, sep="\n  ")
    if report.failed:
        print("Failed:", ", ".join(report.failed))
    return 1 if report.failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(str(failure))
    except KeyboardInterrupt:
        sys.exit(130)
