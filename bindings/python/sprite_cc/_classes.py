"""Makes the classes of a Curry type: one for the type, and a frozen dataclass for each constructor.

A process has one set of classes for a declaration. So a value passes between two libraries that import
its type, is still good after its module is edited elsewhere and loaded again, and can be unpickled
where no library is loaded.
"""

from dataclasses import field, make_dataclass
from typing import Any, NamedTuple

from sprite_cc import _description
from sprite_cc._names import distinct, spelled
from sprite_cc._values import Data, Either, Left, Right

# The module, the type's name, and for each constructor its name, its count of fields and their labels.
# Pickles hold this.
Declaration = tuple[str, str, tuple[tuple[str, int, tuple[str, ...]], ...]]


class Classes(NamedTuple):
    base: type[Data]
    constructors: tuple[type[Data], ...]


EITHER: Declaration = ("Prelude", "Either", (("Left", 1, ()), ("Right", 1, ())))

_known: dict[Declaration, Classes] = {EITHER: Classes(Either, (Left, Right))}


def classes_of(data: _description.Data) -> Classes:
    constructors = tuple((it["name"], len(it["fields"]), tuple(it["labels"])) for it in data["constructors"])
    return _declared((data["module"], data["name"], constructors))


def _declared(declaration: Declaration) -> Classes:
    if declaration in _known:
        return _known[declaration]
    module, name, constructors = declaration
    *_, base_name = distinct([*(it[0] for it in constructors), name])
    base = type(base_name if len(constructors) > 1 else spelled(name), (Data,), {"__slots__": (), "__module__": module})
    made = tuple(_make_constructor(declaration, index, base) for index in range(len(constructors)))
    return _known.setdefault(declaration, Classes(base, made))


def _make_constructor(declaration: Declaration, index: int, base: type[Data]) -> type[Data]:
    name, count, labels = declaration[2][index]
    words = [it if spelled(it).isidentifier() else f"_{place}" for place, it in enumerate(labels)]
    fields = distinct(words or [f"_{place}" for place in range(count)])

    def reduce(self: Data) -> tuple[object, ...]:
        return revive, (declaration, index, *(getattr(self, it) for it in fields))

    # Without `field`, a label such as `mro` would take an attribute of the class for its default.
    made = make_dataclass(
        spelled(name),
        [(it, Any, field()) for it in fields],
        bases=(base,),
        namespace={"__reduce__": reduce},
        frozen=True,
        slots=True,
        repr=bool(labels) and spelled(name).isidentifier(),
    )
    made.__module__ = declaration[0]
    return made


def revive(declaration: Declaration, index: int, *fields: object) -> Data:
    """Pickles call this by its name."""
    return _declared(declaration).constructors[index](*fields)
