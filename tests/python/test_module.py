"""The names in a module, and what it tells `help`."""

import inspect
import pydoc
import unittest

from support import sample


class Names(unittest.TestCase):
    def test_keywords_primes_and_operators(self) -> None:
        curry = sample()
        self.assertEqual(list(curry.lambda_(x_=1, is_=5)), [4])
        self.assertEqual([*curry.go__(), *curry.go_()], [1, 2])
        self.assertEqual(list(getattr(curry, "<+>")(1, 2)), [12])
        self.assertLessEqual({"plus", "lambda_", "None_", "Shape", "Left", "Ordering"}, set(dir(curry)))

    def test_a_missing_name_is_explained(self) -> None:
        for name, reason in [
            ("twice", ": it cannot cross from Curry, since it has the function type `Int -> Int`"),
            ("go'", ": Python calls it 'go__'"),
            ("absent", ""),
        ]:
            with self.assertRaises(AttributeError) as caught:
                getattr(sample(), name)
            self.assertEqual(str(caught.exception), f"module 'Sample' has no attribute '{name}'{reason}")


class Help(unittest.TestCase):
    def test_signatures(self) -> None:
        for function, signature in [
            (sample().plus, "(left: int, right: int) -> sprite_cc.Search[int]"),
            (sample().area, "(shapes: list[Sample.Shape]) -> sprite_cc.Search[float]"),
            (sample().first, "(arg1: list[object]) -> sprite_cc.Search[object | None]"),
        ]:
            self.assertEqual(str(inspect.signature(function)), signature)

    def test_comments(self) -> None:
        page = pydoc.plain(pydoc.render_doc(sample()))
        for text in [
            "Sample - What the tests of the Python package call.",
            "plus :: Int -> Int -> Int",
            "The sum of two numbers.",
            "A figure in the plane.",
            "Circle :: Float -> Shape",
            "By its radius.",
        ]:
            self.assertIn(text, page)
