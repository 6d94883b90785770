"""Building a source or a text, and loading a library that was built ahead."""

import os
import unittest
from pathlib import Path

from support import empty_folder, output, python

import sprite_cc

COUNTER = "data Box = Box Int\ncount :: Box -> Box\ncount (Box n) = Box n ? count (Box (n + {step}))\n"


class Sources(unittest.TestCase):
    def test_a_text_with_a_header_imports_and_chosen_exports(self) -> None:
        folder = empty_folder(self)
        (folder / "Other.curry").write_text("data T = Node Int\n")
        text = """
            module Deep.Name (other) where
            import qualified Other
            data T = Node Other.T
            hidden :: T
            hidden = Node (Other.Node 7)
            other :: Int
            other = 1
        """
        module = sprite_cc.compile(text, exports=["hidden"], include=folder, optimise=0)
        self.assertEqual(module.__name__, "Deep.Name")
        self.assertEqual(list(module.hidden()), [module.Node(module.Node_(7))])
        self.assertFalse(hasattr(module, "other"))

    def test_an_error_has_the_compilers_message(self) -> None:
        with self.assertRaisesRegex(sprite_cc.CompileError, r"unknown name `y`\n +--> <text>:2:5"):
            sprite_cc.compile("x :: Int\nx = y")
        with self.assertRaisesRegex(sprite_cc.CompileError, "cannot export `f`"):
            sprite_cc.compile("f :: (Int -> Int) -> Int\nf g = g 1", exports="f")

    def test_a_warning_is_pythons(self) -> None:
        with self.assertWarnsRegex(sprite_cc.CompileWarning, "the rules of `f` overlap") as caught:
            module = sprite_cc.compile("f :: Int -> Int\nf 0 = 1\nf _ = 2", optimise=0)
        self.assertEqual((caught.filename, sorted(module.f(0))), (__file__, [1, 2]))

    def test_an_edit_is_seen_and_old_searches_and_values_stay_good(self) -> None:
        source = empty_folder(self) / "Counter.curry"
        source.write_text(COUNTER.format(step=1))
        old = sprite_cc.load(source, optimise=0)
        search = old.count(old.Box(0))
        start = next(search)
        source.write_text(COUNTER.format(step=10))
        new = sprite_cc.load(source, optimise=0)
        self.assertEqual(list(new.count(start).configure(first=2)), [new.Box(0), new.Box(10)])
        self.assertEqual(next(search), new.Box(1))

    def test_a_project_whose_path_looks_like_an_option(self) -> None:
        folder = empty_folder(self)
        output([str(sprite_cc.find_compiler()), "--new", "project", "--quiet"], folder)
        project = (folder / "project").rename(folder / "-a project")
        (project / "src/Seven.curry").write_text("seven :: Int\nseven = 7\n")
        (project / "Use.lcurry").write_text("> import Seven\n> value :: Int\n> value = seven\n")
        script = "import sprite_cc; print(*sprite_cc.load('-a project/Use.lcurry', optimise=0).value())"
        self.assertEqual(output(python(script), folder), "7\n")

    def test_wrong_files_and_keywords(self) -> None:
        for name in ["Absent.curry", "libabsent.so"]:
            with self.assertRaises(FileNotFoundError):
                sprite_cc.load(name)
        with self.assertRaisesRegex(ValueError, "optimise must be"):
            sprite_cc.compile("x = 1", optimise=4)
        with self.assertRaisesRegex(ValueError, "only a Curry source"):
            sprite_cc.load("libsolver.so", parallel=True)


class BuiltAhead(unittest.TestCase):
    def build(self, folder: Path, step: int) -> Path:
        (folder / "Counter.curry").write_text(COUNTER.format(step=step))
        output([str(sprite_cc.find_compiler()), "Counter.curry", "-O0", "-o", "libcounter.so"], folder)
        return folder / "libcounter.so"

    def test_it_needs_no_compiler_and_may_have_any_name(self) -> None:
        folder, elsewhere = empty_folder(self), empty_folder(self)
        self.build(folder, 1).rename(elsewhere / "renamed")
        script = """
            import sprite_cc
            counter = sprite_cc.load("renamed")
            print(next(counter.count(counter.Box(5))))
        """
        bare = {"PATH": "", "PYTHONPATH": os.environ.get("PYTHONPATH", "")}
        self.assertEqual(output(python(script), elsewhere, bare), "Box(5)\n")

    def test_a_new_build_at_the_same_path_is_seen(self) -> None:
        folder = empty_folder(self)
        modules = [sprite_cc.load(self.build(folder, step)) for step in (2, 3, 2)]
        seconds = [list(it.count(it.Box(0)).configure(first=2))[1]._0 for it in modules]
        self.assertEqual(seconds, [2, 3, 2])

    def test_other_files_are_refused(self) -> None:
        folder = empty_folder(self)
        library = self.build(folder, 1).read_bytes()
        for content, message in [
            (b"main = 1", "neither a Curry source"),
            (library.replace(b'"sprite-cc library":1,', b'"sprite-cc library":9,'), "its format is 9"),
            (b"!<arch>\n" + library, "no shared library for this machine"),
        ]:
            (folder / "other.so").write_bytes(content)
            with self.assertRaisesRegex(sprite_cc.LoadError, message):
                sprite_cc.load(folder / "other.so")
