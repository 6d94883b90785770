"""The compiler `sprite-cc`, from Curry to C."""

from sprite_cc._location import find_compiler

__all__ = ["find_compiler"]
