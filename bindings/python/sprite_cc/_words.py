"""Values as the 64-bit words that a library takes and gives. `runtime-c/library/words.h` has their form.

This file walks over a value, with no recursion, since one may be a million levels deep. What is
particular to a type is in `_types.py`.
"""

import sys
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

from sprite_cc._values import Variable

ESCAPE = -0x000A5A5A5A5A5A5B
# What follows it.
ITSELF, POSITIVE, NEGATIVE, VARIABLE, OPEN_LIST = range(5)

# A message shows so many steps of the way to a place, at each of its ends.
STEPS_SHOWN = 6


class Type(ABC):
    """How the values of one Curry type cross."""

    def __init__(self, shown: str) -> None:
        self.shown = shown

    @abstractmethod
    def annotation(self) -> Any:
        """Python's type for a value with no free variable."""

    @abstractmethod
    def write(self, value: Any, words: "array[int]", objects: list[object]) -> "Inner | None":
        """Writes the value's first words, and returns the parts that must follow. Raises Mismatch."""

    @abstractmethod
    def read(self, word: int, reader: "Reader") -> Any:
        """The value that starts with this word, or else the Parts that are to be read for it."""

    def read_open(self, count: int) -> "Parts":
        """The same for a list of so many items and then a variable."""
        raise NotImplementedError

    def step(self, value: Any, index: int) -> str:
        """What Python writes after the value to get that part of it."""
        return f"[{index}]"


# ---- Arguments ----


class Mismatch(Exception):
    """A value is not of the type that is due. It may say what the value is, if its class does not."""


# The types of a value's parts, and those parts.
Inner = tuple[Sequence[Type], Sequence[Any]]
# A value that is being written: the types and the values of it and its siblings, and its index there.
Place = tuple[Sequence[Type], Sequence[Any], int]


class WrongArgument(Exception):
    """The last value on the path is wrong. The first is an argument."""

    def __init__(self, path: list[Place], what: str) -> None:
        self.path = path
        self.what = what

    def message(self, parameters: Sequence[str]) -> str:
        argument, wrong = (types[index].shown for types, _, index in (self.path[0], self.path[-1]))
        name = parameters[self.path[0][2]]
        steps = [types[index].step(values[index], part) for (types, values, index), (*_, part) in pairwise(self.path)]
        if len(steps) > 2 * STEPS_SHOWN:
            steps[STEPS_SHOWN:-STEPS_SHOWN] = [" ... "]
        if way := "".join(steps):
            return f"argument '{name}' must be {argument}, so {name}{way} must be {wrong}, not {self.what}"
        return f"argument '{name}' must be {argument}, not {self.what}"


def write_number(word: int, words: "array[int]") -> None:
    words.append(word)
    if word == ESCAPE:
        words.append(ITSELF)


def write_big(number: int, words: "array[int]") -> None:
    count = (number.bit_length() + 63) // 64
    words.extend((ESCAPE, NEGATIVE if number < 0 else POSITIVE, count))
    words.extend(_lowest_first(array("q", abs(number).to_bytes(8 * count, "little"))))


def encode(types: Sequence[Type], values: Sequence[Any], objects: list[object]) -> "array[int]":
    """What stands for a type variable is added to `objects`, and crosses as its index there."""
    words, index = array("q"), 0
    path: list[Place] = []
    # A cycle makes the path grow for ever, so it is enough to look for one when that has doubled.
    depth_to_check = 8
    while True:
        while index == len(values):
            if not path:
                return words
            types, values, index = path.pop()
            index += 1
        try:
            inner = types[index].write(values[index], words, objects)
        except Mismatch as mismatch:
            what = str(mismatch) or ("None" if values[index] is None else type(values[index]).__name__)
            raise WrongArgument([*path, (types, values, index)], what) from None
        if inner is None:
            index += 1
            continue
        path.append((types, values, index))
        (types, values), index = inner, 0
        if len(path) == depth_to_check:
            _refuse_cycle(path)
            depth_to_check *= 2


def _refuse_cycle(path: list[Place]) -> None:
    seen = set()
    for depth, (types, values, index) in enumerate(path):
        # `Just x` may be the same object as `x`, at another type.
        visit = id(values[index]), id(types[index])
        if visit in seen:
            raise WrongArgument(path[: depth + 1], "a value that contains itself")
        seen.add(visit)


# ---- Results ----


class Parts(NamedTuple):
    """The types of what is to be read next, and how a value is made from the list of those."""

    types: Iterable[Type]
    finish: Callable[[list[Any]], Any]


class Reader:
    __slots__ = ("is_plain", "objects", "variables", "words")

    def __init__(self, words: list[int], objects: list[object]) -> None:
        self.words = iter(words)
        # Then each number is one word, and a list of them can be taken at once.
        self.is_plain = ESCAPE not in words
        self.objects = objects
        self.variables: dict[int, Variable] = {}

    def take(self, count: int) -> list[int]:
        return list(islice(self.words, count))

    def read_escaped(self, due: Type) -> Any:
        form = next(self.words)
        if form == ITSELF:
            return due.read(ESCAPE, self)
        word = next(self.words)
        if form == OPEN_LIST:
            return due.read_open(word)
        if form == VARIABLE:
            if word not in self.variables:
                self.variables[word] = Variable(_variable_name(len(self.variables)))
            return self.variables[word]
        magnitude = int.from_bytes(_lowest_first(array("q", self.take(word))), "little")
        return -magnitude if form == NEGATIVE else magnitude


def decode(root: Type, words: list[int], objects: list[object]) -> Any:
    reader = Reader(words, objects)
    word = next(reader.words)
    value = root.read(word, reader) if word != ESCAPE else reader.read_escaped(root)
    return _assemble(value, reader) if type(value) is Parts else value


def _assemble(root: Parts, reader: Reader) -> Any:
    words, path = reader.words, []
    types, finish = iter(root.types), root.finish
    values: list[Any] = []
    while True:
        for due in types:
            word = next(words)
            value = due.read(word, reader) if word != ESCAPE else reader.read_escaped(due)
            if type(value) is Parts:
                path.append((types, finish, values))
                types, finish, values = iter(value.types), value.finish, []
                break
            values.append(value)
        else:
            value = finish(values)
            if not path:
                return value
            types, finish, values = path.pop()
            values.append(value)


def _variable_name(index: int) -> str:
    round_, letter = divmod(index, 26)
    return f"_{chr(ord('a') + letter)}{round_ or ''}"


def _lowest_first(words: "array[int]") -> "array[int]":
    """Between words in the machine's order and words whose lowest byte comes first."""
    if sys.byteorder == "big":
        words.byteswap()
    return words
