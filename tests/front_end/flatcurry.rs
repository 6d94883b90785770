//! What each construct becomes. `tests/programs/` checks their values.

use crate::common::Folder;
use crate::harness::each_case;

fn flatcurry(text: &str) -> String {
    let folder = Folder::with(&[("M.curry", text)]);
    folder.sprite("M.curry --dump flatcurry").output()
}

macro_rules! flattened {
    ($($name:ident: $cases:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(each_case($cases, flatcurry));
            });
        }
    )*};
}

flattened! {
    rules_and_cases: "
inductive [] _ = False
inductive (_ : _) b = b

overlapping True _ = 'a'
overlapping _ True = 'b'

guarded x | x = 'a'
          | otherwise = 'b'

fallsThrough m = case m of
  Just x | x -> 'a'
  _ -> 'b'

flexible x = fcase x of { True -> 'a'; _ -> 'b' }
";
    patterns: "
lazy ~(a, _) = a

named whole@(Just _) = whole

repeated :: Bool -> Bool -> Bool
repeated x x = x

final :: [Bool] -> Bool
final (_ ++ [x]) = x

bound p = a where (a, _) = p
";
    local_functions_are_lifted: "
f x = go where go y = (x, \\z -> (y, z))

cyclic = xs where xs = 'a' : xs

guess :: Bool
guess = x where x free
";
    sugar: "
pairs xs = [(x, x) | Just x <- xs, x]

echo = do { line <- getLine; let { twice = line ++ line }; putStrLn twice }

data R = R { a :: Bool, b :: Char }
set r = r { a = True }
";
    dictionaries: "
class Eq a => Sized a where
  size :: a -> Int
  size _ = 1
instance Sized a => Sized [a]
same x = x == x && size [x] == 0
";
}
