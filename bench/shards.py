"""What more cores than the machine has would gain: shards are timed in turn, and then scheduled."""

import heapq
from collections.abc import Sequence

from programs import Command, Failure, Workshop, digest_in_any_order


def time_shards(workshop: Workshop, command: Command, count: int, whole: bytes) -> list[float]:
    """The elapsed seconds of each shard. Together they must print the lines of `whole`."""
    runs = [workshop.measure([*command, "+RTS", "--shard", f"{index + 1}/{count}"]) for index in range(count)]
    if digest_in_any_order(b"".join(output for _, output in runs)) != digest_in_any_order(whole):
        raise Failure(f"the {count} shards of {command[0]} do not print what it prints whole")
    return [cost.elapsed for cost, _ in runs]


def makespan(seconds: Sequence[float], workers: int) -> float:
    """When the last job ends, if each in turn goes to the first worker that is free."""
    free_at = [0.0] * workers
    for job in seconds:
        heapq.heapreplace(free_at, free_at[0] + job)
    return max(free_at)
