"""The values that Python has no type of its own for."""

from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)


class Data:
    """The base of each Curry type's class, from which the classes of its constructors derive."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        name = type(self).__name__
        fields = ", ".join([repr(getattr(self, field)) for field in self.__match_args__])
        return f"{name}({fields})" if name.isidentifier() else f"({name})({fields})"


@dataclass(frozen=True, repr=False)
class Just(Data, Generic[T_co]):
    """A `Just` whose bare value would be ambiguous, since that is None, a Variable or another Just.

    Any other is the value itself, and `Nothing` is None. An argument may always have this form.
    """

    value: T_co


class Either(Data):
    """The base of Left and Right."""


@dataclass(frozen=True, repr=False)
class Left(Either, Generic[T_co]):
    value: T_co


@dataclass(frozen=True, repr=False)
class Right(Either, Generic[T_co]):
    value: T_co


@dataclass(frozen=True, eq=False, repr=False)
class Variable:
    """A free variable in a result, which equals only itself.

    Within one value, the same variable is the same object, and has the name that Curry would print.
    """

    name: str

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True)
class OpenList(Generic[T_co]):
    """A list in a result that ends in a free variable: `1 : 2 : _a` is `OpenList([1, 2], _a)`."""

    items: list[T_co]
    rest: Variable
