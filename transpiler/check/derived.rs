//! The methods of derived instances, as Curry. They are parsed and checked like any other.
//!
//! The text sees nothing but the Prelude and the type's constructors, which it calls `C0`, `C1` and so
//! on. It grows with the size of the type, and no faster.

use sprite_formats::builtins::Builtin;
use sprite_syntax::tree::Notation;

use crate::interface::{Constructor, DataType};
use crate::types::{Global, is_operator};

/// With more constructors than this, a comparison goes by their positions, and has no rule for each pair.
const MOST_PAIRED: usize = 16;
const APPLICATION: u8 = 10;

/// The position of the constructor that derived code calls by this name.
pub fn constructor_position(name: &str) -> Option<usize> {
    name.strip_prefix('C')?.parse().ok()
}

/// `precedences` has that of each constructor.
pub fn methods(class: &Global, data: &DataType, precedences: &[u8]) -> String {
    let each = |write: fn(usize, &Constructor, u8) -> String| {
        let numbered = data.constructors.iter().zip(precedences).enumerate();
        Vec::from_iter(
            numbered.map(|(position, (it, precedence))| write(position, it, *precedence)),
        )
    };
    let lines = match class.name().builtin() {
        Some(Builtin::Eq) => equality(data, "=="),
        Some(Builtin::Ord) => comparison(data, "<=", at_most, |one, other| one < other, "i < j"),
        Some(Builtin::Enum) => enumeration(data.constructors.len()),
        Some(Builtin::Bounded) => {
            let last = data.constructors.len() - 1;
            vec![filled("minBound", data, 0), filled("maxBound", data, last)]
        }
        Some(Builtin::Show) => each(shows),
        Some(Builtin::Read) => vec![format!(
            "readsPrec d r = {}\n{READERS}",
            each(reads).join(" ++ ")
        )],
        _ if data.constructors.is_empty() => {
            vec!["(===) = failed".into(), "aValue = failed".into()]
        }
        _ => {
            let values = (0..data.constructors.len()).map(|it| filled("aValue", data, it));
            equality(data, "===").into_iter().chain(values).collect()
        }
    };
    lines.join("\n")
}

/// `(C1 x0 x1)`
fn pattern(position: usize, constructor: &Constructor, letter: char) -> String {
    let fields = (0..constructor.fields.len()).map(|it| format!(" {letter}{it}"));
    format!("(C{position}{})", String::from_iter(fields))
}

/// `minBound = C0 minBound minBound`
fn filled(method: &str, data: &DataType, position: usize) -> String {
    let fields = format!(" {method}").repeat(data.constructors[position].fields.len());
    format!("{method} = C{position}{fields}")
}

// ---- Eq, Ord and Data ----

fn equality(data: &DataType, operator: &str) -> Vec<String> {
    let all_equal = |fields| {
        Vec::from_iter((0..fields).map(|it| format!("x{it} {operator} y{it}"))).join(" && ")
    };
    comparison(data, operator, all_equal, |_, _| false, "False")
}

fn at_most(fields: usize) -> String {
    let last = fields - 1;
    let before = (0..last).map(|it| format!("x{it} < y{it} || x{it} == y{it} && ("));
    format!(
        "{}x{last} <= y{last}{}",
        String::from_iter(before),
        ")".repeat(last)
    )
}

/// `of_fields` compares the fields of one constructor. For two constructors, `of_positions` gives the
/// answer, and so does the Curry `by_positions`.
fn comparison(
    data: &DataType,
    operator: &str,
    of_fields: impl Fn(usize) -> String,
    of_positions: fn(usize, usize) -> bool,
    by_positions: &str,
) -> Vec<String> {
    let constructors = || data.constructors.iter().enumerate();
    if data.constructors.len() <= MOST_PAIRED {
        let rule = |(i, one): (usize, &Constructor), (j, other): (usize, &Constructor)| {
            let result = match one.fields.len() {
                fields @ 1.. if i == j => of_fields(fields),
                _ if i == j || of_positions(i, j) => "True".into(),
                _ => "False".into(),
            };
            format!(
                "{} {operator} {} = {result}",
                pattern(i, one, 'x'),
                pattern(j, other, 'y')
            )
        };
        return constructors()
            .flat_map(|one| constructors().map(move |other| (one, other)))
            .map(|it| rule(it.0, it.1))
            .collect();
    }
    let mut lines = vec![format!(
        "x {operator} y = if i == j then same x else {by_positions}\n where\n  i = position x\n  j = position y"
    )];
    lines.extend(
        constructors().map(|(i, it)| format!("  position {} = {i} :: Int", pattern(i, it, 'x'))),
    );
    lines.push("  same z = case z of".into());
    for (i, it) in constructors().filter(|it| !it.1.fields.is_empty()) {
        let (x, y) = (pattern(i, it, 'x'), pattern(i, it, 'y'));
        lines.push(format!(
            "   {x} -> case y of {y} -> {}",
            of_fields(it.fields.len())
        ));
    }
    lines.push("   _ -> True".into());
    lines
}

