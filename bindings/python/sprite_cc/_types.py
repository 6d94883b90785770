"""How each kind of Curry type crosses: which Python values it takes, and which it gives."""

import operator
from array import array
from collections.abc import Iterable, Sequence
from itertools import repeat
from types import GenericAlias
from typing import Any

from sprite_cc import _description
from sprite_cc._classes import Classes, classes_of
from sprite_cc._values import Data, Just, OpenList, Variable
from sprite_cc._words import ESCAPE, Inner, Mismatch, Parts, Reader, Type, write_big, write_number


def _bits(numbers: Iterable[Any]) -> "array[int]":
    return array("q", array("d", numbers).tobytes())


def _floats(words: Iterable[int]) -> list[float]:
    return array("d", array("q", words).tobytes()).tolist()


class Int(Type):
    def annotation(self) -> Any:
        return int

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> None:
        if type(value) is not int:
            if isinstance(value, bool):
                raise Mismatch
            try:
                value = operator.index(value)
            except TypeError:
                raise Mismatch from None
        try:
            write_number(value, words)
        except OverflowError:
            write_big(value, words)

    def read(self, word: int, reader: Reader) -> int:
        return word


class Float(Type):
    def annotation(self) -> Any:
        return float

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> None:
        if isinstance(value, bool):
            raise Mismatch
        try:
            write_number(_bits([value])[0], words)
        except TypeError:
            raise Mismatch from None
        except OverflowError:
            raise Mismatch(f"so large a value of {type(value).__name__}") from None

    def read(self, word: int, reader: Reader) -> float:
        return _floats([word])[0]


class Char(Type):
    def annotation(self) -> Any:
        return str

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> None:
        if not isinstance(value, str):
            raise Mismatch
        if len(value) != 1:
            raise Mismatch(f"a str of length {len(value)}")
        words.append(ord(value))

    def read(self, word: int, reader: Reader) -> str:
        return chr(word)


class Bool(Type):
    def annotation(self) -> Any:
        return bool

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> None:
        if not isinstance(value, bool):
            raise Mismatch
        words.append(value)

    def read(self, word: int, reader: Reader) -> bool:
        return word == 1


class Anything(Type):
    """A type variable. Curry can only pass its values on, so they stay in Python."""

    def annotation(self) -> Any:
        return object

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> None:
        words.append(len(objects))
        objects.append(value)

    def read(self, word: int, reader: Reader) -> Any:
        return reader.objects[word]


class List(Type):
    item: Type

    def annotation(self) -> Any:
        return GenericAlias(list, self.item.annotation())

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> Inner | None:
        # Where a list of strings is due, a str is far more often a slip than a list of its letters.
        if isinstance(value, str) and not isinstance(self.item, Anything):
            raise Mismatch
        try:
            iterator = iter(value)
        except TypeError:
            raise Mismatch from None
        items = list(iterator)
        words.append(len(items))
        numbers = self._as_words(items)
        if numbers is None:
            return [self.item] * len(items), items
        words.extend(numbers)
        return None

    def _as_words(self, items: list[Any]) -> "array[int] | None":
        """The items all at once, if each is a number of one word."""
        if not isinstance(self.item, Int | Float) or bool in set(map(type, items)):
            return None
        try:
            numbers = array("q", items) if isinstance(self.item, Int) else _bits(items)
        except (TypeError, OverflowError):
            return None
        return None if ESCAPE in numbers else numbers

    def read(self, word: int, reader: Reader) -> Any:
        if reader.is_plain and type(self.item) is Int:
            return reader.take(word)
        if reader.is_plain and type(self.item) is Float:
            return _floats(reader.take(word))
        return Parts(repeat(self.item, word), list)

    def read_open(self, count: int) -> Parts:
        return Parts([*repeat(self.item, count), self], lambda parts: OpenList(parts[:-1], parts[-1]))


class String(List):
    def annotation(self) -> Any:
        return str

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> Inner | None:
        if isinstance(value, bytes | bytearray):
            raise Mismatch
        if not isinstance(value, str):
            return super().write(value, words, objects)
        words.append(len(value))
        words.extend(map(ord, value))
        return None

    def read(self, word: int, reader: Reader) -> Any:
        if reader.is_plain:
            return "".join(map(chr, reader.take(word)))
        return Parts(repeat(self.item, word), self._joined)

    @staticmethod
    def _joined(letters: list[Any]) -> str | list[Any]:
        return letters if Variable in map(type, letters) else "".join(letters)


