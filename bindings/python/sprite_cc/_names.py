"""Python's names for Curry's."""

import keyword
import unicodedata
from collections.abc import Iterable, Sequence


def spelled(name: str) -> str:
    """`lambda` is `lambda_`, and `go'` is `go_`. An operator stays as it is, for `getattr`."""
    # Python reads the names in a program in this form.
    word = unicodedata.normalize("NFKC", name.replace("'", "_"))
    if not word.isidentifier():
        return name
    return word + "_" if keyword.iskeyword(word) else word


def distinct(names: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """Spells the names of one scope. Where two would be the same, one gets more underscores.

    That is the later one, unless only the earlier had to be changed: `go_` keeps its name beside `go'`.
    """
    used, chosen = set(taken), [spelled(name) for name in names]
    for index in sorted(range(len(names)), key=lambda index: chosen[index] != names[index]):
        while chosen[index] in used:
            chosen[index] += "_"
        used.add(chosen[index])
    return chosen
