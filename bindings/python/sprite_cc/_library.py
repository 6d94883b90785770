"""Opens a shared library, and gives its C functions their types, from `transpiler/cli/library/common.h`."""

import ctypes
import hashlib
import json
import os
import re
import tempfile
from ctypes import CFUNCTYPE, PYFUNCTYPE, c_bool, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from pathlib import Path

from sprite_cc._description import FORMAT, Description
from sprite_cc._errors import LoadError

DESCRIPTION = re.compile(rb'\{"sprite-cc library":(\d{1,9}),[^\0]*')

# What `next` returns.
VALUE, END, ERROR, PAUSED = range(4)


class Library:
    """It is never unloaded, so a search outlives its module, and a thread may be in it at exit."""

    def __init__(self, loaded: ctypes.CDLL, prefix: str) -> None:
        def symbol(name: str) -> tuple[str, ctypes.CDLL]:
            return f"{prefix}_{name}", loaded

        # These never wait, so they keep the GIL: to get it back from a busy thread takes milliseconds.
        self.call = PYFUNCTYPE(c_void_p, c_size_t, c_char_p, c_size_t)(symbol("binding_call"))
        self.configure = PYFUNCTYPE(c_bool, c_void_p, c_char_p)(symbol("search_configure"))
        self.error = PYFUNCTYPE(c_char_p, c_void_p)(symbol("search_error"))
        self.suspended = PYFUNCTYPE(c_bool, c_void_p)(symbol("search_suspended"))
        # These let go of it.
        self.next = CFUNCTYPE(c_int, c_void_p, c_uint64, c_void_p, c_void_p)(symbol("binding_next"))
        self.free = CFUNCTYPE(None, c_void_p)(symbol("search_free"))
        self.description: Description = json.loads(PYFUNCTYPE(c_char_p)(symbol("binding_description"))())


# Both know a file by the digest of its bytes.
_libraries: dict[bytes, Library] = {}
_first_at_path: dict[str, bytes] = {}


def open_library(file: Path) -> Library:
    content = file.read_bytes()
    digest = hashlib.sha256(content).digest()
    if digest in _libraries:
        return _libraries[digest]
    prefixes = _prefixes(content, file)
    path = os.path.realpath(file)
    try:
        # For a path that it has loaded before, the system would give the old code again.
        is_first = _first_at_path.setdefault(path, digest) == digest
        loaded = ctypes.CDLL(path) if is_first else _load_copy(content, digest, file.suffix)
    except OSError as error:
        raise LoadError(f"{file} is no shared library for this machine: {error}") from None
    for prefix in prefixes:
        if hasattr(loaded, f"{prefix}_binding_description"):
            return _libraries.setdefault(digest, Library(loaded, prefix))
    raise LoadError(f"{file} holds a Curry library, but hides its functions")


def _prefixes(content: bytes, file: Path) -> list[str]:
    """Those of the descriptions in a file. A string of the program's own may look like one."""
    prefixes, formats = [], set()
    for found in DESCRIPTION.finditer(content):
        formats.add(int(found[1]))
        try:
            prefixes += [str(json.loads(found[0])["prefix"])] if int(found[1]) == FORMAT else []
        except (ValueError, KeyError):
            continue
    if prefixes:
        return prefixes
    if others := formats - {FORMAT}:
        raise LoadError(
            f"{file} is from another version of sprite-cc: its format is {max(others)}, "
            f"and this package reads {FORMAT}. Build it again"
        )
    raise LoadError(f"{file} is neither a Curry source (.curry, .lcurry) nor a library that sprite-cc has built")


def _load_copy(content: bytes, digest: bytes, suffix: str) -> ctypes.CDLL:
    # Windows does not remove a library that is loaded.
    with tempfile.TemporaryDirectory(prefix="sprite-cc-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, digest.hex() + suffix)
        copy.write_bytes(content)
        return ctypes.CDLL(str(copy))
