//! Names of Haskell, of Prolog and of older Curry, and what Curry has for each.

/// The names, the one that can take their place if any can, and a remark.
type Table = &'static [(&'static [&'static str], Option<&'static str>, &'static str)];

const TYPES: Table = &[
    (
        &["Integer", "Natural", "Word", "Int32", "Int64", "Long"],
        Some("Int"),
        "it has no bound",
    ),
    (&["Double"], Some("Float"), "it has double precision"),
    (
        &["Rational", "Ratio"],
        Some("Float"),
        "the library has no exact fractions",
    ),
    (&["Text", "ByteString", "Str"], Some("String"), ""),
    (&["Boolean", "Constraint"], Some("Bool"), ""),
    (&["Character"], Some("Char"), ""),
    (&["Unit", "Void"], Some("()"), ""),
    (&["Option", "Optional"], Some("Maybe"), ""),
    (&["List"], None, "the type of a list is written `[a]`"),
    (&["Semigroup"], Some("Monoid"), ""),
    (&["MonadPlus"], Some("Alternative"), ""),
    (&["RealFloat"], Some("Floating"), ""),
    (
        &["Foldable", "Traversable"],
        None,
        "Curry's library has no such class: `foldr` and `mapM` take lists",
    ),
];

const VALUES: Table = &[
    (
        &["undefined"],
        Some("failed"),
        "or `error \"why\"` to stop the program",
    ),
    (&["fromInteger", "i2f", "intToFloat"], Some("fromInt"), ""),
    (&["toInteger"], Some("toInt"), ""),
    (&["fromRational"], Some("fromFloat"), ""),
    (&["toRational"], Some("toFloat"), ""),
    (&["foldl'"], Some("foldl"), ""),
    (&["foldr'"], Some("foldr"), ""),
    (&["traverse", "mapIO"], Some("mapM"), ""),
    (&["traverse_", "mapIO_"], Some("mapM_"), ""),
    (&["for_"], None, "Curry has `forM_`, in `Control.Monad`"),
    (&["sequenceIO"], Some("sequence"), ""),
    (&["sequenceIO_", "sequenceA_"], Some("sequence_"), ""),
    (&["done"], Some("(return ())"), ""),
    (&["<>"], Some("`mappend`"), "or `++` for lists"),
    (&["foldMap"], None, "write `mconcat (map f xs)`"),
    (&["subtract"], Some("(flip (-))"), ""),
    (
        &["comparing", "sortOn"],
        None,
        "`sortBy` of `Data.List` takes a predicate: `sortBy (\\x y -> f x <= f y)`",
    ),
    (
        &["readMaybe"],
        None,
        "`reads s` gives `[(x, \"\")]` if all of `s` is a value, and `[]` if none starts it",
    ),
    (&["readLn"], Some("(fmap read getLine)"), ""),
    (
        &["interact"],
        None,
        "write `getContents >>= putStr . f`, with `getContents` of `System.IO`",
    ),
    (
        &["guard"],
        None,
        "in a list comprehension write the condition itself; elsewhere `condition &> result` has a value only if it holds",
    ),
    (
        &["printf"],
        None,
        "join the parts with `++` and `show`, and give them to `putStrLn`",
    ),
    (
        &["println", "writeln"],
        Some("putStrLn"),
        "or `print` for what is no string",
    ),
    (&["toString", "str"], Some("show"), ""),
    (&["len"], Some("length"), ""),
    (&["append"], Some("(++)"), ""),
    (&["member"], Some("elem"), ""),
    (
        &["findall"],
        None,
        "a set function gives all values: see `Control.Search.SetFunctions`",
    ),
    (&["!=", "=/=", "\\=", "\\==", "=\\=", "~="], Some("/="), ""),
    (&["=<"], Some("<="), ""),
    (&["%"], Some("`mod`"), "a comment starts with `--`"),
    (&["//"], Some("`div`"), "a comment starts with `--`"),
    (
        &["#", "/*"],
        None,
        "a comment starts with `--`, or stands between `{-` and `-}`",
    ),
    (&["+."], Some("+"), ""),
    (&["-."], Some("-"), ""),
    (&["*."], Some("*"), ""),
    (&["/."], Some("/"), ""),
    (
        &["!"],
        None,
        "`not` negates, and `xs !! n` takes an element of a list",
    ),
    (
        &["+=", ":="],
        None,
        "a variable never changes: give the new value a name with `let`",
    ),
    (
        &["for", "while"],
        None,
        "Curry has no loops: use recursion, `map`, or `mapM_` for actions",
    ),
];

pub struct OtherName {
    pub replacement: Option<&'static str>,
    pub note: String,
}

pub fn other_name(name: &str, is_type: bool) -> Option<OtherName> {
    let table = if is_type { TYPES } else { VALUES };
    let &(_, replacement, remark) = table.iter().find(|it| it.0.contains(&name))?;
    let note = match replacement {
        None => remark.into(),
        Some(ours) => {
            let quoted = if ours.starts_with('`') {
                ours.into()
            } else {
                format!("`{ours}`")
            };
            let colon = if remark.is_empty() { "" } else { "; " };
            format!("for `{name}`, Curry has {quoted}{colon}{remark}")
        }
    };
    Some(OtherName { replacement, note })
}
