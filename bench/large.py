"""A stand-in for an application: many modules of the shapes that real ones have.

Each has a type with derived instances, a function that builds it and one that folds it, and a printer
that passes continuations. The program prints how many modules pass their own check, which is all.
"""

from pathlib import Path

BRANCHES = range(6)
# The text in each module that `edit` changes.
EDITED = "count + length label"


def module(index: int) -> str:
    tree, tip, parent = f"Tree{index}", f"Tip{index}", index // 2
    forks = [f"Fork{index}n{branch}" for branch in BRANCHES]
    lines = [
        f"module Piece.P{index} (holds{index}) where",
        "import Data.List",
        f"import Piece.P{parent}" if index else "",
        "",
        f"data {tree} = {tip} Int String | " + " | ".join(f"{fork} {tree} [{tree}]" for fork in forks),
        "  deriving (Eq, Ord, Show)",
        "",
        f"build :: Int -> {tree}",
        "build seed = case seed `mod` 7 of",
        *(f"  {n + 1} -> {fork} (build (seed - 1)) [build (seed `div` {n + 3})]" for n, fork in enumerate(forks)),
        f'  _ -> {tip} seed "tip {index}"',
        "",
        f"score :: {tree} -> Int",
        f"score ({tip} count label) = {EDITED}",
        *(
            f"score ({fork} one more) = ({index + n} * score one + sum (map score (sort more))) `mod` 999983"
            for n, fork in enumerate(forks)
        ),
        "",
        f"render :: [{tree}] -> (Int -> String -> String) -> String",
        'render [] done = done 0 ""',
        "render (tree : later) done = case tree of",
        f"  {tip} _ label -> render later (\\width text -> done (width + 1) (label ++ text))",
        *(
            f"  {fork} one more -> render (one : more ++ later) (\\width text -> done (width + {n}) ('{n}' : text))"
            for n, fork in enumerate(forks)
        ),
        "",
        f"holds{index} :: Int -> Bool",
        f"holds{index} seed = tree == build seed && score tree >= 0 && not (null (show tree))",
        '  && "tip" `isInfixOf` render [tree] (\\width text -> show width ++ text)',
        f"  && holds{parent} (seed + 1)" if index else "",
        "  where tree = build seed",
    ]
    return "\n".join(lines) + "\n"


def write(folder: Path, modules: int) -> Path:
    """Returns the file of the main module."""
    (folder / "Piece").mkdir(parents=True)
    for index in range(modules):
        (folder / f"Piece/P{index}.curry").write_text(module(index))
    imports = "".join(f"import Piece.P{index}\n" for index in range(modules))
    checks = ", ".join(f"holds{index}" for index in range(modules))
    main = folder / "Main.curry"
    main.write_text(
        f"import System.Environment\n{imports}\nmain :: IO ()\n"
        f"main = getArgs >>= \\args -> print (length (filter ($ 20 + length args) [{checks}]))\n"
    )
    return main


def edit(main: Path, index: int) -> None:
    """Changes the inside of one function."""
    path = main.parent / f"Piece/P{index}.curry"
    path.write_text(path.read_text().replace(EDITED, f"2 * {EDITED}"))
