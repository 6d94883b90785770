"""Curry as a library in this process, through the checkout's `sprite_cc`, and through ctypes by hand."""

import ctypes
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path
from types import ModuleType

from programs import BENCH, Failure, Program, Workshop, execute

sys.path.insert(0, str(BENCH.parent / "bindings/python"))
import sprite_cc

CALLS = BENCH / "python/Calls.curry"
ROUNDS = 5000
ITEMS = 100_000
ONE_CALL = "a call with one value"


def load(workshop: Workshop, source: Path, *exports: str, parallel: bool = False) -> ModuleType:
    os.environ["SPRITE_CC"] = str(workshop.compiler)
    try:
        return sprite_cc.load(source, exports=exports, parallel=parallel, flags=["--quiet"])
    except sprite_cc.Error as error:
        raise Failure(str(error)) from error


def race(workshop: Workshop, *entries: Callable[[], float]) -> list[float]:
    """The median of each entry's figure. They take turns, so that noise falls on all alike."""
    rounds = [[entry() for entry in entries] for _ in range(workshop.runs)]
    return [statistics.median(figures) for figures in zip(*rounds, strict=True)]


def timing(work: Callable[[], object], expected: object, count: int = 1) -> Callable[[], float]:
    """Gives the elapsed seconds for one of the `count` things that the work does."""

    def measure() -> float:
        start = time.perf_counter()
        outcome = work()
        seconds = time.perf_counter() - start
        if outcome != expected:
            raise Failure(f"Python got {outcome!r:.200}, not {expected!r:.200}")
        return seconds / count

    return measure


class ByHand:
    """One goal of Calls.curry through `sprite_embed.h`, with the least glue that works."""

    def __init__(self, workshop: Workshop, goal: str) -> None:
        runtime, c = workshop.scratch / "runtime", workshop.scratch / f"{goal}.c"
        shared = c.with_suffix(".so")
        execute([workshop.compiler, "--runtime", runtime])
        execute([workshop.compiler, CALLS, "--goal", goal, "--embed", "-o", c])
        flags = ["-O3", "-flto", "-shared", "-fPIC", "-fno-semantic-interposition"]
        flags += [] if sys.platform == "darwin" else ["-fuse-ld=lld"]
        execute(["clang", *flags, "-I", runtime, c, *sorted(runtime.glob("*.c")), "-lm", "-o", shared])
        self.c = ctypes.CDLL(str(shared))
        self.c.sp_from_int.argtypes, self.c.sp_from_int.restype = [ctypes.c_int64], ctypes.c_size_t
        self.c.sp_to_int.argtypes, self.c.sp_to_int.restype = [ctypes.c_size_t], ctypes.c_int64
        self.c.sp_give.argtypes = [ctypes.c_size_t]

    def first(self, argument: int) -> int:
        c, value = self.c, ctypes.c_size_t()
        c.sp_start(0, None)
        c.sp_give(c.sp_from_int(argument))
        c.sp_next(ctypes.byref(value))
        number: int = c.sp_to_int(value)
        c.sp_stop()
        return number

    def values(self, argument: int) -> Iterator[int]:
        c, value = self.c, ctypes.c_size_t()
        c.sp_start(0, None)
        c.sp_give(c.sp_from_int(argument))
        try:
            while c.sp_next(ctypes.byref(value)) == 0:
                yield c.sp_to_int(value)
        finally:
            c.sp_stop()


def crossings(workshop: Workshop) -> dict[str, list[float]]:
    """The seconds of each kind of crossing: by default, with `parallel`, and by hand where that can be done."""
    modules = [load(workshop, CALLS, parallel=it) for it in (False, True)]
    successor, counter = ByHand(workshop, "successor"), ByHand(workshop, "from")
    numbers = list(range(ITEMS))
    points = [modules[0].Point(it, it) for it in numbers]
    some, later = numbers[:ROUNDS], numbers[1 : ROUNDS + 1]

    def ours(work: Callable[[ModuleType], object], expected: object, count: int) -> list[Callable[[], float]]:
        return [timing(partial(work, module), expected, count) for module in modules]

    entries = {
        ONE_CALL: [
            *ours(lambda module: [next(module.successor(it)) for it in some], later, ROUNDS),
            timing(lambda: [successor.first(it) for it in some], later, ROUNDS),
        ],
        "each further Int": [
            *ours(lambda module: list(islice(module.from_(0), ROUNDS)), some, ROUNDS),
            timing(lambda: list(islice(counter.values(0), ROUNDS)), some, ROUNDS),
        ],
        "each further record": ours(lambda module: list(islice(module.points(0), ROUNDS)), points[:ROUNDS], ROUNDS),
        "an Int in a list, both ways": ours(lambda module: next(module.numbers(numbers)), numbers, ITEMS),
        "a record in a list, both ways": ours(lambda module: next(module.records(points)), points, ITEMS),
    }
    return {what: race(workshop, *rivals) for what, rivals in entries.items()}


def long_search(workshop: Workshop, program: Program) -> list[float]:
    """The elapsed seconds of `main`: as an executable, from Python, with `parallel`, and of two such at once."""
    command = workshop.ours(program)
    plain, parallel = (load(workshop, program.source, "main", parallel=it) for it in (False, True))

    def shown(module: ModuleType) -> str:
        return "\n".join(str(value).replace(" ", "") for value in module.main())

    with ThreadPoolExecutor(2) as threads:
        return race(
            workshop,
            lambda: workshop.race((program, command), runs=1)[0].elapsed,
            timing(lambda: shown(plain), program.value),
            timing(lambda: shown(parallel), program.value),
            timing(lambda: list(threads.map(shown, [parallel] * 2)), [program.value] * 2),
        )
