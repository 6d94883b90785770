"""Which values cross, in what form, and what is refused."""

import dataclasses
import math
import pickle
import random
import struct
import unittest
from array import array
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from support import output, python, sample

from sprite_cc import Data, Just, Left, OpenList, Right, Variable

MILLION = 1_000_000
# The word that announces an unusual value, as an integer and as a float.
ESCAPE = -0x000A5A5A5A5A5A5B
[ESCAPE_FLOAT] = struct.unpack("d", struct.pack("q", ESCAPE))


def exactly(value: Any) -> Any:
    """Unlike the values themselves, this tells 1 from True and 0.0 from -0.0, and has a NaN equal itself."""
    if isinstance(value, float):
        return struct.pack("d", value)
    if isinstance(value, Data):
        return type(value), [exactly(getattr(value, it)) for it in value.__match_args__]
    return type(value), [exactly(it) for it in value] if isinstance(value, list | tuple) else value


class Generator:
    """Draws values of the type `Everything`."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        # One unusual number changes how all the lists of a value are read.
        self.is_plain = seed % 2 == 0

    def integer(self) -> int:
        if self.is_plain:
            return self.random.randrange(-(2**63), 2**63) >> self.random.randrange(64)
        edge = 2 ** self.random.choice([0, 30, 31, 32, 61, 62, 63, 64, 127, 128]) + self.random.randint(-1, 1)
        return self.random.choice([ESCAPE, edge, -edge, self.random.randint(-(2**700), 2**700)])

    def real(self) -> float:
        special = [0.0, -0.0, math.inf, -math.inf, math.nan, 5e-324, 1.0 if self.is_plain else ESCAPE_FLOAT]
        return self.random.choice([*special, *struct.unpack("7d", self.random.randbytes(56))])

    def letter(self) -> str:
        some = self.random.randrange(0x110000)
        return chr(self.random.choice([0, 10, 97, 0xE9, 0xD83D, 0xDE00, 0xFEFF, 0x10FFFF, some]))

    def truth(self) -> bool:
        return self.random.random() < 0.5

    def several(self, item: Callable[[], Any]) -> list[Any]:
        return [item() for _ in range(self.random.randrange(5))]

    def text(self) -> str:
        return "".join(self.several(self.letter))

    def shape(self) -> Any:
        curry = sample()
        makers: list[Callable[[], Any]] = [
            lambda: curry.Circle(self.real()),
            lambda: curry.Rect(self.real(), self.real()),
            lambda: getattr(curry, ":+:")(self.shape(), self.shape()),
            curry.None_,
        ]
        return self.random.choice(makers)()

    def tree(self, depth: int) -> Any:
        if not depth or self.truth():
            return sample().Leaf()
        age = sample().Age(self.integer()) if self.truth() else None
        return sample().Tree(self.tree(depth - 1), age, self.tree(depth - 1))

    def rose(self, depth: int) -> Any:
        return sample().Rose(self.several(lambda: self.rose(depth - 1)) if depth else [])

    def everything(self) -> Any:
        curry, choice, several = sample(), self.random.choice, self.several
        return (
            (self.integer(), self.real(), self.letter(), self.text(), self.truth(), ()),
            (
                several(self.integer),
                several(self.real),
                several(self.text),
                several(lambda: several(self.truth)),
                several(lambda: (self.letter(), self.integer())),
            ),
            (
                choice([None, 0, self.integer()]),
                choice([None, Just(None), Just(Just(None)), "", self.text()]),
                choice([None, ()]),
                choice([Left(self.integer()), Right(several(self.shape))]),
                choice([curry.LT, curry.EQ, curry.GT])(),
            ),
            (self.shape(), curry.Point(self.integer(), 2), self.tree(5), self.rose(3), curry.Odd(1, 2, 3)),
        )


class RoundTrip(unittest.TestCase):
    def test_generated_values_of_every_type(self) -> None:
        for seed in range(400):
            value = Generator(seed).everything()
            self.assertEqual(exactly(list(sample().everything(value))), exactly([value]), f"seed {seed}")

    def test_a_million_elements(self) -> None:
        numbers = array("q", random.Random(1).randbytes(8 * MILLION)).tolist()
        self.assertTrue(list(sample().ints(numbers)) == [numbers])
        reals, letters = [it / 3 for it in numbers], "λ\0" * (MILLION // 2)
        self.assertTrue(next(sample().floats(reals)) == reals)
        self.assertTrue(next(sample().text(letters)) == letters)

    def test_depth_takes_no_stack(self) -> None:
        curry = sample()
        rose = curry.Rose([])
        for _ in range(100_000):
            rose = curry.Rose([rose])
        rose, depth = next(curry.rose(rose)), 0
        while rose._0:
            [rose], depth = rose._0, depth + 1
        self.assertEqual(depth, 100_000)


class Meaning(unittest.TestCase):
    """A round trip would not notice a mistake that both directions make."""

    def test_curry_sees_what_python_gave(self) -> None:
        curry = sample()
        tree = Right(curry.Tree(curry.Leaf(), curry.Point(1, 2), curry.Leaf()))
        shown = curry.shown((-(10**30), 0.5, "ab", False), [None, Just(None), 1, Just(2)], tree, curry.Rect(1, 2))
        self.assertEqual(
            next(shown).replace(" ", ""),
            f'(-{10**30},0.5,"ab",False)[Nothing,JustNothing,Just(Just1),Just(Just2)]'
            "Right(TreeLeaf(Point12)Leaf)Rect{width=1.0,height'=2.0}",
        )

    def test_python_sees_what_curry_gave(self) -> None:
        self.assertEqual(
            repr(next(sample().written())),
            f"({-(2**64) - 5}, 0.25, 'λx', True, [None, Just(None), 3], Right(Tree(Leaf(), Point(1, 2), Leaf())), "
            "(:+:)(Circle(1.0), None_()), GT())",
        )

    def test_what_else_an_argument_may_be(self) -> None:
        curry = sample()
        for items in [(1, 2), range(1, 3), iter([1, 2]), array("b", [1, 2]), b"\1\2", curry.upTo(2)]:
            self.assertEqual(next(curry.ints(items)), [1, 2])
        self.assertEqual(exactly(next(curry.floats([1, Fraction(1, 2)]))), exactly([1.0, 0.5]))
        self.assertEqual(next(curry.half(3)), 1.5)
        self.assertEqual(next(curry.text(["a", "b"])), "ab")

    def test_a_type_variable_takes_any_object(self) -> None:
        curry, one, other = sample(), object(), {"a": len}
        self.assertCountEqual(curry.perm([one, other]), [[one, other], [other, one]])
        self.assertIs(next(curry.first([other])), other)
        self.assertCountEqual(curry.perm("ab"), [["a", "b"], ["b", "a"]])
        firsts = [next(curry.first(it)) for it in ([], [None], [Just(1)], [0])]
        self.assertEqual(firsts, [None, Just(None), Just(Just(1)), 0])

    def test_free_variables(self) -> None:
        value = next(sample().open())
        self.assertEqual(
            repr(value),
            "(Point(_a, _b), OpenList(items=[1, _a], rest=_c), ['a', _d], OpenList(items=['a'], rest=_e), "
            "_f, Just(_b))",
        )
        point, numbers, *_, just = value
        self.assertIsInstance(point._0, Variable)
        self.assertIsInstance(numbers, OpenList)
        self.assertIs(point._0, numbers.items[1])
        self.assertIs(point._1, just.value)
        self.assertNotEqual(point._0, point._1)
        self.assertNotEqual(point._0, next(sample().open())[0]._0)


class Constructors(unittest.TestCase):
    def test_are_frozen_dataclasses(self) -> None:
        curry = sample()
        rect = curry.Rect(height_=2.0, width=1.0)
        self.assertEqual(repr(rect), "Rect(width=1.0, height_=2.0)")
        self.assertEqual(dataclasses.replace(rect, width=3.0), curry.Rect(3.0, 2.0))
        self.assertEqual(len({rect, curry.Rect(1.0, 2.0), curry.Leaf(), curry.None_()}), 3)
        self.assertEqual(dataclasses.asdict(curry.Odd(1, 2, 3)), {"from_": 1, "mro": 2, "self": 3})
        with self.assertRaises(dataclasses.FrozenInstanceError):
            rect.width = 0

    def test_match_and_derive_from_their_type(self) -> None:
        curry = sample()
        match next(curry.written())[5]:
            case Right(curry.Tree(curry.Leaf(), curry.Point(x, y), _) as tree):
                self.assertEqual((x, y), (1, 2))
            case other:
                self.fail(other)
        self.assertIsInstance(tree, curry.Tree_)
        self.assertIsInstance(curry.Leaf(), curry.Tree_)
        self.assertIsInstance(curry.Circle(1), curry.Shape)
        self.assertNotIsInstance(tree, curry.Shape)

    def test_are_pickled_for_a_process_with_no_library(self) -> None:
        value = next(sample().written()), next(sample().open()), sample().Rect(1.0, 2.0)
        self.assertEqual(pickle.loads(pickle.dumps(value))[::2], value[::2])
        self.assertEqual(output(python(f"import pickle; print(pickle.loads({pickle.dumps(value)!r}))")), f"{value}\n")


class WrongArguments(unittest.TestCase):
    def message(self, function: Callable[..., object], *arguments: object) -> str:
        with self.assertRaises(TypeError) as caught:
            function(*arguments)
        return str(caught.exception)

    def test_the_argument_and_the_place_are_named(self) -> None:
        curry = sample()
        self.assertEqual(self.message(curry.plus, 1, "2"), "plus() argument 'right' must be Int, not str")
        self.assertEqual(
            self.message(curry.area, [curry.None_(), curry.Rect(1.0, None)]),
            "area() argument 'shapes' must be [Shape], so shapes[1].height_ must be Float, not None",
        )
        self.assertEqual(self.message(curry.plus, 1), "plus() missing a required argument: 'right'")
        self.assertEqual(self.message(curry.plus, 1, 2, 3), "plus() too many positional arguments")

    def test_each_type_refuses(self) -> None:
        curry, good = sample(), (1, 1.0, "", True)
        cases: list[tuple[Any, ...]] = [
            (curry.plus, True, 1, "must be Int, not bool"),
            (curry.plus, 1.0, 1, "must be Int, not float"),
            (curry.plus, next(curry.open())[0]._0, 1, "must be Int, not Variable"),
            (curry.half, True, "must be Float, not bool"),
            (curry.half, "1", "must be Float, not str"),
            (curry.half, 10**400, "must be Float, not so large a value of int"),
            (curry.ints, 1, "must be [Int], not int"),
            (curry.ints, [1, True], "items[1] must be Int, not bool"),
            (curry.floats, [1.0, "2"], "items[1] must be Float, not str"),
            (curry.joined, "ab", "must be [String], not str"),
            (curry.text, b"ab", "must be String, not bytes"),
            (curry.text, ["ab"], "letters[0] must be Char, not a str of length 2"),
            (curry.area, [curry.Leaf()], "must be Shape, not Leaf"),
            (curry.area, [curry.None_], "not the class None_; call it to make a value"),
            (curry.shown, good[:3], 0, 0, 0, "not a tuple of length 3"),
            (curry.shown, (*good[:3], 1), 0, 0, 0, "a[3] must be Bool, not int"),
            (curry.shown, good, ["x"], 0, 0, "b[0] must be Int, not str"),
            (curry.shown, good, [Just("x")], 0, 0, "b[0].value must be Int, not str"),
            (curry.shown, good, [], Left(1), 0, "c.value must be Age, not int"),
        ]
        for function, *arguments, ending in cases:
            with self.subTest(ending):
                self.assertEqual(self.message(function, *arguments)[-len(ending) :], ending)

    def test_a_cycle_is_refused_and_sharing_is_not(self) -> None:
        curry = sample()
        inner = outer = curry.Rose([])
        for _ in range(20):
            outer = curry.Rose([inner, outer])
        self.assertEqual(next(curry.rose(outer)), outer)
        outer._0.append(outer)
        self.assertIn("x._0[2] must be Rose, not a value that contains itself", self.message(curry.rose, outer))