// ---- Enum ----

fn enumeration(count: usize) -> Vec<String> {
    let last = count - 1;
    let mut lines =
        Vec::from_iter((0..count).map(|it| format!("toEnum {it} = C{it}\nfromEnum C{it} = {it}")));
    lines.extend(
        (0..last).map(|it| format!("succ C{it} = C{next}\npred C{next} = C{it}", next = it + 1)),
    );
    lines.extend((last == 0).then(|| "succ _ = failed\npred _ = failed".into()));
    lines.push(format!("enumFrom x = enumFromTo x C{last}"));
    lines.push(format!(
        "enumFromThen x y = enumFromThenTo x y (if fromEnum x <= fromEnum y then C{last} else C0)"
    ));
    lines
}

// ---- Show and Read ----

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

fn is_infix(constructor: &Constructor) -> bool {
    constructor.notation != Notation::Record
        && constructor.fields.len() == 2
        && is_operator(constructor.name.text())
}

fn in_prefix_form(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else {
        name.into()
    }
}

fn shows(position: usize, constructor: &Constructor, precedence: u8) -> String {
    let (name, fields) = (constructor.name.text(), constructor.fields.len());
    let text = |text: String| format!("showString {}", quoted(&text));
    let field = |precedence: u8, index: usize| format!("showsPrec {precedence} x{index}");
    let (mut parts, mut level, prefix) = (Vec::new(), APPLICATION, in_prefix_form(name));
    if is_infix(constructor) {
        level = precedence;
        parts.extend([
            field(level + 1, 0),
            text(format!(" {name} ")),
            field(level + 1, 1),
        ]);
    } else if constructor.labels.is_empty() {
        for index in 0..fields {
            parts.extend([
                text(if index == 0 {
                    format!("{prefix} ")
                } else {
                    " ".into()
                }),
                field(APPLICATION + 1, index),
            ]);
        }
    } else {
        for (index, label) in constructor.labels.iter().enumerate() {
            let before = if index == 0 {
                format!("{prefix} {{")
            } else {
                ", ".into()
            };
            parts.extend([
                text(format!("{before}{} = ", in_prefix_form(label))),
                field(0, index),
            ]);
        }
        parts.push(text("}".into()));
    }
    let body = match fields {
        0 => text(prefix),
        _ => format!("showParen ({level} < d) ({})", parts.join(" . ")),
    };
    format!(
        "showsPrec d {} = {body}",
        pattern(position, constructor, 'x')
    )
}

/// Each goes on with some parses: pairs of a constructor with its fields so far, and the text after those.
const READERS: &str = " where
  infixl 9 `token`, `field`
  token ps t = [(f, u) | (f, s) <- ps, (w, u) <- lex s, w == t]
  field ps p = [(f x, u) | (f, s) <- ps, (x, u) <- readsPrec p s]";

fn reads(position: usize, constructor: &Constructor, precedence: u8) -> String {
    let (name, fields) = (constructor.name.text(), constructor.fields.len());
    let token = |text: &str| format!(" `token` {}", quoted(text));
    let prefix = |name: &str| match is_operator(name) {
        true => ["(", name, ")"].map(token).concat(),
        false => token(name),
    };
    let field = |precedence: u8| format!(" `field` {precedence}");
    let (level, steps) = if is_infix(constructor) {
        (
            precedence,
            [field(precedence + 1), token(name), field(precedence + 1)].concat(),
        )
    } else if constructor.labels.is_empty() {
        (
            APPLICATION,
            prefix(name) + &field(APPLICATION + 1).repeat(fields),
        )
    } else {
        let labelled = constructor
            .labels
            .iter()
            .map(|it| [prefix(it), token("="), field(0)].concat());
        (
            APPLICATION,
            [
                prefix(name),
                token("{"),
                Vec::from_iter(labelled).join(&token(",")),
                token("}"),
            ]
            .concat(),
        )
    };
    let needs_parentheses = if fields == 0 {
        "False".into()
    } else {
        format!("({level} < d)")
    };
    format!("readParen {needs_parentheses} (\\s -> [(C{position}, s)]{steps}) r")
}
