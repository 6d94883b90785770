"""Types into the language server, and times its diagnostics."""

import json
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from programs import Command, Failure, execute


@dataclass(frozen=True)
class Keystroke:
    """Text that is added to a module, with `N` for a new number each time."""

    text: str
    is_faulty: bool = False
    # Whether every importer must be checked again.
    changes_interface: bool = False


KEYSTROKES = {
    "an edit of a body": Keystroke("typed = N :: Int"),
    "an unknown name": Keystroke("typed = unknownN", is_faulty=True),
    "a new type": Keystroke("data TypedN = TypedN", changes_interface=True),
}


class Typist:
    """Has two files open: `edited`, and `main`, which imports it."""

    def __init__(self, server: Command, main: Path, edited: Path) -> None:
        self.server = subprocess.Popen(server, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.main, self.edited = main, edited
        self.text = edited.read_text()
        self.version = 0

    def __enter__(self) -> Self:
        self.ask("initialize", {"capabilities": {}})
        return self

    def __exit__(self, *_: object) -> None:
        self.server.communicate()

    def send(self, method: str, params: object, **more: object) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Any:
        assert self.server.stdout
        header = self.server.stdout.readline()
        if not header:
            raise Failure("the language server has ended")
        return json.loads(self.server.stdout.read(int(header.split(b":")[1]) + 2))

    def ask(self, method: str, params: object) -> Any:
        self.send(method, params, id=0)
        while "id" not in (message := self.receive()):
            pass
        return message["result"]

    def await_diagnostics(self, path: Path, is_faulty: bool) -> None:
        while (params := self.receive().get("params", {})).get("uri") != path.as_uri():
            pass
        if any(it["severity"] == 1 for it in params["diagnostics"]) != is_faulty:
            raise Failure(f"the diagnostics of {path} are wrong: {params['diagnostics']}")

    def open(self) -> float:
        start = time.perf_counter()
        for path in (self.main, self.edited):
            document = {"uri": path.as_uri(), "languageId": "curry", "version": 0, "text": path.read_text()}
            self.send("textDocument/didOpen", {"textDocument": document})
            self.await_diagnostics(path, is_faulty=False)
        return time.perf_counter() - start

    def type(self, keystroke: Keystroke) -> tuple[float, float]:
        """The seconds until the edited file has its diagnostics, and until both have."""
        self.version += 1
        text = self.text + keystroke.text.replace("N", str(self.version))
        document = {"uri": self.edited.as_uri(), "version": self.version}
        start = time.perf_counter()
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        self.await_diagnostics(self.edited, keystroke.is_faulty)
        own = time.perf_counter() - start
        # Diagnostics that have not changed are not sent again, but any answer about a file comes after them.
        self.ask("textDocument/documentSymbol", {"textDocument": {"uri": self.main.as_uri()}})
        return own, time.perf_counter() - start

    def median(self, keystroke: Keystroke, count: int) -> tuple[float, float]:
        own, both = zip(*(self.type(keystroke) for _ in range(count)), strict=True)
        return statistics.median(own), statistics.median(both)

    def megabytes_after(self, edits: int) -> float:
        """Resident, after so many more edits, in runs of each kind."""
        body, unknown, new_type = KEYSTROKES.values()
        kinds = 30 * [body] + 19 * [unknown] + [new_type]
        for edit in range(edits):
            self.type(kinds[edit % len(kinds)])
        return int(execute(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024
