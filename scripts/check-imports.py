#!/usr/bin/env python3
"""Fails if the modules in a folder of transpiler/ import one another in a circle.

A module and its own children may. A name counts as that of the module which defines it, so a `use` in a parent
hides no circle among its children. Cargo sees to the crates.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

TRANSPILER = Path(__file__).resolve().parent.parent / "transpiler"

# From the crate's name down.
ModulePath = tuple[str, ...]

NOT_CODE = re.compile(r'//[^\n]*|r#".*?"#|"(?:[^"\\]|\\.)*"|\'(?:[^\'\\]|\\.)\'|#\[cfg\(test\)\]\s*mod .*', re.DOTALL)
USE = re.compile(r"\buse ([^;]*);")
PATH_IN_CODE = re.compile(r"\b(?:crate|super)(?:::\w+)+")
DEFINITION = re.compile(r"\b(?:struct|enum|trait|type|fn|const|static) (\w+)")


def paths_in(tree: str) -> Iterator[ModulePath]:
    """The paths of a tree such as `a::{self, b::{C, D}}`."""
    open_prefixes: list[ModulePath] = [()]
    path: ModulePath = ()
    for token in [*re.findall(r"\w+|[{},*]", re.sub(r"\bas \w+", "", tree)), ","]:
        if token == "{":
            open_prefixes.append(open_prefixes[-1] + path)
        elif token not in "},":
            path += (token,)
            continue
        elif path:
            yield tuple(it for it in open_prefixes[-1] + path if it != "self")
        if token == "}":
            open_prefixes.pop()
        path = ()


class Crate:
    def __init__(self, folder: Path) -> None:
        self.code: dict[ModulePath, str] = {}
        for file in folder.rglob("*.rs"):
            parts = file.relative_to(folder.parent).with_suffix("").parts
            self.code[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = NOT_CODE.sub("", file.read_text())

    def imports(self, module: ModulePath) -> list[ModulePath]:
        """The paths that the module mentions, from the crate's name. Those of other crates are left out."""
        code = self.code[module]
        found = []
        for tree in USE.findall(code) + PATH_IN_CODE.findall(USE.sub("", code)):
            for path in paths_in(tree):
                ups = path.count("super")
                if path[0] == "crate":
                    found.append(module[:1] + path[1:])
                elif ups or module + path[:1] in self.code:
                    found.append(module[: len(module) - ups] + path[ups:])
        return found

    def home(self, path: ModulePath) -> ModulePath:
        """The module that defines what the path names."""
        length = max(it for it in range(1, len(path) + 1) if path[:it] in self.code)
        module, name = path[:length], path[length : length + 1]
        if not name or name[0] in DEFINITION.findall(self.code[module]):
            return module
        for imported in self.imports(module):
            source = self.code.get(imported[:-1], "")
            if imported[-1:] == name or (imported[-1] == "*" and name[0] in DEFINITION.findall(source)):
                return self.home(imported[:-1] + name)
        return module

    def circles(self) -> Iterator[str]:
        """One for each folder that has any."""
        folders: dict[ModulePath, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for module in self.code:
            for used in map(self.home, self.imports(module)):
                forks = [it for it, (one, other) in enumerate(zip(module, used, strict=False)) if one != other]
                if forks:
                    folders[module[: forks[0]]][module[forks[0]]].add(used[forks[0]])
        for folder, graph in folders.items():
            try:
                graphlib.TopologicalSorter(graph).prepare()
            except graphlib.CycleError as error:
                yield f"transpiler/{'/'.join(folder)}: {' imports '.join(reversed(error.args[1]))}"


def main() -> int:
    circles = [circle for folder in sorted(TRANSPILER.glob("*/")) for circle in Crate(folder).circles()]
    for circle in circles:
        print(f"check-imports: a circle in {circle}", file=sys.stderr)
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())
