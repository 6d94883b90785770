"""The Python that the manual shows."""

import doctest
import os
import re
import unittest

from support import HERE

CHECKOUT = HERE.parent.parent
PAGE = CHECKOUT / "docs/libraries.md"


def blocks(page: str, mark: str) -> list[str]:
    return re.findall(rf"^```{mark}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


class Manual(unittest.TestCase):
    def test_the_opening_is_the_example(self) -> None:
        """The index of the examples runs that."""
        example = (CHECKOUT / "examples/python/coins.py").read_text()
        for opening in [blocks(PAGE.read_text(), "python")[0], *blocks((CHECKOUT / "README.md").read_text(), "python")]:
            self.assertEqual(opening, example)

    def test_the_sessions_hold(self) -> None:
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(CHECKOUT)
        sessions = "\n".join(blocks(PAGE.read_text(), "pycon"))
        outcome = doctest.DocTestRunner(verbose=False).run(
            doctest.DocTestParser().get_doctest(sessions, {}, PAGE.name, None, 0)
        )
        self.assertEqual(outcome.failed, 0)
        self.assertGreater(outcome.attempted, 0)
