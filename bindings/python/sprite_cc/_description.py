"""The JSON in which a library describes itself, as `transpiler/cli/library/description.rs` writes it.

A type is given by its index in `types`.
"""

from typing import Literal, TypedDict

FORMAT = 1


class Constructor(TypedDict):
    name: str
    comment: str | None
    labels: list[str]
    fields: list[int]


class Scalar(TypedDict):
    kind: Literal["int", "float", "char", "variable"]
    shown: str


class List(TypedDict):
    kind: Literal["list", "string"]
    shown: str
    item: int


class Data(TypedDict):
    """Each use of a type with parameters has an entry of its own: `Tree Int`, `Tree a`."""

    kind: Literal["data"]
    shown: str
    module: str
    name: str
    comment: str | None
    constructors: list[Constructor]


class Parameter(TypedDict):
    name: str | None
    type: int


class Function(TypedDict):
    name: str
    signature: str
    comment: str | None
    parameters: list[Parameter]
    result: int
    is_action: bool


class LeftOut(TypedDict):
    name: str
    reason: str


class Description(TypedDict):
    prefix: str
    module: str
    comment: str | None
    functions: list[Function]
    left_out: list[LeftOut]
    types: list[Scalar | List | Data]
