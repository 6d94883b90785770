"""Makes the Python module of a library: its functions, its classes, and what `help` says of them."""

from collections.abc import Callable, Iterator
from inspect import Parameter, Signature
from types import GenericAlias, ModuleType
from typing import Any, NoReturn, TypeGuard

from sprite_cc import _description
from sprite_cc._library import Library
from sprite_cc._names import distinct, spelled
from sprite_cc._search import Callee, Search
from sprite_cc._types import Declared, read_types
from sprite_cc._words import Type, WrongArgument, encode


class CurryModule(ModuleType):
    __slots__ = ("_absences",)

    def __init__(self, name: str, doc: str, absences: dict[str, str]) -> None:
        super().__init__(name, doc)
        self._absences = absences

    def __getattr__(self, name: str) -> NoReturn:
        reason = f": {self._absences[name]}" if name in self._absences else ""
        raise AttributeError(f"module '{self.__name__}' has no attribute '{name}'{reason}")


def make_module(library: Library) -> ModuleType:
    description = library.description
    types = read_types(description["types"])
    functions = description["functions"]
    names = distinct([it["name"] for it in functions])
    members: dict[str, object] = {name: _make_function(library, index, name, types) for index, name in enumerate(names)}
    classes = dict(_classes(description, types))
    members.update(zip(distinct(list(classes.values()), taken=names), classes, strict=True))
    # `help` would otherwise show the functions only after pages about the classes.
    doc = _paragraphs(description["comment"], "\n".join(it["signature"] for it in functions))
    module = CurryModule(description["module"], doc, _absences(description, names))
    vars(module).update(members, __all__=list(members))
    return module


def _make_function(library: Library, index: int, name: str, types: list[Type]) -> Callable[..., Search[Any]]:
    function = library.description["functions"][index]
    given = enumerate(function["parameters"], start=1)
    parameters = distinct([it["name"] if _is_word(it["name"]) else f"arg{place}" for place, it in given])
    due = [types[it["type"]] for it in function["parameters"]]
    callee = Callee(library, name, types[function["result"]], function["is_action"])
    signature = Signature(
        [
            Parameter(parameter, Parameter.POSITIONAL_OR_KEYWORD, annotation=it.annotation())
            for parameter, it in zip(parameters, due, strict=True)
        ],
        return_annotation=GenericAlias(Search, callee.result.annotation()),
    )

    def call(*arguments: Any, **keywords: Any) -> Search[Any]:
        if keywords or len(arguments) != len(due):
            try:
                arguments = signature.bind(*arguments, **keywords).args
            except TypeError as error:
                raise TypeError(f"{name}() {error}") from None
        objects: list[object] = []
        try:
            words = encode(due, arguments, objects)
        except WrongArgument as wrong:
            raise TypeError(f"{name}() {wrong.message(parameters)}") from None
        handle = library.call(index, words.tobytes(), len(words))
        if not handle:
            raise MemoryError
        return Search(callee, handle, objects)

    call.__name__ = call.__qualname__ = name
    call.__module__ = library.description["module"]
    call.__doc__ = _paragraphs(function["signature"], function["comment"])
    vars(call)["__signature__"] = signature
    return call


def _is_word(name: str | None) -> TypeGuard[str]:
    return name is not None and spelled(name).isidentifier()


def _classes(description: _description.Description, types: list[Type]) -> Iterator[tuple[type, str]]:
    """Each with its name in Curry, in the order of their claims to a name. This also gives them their comments."""
    uses = [
        (entry, it)
        for entry, it in zip(description["types"], types, strict=True)
        if entry["kind"] == "data" and isinstance(it, Declared)
    ]
    for is_own in (True, False):
        chosen = [(entry, it) for entry, it in uses if (entry["module"] == description["module"]) == is_own]
        for entry, declared in chosen:
            made = zip(entry["constructors"], declared.classes.constructors, declared.fields, strict=True)
            for constructor, cls, fields in made:
                if entry["module"] != "Prelude":
                    curry_type = " -> ".join(it.shown for it in [*fields, declared])
                    cls.__doc__ = _paragraphs(f"{constructor['name']} :: {curry_type}", constructor["comment"])
                yield cls, constructor["name"]
        for entry, declared in chosen:
            if entry["module"] != "Prelude":
                declared.classes.base.__doc__ = entry["comment"] or f"The type {entry['name']}."
            # The one constructor of `data Point = Point ...` serves for its type too.
            if [it["name"] for it in entry["constructors"]] != [entry["name"]]:
                yield declared.classes.base, entry["name"]


def _paragraphs(*texts: str | None) -> str:
    return "\n\n".join(filter(None, texts))


def _absences(description: _description.Description, names: list[str]) -> dict[str, str]:
    """For each name that a reader of the source may expect in vain, the reason."""
    reasons = {}
    for it in description["left_out"]:
        reasons[it["name"]] = reasons[spelled(it["name"])] = f"it cannot cross from Curry, since {it['reason']}"
    for function, name in zip(description["functions"], names, strict=True):
        if function["name"] != name:
            reasons[function["name"]] = f"Python calls it '{name}'"
    return reasons
