//! The words for each [`Slip`].

use sprite_source::{Source, Span, Words};

use crate::fault::Slip;
use crate::width;

/// The fix that starts the line of `token` at the column of `model`.
pub fn aligned(source: &Source, token: Span, model: Span) -> Option<(Span, String)> {
    let (own, wanted) = (source.before_in_line(token), source.before_in_line(model));
    let kept = own.trim_end();
    let blanks = width(wanted).checked_sub(width(kept))?;
    let start = token.range().start - (own.len() - kept.len());
    Some((Span::new(start, token.range().start), " ".repeat(blanks)))
}

/// The note for two lines whose columns an editor may show otherwise than they count.
pub fn about_tabs(source: &Source, places: [Span; 2]) -> Option<String> {
    let has_tab = places
        .iter()
        .any(|&it| source.before_in_line(it).contains('\t'));
    has_tab
        .then(|| "a tab reaches to the next multiple of 8 columns, whatever an editor shows".into())
}

pub fn words(slip: Slip, span: Span, other: Span, source: &Source) -> Words {
    let this = source.quote(span);
    let instead =
        |message: &str, note: &str, text: &str| Words::new(message).note(note).replace(span, text);
    let misplaced = |message: &str, label: &str, note: &str| {
        Words::new(message)
            .also(other, label)
            .note(note)
            .notes(about_tabs(source, [span, other]))
            .fix("Mend the indentation", aligned(source, span, other))
    };
    match slip {
        Slip::UnderIndented => Words::new(format!("{this} is not indented far enough"))
            .also(other, "it must go on with this")
            .note("a line goes on with the one above only if it is indented further")
            .notes(about_tabs(source, [span, other])),
        Slip::OverIndented => misplaced(
            "this line is indented further than the one above, and so goes on with it",
            "it is read as a part of this",
            "to start anew, indent it just as far; a local definition needs a `where` before it",
        ),
        Slip::OutOfLine => misplaced(
            "this line is indented less than the block above it",
            "the lines of the block start at this column",
            "indent all the lines of a block alike",
        ),
        Slip::MissingWhere => Words::new(format!("this {this} lacks its `where`"))
            .also(other, "add `where` after this")
            .fix("Add `where`", [(other.at_end(), " where".into())]),
        Slip::EqualsInDo => {
            let left = source
                .text_at(Span {
                    end: span.start,
                    ..other
                })
                .trim_end();
            let left = if left.len() > 40 || left.contains('\n') {
                "x"
            } else {
                left
            };
            Words::new("a statement of a `do` block cannot define a name with `=` alone")
                .note(format!(
                    "to run an action and name its result, write `{left} <- ...`"
                ))
                .note(format!("to name a value, write `let {left} = ...`"))
                .replace(span, "<-")
                .fix("Add `let`", [(other.at_start(), "let ".into())])
        }
        Slip::ArrowOutsideDo => {
            let after = source.text.get(other.range().end..).unwrap_or_default();
            let ends_line = other.end > 0 && after.trim_start_matches(' ').starts_with('\n');
            Words::new("`<-` can stand only in a `do` block or a list comprehension")
                .also(other, "if statements follow, write `do` after this")
                .fix(
                    "Add `do`",
                    ends_line.then(|| (other.at_end(), " do".into())),
                )
        }
        Slip::EqualsInCondition => instead(
            "`=` defines a name, and cannot compare",
            "write `==` to compare, or `=:=` to unify",
            "==",
        ),
        Slip::NoArrow => instead(
            &format!("expected `->`, but found {this}"),
            "`->` follows the pattern in an alternative of a `case`, and in a lambda",
            "->",
        ),
        Slip::NoEquals => instead(
            "expected `=`, but found `->`",
            "a rule is written `f x = ...`, also after a guard, and a signature `f :: a -> b`",
            "=",
        ),
        Slip::SingleColon => instead(
            "a type follows `::`, and not `:`",
            "`:` puts an element before a list",
            "::",
        ),
        Slip::DoubleColonInPattern => Words::new("`::` cannot stand in a pattern")
            .note("a list is taken apart by `(x:xs)`; the types of arguments go in a signature")
            .replace(span, ":"),
        Slip::EqualsBeforeGuard => instead(
            "a rule with guards has no `=` before them",
            "each guard has its own: `f x | x > 0 = ...`",
            "",
        ),
        Slip::TypeForData => instead(
            "`type` only gives another name to a type, and has no alternatives",
            "a type with constructors is declared with `data`",
            "data",
        ),
        Slip::CommaInData => instead(
            "constructors are separated by `|`, and not by commas",
            "their fields are separated by blanks: `data Shape = Circle Float | Box Float Float`",
            " |",
        ),
        Slip::BareDeriving => Words::new("several derived classes need parentheses")
            .note("write `deriving (Eq, Show)`"),
        Slip::NoConstructor => Words::new("a record needs a constructor before its fields")
            .note("it may have the name of its type: `data Point = Point { x :: Int }`"),
        Slip::WhereInData => Words::new("a data type is not declared with `where` in Curry")
            .note("list its constructors after `=`: `data Shape = Circle Float | Dot`"),
        Slip::LetAtTop => Words::new("a definition of the top level has no `let`")
            .note("write `name = ...` alone")
            .replace(
                Span {
                    end: span.end + 1,
                    ..span
                },
                "",
            ),
        Slip::Free => Words::new("the keyword `free` cannot stand here")
            .note("free variables are declared as `where x, y free` or `let x, y free`"),
        Slip::KeywordAsName => Words::new(format!("{this} is a keyword, and cannot be a name"))
            .note(format!(
                "choose another, such as `{}'`",
                source.text_at(span)
            )),
        Slip::CapitalKeyword => {
            let keyword = source.text_at(span).to_lowercase();
            Words::new(format!("the keyword `{keyword}` has no capital")).replace(span, keyword)
        }
        Slip::OpenRange => {
            let apart = source.text_at(span).replace("..", " ..");
            instead(
                &format!("{this} is read as the operator `.` of a module"),
                &format!("a range needs a blank here: `{apart}`"),
                &apart,
            )
        }
        Slip::TrailingComma => instead(
            "nothing follows this comma",
            "the last element has none after it",
            "",
        ),
        Slip::Semicolon => instead(
            "nothing follows this `;`",
            "a line needs none at its end",
            "",
        ),
        Slip::Unopened => Words::new(format!("this {this} closes no bracket"))
            .note("remove it, or add the one that it is to close")
            .replace(span, ""),
        Slip::NoDeclaration => Words::new("this is no declaration: it has neither `=` nor `::`")
            .note(
                "a rule looks like `double x = 2 * x`, and a signature like `double :: Int -> Int`",
            )
            .note("to evaluate or run something, make it the goal: `main = ...`"),
        Slip::ForeignComment => Words::new(format!("{this} starts no comment in Curry"))
            .note("a comment starts with `--`, or stands between `{-` and `-}`"),
        Slip::Prolog => Words::new(format!(
            "this {this} is Prolog's: in Curry, each rule is an equation"
        ))
        .note("a fact is written `parent Tom Bob = True`")
        .note(
            "a clause is written `grandparent x z | parent x y && parent y z = True where y free`",
        ),
        Slip::PrologList => {
            let inside = source.text_at(Span {
                start: other.start + 1,
                end: other.end - 1,
            });
            let meant = format!("({})", inside.replace([',', '|'], ":"));
            Words::new("a list's head and tail are joined by `:`, and not by `|` as in Prolog")
                .note(format!("write `{meant:.60}`"))
                .replace(other, meant)
        }
        Slip::PythonComprehension => Words::new(format!("a list comprehension has no {this}"))
            .note("it is written `[x * x | x <- xs, even x]`, with a comma before each condition"),
        Slip::Elif => instead(
            &format!("Curry has no {this}"),
            "write `else if`, or use guards",
            "else if",
        ),
        Slip::Forall => Words::new("Curry has no `forall`")
            .note("leave it out: a signature holds for all types in place of its variables"),
        Slip::LambdaCase => instead(
            "Curry has no `\\case`",
            "write `\\x -> case x of`",
            "x -> case x of",
        ),
        Slip::LateQualified => Words::new("`qualified` comes before the name of the module")
            .note("write `import qualified Data.List as List`"),
    }
}
