"""The iterator over the values of one call."""

import os
import sys
import time
import warnings
from contextlib import suppress
from ctypes import POINTER, byref, c_int64, c_size_t
from dataclasses import dataclass
from threading import TIMEOUT_MAX, RLock
from typing import Any, Generic, NoReturn, TypeVar

from sprite_cc._errors import CurryError, SuspensionWarning
from sprite_cc._library import PAUSED, Library
from sprite_cc._words import Type, decode

T_co = TypeVar("T_co", covariant=True)

# Python handles signals between two runs of so many steps, which take some milliseconds. The order of
# a fair search's values may depend on where it pauses, so this never varies.
STEPS = 1 << 21

Words = POINTER(c_int64)

_process = os.getpid()


def _note_fork() -> None:
    global _process
    _process = os.getpid()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_note_fork)


@dataclass(frozen=True)
class Callee:
    """What the searches of one function share."""

    library: Library
    name: str
    result: Type
    is_action: bool


class Search(Generic[T_co]):
    """A lazy iterator over the values of a call, which may be endless.

    Curry runs only while a value is being asked for. Other threads run meanwhile, and after a
    KeyboardInterrupt the search can go on. Threads that share a search each get some of its values.
    Its memory is freed at its end, by `close`, at the end of a `with` block, or with the object.
    """

    __slots__ = (
        "__weakref__",
        "_callee",
        "_count",
        "_handle",
        "_is_closed",
        "_is_running",
        "_lock",
        "_objects",
        "_process",
        "_words",
    )

    def __init__(self, callee: Callee, handle: int, objects: list[object]) -> None:
        self._callee = callee
        # A child of a fork lacks the threads that may have been in the search, so it leaves that alone.
        self._process = _process
        self._objects = objects
        # A signal's handler may come back to the search in the thread that has the lock.
        self._lock = RLock()
        self._is_running = self._is_closed = False
        # The library sets both. While the count is not 0, a value has been found but not yet returned.
        self._words, self._count = Words(), c_size_t()
        # None once it is freed. Only the thread that has the lock uses it.
        self._handle: int | None = handle

    def __iter__(self) -> "Search[T_co]":
        return self

    def __next__(self) -> T_co:
        if self._process != _process:
            self._refuse_child()
        with self._lock:
            return self._next(None)

    def next_within(self, seconds: float) -> T_co:
        """As `next`, but raises TimeoutError after about that long. The search can then go on."""
        if self._process != _process:
            self._refuse_child()
        deadline = time.monotonic() + seconds
        if not self._lock.acquire(timeout=_left_until(deadline)):
            raise TimeoutError(f"another thread is waiting for a value of {self._callee.name}")
        try:
            return self._next(deadline)
        finally:
            self._lock.release()

    def _next(self, deadline: float | None) -> T_co:
        if self._is_running:
            raise ValueError(f"the search of {self._callee.name} is already running")
        try:
            self._is_running = True
            return self._run(deadline)
        finally:
            self._is_running = False
            if self._is_closed:
                self._free()

    def _run(self, deadline: float | None) -> T_co:
        callee, words, count = self._callee, self._words, self._count
        if callee.is_action:
            _flush_output()
        while not self._is_closed:
            if count.value:
                value: T_co = decode(callee.result, words[: count.value], self._objects)
                count.value = 0
                return value
            status = callee.library.next(self._handle, STEPS, byref(words), byref(count))
            if status == PAUSED:
                if deadline is not None and not _left_until(deadline):
                    raise TimeoutError(f"{callee.name} has found no further value in that time")
            elif not count.value:
                self._end()
        raise StopIteration

    def _end(self) -> None:
        callee = self._callee
        error = callee.library.error(self._handle)
        self._is_closed = True
        if error is not None:
            raise CurryError(error.decode(errors="replace").removeprefix("error: "))
        if callee.library.suspended(self._handle):
            message = f"a part of the search of {callee.name} waited for a variable that nothing binds"
            warnings.warn(message, SuspensionWarning, stacklevel=5)

    def configure(self, **options: str | int | bool) -> "Search[T_co]":
        """Gives the search options of the runtime before its first value, and returns it.

        `configure(search="dfs", max_heap="64M")` stands for `+RTS --search dfs --max-heap 64M`. After
        a wrong one, asking for a value raises CurryError.
        """
        words = [_option(name, value) for name, value in options.items() if value is not False]
        if self._process != _process:
            self._refuse_child()
        with self._lock:
            if self._is_closed or self._words:
                raise ValueError(f"the search of {self._callee.name} takes options only before it starts")
            self._callee.library.configure(self._handle, os.fsencode(" ".join(words)))
        return self

    def close(self) -> None:
        """Ends the search and frees its memory. A thread that is waiting for a value gets no more."""
        self._is_closed = True
        if self._process == _process:
            with self._lock:
                if not self._is_running:
                    self._free()

    def _free(self) -> None:
        handle, self._handle = self._handle, None
        if handle is not None:
            self._callee.library.free(handle)
            self._objects.clear()

    def _refuse_child(self) -> NoReturn:
        raise RuntimeError(f"the search of {self._callee.name} belongs to the process that opened it")

    def __enter__(self) -> "Search[T_co]":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        # An interrupt may have cut `__init__` short.
        handle = getattr(self, "_handle", None)
        if handle is not None and self._process == _process:
            self._free()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"cannot copy or pickle the search of {self._callee.name}; take its values")

    def __repr__(self) -> str:
        return f"<{'ended ' if self._is_closed else ''}search of {self._callee.name}>"


def _left_until(deadline: float) -> float:
    return min(max(deadline - time.monotonic(), 0), TIMEOUT_MAX)


def _option(name: str, value: str | int | bool) -> str:
    word = "--" + name.replace("_", "-") + ("" if value is True else f"={value}")
    if word.split() != [word] or "\0" in word:
        raise ValueError(f"an option of the runtime cannot hold a blank or a NUL: {word!r}")
    return word


def _flush_output() -> None:
    """An action writes past Python's buffers, so what is in those must come out first."""
    for stream in (sys.stdout, sys.stderr):
        # A stream may be None, closed or broken, which is no concern of the action's.
        with suppress(AttributeError, ValueError, OSError):
            stream.flush()