class Algebraic(Type):
    # For each constructor.
    fields: list[list[Type]]


class Tuple(Algebraic):
    def annotation(self) -> Any:
        return GenericAlias(tuple, tuple(it.annotation() for it in self.fields[0]))

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> Inner | None:
        if not isinstance(value, tuple):
            raise Mismatch
        if len(value) != len(self.fields[0]):
            raise Mismatch(f"a tuple of length {len(value)}")
        words.append(0)
        return self.fields[0], value

    def read(self, word: int, reader: Reader) -> Any:
        return Parts(self.fields[0], tuple)


class Maybe(Algebraic):
    def annotation(self) -> Any:
        return self.fields[1][0].annotation() | None

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> Inner | None:
        words.append(value is not None)
        if value is None:
            return None
        return self.fields[1], [value.value if isinstance(value, Just) else value]

    def read(self, word: int, reader: Reader) -> Any:
        return Parts(self.fields[1], self._just) if word else None

    @staticmethod
    def _just(parts: list[Any]) -> Any:
        [value] = parts
        return Just(value) if value is None or isinstance(value, (Just, Variable)) else value

    def step(self, value: Any, index: int) -> str:
        return ".value" if isinstance(value, Just) else ""


class Declared(Algebraic):
    """A type whose constructors are classes."""

    def __init__(self, shown: str, classes: Classes) -> None:
        super().__init__(shown)
        self.classes = classes
        self._indices = {it: index for index, it in enumerate(classes.constructors)}
        self._finishes = [lambda fields, it=it: it(*fields) for it in classes.constructors]

    def annotation(self) -> Any:
        return self.classes.base

    def write(self, value: Any, words: "array[int]", objects: list[object]) -> Inner | None:
        index = self._index_of(value)
        words.append(index)
        if not self.fields[index]:
            return None
        names = self.classes.constructors[index].__match_args__
        return self.fields[index], [getattr(value, it) for it in names]

    def _index_of(self, value: Any) -> int:
        for ancestor in type(value).__mro__:
            if ancestor in self._indices:
                return self._indices[ancestor]
        if isinstance(value, type) and value in self._indices:
            raise Mismatch(f"the class {value.__name__}; call it to make a value")
        if type(value) is self.classes.base:
            raise Mismatch("an object of the type's own class; use a constructor")
        if isinstance(value, Data) and type(value).__name__ in (it.__name__ for it in self._indices):
            raise Mismatch(f"the {type(value).__name__} of another declaration")
        raise Mismatch

    def read(self, word: int, reader: Reader) -> Any:
        fields = self.fields[word]
        return Parts(fields, self._finishes[word]) if fields else self.classes.constructors[word]()

    def step(self, value: Any, index: int) -> str:
        return "." + self.classes.constructors[self._index_of(value)].__match_args__[index]


BY_KIND: dict[str, type[Int | Float | Char | Anything | List]] = {
    "int": Int,
    "float": Float,
    "char": Char,
    "variable": Anything,
    "list": List,
    "string": String,
}


def _of_data(data: _description.Data) -> Type:
    match data["module"], data["name"]:
        case "Prelude", "Bool":
            return Bool(data["shown"])
        case "Prelude", "Maybe":
            return Maybe(data["shown"])
        case "Prelude", name if name.startswith("("):
            return Tuple(data["shown"])
    return Declared(data["shown"], classes_of(data))


def read_types(entries: Sequence[_description.Scalar | _description.List | _description.Data]) -> list[Type]:
    types = [_of_data(it) if it["kind"] == "data" else BY_KIND[it["kind"]](it["shown"]) for it in entries]
    # They may hold each other in a circle, so they are joined only now.
    for made, entry in zip(types, entries, strict=True):
        if isinstance(made, List) and (entry["kind"] == "list" or entry["kind"] == "string"):
            made.item = types[entry["item"]]
        elif isinstance(made, Algebraic) and entry["kind"] == "data":
            made.fields = [[types[field] for field in it["fields"]] for it in entry["constructors"]]
    return types
