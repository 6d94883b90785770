//! Modules that front end 2.0.0 compiled, beside source that we compile.

use std::fs;

use crate::common::{COMPILER, Folder, Outcome, assert_mentions, front_end, run, words};

/// Every context here is one that front end 2 reorders.
const LIB: &str = "module Lib where
data Two a b = Two a b
describe :: (Show a, Eq a) => a -> String
describe x = show x ++ show (x == x)
crossed :: (Show b, Show a) => a -> b -> String
crossed x y = show x ++ show y
instance (Show b, Show a) => Show (Two a b) where
  show (Two x y) = show x ++ show y
class Teller t where
  tell, told :: (Show a, Ord a) => t -> a -> String
  told t x = 'd' : tell t x
instance Teller Bool where tell _ x = show (max x x)
through :: Teller t => t -> String
through t = told t 'z'
";
const USER: &str = "module User where
import Lib
instance Teller Char where tell c x = c : show (min x x)
main :: [String]
main = [describe 'a', crossed 'b' True, show (Two 'c' False), tell True 'e', told True 'f', through 'g']
";
const VALUE: &str = r#"["'a'True","'b'True","'c'False","'e'","d'f'","dg'z'"]"#;

fn externally(folder: &Folder, arguments: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    run(command
        .env("CURRY_FRONTEND", front_end())
        .args(words(arguments)))
}

fn ourselves(folder: &Folder, arguments: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    run(command.env_remove("CURRY_FRONTEND").args(words(arguments)))
}

fn both_modules() -> Folder {
    Folder::with(&[("Lib.curry", LIB), ("User.curry", USER)])
}

#[test]
fn stored_icurry_calls_source_in_either_order_of_dictionaries() {
    for store in [externally, ourselves] {
        let folder = both_modules();
        store(&folder, "User.curry -o User.icy").output();
        fs::remove_file(folder.path("User.curry")).unwrap();
        let value = ourselves(&folder, "User.icy -O0 --run").output();
        assert_eq!(value.trim_end(), VALUE);
    }
}

#[test]
fn source_imports_a_compiled_module_by_its_interface() {
    let folder = both_modules();
    let home = ourselves(&folder, "--install-dir").output();
    let library = format!("{}/lib", home.trim_end());
    let mut command = folder.command(front_end());
    run(command.args([
        "-q", "--flat", "-Wnone", "-i", &library, "-o", "made", "Lib",
    ]))
    .output();
    for name in ["Lib.fcy", "Lib.icurry"] {
        folder.write(name, folder.read(&format!("made/{name}")));
    }
    fs::remove_file(folder.path("Lib.curry")).unwrap();
    let value = ourselves(&folder, "User.curry -O0 --run").output();
    assert_eq!(value.trim_end(), VALUE);

    folder.write("Lib.icurry", "interface Lib where { describe 1 :: ");
    assert_mentions(
        &ourselves(&folder, "User.curry").error(),
        &["Lib.icurry:1:"],
    );
}

#[test]
fn an_order_that_cannot_be_told_is_warned_of() {
    let relay = "module Relay where
import Lib
relay :: (Eq a, Show a) => a -> String
relay x = describe x";
    let user = "import Relay\nmain = relay 'r'";
    let folder = Folder::with(&[
        ("Lib.curry", LIB),
        ("Relay.curry", relay),
        ("M.curry", user),
    ]);
    externally(&folder, "Relay.curry -o Relay.icy").output();
    fs::remove_file(folder.path("Relay.curry")).unwrap();
    let interface = "interface Relay where { import Prelude;
        relay 3 :: (Prelude.Eq a, Prelude.Show a) => a -> [Prelude.Char] }";
    folder.write("Relay.icurry", interface);
    let outcome = ourselves(&folder, "M.curry -O0 --run");
    assert_mentions(&outcome.stderr, &["cannot tell in which order", "describe"]);
    assert_eq!(outcome.stdout, "\"'r'True\"\n");
}

#[test]
fn errors_arrive_whole_with_the_users_paths() {
    let folder = Folder::with(&[
        ("my é/M.curry", "import A.B\nmain = x"),
        (
            "my é/A/B.curry",
            "module A.B where\nx :: Int\nx = 'é' -- A/B.curry:\n",
        ),
    ]);
    let mut command = folder.command(COMPILER);
    command
        .env("CURRY_FRONTEND", front_end())
        .env("LC_ALL", "C");
    assert_mentions(
        &run(command.arg("my é/M.curry")).error(),
        &[
            "\nmy é/A/B.curry:3:1",
            "Prelude.Char",
            "x = 'é' -- A/B.curry:",
        ],
    );
}

#[test]
fn one_that_is_absent_or_writes_nothing_is_named() {
    let folder = Folder::with(&[("M.curry", "main = True")]);
    for (program, said) in [("true", "true wrote no FlatCurry"), ("/absent", "/absent")] {
        let mut command = folder.command(COMPILER);
        let message = run(command.arg("M.curry").env("CURRY_FRONTEND", program)).error();
        assert_mentions(&message, &[said, "CURRY_FRONTEND"]);
    }
}
